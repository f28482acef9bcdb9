//! The arguments of `hennie prove`, and the steps that its modes share.
//!
//! `FILE` is the first positional argument. One mode makes a single proof about the automaton or
//! the machine in `FILE`. Another grades several *answers*, which `--against` names, by comparing
//! each with the *solution* in `FILE`. A third tells the facts about a machine in `FILE`. All three
//! read `FILE`, and call the prover within `--time` and `--memory`. The fourth mode, with
//! `--states`, is about all automata of a size, and has no `FILE`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{ArgGroup, Args};
use itertools::Itertools;

use super::conclusion::Conclusion;
use crate::check::AnySubject;
use crate::check::prover::Prover;
use crate::cli::command_line::{self, quote};
use crate::cli::file_results::save_file_results;
use crate::cli::help::UNDER_TEST;
use crate::cli::options::{self, ClaimOptions, CommonOptions, SubjectParser, mebibytes_to_bytes};
use crate::cli::outside::{OutsideOptions, SuppliedConstruction};
use crate::cli::result::{CliResult, ReadResult};
use crate::cli::terminal;
use crate::format::{FormatError, path_for_messages};
use crate::model::Document;
use crate::report::{Contents, FileResults};
use crate::search::ExitStatus;
use crate::subjects::OwnClaims;

/// The time for one proof about a file without `--time`. The help of that option gives the same
/// time.
const DEFAULT_TIME_FOR_A_FILE: Duration = Duration::from_secs(60);

/// The heading in the help of the options that go with `--states`.
const ALL_AUTOMATA: &str = "For all automata";

/// The arguments that a proof for all automata could not honour, by the names of their fields.
const NOT_WITH_STATES: [&str; 12] = [
    "file",
    "machine",
    "against",
    "command",
    "command_timeout",
    "kind",
    "claims",
    "operation",
    "epsilon_moves",
    "initial_states",
    "empty_set",
    "two_alphabets",
];

/// The options that only choose outputs, which the command that repeats a failure leaves out.
const OUTPUT_OPTIONS: [&str; 3] = ["--json", "--html", "--junit"];

// The arguments of `hennie prove`. The `///` comments on the fields are the text of `--help`. The
// group allows at most one of the four ways to name what is under test.
#[derive(Args)]
#[command(
    group = ArgGroup::new("on trial").args(["construction", "machine", "against", "command"])
)]
pub(crate) struct ProveArgs {
    /// The automaton or the machine, or with --against the solution; - is standard input
    ///
    /// Given a machine and nothing to compare it with, this says whether it reduces weight and
    /// halts, and the most visits and blanks that it uses
    #[arg(required_unless_present = "states")]
    file: Option<PathBuf>,
    /// The second automaton of an --operation, or with --against more answers
    #[arg(value_name = "MORE")]
    pub more: Vec<PathBuf>,
    // Whether `regroup_positional_answers` found answers among `file` and `more`. clap does not set
    // this field.
    #[arg(skip)]
    had_positional_answers: bool,
    /// The construction that builds the machine; see `hennie list`
    #[arg(
        short,
        long,
        value_name = "NAME",
        value_parser = SubjectParser,
        hide_possible_values = true,
        help_heading = UNDER_TEST
    )]
    pub construction: Option<AnySubject<'static>>,
    /// Prove the machine in this JSON or JFLAP file, on the automaton's letters alone
    #[arg(long, value_name = "FILE", help_heading = UNDER_TEST)]
    pub machine: Option<PathBuf>,
    #[command(flatten)]
    pub outside: OutsideOptions,
    #[command(flatten)]
    pub claimed: ClaimOptions,
    #[command(flatten)]
    pub all_automata: AllAutomataOptions,
    /// Answer `undecided` after this long [default: 60s, or no limit with --states]
    #[arg(long, value_name = "TIME", value_parser = options::parse_duration)]
    pub time: Option<Duration>,
    /// Answer `undecided` past about this many mebibytes of memory [default: 1024]
    #[arg(long, value_name = "MIB")]
    memory: Option<usize>,
    /// Also write the verdicts as one web page
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
    /// Also write the verdicts as JUnit XML, for a build server
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

