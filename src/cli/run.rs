//! `hennie run`: runs one Turing machine on some words, and prints each verdict with its cost.
//!
//! The machine is either a table in a file (`--machine`), or what a construction builds from an
//! automaton (`--construction` or `--command`). Each run is checked against the machine's claims,
//! such as a bound on visits, and against its *model*, which is the rules of its type of machine,
//! such as staying between the end-markers. A failure gives exit status 1. Whether the verdict is
//! the automaton's is not checked here: that is the job of `verify`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::help::UNDER_TEST;
use super::options::{
    CommonOptions, DEFAULT_RUNNER_MEBIBYTES, SubjectParser, WordFileOption, mebibytes_to_bytes,
};
use super::outputs::{self, NO_FOLDERS_TO_BE_MADE};
use super::outside::{ShellCommandOptions, command_as_subject};
use super::result::CliResult;
use super::{no_machine, terminal};
use crate::check::{AnySubject, MachineChecker, Property};
use crate::construction::Built;
use crate::format::{path_for_messages, words};
use crate::model::{Document, Letter, Run, Word};
use crate::report::{MachineRuns, WordRun, diagram, trace};
use crate::search::ExitStatus;

// The arguments of `hennie run`. The `///` comments on the fields are the text of `--help`.
#[derive(Args)]
#[command(
    override_usage = "hennie run FILE -c NAME [WORD]...\n       hennie run --machine FILE [WORD]..."
)]
pub(super) struct RunArgs {
    // The automaton's file and the words share one list, since only `--machine` tells whether the
    // first positional argument is a file or a word.
    /// The automaton (for Lemmas 1 and 2, the machine to wrap), then the words. With --machine,
    /// just the words
    #[arg(value_name = "FILE|WORD")]
    arguments: Vec<OsString>,
    /// The construction that builds the machine; see `hennie list`
    #[arg(
        short,
        long,
        value_name = "NAME",
        value_parser = SubjectParser,
        hide_possible_values = true,
        required_unless_present_any = ["machine", "command"],
        conflicts_with = "command",
        help_heading = UNDER_TEST
    )]
    construction: Option<AnySubject<'static>>,
    /// Run the machine in this JSON or JFLAP file
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with_all = ["construction", "symbol", "command", "kind"],
        help_heading = UNDER_TEST
    )]
    machine: Option<PathBuf>,
    #[command(flatten)]
    shell: ShellCommandOptions,
    #[command(flatten)]
    word_file: WordFileOption,
    /// For table-update, whose words are tables as bits: the letter to update them for, or the
    /// end-marker ⊣ [default: the first letter]
    #[arg(long, allow_hyphen_values = true)]
    symbol: Option<String>,
    /// Give a word up after this many steps
    #[arg(long, value_name = "STEPS", default_value_t = 10_000_000_000)]
    max_steps: u64,
    /// The mebibytes for caching the machine's steps; with less, large machines run slower
    #[arg(long, value_name = "MIB", default_value_t = DEFAULT_RUNNER_MEBIBYTES)]
    memory: usize,
    /// Take each step on its own, also where the head of a large machine only walks past cells
    #[arg(long)]
    every_step: bool,
    /// Print the tape, track by track, before each step
    #[arg(long)]
    trace: bool,
    /// Trace at most this many steps of each run
    #[arg(long, value_name = "STEPS", default_value_t = 10_000)]
    trace_steps: u64,
    /// Write the run on one word as a web page that you can step through
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Draw the head's path in the run on one word, as a picture
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

/// The entry of one word in the JSON.
#[derive(Serialize)]
struct RunJson<'a> {
    /// The names of the word's letters.
    word: Vec<&'a str>,
    /// The verdict, or `None` if the run was given up at `--max-steps`. A run that is known never
    /// to end has `Some(false)`.
    accepted: Option<bool>,
    /// Whether the machine halted. It is false if the run was given up, or is known never to end.
    halted: bool,
    steps: u64,
    /// The most steps that were taken on any one cell.
    max_visits: u64,
    /// How many blank cells the machine wrote over.
    blank_cells: u64,
    /// The method that the machine took, if it picks among several by the length of the word.
    #[serde(skip_serializing_if = "Option::is_none")]
    branch: Option<&'static str>,
    /// The letters left where the word was, for a machine whose job is to compute them. Lemma 3's
    /// table update is one, and its letters are bits.
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<Vec<&'a str>>,
    /// The properties that failed on this run.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    failures: Vec<Property>,
}

