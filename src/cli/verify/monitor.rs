//! The command's side of a running search.
//!
//! A search prints nothing itself. It reports its events to an [`Observer`], and some of them come
//! from its worker threads. The [`Monitor`] is the command's observer: it moves the progress bar,
//! prints messages above the bar, and logs each checked case as a line of JSON in the file that
//! `--observations` names.

use std::io;

use serde_json::Value;

use super::observations::ObservationLog;
use super::progress::{FinishedInput, SearchProgressBar};
use crate::check::Observation;
use crate::cli::terminal;
use crate::counterexample::Counterexample;
use crate::search::Observer;

/// Shows and records what a search does. Nothing is shown or written until the search has started.
pub(super) struct Monitor<'a> {
    pub progress: SearchProgressBar,
    /// Whether each counterexample gets a line as soon as it is found. That is for a long search,
    /// whose report is far off.
    pub announces_counterexamples: bool,
    /// The file of `--observations`, or `None` without that option.
    pub observations: Option<ObservationLog<'a>>,
}

impl Observer for Monitor<'_> {
    /// `inputs` is how many inputs are left to check, or `None` if there is no end to them.
    fn started(&self, inputs: Option<u64>) -> io::Result<()> {
        self.progress.start(inputs);
        match &self.observations {
            Some(log) => log.open(),
            None => Ok(()),
        }
    }

    /// A worker has finished one of the inputs that `started` announced.
    fn tick(&self) {
        self.progress.advance(FinishedInput::Automaton);
    }

    /// A worker has finished an input of a lemma or a step that a proof rests on. `started` does
    /// not count those.
    fn tick_for_proof_part(&self) {
        self.progress.advance(FinishedInput::OfProofStep);
    }

    /// An input has failed. Only the first few that fail a property are also passed to `found`.
    fn failed(&self) {
        self.progress.count_failure();
    }

    /// A new counterexample has been shrunk and archived, or one from the archive still fails.
    fn found(&self, counterexample: &Counterexample) {
        if !self.announces_counterexamples {
            return;
        }
        let mut message = counterexample.title();
        if let Some(file) = counterexample.file() {
            message += &format!(": {}", file.display());
        }
        self.progress.print_above(|| terminal::announce_counterexample(&message));
    }

    fn wants_cases(&self) -> bool {
        self.observations.is_some()
    }

    fn record_case(&self, subject: &str, observation: &Observation) -> io::Result<()> {
        match &self.observations {
            Some(log) => log.record(subject, observation),
            None => Ok(()),
        }
    }

    fn flush(&self) -> io::Result<()> {
        match &self.observations {
            Some(log) => log.flush(),
            None => Ok(()),
        }
    }

    /// How far the file of observations has been written, which a campaign saves with its progress.
    fn bookmark(&self) -> Option<Value> {
        self.observations.as_ref()?.bookmark()
    }

    /// Receives what `bookmark` gave when the campaign was last saved, so that the log can drop the
    /// lines written since then. Their cases will be checked again.
    fn resume_from(&self, bookmark: &Value) {
        if let Some(log) = &self.observations {
            log.resume_from(bookmark);
        }
    }

    fn note(&self, message: &str) {
        self.progress.print_above(|| terminal::note(message));
    }

    fn warn(&self, message: &str) {
        self.progress.print_above(|| terminal::warning(message));
    }
}
