//! The usual mode of `hennie prove`: one proof, about the automaton or the machine in the
//! positional `FILE`.
//!
//! What is compared with that input is named in one of four ways. `--construction` and
//! `--command` build it from the automaton. `--machine` and `--against` read it from a file. Those
//! two differ in the words that they cover: `--machine` takes the words over the automaton's
//! letters, and `--against` the words over the letters of both files.

use std::path::{Path, PathBuf};
use std::time::Instant;

use indicatif::ProgressBar;

use super::args::ProveArgs;
use super::conclusion::Conclusion;
use crate::check::AnySubject;
use crate::cli::options::{CommonOptions, read_in_time};
use crate::cli::outputs::{self, NO_FOLDERS_TO_BE_MADE};
use crate::cli::outside::{SuppliedConstruction, describe_missing_letters};
use crate::cli::result::CliResult;
use crate::cli::terminal;
use crate::format::{FormatError, path_for_messages};
use crate::model::Document;
use crate::report::FileResults;
use crate::search::ExitStatus;
use crate::subjects::CandidateAnswer;

/// What the files of one proof hold.
struct ProofInputs {
    /// The automaton or the machine in `FILE`, or the operands if `--operation` says that the
    /// command computes something such as a union.
    input: Document,
    /// The construction of `--command` or `--against`.
    supplied: Option<SuppliedConstruction>,
    /// The machine of `--machine`, as a construction that always gives that machine.
    machine: Option<CandidateAnswer>,
}

/// Reads the files, makes the proof and shows it. `--time` counts from `start`.
pub(super) fn run(
    mut args: ProveArgs,
    start: Instant,
    common: &CommonOptions,
) -> CliResult<ExitStatus> {
    let file_under_test = file_under_test(&args);
    // No output may overwrite an input. `args.more` has the second operand of an `--operation`.
    let input_files = [args.file(), &file_under_test].into_iter().chain(&args.more);
    let prints_json = common.json;
    outputs::check_paths(args.output_files(), input_files, NO_FOLDERS_TO_BE_MADE, prints_json)?;

    let Some(inputs) = read_in_time(Some(args.time_for_a_file()), || read_inputs(&args, common))?
    else {
        return show_not_read_in_time(&args, &file_under_test, common);
    };
    // If a file came from standard input, the command that repeats a failure is `hennie replay` and
    // not `prove`. `replay` has no `--machine`, so it must get the machine's file with `--against`.
    args.outside.against.extend(args.machine.take());
    let subject = match (&inputs.machine, &inputs.supplied) {
        (Some(machine), _) => machine.subject(),
        (None, Some(supplied)) => supplied.subject_to_prove(),
        (None, None) => args.construction.clone().expect("something is under test"),
    };

    let spinner = spinner_with_the_time_limit(&args);
    let options_to_leave_out = [];
    let repeat_command = args.repeat_command_without(&options_to_leave_out);
    let conclusion = args
        .decide(&file_under_test, &subject, &inputs.input, start, repeat_command, common)
        .map_err(|error| error.in_file(args.file()))?;
    drop(spinner);

    show(&args, &conclusion, Some(subject), common)
}

/// A spinner whose clock is followed by `--time`, as in "3s of at most 1m".
pub(super) fn spinner_with_the_time_limit(args: &ProveArgs) -> ProgressBar {
    let limit = humantime::format_duration(args.time_for_a_file());
    terminal::spinner().with_message(format!("of at most {limit}"))
}

/// The file that the verdict is reported for: that of `--machine` or `--against`, or else the
/// automaton's.
fn file_under_test(args: &ProveArgs) -> PathBuf {
    args.machine.as_ref().or(args.outside.against.first()).unwrap_or(args.file()).clone()
}

/// Reads the files, with the limits on their sizes lowered to fit `--memory` if that was given.
fn read_inputs(args: &ProveArgs, common: &CommonOptions) -> CliResult<ProofInputs> {
    let common = &args.within_given_memory(common);
    let supplied = args.outside.supplied_construction(common)?;
    let input = args.read_input(supplied.as_ref(), common)?;
    let machine = match &args.machine {
        Some(path) => Some(read_machine(path, input.alphabet(), common)?),
        None => None,
    };
    Ok(ProofInputs { input, supplied, machine })
}

/// Reads the machine of `--machine`, which must have all of the `automaton_letters`. Any further
/// letters of the machine are not checked, and get a note.
fn read_machine(
    path: &Path,
    automaton_letters: &[String],
    common: &CommonOptions,
) -> CliResult<CandidateAnswer> {
    let table = common.read_table(path)?;
    // A JFLAP file names no input alphabet, so its machine takes the automaton's letters.
    let machine_letters =
        if table.names_its_alphabet() { table.alphabet() } else { automaton_letters };

    if let Some(letters) = describe_missing_letters(automaton_letters, machine_letters) {
        let cause = format!(
            "the machine's alphabet lacks {letters} of the automaton. \
             With --against, it rejects such words"
        );
        return Err(FormatError::new(cause).in_file(path).into());
    }
    if let Some(letters) = describe_missing_letters(machine_letters, automaton_letters) {
        let file = path_for_messages(path);
        terminal::note(&format!(
            "{file}: no word with {letters} is checked; --against checks those too"
        ));
    }
    Ok(table.into())
}

/// Shows that `file` is undecided, since the time ran out while the inputs were read.
pub(super) fn show_not_read_in_time(
    args: &ProveArgs,
    file: &Path,
    common: &CommonOptions,
) -> CliResult<ExitStatus> {
    let subject = None;
    show(args, &Conclusion::not_read_in_time(file), subject, common)
}

/// Prints the `conclusion` about a single file, writes the files of `--html` and `--junit`, and
/// returns the exit status.
///
/// `subject` is what was under test, with which the web page can step through a failing run. It is
/// `None` if the time ran out before the files were read.
pub(super) fn show(
    args: &ProveArgs,
    conclusion: &Conclusion,
    subject: Option<AnySubject>,
    common: &CommonOptions,
) -> CliResult<ExitStatus> {
    let contents = conclusion.contents(subject);
    let mut results = FileResults::new(&contents.headline);
    let subject_for_a_page = None;
    results.entries.push(conclusion.to_entry(subject_for_a_page));

    terminal::print_messages(&contents.messages);
    if common.json {
        terminal::print_json_with_open_items(conclusion.to_json(), &results.open_items())?;
    } else {
        terminal::print_lines(contents.lines())?;
    }
    args.save(&contents, &results)
}