impl RunArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let automaton_file =
            if self.machine.is_some() { None } else { self.arguments.first().map(PathBuf::from) };
        let inputs = [&automaton_file, &self.machine, &self.word_file.words].into_iter().flatten();
        // This refuses an output that cannot be written, that is also an input or the other output,
        // or that goes to standard output along with the JSON.
        outputs::check_paths(
            self.svg.iter().chain(&self.html),
            inputs,
            NO_FOLDERS_TO_BE_MADE,
            common.json,
        )?;

        if let Some(path) = &self.machine {
            let table = common.read_table(path)?;
            let checker = MachineChecker::of_table(&table);
            let input = table.into();
            let words = self.read_words(&self.arguments, &input, common)?;
            return self.run_words(&path_for_messages(path), &input, checker, &words, common);
        }

        let command = self.shell.command_construction(common);
        let subject = command.as_ref().map(command_as_subject).or(self.construction.clone());
        let Some((subject, file)) = subject.zip(automaton_file) else {
            return Err("no automaton was given: hennie run FILE -c NAME WORD...".into());
        };
        let input = self.shell.read_input_for(&subject, &file, self.symbol.as_deref(), common)?;
        let arguments_after_file = &self.arguments[1..];
        let words = self.read_words(arguments_after_file, &input, common)?;
        match MachineChecker::new(&subject, &input) {
            Ok(checker) => self.run_words(subject.name(), &input, checker, &words, common),
            Err(reason) => no_machine::print_reason(reason, &subject, &file, common),
        }
    }

    /// Reads the words in `arguments` and those of `--words`, over the letters of `input`. With
    /// `--svg` or `--html` there must be exactly one.
    fn read_words(
        &self,
        arguments: &[OsString],
        input: &Document,
        common: &CommonOptions,
    ) -> CliResult<Vec<Word>> {
        let mut texts = Vec::new();
        for word in arguments {
            let text = word.to_str().ok_or_else(|| format!("the word {word:?} is not UTF-8"))?;
            texts.push(text.to_owned());
        }
        let words = self.word_file.read(&texts, input, common)?;

        for (option, path) in [("--svg", &self.svg), ("--html", &self.html)] {
            if path.is_some() && words.len() != 1 {
                let given = words.len();
                return Err(format!("{option} shows one run, and {given} words were given").into());
            }
        }
        Ok(words)
    }

    /// Runs the machine in `checker` on all the `words`, and shows the runs. `name` is the
    /// machine's name in pictures, and `input` is the automaton or the table that it was made from.
    fn run_words(
        &self,
        name: &str,
        input: &Document,
        checker: MachineChecker,
        words: &[Word],
        common: &CommonOptions,
    ) -> CliResult<ExitStatus> {
        let mut checker = checker.with_memory(mebibytes_to_bytes(self.memory));
        if self.every_step {
            checker = checker.taking_every_step();
        }
        let bar = terminal::progress_bar(Some(words.len() as u64), "words");
        let runs = bar.wrap_iter(words.iter()).map(|word| self.run_word(&mut checker, word));
        let runs = runs.collect();
        bar.finish_and_clear();

        let built = checker.built();
        let results = MachineRuns { name, built, input, runs };
        let alphabet = input.alphabet();
        if self.trace {
            self.print_traces(built, words, alphabet, common)?;
        }
        // With either option, `read_words` has made sure that there is just one word.
        if let Some(path) = &self.svg {
            let steps_to_draw = results.runs[0].run.steps;
            let svg = diagram(name, built, &words[0], alphabet, steps_to_draw);
            terminal::save_file(path, |out| writeln!(out, "{svg}"))?;
        }
        if let Some(path) = &self.html {
            terminal::save_page(path, &results.contents(), Vec::new())?;
        }

        terminal::print_messages(&results.messages());
        let open = results.open_items();
        if common.json {
            let entries = || results.runs.iter().map(|run| RunJson::of(run, alphabet));
            terminal::print_json_results(entries, &open)?;
        } else {
            terminal::print_lines(results.table().lines())?;
        }
        let has_a_failure = results.runs.iter().any(|run| !run.failures.is_empty());
        Ok(ExitStatus::of(has_a_failure, &open))
    }

    /// Runs the machine on one `word`, and holds the run to the machine's model and claims.
    fn run_word<'a>(&self, checker: &mut MachineChecker, word: &'a [Letter]) -> WordRun<'a> {
        let checked = checker.run(word, self.max_steps);
        // Agreement with the automaton is left to `verify`.
        let mut failures = checked.failures;
        failures.retain(|failure| failure.property != Property::Agreement);

        // A machine that panics makes no run, so an empty run stands in. The panic is among the
        // failures.
        let run = checked.run.unwrap_or(Run::REJECTED_WITHOUT_STEPS);
        WordRun { word, run, output: checked.output, failures }
    }

    /// Runs each of the `words` again for `--trace`, and prints the tape before each step.
    fn print_traces(
        &self,
        built: &Built,
        words: &[Word],
        alphabet: &[String],
        common: &CommonOptions,
    ) -> CliResult<()> {
        for word in words {
            let configurations = trace(built, word, alphabet, self.trace_steps.min(self.max_steps));
            if common.json {
                // Standard output is kept for the JSON, so the trace goes to standard error.
                for configuration in configurations {
                    terminal::passing_note(&configuration);
                }
            } else {
                terminal::print_lines(configurations)?;
            }
        }
        Ok(())
    }
}

impl<'a> RunJson<'a> {
    fn of(WordRun { word, run, output, failures }: &WordRun, alphabet: &'a [String]) -> Self {
        RunJson {
            word: words::letter_names(word, alphabet),
            accepted: run.accepted(),
            halted: run.halted(),
            steps: run.steps,
            max_visits: run.max_visits,
            blank_cells: run.blank_cells,
            branch: run.branch(),
            output: output.as_ref().map(|bits| words::letter_names(bits, alphabet)),
            failures: failures.iter().map(|failure| failure.property).collect(),
        }
    }
}
