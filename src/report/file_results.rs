//! The results of a command that gives each of several files a verdict of its own.
//!
//! `hennie prove` does that for many submitted answers to one exercise, and `hennie replay` for the
//! stored counterexamples of an archive. Such a command fills in a [`FileResults`], which then
//! gives its exit status and its [`Contents`]. The module `junit` adds its form for build servers.

use super::contents::{Block, Contents, Section, ShownCounterexample};
use super::grid::{Grid, RowOutcome};
use crate::check::{AnySubject, Fault, Verdict};
use crate::counterexample::Counterexample;
use crate::search::{ExitStatus, OpenWork};

/// A list of files with a verdict for each.
#[derive(Clone)]
pub(crate) struct FileResults<'a> {
    /// One sentence on all the files.
    pub headline: String,
    /// One entry for each file.
    pub entries: Vec<FileResultsEntry<'a>>,
    /// Whether the result is undecided if there are no `entries`. Otherwise an empty list passes.
    /// `replay` sets this if it found files but no counterexample among them.
    pub needs_an_entry: bool,
}

/// The result for one file.
#[derive(Clone)]
pub(crate) struct FileResultsEntry<'a> {
    /// The file's name.
    pub file: String,
    /// The verdict as the user reads it, in a word or two of the command's own, such as "refuted".
    pub verdict_word: String,
    /// The verdict as data, which decides the colour and the exit status.
    pub verdict: FileVerdict,
    /// A sentence on why the file is unreadable or undecided, or on anything else worth saying.
    pub remark: Option<String>,
    /// The case on which the file fails, if there is one.
    pub counterexample: Option<Counterexample>,
    /// The subject that was under test, unless it is built in. The web page needs it to rebuild the
    /// machine, so that the user can step through the failing run.
    pub subject: Option<AnySubject<'a>>,
}

/// How the check of one file ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FileVerdict {
    Holds,
    Fails,
    /// The file neither held nor failed, since it is unreadable or its check was left undecided.
    Open(OpenWork),
}

impl FileVerdict {
    /// Converts to a plain [`Verdict`], in which an open file is undecided.
    pub fn to_verdict(&self) -> Verdict {
        match self {
            FileVerdict::Holds => Verdict::Holds,
            FileVerdict::Fails => Verdict::Fails,
            FileVerdict::Open(_) => Verdict::Undecided,
        }
    }
}

impl FileResultsEntry<'_> {
    /// Makes an entry that has no remark, counterexample or subject yet.
    pub fn new(file: &str, verdict_word: &str, verdict: FileVerdict) -> Self {
        FileResultsEntry {
            file: file.to_owned(),
            verdict_word: verdict_word.to_owned(),
            verdict,
            remark: None,
            counterexample: None,
            subject: None,
        }
    }

    /// The file's result as a plain [`Verdict`].
    fn to_verdict(&self) -> Verdict {
        self.verdict.to_verdict()
    }

    /// The word on which the file fails, as text. It is empty if there is no such word.
    fn failing_word(&self) -> String {
        self.counterexample.as_ref().and_then(Counterexample::shown_word).unwrap_or_default()
    }

    /// What goes wrong in the counterexample, in a few words that follow the failing word. The
    /// phrase is empty if there is no counterexample.
    fn failure_phrase(&self) -> String {
        let Some(counterexample) = &self.counterexample else {
            return String::new();
        };
        match counterexample.failure().fault {
            Fault::Verdict { should_accept: false, .. } => "wrongly accepted".to_owned(),
            // The machine should have accepted. A run that never halts counts as a rejection too,
            // but gets the general phrase below.
            Fault::Verdict { has_halted: true, .. } => "wrongly rejected".to_owned(),
            // A shape is what an automaton is claimed to be, such as deterministic or minimal.
            Fault::Shape(shape) => format!("is not {}", shape.name()),
            _ => format!("fails {}", counterexample.property()),
        }
    }
}

impl FileResults<'_> {
    /// Makes a list that has no file yet.
    pub fn new(headline: &str) -> Self {
        FileResults { headline: headline.to_owned(), entries: Vec::new(), needs_an_entry: false }
    }

    /// The work that the user asked for, and that has neither held nor failed. A list that is empty
    /// and [needs an entry](FileResults::needs_an_entry) has the one item
    /// [`OpenWork::NothingHolds`], which says that nothing was checked.
    pub fn open_items(&self) -> Vec<OpenWork> {
        if self.entries.is_empty() && self.needs_an_entry {
            return vec![OpenWork::NothingHolds];
        }
        let mut open_items = Vec::new();
        for entry in &self.entries {
            if let FileVerdict::Open(open) = &entry.verdict {
                open_items.push(open.clone());
            }
        }
        open_items
    }

    /// The status with which the command ends.
    pub fn exit_status(&self) -> ExitStatus {
        let has_a_failure = self.worst_verdict() == Verdict::Fails;
        ExitStatus::of(has_a_failure, &self.open_items())
    }

    /// The worst verdict of any file. With no file, [`FileResults::needs_an_entry`] decides.
    fn worst_verdict(&self) -> Verdict {
        match self.entries.iter().map(FileResultsEntry::to_verdict).max() {
            Some(worst) => worst,
            None if self.needs_an_entry => Verdict::Undecided,
            None => Verdict::Holds,
        }
    }

    /// The list for a terminal or a web page: the headline, a table with a row for each file, and
    /// the remarks. The counterexamples are the details.
    pub fn contents(&self) -> Contents<'_> {
        let mut contents = Contents::new(Some(self.worst_verdict()), &self.headline);
        let mut grid = Grid::new(&["file", "verdict", "word", ""], []);
        for entry in &self.entries {
            let mut counterexample_number = None;
            if let Some(counterexample) = &entry.counterexample {
                let title = Some(format!("{}: {}", entry.file, counterexample.title()));
                let subject = entry.subject.clone();
                let shown = ShownCounterexample { title, counterexample, subject };
                contents.details.push(Section::of(Block::Counterexample(shown)));
                counterexample_number = Some(contents.details.len());
            }
            grid.rows.push(vec![
                entry.file.clone(),
                entry.verdict_word.clone(),
                entry.failing_word(),
                entry.failure_phrase(),
            ]);
            grid.outcomes.push(RowOutcome { verdict: entry.to_verdict(), counterexample_number });
        }
        contents.sections.push(Section::of(Block::WideTable(grid)));

        let remarks = self.entries.iter().filter_map(|entry| entry.remark.clone()).collect();
        contents.sections.push(Section::of(Block::Sentences(remarks)));
        contents
    }
}
