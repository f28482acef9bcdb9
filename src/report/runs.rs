//! What `hennie run` tells the user: how a machine fared on each of some words.
//!
//! A verdict alone can mislead, as when a machine for long words rejects a short word that its
//! automaton accepts. So the [`Contents`] have the notes that put a verdict right, and a page shows
//! them as a terminal does.

use super::contents::{Block, Contents, Message, Picture, RunToShow};
use super::grid::Grid;
use crate::check::{Failure, Obstacle};
use crate::construction::Built;
use crate::format::text::{LONGEST_NAME, format_count, format_number, shortened};
use crate::format::words;
use crate::model::{Document, Letter, Run, Word};
use crate::search::{OpenWork, WorkItem};

/// The runs of one machine.
pub(crate) struct MachineRuns<'a> {
    /// The name of the construction or the file that the machine comes from.
    pub name: &'a str,
    /// The machine, with its claims.
    pub built: &'a Built,
    /// The automaton or the table that the machine was made from.
    pub input: &'a Document,
    pub runs: Vec<WordRun<'a>>,
}

/// All that is known of the run on one word.
pub(crate) struct WordRun<'a> {
    pub word: &'a [Letter],
    pub run: Run,
    /// The letters left where the word was, for a machine whose job is to compute them. Lemma 3's
    /// table update is one, and its letters are bits.
    pub output: Option<Word>,
    /// How the run broke the machine's model or claims, with at most one failure for each property.
    pub failures: Vec<Failure>,
}

impl MachineRuns<'_> {
    /// An item for each word whose run was given up, and showed no failure.
    pub fn open_items(&self) -> Vec<OpenWork> {
        let mut open = Vec::new();
        for WordRun { word, run, failures, .. } in &self.runs {
            if run.accepted().is_none() && failures.is_empty() {
                let item = WorkItem::Word(self.show(word));
                let why = Obstacle::WordGivenUp { steps: run.steps };
                open.push(OpenWork::Undecided { item, why });
            }
        }
        open
    }

    /// The notes that the user needs in order to read the verdicts rightly, and then a warning for
    /// each failure and for each run that was given up.
    pub fn messages(&self) -> Vec<Message> {
        let mut messages = Vec::new();
        // The user's own construction, given with `--command`, may build an automaton and no Turing
        // machine. The runs are then those of its DFA, which the user would not expect.
        if self.built.automaton().is_some() {
            let note = "the answer is an automaton, so each run is one sweep of its DFA";
            messages.push(Message::Note(note.to_owned()));
        }
        let agrees_from = self.built.claims().agrees_from;
        if self.runs.iter().any(|run| run.word.len() < agrees_from) {
            messages.push(Message::Note(format!(
                "this machine agrees with the automaton only from length {agrees_from} on, so its \
                 verdict on a shorter word may be wrong"
            )));
        }

        for WordRun { word, failures, .. } in &self.runs {
            for failure in failures {
                messages.push(Message::Warning(format!("on {}, {failure}", self.show(word))));
            }
        }
        messages.extend(self.open_items().iter().map(|open| Message::Warning(open.to_string())));
        messages
    }

    /// A table with a row for each word.
    pub fn table(&self) -> Grid {
        let mut header = vec!["word", "verdict", "steps", "most visits", "blank cells"];
        if self.runs.iter().any(|it| it.run.branch().is_some()) {
            header.push("branch");
        }
        Grid::new(&header, self.runs.iter().map(|run| self.row(run)))
    }

    fn row(&self, word_run: &WordRun) -> Vec<String> {
        let WordRun { word, run, .. } = word_run;
        let mut row = vec![
            self.show(word),
            self.verdict_in_words(word_run),
            format_number(run.steps),
            format_number(run.max_visits),
            format_number(run.blank_cells),
        ];
        row.extend(run.branch().map(str::to_owned));
        row
    }

    /// How a run ended, for the column "verdict". If the machine's job is to compute letters, those
    /// take the place of the verdict.
    fn verdict_in_words(&self, WordRun { run, output, .. }: &WordRun) -> String {
        if let Some(bits) = output {
            return format!("leaves {}", words::letter_names(bits, self.input.alphabet()).concat());
        }
        let verdict = match run.accepted() {
            None => "given up",
            Some(_) if !run.halted() => "never halts",
            Some(true) => "accepted",
            Some(false) => "rejected",
        };
        verdict.to_owned()
    }

    /// The [messages](MachineRuns::messages) and the [table](MachineRuns::table) for a web page,
    /// with the first run to step through. That run leaves out Lemma 1's visit counters.
    ///
    /// # Panics
    /// If there is no run.
    pub fn contents(&self) -> Contents<'_> {
        let WordRun { word, run, output, .. } = &self.runs[0];
        let name = shortened(self.name, LONGEST_NAME);
        let shown_word = self.show(word);
        let shown_word = shortened(&shown_word, LONGEST_NAME);
        // A machine whose job is to compute letters has no verdict to tell.
        let verb = if output.is_some() { "rewrites" } else { outcome_verb(run) };
        let headline = format!("{name} {verb} {shown_word}");

        let mut contents = Contents::new(None, headline);
        contents.messages = self.messages();
        contents.opening.push(Block::WideTable(self.table()));
        contents.opening.push(Block::Picture(Picture::Run(RunToShow {
            input: self.input,
            is_graded: false,
            machine: &self.built.machine_without_counters,
            // These are the input's letters, and any further ones that the machine's table has.
            alphabet: self.built.alphabet(self.input),
            word,
            steps: run.steps,
            ending: ending_sentence(run),
        })));
        contents
    }

    fn show(&self, word: &[Letter]) -> String {
        words::show(word, self.input.alphabet())
    }
}

/// How `run` ended, as the verb between the machine and the word in "the machine accepts abab".
fn outcome_verb(run: &Run) -> &'static str {
    match run.accepted() {
        // The budget ran out before there was a verdict.
        None => "is given up on",
        // There is a verdict, but no halt: the run is known to go on for ever.
        Some(_) if !run.halted() => "never halts on",
        Some(true) => "accepts",
        Some(false) => "rejects",
    }
}

/// The sentence that the player shows at the last step of `run`.
fn ending_sentence(run: &Run) -> String {
    let steps = format_count(run.steps, "step");
    if run.halted() {
        format!("The machine {} after {steps}.", outcome_verb(run))
    } else {
        format!("The machine is still running after {steps}.")
    }
}
