//! The results of a command that gives each of several files a verdict of its own.
//!
//! `hennie prove` does that for many submitted answers to one exercise, and `hennie replay` for the
//! stored counterexamples of an archive. Such a command fills in a [`FileResults`], which then
//! gives its exit status and its text. The modules `html` and `junit` add the other forms.

use super::grid::Grid;
use super::terminal_style::{headline_lines, sentence_lines};
use crate::check::{AnySubject, Fault, Verdict};
use crate::counterexample::Counterexample;
use crate::search::{ExitStatus, OpenWork};

/// A list of files with a verdict for each.
#[derive(Clone)]
pub(crate) struct FileResults<'a> {
    /// One sentence on all the files.
    pub headline: String,
    /// The shell command that was run, if the web page is to name it.
    pub command: Option<String>,
    /// The program of `--command` with the options that say what it was sent, if there is one.
    pub command_under_test: Option<String>,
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
    pub(super) fn to_verdict(&self) -> Verdict {
        self.verdict.to_verdict()
    }

    /// The word on which the file fails, as text. It is empty if there is no such word.
    pub(super) fn failing_word(&self) -> String {
        self.counterexample.as_ref().and_then(Counterexample::shown_word).unwrap_or_default()
    }

    /// What goes wrong in the counterexample, in a few words that follow the failing word. The
    /// phrase is empty if there is no counterexample.
    pub(super) fn failure_phrase(&self) -> String {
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
        FileResults {
            headline: headline.to_owned(),
            command: None,
            command_under_test: None,
            entries: Vec::new(),
            needs_an_entry: false,
        }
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
    pub(super) fn worst_verdict(&self) -> Verdict {
        match self.entries.iter().map(FileResultsEntry::to_verdict).max() {
            Some(worst) => worst,
            None if self.needs_an_entry => Verdict::Undecided,
            None => Verdict::Holds,
        }
    }

    /// The text for a terminal, with ANSI colours: the headline, a table with a row for each file,
    /// and then the remarks.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = headline_lines(self.worst_verdict(), &self.headline);

        let rows = self.entries.iter().map(|entry| {
            vec![
                entry.file.clone(),
                entry.verdict_word.clone(),
                entry.failing_word(),
                entry.failure_phrase(),
            ]
        });
        lines.push(String::new());
        lines.extend(Grid::new(&["file", "verdict", "word", ""], rows).lines());

        let remarks = self.entries.iter().filter_map(|entry| entry.remark.as_deref());
        let remark_lines: Vec<_> = remarks.flat_map(sentence_lines).collect();
        if !remark_lines.is_empty() {
            lines.push(String::new());
            lines.extend(remark_lines);
        }
        lines
    }
}
