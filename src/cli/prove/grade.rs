//! `hennie prove SOLUTION --against FOLDER`: grades many answers against one solution.
//!
//! An *answer* is a file with an automaton, an expression or a machine, such as a student hands in.
//! It is right if it has the language of the *solution*. The answers are read and decided one after
//! another, and each gets the whole of `--time` and `--memory`. An answer that cannot be read is
//! reported, and does not stop the others. A file in a folder that is evidently no answer is
//! *passed over*: it gets a warning, and no verdict.

use std::path::{Path, PathBuf};
use std::time::Instant;

use itertools::Itertools;
use serde_json::{Value, json};

use super::args::ProveArgs;
use super::conclusion::Conclusion;
use super::one_proof;
use crate::cli::command_line::quote;
use crate::cli::options::{CommonOptions, read_in_time};
use crate::cli::outputs::{self, NO_FOLDERS_TO_BE_MADE};
use crate::cli::outside::SuppliedConstruction;
use crate::cli::result::{CliResult, ReadResult};
use crate::cli::terminal;
use crate::format::text::{format_count, format_number};
use crate::format::{FormatError, path_for_messages};
use crate::model::Document;
use crate::report::{FileResults, FileResultsEntry, FileVerdict};
use crate::search::{ExitStatus, FileList, FileRefusal, OpenWork, WantedFiles};

/// A refuted answer stays in memory so that the web page can step through its failing run. The
/// files of all the answers that stay may have this many bytes together, which is 4 MiB.
const MOST_BYTES_KEPT_FOR_THE_PAGE: u64 = 4 << 20;

/// An answer with its conclusion, or the error that kept the answer from being graded.
type GradingResult = ReadResult<GradedAnswer>;

/// An answer that is proved, refuted or undecided.
struct GradedAnswer {
    conclusion: Conclusion,
    /// The answer itself, which is kept only if the web page is to show its failing run.
    answer: Option<SuppliedConstruction>,
}

/// Grades one answer after another against the same solution.
struct AnswerGrader<'a> {
    args: &'a ProveArgs,
    common: &'a CommonOptions,
    solution: &'a Document,
    /// What is left of [`MOST_BYTES_KEPT_FOR_THE_PAGE`]. Without `--html` it starts at 0.
    bytes_left_for_the_page: u64,
}

/// Grades all the answers of `--against`, shows the verdicts, and returns the exit status.
pub(super) fn run(args: &ProveArgs, common: &CommonOptions) -> CliResult<ExitStatus> {
    // Grading runs no program of the user's, so this refuses the options that describe one, such as
    // `--operation`.
    args.outside.check_operation_options()?;
    let files = FileList::of(&args.outside.against, WantedFiles::Inputs).sorted();
    // An output must be writable, and must neither replace an input nor share standard output.
    outputs::check_paths(
        args.output_files(),
        files.paths().chain([args.file()]),
        NO_FOLDERS_TO_BE_MADE,
        common.json,
    )?;

    // `read_input` can add an answer's letters to the solution's alphabet. The solution is read
    // once for all answers, so `AnswerGrader::grade` does that for each instead.
    let answer_to_suit = None;
    let read_solution = || args.read_input(answer_to_suit, &args.within_given_memory(common));
    let Some(solution) = read_in_time(Some(args.time_for_a_file()), read_solution)? else {
        return one_proof::show_not_read_in_time(args, args.file(), common);
    };

    let bytes_left_for_the_page =
        if args.html.is_some() { MOST_BYTES_KEPT_FOR_THE_PAGE } else { 0 };
    let mut grader = AnswerGrader { args, common, solution: &solution, bytes_left_for_the_page };
    let bar = terminal::progress_bar(Some(files.paths().len() as u64), "answers");
    let gathered = files.read(&common.reader, |file| {
        bar.inc(1);
        grader.read_and_grade(file)
    });
    drop(bar);

    // The files that are passed over are not among `gathered.items`. So the two layers of errors
    // can be merged: one in reading and one in grading both make the answer unreadable.
    let mut graded = Vec::new();
    for (file, result) in gathered.items {
        graded.push((file, result.flatten()));
    }
    show(args, &graded, &gathered.passed_over, common)
}

