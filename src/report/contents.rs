//! The report of a command as plain data, from which both its terminal text and its web page are
//! made.
//!
//! Each command puts its result into a [`Contents`]: a headline, and then sentences, lists and
//! tables of plain text. `terminal` and `html` are the two views of that. They only lay it out, and
//! do not choose what to tell, except that a page cuts a very long word short. So a page cannot
//! leave out a fact that the terminal gives, nor put it into other words.
//!
//! The one thing that only a page shows is a [`Picture`], which illustrates facts that the text
//! around it gives too.

use super::grid::Grid;
use super::summary::gaps_of_a_search::passed_over_sentence;
use crate::check::{AnySubject, Verdict};
use crate::counterexample::Counterexample;
use crate::format::FormatError;
use crate::growth::Growth;
use crate::model::{Document, Letter, NumberedMachine};
use crate::search::{FeatureDiscovery, Findings, OpenWork};

/// All that a command tells of its result. Its text is not escaped, wrapped or coloured yet.
#[derive(Clone)]
pub(crate) struct Contents<'a> {
    /// The verdict whose colour the headline gets, or `None` for a result that judges nothing.
    pub verdict: Option<Verdict>,
    /// The command's result in one sentence, such as whether a counterexample was found.
    pub headline: String,
    /// The errors and the notes that go with the result. A terminal has them on standard error.
    pub messages: Vec<Message>,
    /// What stands directly below the headline.
    pub opening: Vec<Block<'a>>,
    pub sections: Vec<Section<'a>>,
    /// Further sections, which a page always shows, and a terminal only if the user asks for them.
    pub details: Vec<Section<'a>>,
}

impl Contents<'_> {
    /// Contents that have only a headline so far.
    pub fn new(verdict: Option<Verdict>, headline: impl Into<String>) -> Self {
        Contents {
            verdict,
            headline: headline.into(),
            messages: Vec::new(),
            opening: Vec::new(),
            sections: Vec::new(),
            details: Vec::new(),
        }
    }

    /// Adds a warning for each file that was *passed over*: it lies in a folder that the user
    /// named, and holds nothing that the command takes. Each of the `reasons` names one such file.
    pub fn add_passed_over(&mut self, reasons: &[FormatError]) {
        let warnings = reasons.iter().map(passed_over_sentence);
        self.messages.extend(warnings.map(Message::Warning));
    }

    /// Adds a message for each error among the `open` work, such as a file that cannot be read.
    pub fn add_errors_among(&mut self, open: &[OpenWork]) {
        let errors = open.iter().filter(|work| work.is_an_error());
        self.messages.extend(errors.map(|error| Message::Error(error.to_string())));
    }
}

/// A sentence beside a result, which matters even to a user who reads only the result's JSON.
#[derive(Clone)]
pub(crate) enum Message {
    /// Something that the user must know in order to read the result rightly.
    Note(String),
    Warning(String),
    Error(String),
}

/// Some blocks that belong together. A terminal shows them as one paragraph.
#[derive(Clone)]
pub(crate) struct Section<'a> {
    pub title: Option<String>,
    pub blocks: Vec<Block<'a>>,
    /// A few sentences that explain the terms of the blocks.
    pub legend: Option<String>,
}

impl<'a> Section<'a> {
    /// A section of one `block`, with no title and no legend.
    pub fn of(block: Block<'a>) -> Self {
        Section { title: None, blocks: vec![block], legend: None }
    }

    /// A section that shows `counterexample` under its own title. See
    /// [`ShownCounterexample::subject`] for `subject`.
    pub fn of_counterexample(
        counterexample: &'a Counterexample,
        subject: Option<AnySubject<'a>>,
    ) -> Self {
        let title = Some(counterexample.title());
        Section::of(Block::Counterexample(ShownCounterexample { title, counterexample, subject }))
    }

    #[must_use]
    pub fn titled(self, title: impl Into<String>) -> Self {
        Section { title: Some(title.into()), ..self }
    }

    #[must_use]
    pub fn with_legend(self, legend: impl Into<String>) -> Self {
        Section { legend: Some(legend.into()), ..self }
    }

    /// Adds `block` after the others.
    #[must_use]
    pub fn and(mut self, block: Block<'a>) -> Self {
        self.blocks.push(block);
        self
    }
}

/// One piece of [`Contents`].
#[derive(Clone)]
pub(crate) enum Block<'a> {
    /// Sentences, each of which starts a new line.
    Sentences(Vec<String>),
    /// The items of a list.
    List(Vec<String>),
    /// Pairs of a name and a value, in two columns.
    Facts(Vec<(String, String)>),
    /// A table, which a terminal cuts into groups of columns if it is too wide.
    Table(Grid),
    /// A table of the user's files or words, whose rows a terminal keeps whole however long they
    /// are.
    WideTable(Grid),
    /// Text that is escaped and laid out already, in lines that fit a terminal.
    Preformatted(String),
    /// How far each property is established, for each of these subjects.
    Evidence(&'a [Findings]),
    Counterexample(ShownCounterexample<'a>),
    Picture(Picture<'a>),
}

/// A counterexample, with what a page needs in order to step through its run.
#[derive(Clone)]
pub(crate) struct ShownCounterexample<'a> {
    /// The line above its facts, or `None` if the headline has said as much.
    pub title: Option<String>,
    pub counterexample: &'a Counterexample,
    /// The subject that fails, which must build its machine again, since a counterexample does not
    /// store that. A built-in subject can be left out, as it is found by its name.
    pub subject: Option<AnySubject<'a>>,
}

/// Something that a page draws, and a terminal leaves out.
#[derive(Clone)]
pub(crate) enum Picture<'a> {
    /// Plots of how each subject's costs, such as its visits to a cell, grow with the automaton's
    /// number of states. `hennie bounds` measures those.
    Growth(&'a [Growth]),
    /// Plots of the visits to a cell that a search met, for each of these subjects.
    Visits(&'a [Findings]),
    /// A chart of how many features a long search has seen, against time.
    Features(&'a FeatureDiscovery),
    /// A run that the reader can step through.
    Run(RunToShow<'a>),
}

/// The first `steps` steps of `machine` on `word`.
#[derive(Clone)]
pub(crate) struct RunToShow<'a> {
    /// What the machine was built from, which is drawn beside it. That is usually an automaton.
    pub input: &'a Document,
    /// Whether the machine is an answer that is graded against the input, its solution.
    pub is_graded: bool,
    pub machine: &'a NumberedMachine,
    /// The names of the machine's letters.
    pub alphabet: &'a [String],
    pub word: &'a [Letter],
    pub steps: u64,
    /// A sentence on what happens at the last of those steps.
    pub ending: String,
}
