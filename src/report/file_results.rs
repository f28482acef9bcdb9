//! A list of files with a verdict for each: a class's answers, or the cases of an archive.

use super::grid::Grid;
use super::text::styled;
use crate::check::{AnySubject, Fault, Verdict};
use crate::counterexample::Counterexample;
use crate::format::columns::wrapped;
use crate::format::text::escape_invisible;
use crate::search::{ExitStatus, OpenWork};

/// What `hennie prove` and `hennie replay` show of several files.
#[derive(Clone)]
pub(crate) struct FileResults<'a> {
    /// One sentence on all the files.
    pub headline: String,
    /// The shell command that was run.
    pub command: Option<String>,
    /// One entry for each file.
    pub entries: Vec<FileResultsEntry<'a>>,
    /// Whether it is no pass to have no entry at all.
    pub needs_an_entry: bool,
}

/// How the check of one file ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FileVerdict {
    Holds,
    Fails,
    Open(OpenWork),
}

impl FileVerdict {
    /// The verdict to colour it by.
    pub fn tone(&self) -> Verdict {
        match self {
            FileVerdict::Holds => Verdict::Holds,
            FileVerdict::Fails => Verdict::Fails,
            FileVerdict::Open(_) => Verdict::Undecided,
        }
    }
}

/// One file of a [`Docket`].
#[derive(Clone)]
pub(crate) struct FileResultsEntry<'a> {
    /// The file's name.
    pub file: String,
    /// What became of it, in a word or two.
    pub outcome: String,
    pub result: FileVerdict,
    /// Why it is unreadable or undecided, or what else there is to say.
    pub remark: Option<String>,
    /// How it fails.
    pub counterexample: Option<Counterexample>,
    /// What was on trial, unless that is built in. With it, a page can step through the failing run.
    pub subject: Option<AnySubject<'a>>,
}

impl FileResultsEntry<'_> {
    /// With no remark and no counterexample yet.
    pub fn new(file: &str, outcome: &str, result: FileVerdict) -> Self {
        let (file, outcome) = (file.to_owned(), outcome.to_owned());
        FileResultsEntry {
            file,
            outcome,
            result,
            remark: None,
            counterexample: None,
            subject: None,
        }
    }

    pub(super) fn tone(&self) -> Verdict {
        self.result.tone()
    }

    pub(super) fn word(&self) -> String {
        self.counterexample.as_ref().and_then(Counterexample::shown_word).unwrap_or_default()
    }

    /// What is wrong, on that word if there is one.
    pub(super) fn fault(&self) -> String {
        let in_words = |find: &Counterexample| match find.failure().fault {
            Fault::Verdict { should_accept: false, .. } => "wrongly accepted".to_owned(),
            Fault::Verdict { has_halted: true, .. } => "wrongly rejected".to_owned(),
            Fault::Shape(shape) => format!("is not {}", shape.name()),
            _ => format!("fails {}", find.property()),
        };
        self.counterexample.as_ref().map(in_words).unwrap_or_default()
    }
}

impl FileResults<'_> {
    /// With no file yet.
    pub fn new(headline: &str) -> Self {
        FileResults {
            headline: headline.to_owned(),
            command: None,
            entries: Vec::new(),
            needs_an_entry: false,
        }
    }

    /// All that was asked for and not done.
    pub fn open_items(&self) -> Vec<OpenWork> {
        if self.entries.is_empty() && self.needs_an_entry {
            return vec![OpenWork::NothingHolds];
        }
        let open = |entry: &FileResultsEntry| match &entry.result {
            FileVerdict::Open(open) => Some(open.clone()),
            FileVerdict::Holds | FileVerdict::Fails => None,
        };
        self.entries.iter().filter_map(open).collect()
    }

    pub fn exit_status(&self) -> ExitStatus {
        ExitStatus::of(self.tone() == Verdict::Fails, &self.open_items())
    }

    /// The worst of the verdicts.
    pub(super) fn tone(&self) -> Verdict {
        let of_no_entry = if self.needs_an_entry { Verdict::Undecided } else { Verdict::Holds };
        self.entries.iter().map(FileResultsEntry::tone).max().unwrap_or(of_no_entry)
    }

    /// For a terminal, with ANSI colours: the headline, a row for each file, and then the remarks.
    pub fn lines(&self) -> Vec<String> {
        let headline = wrapped(&escape_invisible(&self.headline), "", "");
        let mut lines: Vec<_> = headline.iter().map(|line| styled(self.tone(), line)).collect();
        let row = |entry: &FileResultsEntry| {
            vec![entry.file.clone(), entry.outcome.clone(), entry.word(), entry.fault()]
        };
        lines.push(String::new());
        lines.extend(
            Grid::new(&["file", "verdict", "word", ""], self.entries.iter().map(row)).lines(),
        );
        let remarks = self.entries.iter().filter_map(|entry| entry.remark.as_deref());
        let remarks: Vec<_> =
            remarks.flat_map(|remark| wrapped(&escape_invisible(remark), "", "  ")).collect();
        if !remarks.is_empty() {
            lines.push(String::new());
        }
        [lines, remarks].concat()
    }
}
