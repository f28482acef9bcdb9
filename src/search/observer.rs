//! How a search tells of its progress. The search itself prints nothing.
//!
//! The command supplies an [`Observer`] that draws a progress bar and writes each case to the file
//! of `--observations`. A caller of the library gets [`StderrObserver`], which shows only warnings.

use std::io::{self, Write};

use crate::check::Observation;
use crate::counterexample::Counterexample;

/// Whatever shows or records the progress of a [`Search`](crate::Search).
///
/// By default each method does nothing, except for [`Observer::warn`].
///
/// [`Observer::tick`], [`Observer::tick_for_proof_part`], [`Observer::wants_cases`] and
/// [`Observer::warn`] may be called by several workers at once, and should be quick. The other
/// methods are called only on the thread that runs the search, while no worker is busy.
///
/// An error from any method ends the search.
pub(crate) trait Observer: Sync {
    /// Called once, before anything is checked. `inputs` is how many inputs are left to check, or
    /// `None` if there is no end to them. It counts only the subjects that the report has entries
    /// for, and not the lemmas and steps that their proofs rest on.
    fn started(&self, _inputs: Option<u64>) -> io::Result<()> {
        Ok(())
    }

    /// Called when a worker has finished one of the inputs that [`Observer::started`] announced.
    /// The result may still be dropped, if the search is about to end.
    fn tick(&self) {}

    /// Called when a worker has finished an input of a lemma or a step that a proof rests on. Such
    /// inputs were not announced, and may go on after the last [`Observer::tick`].
    fn tick_for_proof_part(&self) {}

    /// Called for each input that has failed. Only the first few that fail a property are also kept
    /// as counterexamples, and passed to [`Observer::found`].
    fn failed(&self) {}

    /// Called when a new counterexample has been shrunk and archived, or when a case from the
    /// archive still fails. The search may go on for long afterwards.
    fn found(&self, _counterexample: &Counterexample) {}

    /// Whether the search should call [`Observer::record_case`], which slows it down.
    fn wants_cases(&self) -> bool {
        false
    }

    /// Called with each case of the subject named `subject`, if the observer
    /// [wants cases](Observer::wants_cases). The `observation` says what became of the case. Cases
    /// come in the same order with any number of workers. The cases of a lemma or a step that is
    /// only a part of a proof are left out.
    fn record_case(&self, _subject: &str, _observation: &Observation) -> io::Result<()> {
        Ok(())
    }

    /// Called at the start, from time to time, and at the end. The observer must write out all that
    /// it has buffered, since a campaign is about to save the cases so far as done.
    fn flush(&self) -> io::Result<()> {
        Ok(())
    }

    /// How far the observer has written its own output, in a form of its own choice. It is asked
    /// after each [`Observer::flush`], and a campaign saves the answer together with its progress.
    /// `None` keeps the bookmark that was saved before.
    fn bookmark(&self) -> Option<serde_json::Value> {
        None
    }

    /// Called before [`Observer::started`], if a campaign resumes from a save that has a
    /// `bookmark`. Any cases that were recorded after that save will come again.
    fn resume_from(&self, _bookmark: &serde_json::Value) {}

    /// Called with something that the user may like to know.
    fn note(&self, _message: &str) {}

    /// Called when something went wrong that the search can go on from. By default the message goes
    /// to standard error.
    fn warn(&self, message: &str) {
        // `cargo test` would hide what `eprintln!` writes, unless the test failed.
        let _ = writeln!(io::stderr(), "warning: {message}");
    }
}

/// The observer of a search that was given none. It writes warnings, and ignores all else.
pub(super) struct StderrObserver;

impl Observer for StderrObserver {}
