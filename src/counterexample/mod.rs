//! Failures that are kept: shrunk, explained, archived and replayed.

mod archive;
mod explain;
mod record;
mod replay;
pub(crate) mod shrink;

use std::fmt;
use std::path::{Path, PathBuf};

use crate::automaton::{Automaton, Letter};
use crate::case::{Case, Input};
use crate::check::{Failure, Property, Subject};
use crate::format::text::visible;
use crate::format::{FormatError, Reader, json, words};
pub(crate) use archive::Archive;
pub use replay::Replay;
use shrink::Shrinking;

/// A construction, an input and a word on which a property fails.
///
/// It holds the values themselves, so it keeps its meaning when the generators change. It displays
/// as an explanation, and serializes to the JSON form that [`Counterexample::open`] reads.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub(crate) construction: String,
    pub(crate) case: Case,
    pub(crate) failure: Failure,
    pub(crate) shrinking: Option<Shrinking>,
    pub(crate) explanation: Vec<String>,
    /// Where it is archived.
    pub(crate) file: Option<PathBuf>,
    /// A shell command that shows it again.
    pub(crate) repeat: Option<String>,
}

impl Counterexample {
    pub(crate) fn new(subject: Subject, case: Case, failure: Failure) -> Self {
        let construction = subject.name().to_owned();
        Counterexample {
            construction,
            case,
            failure,
            shrinking: None,
            explanation: Vec::new(),
            file: None,
            repeat: None,
        }
    }

    /// Shrinks and explains it. With an archive, it is stored before shrinking starts, and the
    /// smaller case then takes its place. The second value is the trouble, if it could not be stored.
    pub(crate) fn minimized(
        self,
        subject: Subject,
        archive: Option<&Archive>,
        attempts: u64,
        cancelled: &dyn Fn() -> bool,
    ) -> (Self, Option<String>) {
        let provisional =
            archive.and_then(|archive| archive.store(&self).ok()).filter(|stored| stored.is_new);
        let mut small = shrink::minimize(subject, self, attempts, cancelled);
        small.explain(subject);
        let Some(archive) = archive else { return (small, None) };
        match archive.store(&small) {
            Ok(stored) => {
                if let Some(large) = provisional.filter(|large| large.path != stored.path) {
                    // Another process may have removed it first, and a leftover does no harm.
                    let _ = std::fs::remove_file(large.path);
                }
                (Counterexample { file: Some(stored.path), ..small }, None)
            }
            Err(error) => {
                let trouble = format!(
                    "cannot write to {}: {error}. The counterexample is: {}",
                    archive.folder().display(),
                    small.to_json()
                );
                (small, Some(trouble))
            }
        }
    }

    pub(crate) fn explain(&mut self, subject: Subject) {
        self.explanation = explain::explain(subject, self);
    }

    /// Reads an archived counterexample.
    ///
    /// # Errors
    /// If the file cannot be read or is damaged.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FormatError> {
        Counterexample::read(path.as_ref(), &Reader::default())
    }

    pub(crate) fn read(path: &Path, reader: &Reader) -> Result<Self, FormatError> {
        let stored = Counterexample::parse(&reader.text(path)?, reader)
            .map_err(|error| error.in_file(path))?;
        Ok(Counterexample { file: (path != "-").then(|| path.to_owned()), ..stored })
    }

    /// The name of the construction that fails.
    pub fn construction(&self) -> &str {
        &self.construction
    }

    /// The property that fails.
    pub fn property(&self) -> Property {
        self.failure.property
    }

    /// The automaton, unless this is about a lemma that takes something else.
    pub fn automaton(&self) -> Option<&Automaton> {
        if let Input::Automaton(automaton) = &self.case.input { Some(automaton) } else { None }
    }

    /// The word.
    pub fn word(&self) -> &[Letter] {
        &self.case.word
    }

    /// The JSON form that the archive holds, on one line.
    pub fn to_json(&self) -> String {
        json::compact(&self.archived())
    }

    pub(crate) fn show_word(&self) -> String {
        words::show(self.word(), self.case.input.alphabet())
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} fails {}", visible(&self.construction), self.property())?;
        let mut field = |name: &str, value: &str| writeln!(f, "  {name:<9} {}", visible(value));
        field("word", &self.show_word())?;
        field("expected", &self.failure.expected)?;
        field("observed", &self.failure.observed)?;
        if let Some(shrinking) = &self.shrinking {
            field("shrunk", &shrinking.to_string())?;
        }
        match (&self.repeat, &self.file) {
            (Some(command), _) => field("repeat", command)?,
            (None, Some(file)) => field("archived", &file.display().to_string())?,
            (None, None) => field("as JSON", &self.to_json())?,
        }
        self.explanation
            .iter()
            .try_for_each(|line| writeln!(f, "{}", format!("  {}", visible(line)).trim_end()))
    }
}
