//! `hennie run`

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::help::UNDER_TEST;
use super::options::{CommonOptions, SubjectParser, WordFileOption};
use super::outside::{ShellCommandOptions, command_as_subject};
use super::result::CliResult;
use super::{no_machine, outputs, terminal};
use crate::check::{AnySubject, Failure, MachineChecker, Obstacle, Property};
use crate::format::text::format_number;
use crate::format::{path_for_messages, words};
use crate::model::{Document, Letter, Runner, Word};
use crate::report::{Grid, diagram, run_page, trace};
use crate::search::{ExitStatus, OpenWork, WorkItem};

#[derive(Args)]
#[command(
    override_usage = "hennie run FILE -c NAME [WORD]...\n       hennie run --machine FILE [WORD]..."
)]
pub(super) struct RunArgs {
    /// The automaton (for Lemmas 1 and 2, the machine to wrap), then the words. With --machine, just the words
    #[arg(value_name = "FILE|WORD")]
    arguments: Vec<OsString>,
    /// The construction that builds the machine; see `hennie list`
    #[arg(short, long, value_name = "NAME", value_parser = SubjectParser, hide_possible_values = true, required_unless_present_any = ["machine", "command"], conflicts_with = "command", help_heading = UNDER_TEST)]
    construction: Option<AnySubject<'static>>,
    /// Run the machine in this JSON or JFLAP file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["construction", "symbol", "command", "kind"], help_heading = UNDER_TEST)]
    machine: Option<PathBuf>,
    #[command(flatten)]
    shell: ShellCommandOptions,
    #[command(flatten)]
    list: WordFileOption,
    /// For table-update, whose words are tables as bits: the letter to update them for, or the end-marker ⊣ [default: the first letter]
    #[arg(long, allow_hyphen_values = true)]
    symbol: Option<String>,
    /// Give a word up after this many steps
    #[arg(long, value_name = "STEPS", default_value_t = 10_000_000_000)]
    max_steps: u64,
    /// The mebibytes to fill with the steps met; with less, large machines run slower
    #[arg(long, value_name = "MIB", default_value_t = Runner::MEMORY >> 20)]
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

#[derive(Serialize)]
struct RunJson<'a> {
    word: Vec<&'a str>,
    /// `None` if the run was given up.
    accepted: Option<bool>,
    halted: bool,
    steps: u64,
    max_visits: u64,
    blank_cells: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    branch: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output: Option<Vec<&'a str>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    failures: Vec<Property>,
    #[serde(skip)]
    run: crate::model::Run,
    #[serde(skip)]
    broken: Vec<Failure>,
    #[serde(skip)]
    open: Option<OpenWork>,
}

