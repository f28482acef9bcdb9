//! How a search tells of its progress. The search itself prints nothing.

use std::io::{self, Write};

use crate::check::Observation;
use crate::counterexample::Counterexample;

/// Whoever shows or records the progress of a [`Search`](crate::Search).
pub(crate) trait Observer: Sync {
    /// The search starts, with this many inputs to go, or with no end.
    ///
    /// # Errors
    /// An error from this or any other method ends the search.
    fn started(&self, _inputs: Option<u64>) -> io::Result<()> {
        Ok(())
    }

    /// A worker has finished one of those inputs.
    fn tick(&self) {}

    /// A worker has finished an input of a step or a lemma that a proof rests on. Those are not
    /// among the inputs to go, and may outlast them.
    fn tick_for_proof_part(&self) {}

    /// An input has failed. Only the first few to fail in one way are [kept](Observer::found).
    fn failed(&self) {}

    /// A new counterexample has been shrunk and archived. The search may go on for long after it.
    fn found(&self, _counterexample: &Counterexample) {}

    /// Whether to call [`Observer::case`], which slows a search down.
    fn wants_cases(&self) -> bool {
        false
    }

    /// One case of `subject`. They come in the same order with any number of workers.
    fn record_case(&self, _subject: &str, _observation: &Observation) -> io::Result<()> {
        Ok(())
    }

    /// The cases so far are about to be saved as done, or the search is over.
    fn flush(&self) -> io::Result<()> {
        Ok(())
    }

    /// Where it stands after [`Observer::flush`]. A campaign saves that together with its progress.
    fn bookmark(&self) -> Option<serde_json::Value> {
        None
    }

    /// A campaign is about to start again from where `bookmark` was saved. The cases since then will come again.
    fn resume_from(&self, _bookmark: &serde_json::Value) {}

    /// Something that the user may like to know.
    fn note(&self, _message: &str) {}

    /// Something went wrong that the search can go on from.
    fn warn(&self, message: &str) {
        // `cargo test` would hide what `eprintln!` writes, unless the test failed.
        let _ = writeln!(io::stderr(), "warning: {message}");
    }
}

pub(super) struct StderrObserver;

impl Observer for StderrObserver {}