// The options of a proof for all automata. The `///` comments on the fields are the text of
// `--help`.
#[derive(Args)]
pub(crate) struct AllAutomataOptions {
    /// In place of FILE, take every automaton with up to N states
    ///
    /// This proves a built-in construction on every word and every alphabet
    #[arg(
        long,
        value_name = "N",
        value_parser = options::count_parser(),
        conflicts_with_all = NOT_WITH_STATES,
        help_heading = ALL_AUTOMATA
    )]
    pub states: Option<usize>,
    /// The number of workers [default: all cores]
    #[arg(
        short,
        long,
        value_name = "J",
        value_parser = options::jobs_parser(),
        conflicts_with = "file",
        help_heading = ALL_AUTOMATA,
        hide_short_help = true
    )]
    pub jobs: Option<u16>,
    /// Where a counterexample goes [default: counterexamples]
    #[arg(long, value_name = "DIR", conflicts_with = "file", help_heading = ALL_AUTOMATA)]
    pub archive: Option<PathBuf>,
    /// Also write each question for the SAT solver into this folder, as a DIMACS file
    #[arg(
        long,
        value_name = "DIR",
        conflicts_with = "file",
        help_heading = ALL_AUTOMATA,
        hide_short_help = true
    )]
    pub dimacs: Option<PathBuf>,
}

impl ProveArgs {
    /// `FILE`, for a mode that has one.
    pub(super) fn file(&self) -> &PathBuf {
        self.file.as_ref().expect("clap requires it without --states")
    }

    /// Whether an option names something to compare with `FILE`.
    pub(super) fn names_what_is_under_test(&self) -> bool {
        // The subject `own-claims` compares a machine with nothing.
        self.construction.as_ref().is_some_and(|subject| subject.name() != OwnClaims::NAME)
            || self.machine.is_some()
            || self.outside.shell.command.is_some()
            || !self.outside.against.is_empty()
    }

    /// The time for one proof about `FILE`.
    pub(super) fn time_for_a_file(&self) -> Duration {
        self.time.unwrap_or(DEFAULT_TIME_FOR_A_FILE)
    }

    /// Moves any answers that clap took for positional arguments into `--against`.
    ///
    /// A shell expands `--against class/*.jff` into many arguments. clap gives the first to
    /// `--against`, and the others to `file` and `more`. The solution is among those too: it is the
    /// file that stands before `--against`, or else the last file.
    pub(super) fn regroup_positional_answers(&mut self) {
        self.had_positional_answers = !self.more.is_empty() && !self.outside.against.is_empty();
        if !self.had_positional_answers {
            return;
        }
        if !stands_before_against(self.file()) {
            let last = self.more.pop().expect("there are more files");
            self.more.extend(self.file.replace(last));
            let solution = path_for_messages(self.file());
            terminal::note(&format!("the solution is the last file, {solution}"));
        }
        self.outside.against.append(&mut self.more);
    }

    /// The memory for one proof, in mebibytes.
    pub(super) fn mebibytes(&self) -> usize {
        self.memory.unwrap_or(options::DEFAULT_PROOF_MEBIBYTES)
    }

    /// `common`, with the limits on reading lowered to fit `--memory` if that was given. Without
    /// the option the usual limits stay, so that any table that `convert` writes can be read.
    pub(super) fn within_given_memory(&self, common: &CommonOptions) -> CommonOptions {
        match self.memory {
            Some(mebibytes) => common.within_memory(mebibytes),
            None => *common,
        }
    }

