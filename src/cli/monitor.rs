//! Showing a run's progress, saving it, and writing its observations.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use indicatif::ProgressBar;

use super::{Result, terminal};
use crate::campaign::{Campaign, Folder, Listener};
use crate::report::observations;
use crate::search::Observation;

pub(super) struct Monitor<'a> {
    bar: ProgressBar,
    deadline: Option<Instant>,
    folder: Option<&'a Folder>,
    saved: Instant,
    observations: Option<(PathBuf, BufWriter<File>)>,
    run_start: f64,
}

impl<'a> Monitor<'a> {
    pub fn new(
        time: Option<Duration>,
        observations: Option<&PathBuf>,
        campaign: &Campaign,
        folder: Option<&'a Folder>,
    ) -> Result<Self> {
        let open = |path: &PathBuf| {
            let file = File::options()
                .create(true)
                .write(true)
                .append(folder.is_some())
                .truncate(folder.is_none())
                .open(path);
            file.map(|file| (path.clone(), BufWriter::new(file)))
                .map_err(|error| format!("{}: cannot write it: {error}", path.display()))
        };
        Ok(Monitor {
            observations: observations.map(open).transpose()?,
            bar: terminal::progress(
                campaign.total().map(|total| total.saturating_sub(campaign.done())),
                "inputs",
            ),
            deadline: time.and_then(|time| Instant::now().checked_add(time)),
            folder,
            saved: Instant::now(),
            run_start: SystemTime::UNIX_EPOCH.elapsed().map_or(0.0, |since| since.as_secs_f64()),
        })
    }

    fn save(&mut self, campaign: &Campaign) -> Result<()> {
        self.saved = Instant::now();
        self.write(|out| out.flush())?;
        Ok(self.folder.map_or(Ok(()), |folder| folder.save(campaign))?)
    }

    fn write(
        &mut self,
        content: impl FnOnce(&mut BufWriter<File>) -> std::io::Result<()>,
    ) -> Result<()> {
        let Some((path, out)) = &mut self.observations else { return Ok(()) };
        content(out).map_err(|error| format!("{}: cannot write it: {error}", path.display()).into())
    }

    pub fn finish(mut self, campaign: &Campaign) -> Result<()> {
        self.bar.finish_and_clear();
        self.save(campaign)
    }
}

impl Listener for Monitor<'_> {
    fn tick(&self) {
        self.bar.inc(1);
        if let Some(deadline) = self.deadline.filter(|_| !self.bar.is_hidden()) {
            let left =
                Duration::from_secs(deadline.saturating_duration_since(Instant::now()).as_secs());
            self.bar.set_message(format!("(at most {} left)", humantime::format_duration(left)));
        }
    }

    fn observe(&mut self, construction: &str, observed: Vec<Observation>) -> Result<()> {
        let run_start = self.run_start;
        self.write(|out| {
            observed.iter().try_for_each(|case| {
                writeln!(out, "{}", observations::line(construction, run_start, case))
            })
        })
    }

    fn warn(&mut self, message: &str) {
        self.bar.suspend(|| terminal::warning(message));
    }

    fn checkpoint(&mut self, campaign: &Campaign) -> Result<()> {
        if self.saved.elapsed() < Duration::from_millis(900) { Ok(()) } else { self.save(campaign) }
    }
}
