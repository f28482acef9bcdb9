//! Showing a search's progress, and writing its observations.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, SystemTime};

use hennie::report::observation_line;
use hennie::{Observation, Observer};
use indicatif::ProgressBar;

use super::terminal;

pub(super) struct Monitor<'a> {
    time: Option<Duration>,
    bar: OnceLock<ProgressBar>,
    /// Where the observations go, and whether earlier ones there are kept.
    observations: Option<&'a Path>,
    appends: bool,
    out: Mutex<Option<BufWriter<File>>>,
    run_start: f64,
}

impl<'a> Monitor<'a> {
    /// Nothing is shown or written until the search has started.
    pub fn new(time: Option<Duration>, observations: Option<&'a Path>, appends: bool) -> Self {
        let run_start = SystemTime::UNIX_EPOCH.elapsed().map_or(0.0, |since| since.as_secs_f64());
        Monitor {
            time,
            bar: OnceLock::new(),
            observations,
            appends,
            out: Mutex::default(),
            run_start,
        }
    }

    fn with_file(
        &self,
        work: impl FnOnce(&Path, &mut Option<BufWriter<File>>) -> io::Result<()>,
    ) -> io::Result<()> {
        let Some(path) = self.observations else { return Ok(()) };
        work(path, &mut self.out.lock().unwrap_or_else(PoisonError::into_inner)).map_err(|error| {
            io::Error::other(format!("{}: cannot write it: {error}", path.display()))
        })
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
        self.bar.get_or_init(|| terminal::progress(inputs, "inputs"));
        self.with_file(|path, out| {
            let mut options = File::options();
            options.create(true).write(true).append(self.appends).truncate(!self.appends);
            *out = Some(BufWriter::new(options.open(path)?));
            Ok(())
        })
    }

    fn tick(&self) {
        let Some(bar) = self.bar.get().filter(|bar| !bar.is_hidden()) else { return };
        bar.inc(1);
        if let Some(time) = self.time {
            let left = Duration::from_secs(time.saturating_sub(bar.elapsed()).as_secs());
            bar.set_message(format!("(at most {} left)", humantime::format_duration(left)));
        }
    }

    fn wants_cases(&self) -> bool {
        self.observations.is_some()
    }

    fn case(&self, subject: &str, observation: &Observation) -> io::Result<()> {
        let line = observation_line(subject, self.run_start, observation);
        self.with_file(|_, out| out.iter_mut().try_for_each(|out| writeln!(out, "{line}")))
    }

    fn flush(&self) -> io::Result<()> {
        self.with_file(|_, out| out.iter_mut().try_for_each(Write::flush))
    }

    fn note(&self, message: &str) {
        self.print(|| terminal::note(message));
    }

    fn warn(&self, message: &str) {
        self.print(|| terminal::warning(message));
    }
}