    /// Reads the input of the proof from `file` and `more`. That is one automaton, one machine, or
    /// the operands of a `--command` that computes an operation. `supplied` is the construction
    /// that runs `--command`, or that gives the answer in `--against`. With such an answer, the
    /// automaton gets that answer's letters too, so that the two are compared on the letters of
    /// both.
    pub(super) fn read_input(
        &self,
        supplied: Option<&SuppliedConstruction>,
        common: &CommonOptions,
    ) -> CliResult<Document> {
        let files = [self.file()].into_iter().chain(&self.more);
        // The options of `--command` say which kind of automaton is accepted, and whether ε-moves
        // and the like are kept.
        let documents: Vec<_> = files.map(|file| self.outside.read(file, common)).try_collect()?;
        let arity = supplied.map_or(1, SuppliedConstruction::arity);
        if documents.len() > arity {
            let expected = if arity == 1 { "one automaton" } else { "two automata" };
            let given = documents.len();
            return Err(format!("this takes {expected}, and {given} were given").into());
        }

        let input = match supplied {
            Some(supplied) => supplied.make_input(&documents, self.file())?,
            None => documents[0].clone(),
        };
        if matches!(input, Document::Operands(_) | Document::Machine(_)) {
            return Ok(input);
        }
        let automaton = input.into_automaton().map_err(|error| error.in_file(self.file()))?;
        Ok(automaton.into())
    }

    /// The limits for one proof, with what is left of `--time` since `start`.
    pub(super) fn prover(&self, start: Instant) -> Prover {
        Prover {
            // `prove` has no option for steps, so only the time and the memory end a proof early.
            max_steps: u64::MAX,
            max_memory: mebibytes_to_bytes(self.mebibytes()),
            max_time: Some(self.time_for_a_file().saturating_sub(start.elapsed())),
        }
    }

    /// Proves or refutes what `subject` makes of `input`, in what is left of `--time` since
    /// `start`. The subject is also held to each `--claim`. The result is the prover's decision in
    /// words, which name `file` as the file that was checked.
    ///
    /// A counterexample gets `repeat_command` as the shell command that shows it again. If that is
    /// `None`, it gets a command that pipes its own JSON into `hennie replay`.
    pub(super) fn decide(
        &self,
        file: &Path,
        subject: &AnySubject,
        input: &Document,
        start: Instant,
        repeat_command: Option<String>,
        common: &CommonOptions,
    ) -> ReadResult<Conclusion> {
        let subject = self.claimed.add_to(subject.clone());
        let decision = self.prover(start).decide(&subject, input).map_err(FormatError::new)?;
        Ok(Conclusion::of(file, &subject, input, &decision, |counterexample| {
            repeat_command.unwrap_or_else(|| self.outside.repeat_command(counterexample, common))
        }))
    }

    /// This process's command line, for repeating a failure. It leaves out the [`OUTPUT_OPTIONS`]
    /// and the given `options`, each of which must take one value.
    ///
    /// Returns `None` if some input came from standard input, which the command could not read
    /// again.
    pub(super) fn repeat_command_without(&self, options: &[&str]) -> Option<String> {
        let files =
            [self.file()].into_iter().chain(&self.more).chain(&self.outside.against).collect_vec();
        if files.iter().any(|&file| file == Path::new("-")) {
            return None;
        }

        let left_out = [options, &OUTPUT_OPTIONS].concat();
        if !self.had_positional_answers {
            let files_left_out = [];
            return Some(command_line::current_without(&left_out, &files_left_out));
        }
        // Only grading gets here. Its caller leaves out `--against`, so as to add that again with
        // just the answer that failed. But further answers stand among the positional arguments. So
        // all the files are taken out, and the solution is put back.
        let without_files = command_line::current_without(&left_out, &files);
        Some(format!("{without_files} {}", quote(&path_for_messages(self.file()))))
    }

    /// The paths of the files that [`Self::save`] will write.
    pub(super) fn output_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.html.iter().chain(&self.junit)
    }

    /// Writes `contents` to the file of `--html`, and `results` to that of `--junit`. Returns the
    /// exit status of `results`.
    pub(super) fn save(&self, contents: &Contents, results: &FileResults) -> CliResult<ExitStatus> {
        save_file_results(
            contents,
            results,
            &self.outside,
            self.html.as_deref(),
            self.junit.as_deref(),
        )
    }
}

/// Whether `file` stands before the first `--against` on this process's command line.
fn stands_before_against(file: &Path) -> bool {
    std::env::args_os()
        .take_while(|argument| !argument.as_encoded_bytes().starts_with(b"--against"))
        .any(|argument| argument == file)
}
