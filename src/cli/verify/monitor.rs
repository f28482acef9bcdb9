//! Showing a search's progress, and writing its observations.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use indicatif::ProgressBar;
use itertools::Itertools;
use serde_json::Value;

use super::observations::{ObservationFileCheckpoint, ObservationWriter};
use crate::check::Observation;
use crate::cli::terminal;
use crate::counterexample::Counterexample;
use crate::format::text::format_number;
use crate::report::observation_line;
use crate::search::Observer;

#[derive(Default)]
pub(super) struct Monitor<'a> {
    time: Option<Duration>,
    bar: OnceLock<ProgressBar>,
    /// Whether the report is so far off that each find is told at once.
    is_long: bool,
    failed: AtomicU64,
    /// Where the observations go, and whether earlier ones there are kept.
    path: Option<&'a Path>,
    appends: bool,
    restored: OnceLock<ObservationFileCheckpoint>,
    observations: Mutex<Option<ObservationWriter>>,
}

impl<'a> Monitor<'a> {
    /// Nothing is shown or written until the search has started.
    pub fn new(
        time: Option<Duration>,
        is_long: bool,
        path: Option<&'a Path>,
        appends: bool,
    ) -> Self {
        Monitor { time, is_long, path, appends, ..Monitor::default() }
    }

    fn observations(&self) -> MutexGuard<'_, Option<ObservationWriter>> {
        self.observations.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_file(
        &self,
        work: impl FnOnce(&Path, &mut Option<ObservationWriter>) -> io::Result<()>,
    ) -> io::Result<()> {
        let Some(path) = self.path else { return Ok(()) };
        work(path, &mut self.observations()).map_err(|error| {
            io::Error::other(format!("{}: cannot write it: {error}", path.display()))
        })
    }

    fn advance(&self, automata: u64) {
        let Some(bar) = self.bar.get().filter(|bar| !bar.is_hidden()) else { return };
        bar.inc(automata);
        let failed = Some(self.failed.load(Ordering::Relaxed)).filter(|&failed| failed > 0);
        let left =
            |time: Duration| Duration::from_secs(time.saturating_sub(bar.elapsed()).as_secs() + 1);
        let remarks = [
            (automata == 0 && Some(bar.position()) == bar.length())
                .then(|| "steps of proofs left".to_owned()),
            failed.map(|failed| format!("{} failed", format_number(failed))),
            self.time
                .map(|time| format!("at most {} left", humantime::format_duration(left(time)))),
        ];
        let remarks = remarks.into_iter().flatten().join(", ");
        if !remarks.is_empty() {
            bar.set_message(format!("({remarks})"));
        }
    }

    fn print(&self, print: impl FnOnce()) {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Observer for Monitor<'_> {
    fn started(&self, inputs: Option<u64>) -> io::Result<()> {
        self.bar.get_or_init(|| terminal::progress_bar(inputs, "automata"));
        self.with_file(|path, out| {
            let bookmark = self
                .restored
                .get()
                .cloned()
                .unwrap_or_else(ObservationFileCheckpoint::starting_now);
            *out = Some(ObservationWriter::open(path, self.appends, bookmark)?);
            Ok(())
        })
    }

    fn tick(&self) {
        self.advance(1);
    }

    fn tick_for_proof_part(&self) {
        self.advance(0);
    }

    fn failed(&self) {
        self.failed.fetch_add(1, Ordering::Relaxed);
    }

    fn found(&self, find: &Counterexample) {
        if self.is_long {
            let file = find.file().map(|file| format!(": {}", file.display())).unwrap_or_default();
            self.print(|| {
                terminal::announce_counterexample(&format!(
                    "{} fails {}{file}",
                    find.construction(),
                    find.property()
                ))
            });
        }
    }

    fn wants_cases(&self) -> bool {
        self.path.is_some()
    }

    fn record_case(&self, subject: &str, observation: &Observation) -> io::Result<()> {
        let add = |out: &mut ObservationWriter| {
            out.add(&observation_line(subject, out.bookmark.run_start, observation))
        };
        self.with_file(|_, out| out.iter_mut().try_for_each(add))
    }

    fn flush(&self) -> io::Result<()> {
        self.with_file(|_, out| out.iter_mut().try_for_each(ObservationWriter::flush))
    }

    fn bookmark(&self) -> Option<Value> {
        serde_json::to_value(&self.observations().as_ref()?.bookmark).ok()
    }

    fn resume_from(&self, bookmark: &Value) {
        if let Ok(bookmark) = serde_json::from_value(bookmark.clone()) {
            self.restored.get_or_init(|| bookmark);
        }
    }

    fn note(&self, message: &str) {
        self.print(|| terminal::note(message));
    }

    fn warn(&self, message: &str) {
        self.print(|| terminal::warning(message));
    }
}