impl RunArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let automaton =
            self.arguments.first().filter(|_| self.machine.is_none()).map(PathBuf::from);
        let inputs = [&automaton, &self.machine, &self.list.words].into_iter().flatten();
        outputs::check_paths(self.svg.iter().chain(&self.html), inputs, &[], common.json)?;
        if let Some(path) = &self.machine {
            let table = common.read_table(path)?;
            let harness = MachineChecker::of_table(&table);
            let input = table.into();
            let words = self.words(&self.arguments, &input, common)?;
            return self.run_words(&path_for_messages(path), &input, harness, &words, common);
        }

        let command = self.shell.command_construction(common);
        let subject = command.as_ref().map(command_as_subject).or(self.construction.clone());
        let (Some(subject), Some(file)) = (subject, automaton) else {
            return Err("no automaton was given: hennie run FILE -c NAME WORD...".into());
        };
        let input = self.shell.read_input_for(&subject, &file, self.symbol.as_deref(), common)?;
        let words = self.words(&self.arguments[1..], &input, common)?;
        match MachineChecker::new(&subject, &input) {
            Ok(harness) => self.run_words(subject.name(), &input, harness, &words, common),
            Err(why) => no_machine::print_reason(why, &subject, &file, common),
        }
    }

    /// The words in `arguments` and those of `--words`, over the letters of `input`.
    fn words(
        &self,
        arguments: &[OsString],
        input: &Document,
        common: &CommonOptions,
    ) -> CliResult<Vec<Word>> {
        let text = |word: &OsString| {
            word.to_str()
                .map(str::to_owned)
                .ok_or_else(|| format!("the word {word:?} is not UTF-8"))
        };
        let arguments = arguments.iter().map(text).collect::<Result<Vec<_>, _>>()?;
        let words = self.list.read(&arguments, input, common)?;
        for (option, path) in [("--svg", &self.svg), ("--html", &self.html)] {
            if path.is_some() && words.len() != 1 {
                let given = words.len();
                return Err(format!("{option} shows one run, and {given} words were given").into());
            }
        }
        Ok(words)
    }

    /// Runs the machine in `harness`, which is called `name` and was made from `input`.
    fn run_words(
        &self,
        name: &str,
        input: &Document,
        harness: MachineChecker,
        words: &[Word],
        common: &CommonOptions,
    ) -> CliResult<ExitStatus> {
        let mut harness = harness.with_memory(self.memory.saturating_mul(1 << 20));
        if self.every_step {
            harness = harness.taking_every_step();
        }
        let alphabet = input.alphabet();
        let bar = terminal::progress_bar(Some(words.len() as u64), "words");
        let answers = bar
            .wrap_iter(words.iter())
            .map(|word| self.answer(&mut harness, input, word))
            .collect::<Vec<_>>();
        bar.finish_and_clear();

        if harness.built().automaton().is_some() {
            terminal::note("the answer is an automaton, so each run is one sweep of its DFA");
        }
        let (built, from) = (harness.built(), harness.built().claims().agrees_from);
        if words.iter().any(|word| word.len() < from) {
            terminal::note(&format!(
                "this machine's verdict is the automaton's only from length {from} on"
            ));
        }
        for word in words.iter().filter(|_| self.trace) {
            let lines = trace(built, word, alphabet, self.trace_steps.min(self.max_steps));
            if common.json {
                lines.for_each(|lines| terminal::note(&lines))
            } else {
                terminal::print_lines(lines)?
            }
        }
        if let Some(path) = &self.svg {
            let svg = diagram(name, built, &words[0], alphabet, answers[0].steps);
            terminal::save_file(path, |out| writeln!(out, "{svg}"))?;
        }
        if let Some(path) = &self.html {
            let RunJson { run, broken, .. } = &answers[0];
            let page = run_page(name, built, input, &words[0], run, broken);
            terminal::save_file(path, |out| writeln!(out, "{page}"))?;
        }
        let open: Vec<OpenWork> = answers.iter().filter_map(|answer| answer.open.clone()).collect();
        terminal::print_open_items(&open);
        if common.json {
            terminal::print_json_results(|| &answers, &open)?;
        } else {
            terminal::print_lines(grid(&answers, words, alphabet).lines())?;
        }
        Ok(ExitStatus::of(answers.iter().any(|answer| !answer.failures.is_empty()), &open))
    }

    /// A run is held to the machine's model and claims. Comparing verdicts is `verify`'s job.
    fn answer<'a>(
        &self,
        harness: &mut MachineChecker,
        input: &'a Document,
        word: &[Letter],
    ) -> RunJson<'a> {
        let (mut checked, shown) =
            (harness.run(word, self.max_steps), words::show(word, input.alphabet()));
        checked.failures.retain(|failure| failure.property != Property::Agreement);
        checked
            .failures
            .iter()
            .for_each(|failure| terminal::warning(&format!("on {shown}, {failure}")));
        // A machine that panics makes no run, and that panic is among the failures.
        let run = checked.run.unwrap_or(crate::model::Run::REJECTED_WITHOUT_STEPS);
        let mut open = None;
        if run.accepted().is_none() && checked.failures.is_empty() {
            let why = Obstacle::WordGivenUp { steps: run.steps };
            open = Some(OpenWork::Undecided { item: WorkItem::Word(shown), why });
        }
        RunJson {
            open,
            word: words::letter_names(word, input.alphabet()),
            accepted: run.accepted(),
            halted: run.halted(),
            steps: run.steps,
            max_visits: run.max_visits,
            blank_cells: run.blank_cells,
            branch: run.branch(),
            output: checked.output.map(|bits| words::letter_names(&bits, input.alphabet())),
            failures: checked.failures.iter().map(|failure| failure.property).collect(),
            run,
            broken: checked.failures,
        }
    }
}

fn grid(answers: &[RunJson], words: &[Word], alphabet: &[String]) -> Grid {
    let row = |(answer, word): (&RunJson, &Word)| {
        let verdict = match (answer.accepted, &answer.output) {
            (_, Some(bits)) => format!("leaves {}", bits.concat()),
            (None, _) => "given up".to_owned(),
            _ if !answer.halted => "never halts".to_owned(),
            (Some(accepted), _) => if accepted { "accepted" } else { "rejected" }.to_owned(),
        };
        let counts = [answer.steps, answer.max_visits, answer.blank_cells].map(format_number);
        [words::show(word, alphabet), verdict]
            .into_iter()
            .chain(counts)
            .chain(answer.branch.map(str::to_owned))
            .collect()
    };
    let branch = if answers.iter().any(|answer| answer.branch.is_some()) { "branch" } else { "" };
    Grid::new(
        &["word", "verdict", "steps", "most visits", "blank cells", branch],
        answers.iter().zip(words).map(row),
    )
}