impl AnswerGrader<'_> {
    /// Reads the answer in `file`, and grades it.
    ///
    /// # Errors
    /// If the file cannot be read as an answer, after which [`FileList::read`] may pass it over. An
    /// error in grading goes into the [`GradingResult`] instead, since the file is then known to be
    /// an answer, and must not be passed over.
    fn read_and_grade(&mut self, file: &Path) -> Result<GradingResult, FileRefusal> {
        let start = Instant::now();
        // The default limits on an answer's size are always lowered to fit a proof's memory. Those
        // on the solution are lowered, by `within_given_memory`, only if `--memory` was given.
        let within_memory = self.common.within_memory(self.args.mebibytes());
        let read_answer = || self.args.outside.read_candidate(file, &within_memory);
        let Some(answer) = read_in_time(Some(self.args.time_for_a_file()), read_answer)? else {
            let conclusion = Conclusion::not_read_in_time(file);
            let undecided: GradingResult = Ok(GradedAnswer { conclusion, answer: None });
            return Ok(undecided);
        };
        Ok(self.grade(file, answer, start))
    }

    /// Compares the `answer` from `file` with the solution, in what is left of `--time` since
    /// `start`.
    fn grade(
        &mut self,
        file: &Path,
        answer: SuppliedConstruction,
        start: Instant,
    ) -> GradingResult {
        let args = self.args;
        // The answer is the subject of the proof. Its input is the solution, whose alphabet gains
        // any letters that only the answer has.
        let input = answer.make_input(std::slice::from_ref(self.solution), args.file())?;
        // The command that repeats a failure is the user's own, with just this answer.
        let repeat_command = args
            .repeat_command_without(&["--against"])
            .map(|command| format!("{command} --against={}", quote(&path_for_messages(file))));
        let conclusion = args
            .decide(file, &answer.subject_to_prove(), &input, start, repeat_command, self.common)
            .map_err(|error| error.in_file(file))?;

        let is_kept = conclusion.verdict == FileVerdict::Fails && self.try_to_reserve_bytes(file);
        Ok(GradedAnswer { conclusion, answer: is_kept.then_some(answer) })
    }

    /// Takes the size of `file` off the bytes that are left for the page. Returns false, and takes
    /// nothing, if the file does not fit or its size is unknown.
    fn try_to_reserve_bytes(&mut self, file: &Path) -> bool {
        let Ok(metadata) = file.metadata() else { return false };
        if metadata.len() > self.bytes_left_for_the_page {
            return false;
        }
        self.bytes_left_for_the_page -= metadata.len();
        true
    }
}

/// Prints the verdicts of the `graded` files, writes the reports, and returns the exit status.
/// `passed_over` has the reason for each file that is no answer.
fn show(
    args: &ProveArgs,
    graded: &[(PathBuf, GradingResult)],
    passed_over: &[FormatError],
    common: &CommonOptions,
) -> CliResult<ExitStatus> {
    let entries = graded.iter().map(|(file, result)| report_entry(file, result)).collect_vec();
    let mut results = FileResults::new(&headline(&entries, passed_over.len()));
    results.entries = entries;
    let mut contents = results.contents();
    contents.add_passed_over(passed_over);

    terminal::print_messages(&contents.messages);
    if common.json {
        let answers = graded.iter().map(|(file, result)| answer_json(file, result)).collect_vec();
        let solution = path_for_messages(args.file());
        let fields = json!({"solution": solution, "answers": answers, "passed_over": passed_over});
        terminal::print_json_with_open_items(fields, &results.open_items())?;
    } else {
        terminal::print_lines(contents.lines())?;
    }
    // This writes the files of `--html` and `--junit`, and gives the status of `results`.
    args.save(&contents, &results)
}

/// The entry of the answer in `file`, for the text, the web page and the JUnit report.
fn report_entry<'a>(file: &Path, result: &'a GradingResult) -> FileResultsEntry<'a> {
    match result {
        Ok(GradedAnswer { conclusion, answer }) => {
            conclusion.to_entry(answer.as_ref().map(SuppliedConstruction::subject_to_prove))
        }
        Err(error) => {
            let verdict = FileVerdict::Open(OpenWork::Unreadable(error.clone()));
            let entry = FileResultsEntry::new(&path_for_messages(file), "unreadable", verdict);
            FileResultsEntry { remark: Some(error.to_string()), ..entry }
        }
    }
}

/// The JSON object of the answer in `file`.
fn answer_json(file: &Path, result: &GradingResult) -> Value {
    let mut fields = match result {
        Ok(GradedAnswer { conclusion, .. }) => conclusion.to_json(),
        Err(error) => json!({"verdict": "unreadable", "reason": error.to_string()}),
    };
    fields["file"] = path_for_messages(file).into();
    // Every answer has the field `word`. It is the failing word of a refuted answer, or else null.
    if fields.get("word").is_none() {
        fields["word"] = Value::Null;
    }
    fields
}

/// The first line of the report, such as "Graded 3 answers: 2 proved, 1 refuted."
fn headline(entries: &[FileResultsEntry], passed_over_count: usize) -> String {
    let mut counts = Vec::new();
    // These are the words of `Conclusion::verdict_word`, and the word that `report_entry` adds.
    for outcome in ["proved", "refuted", "undecided", "unreadable"] {
        let count = entries.iter().filter(|entry| entry.verdict_word == outcome).count() as u64;
        if count > 0 {
            counts.push(format!("{} {outcome}", format_number(count)));
        }
    }

    let answers = format_count(entries.len() as u64, "answer");
    let mut headline = format!("Graded {answers}: {}.", counts.join(", "));
    if passed_over_count > 0 {
        let other_files = format_count(passed_over_count as u64, "other file");
        headline += &format!(" Passed over {other_files}.");
    }
    headline
}
