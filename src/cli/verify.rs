//! `hennie verify` and `hennie campaign`, which is `verify` with a folder.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use clap::Args;
use indicatif::ProgressBar;

use super::options::{self, Common};
use super::plan::Plan;
use super::report::Outputs;
use super::{Result, Status, terminal};
use crate::campaign::{Campaign, Command, Folder, Listener, Workers};
use crate::check::Subject;
use crate::counterexample::{Archive, shrink};
use crate::format::FormatError;
use crate::report::{Report, observations};
use crate::search::{Observation, Recipe, Task};

#[derive(Args)]
pub(super) struct Verify {
    #[command(flatten)]
    plan: Plan,
    /// Stop after this long, such as 90s or 12h. Without --cases, go on until then
    #[arg(long, value_parser = options::duration)]
    time: Option<Duration>,
    /// The number of workers [default: one for each core]
    #[arg(short, long, value_name = "J", value_parser = clap::value_parser!(u16).range(1..=4096))]
    jobs: Option<u16>,
    /// Where counterexamples go [default: counterexamples, inside a campaign's folder]
    #[arg(long, value_name = "DIR")]
    archive: Option<PathBuf>,
    /// Stop shrinking a failure after trying this many edits
    #[arg(long, value_name = "N", default_value_t = shrink::ATTEMPTS)]
    attempts: u64,
    /// Stop at the first automaton that fails
    #[arg(long)]
    fail_fast: bool,
    /// Write a JSON line for each case, for Tyche; a campaign appends
    #[arg(long, value_name = "FILE")]
    observations: Option<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

#[derive(Args)]
pub(super) struct Resumable {
    /// The campaign's folder. Without --cases or --time, it runs until interrupted
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    verify: Verify,
}

impl Resumable {
    pub fn run(self, common: &Common) -> Result<Status> {
        let (path, plan) = (&self.folder, &self.verify.plan);
        terminal::interrupted();
        // Bad options for a new campaign should leave no folder behind.
        let fresh = Folder::load(path)?.is_none().then(|| plan.start(common)).transpose()?;
        let folder = Folder::claim(path)?;
        let campaign = match Folder::load(path)? {
            Some(stored) => plan
                .resume(stored, common)
                .map_err(|cause| FormatError::new(cause).in_file(path))?,
            None => fresh.map_or_else(|| plan.start(common), Ok)?,
        };
        if campaign.done() > 0 {
            terminal::note(&format!("resuming after {} inputs", campaign.done()));
        }
        if campaign.recipe.generators != Recipe::GENERATORS {
            terminal::note(
                "the generators have changed since this campaign began, so its remaining cases come from the new ones",
            );
        }
        self.verify.check(campaign, Some(&folder), Folder::archive(path), common)
    }
}

impl Verify {
    pub fn run(self, common: &Common) -> Result<Status> {
        self.check(self.plan.start(common)?, None, "counterexamples".into(), common)
    }

    fn check(
        &self,
        mut campaign: Campaign,
        folder: Option<&Folder>,
        archive: PathBuf,
        common: &Common,
    ) -> Result<Status> {
        let (recipe, interrupted) = (campaign.recipe.clone(), terminal::interrupted());
        let command = self.plan.outside.construction(recipe.kind, common);
        let task = |name: &str| match &command {
            Some(command) if name == Command::NAME => Task::new(Subject::Outside(command), &recipe),
            _ => Task::new(Subject::named(name)?, &recipe),
        };
        let tasks = campaign.names().map(task).collect::<std::result::Result<Vec<_>, _>>()?;
        for (progress, task) in campaign.subjects.iter_mut().zip(&tasks) {
            let total = task.total(campaign.cases, folder.is_some() || self.time.is_some());
            progress.total = total.map(|total| campaign.shard.share_of(total));
        }
        let workers = Workers {
            jobs: self.jobs.map_or_else(
                || std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
                usize::from,
            ),
            time: self.time,
            interrupted: &interrupted,
            archive: Archive::new(self.archive.clone().unwrap_or(archive)),
            attempts: self.attempts,
            fail_fast: self.fail_fast,
            observe: self.observations.is_some(),
            resumable: folder.is_some(),
        };
        folder.map(|folder| folder.save(&campaign)).transpose()?;
        let mut monitor = Monitor::new(self, &campaign, folder)?;
        let ran = workers.run(&mut campaign, &tasks, &mut monitor);
        let finished = monitor.finish(&campaign);
        drop(tasks);
        drop(command);

        let mut report = Report::of([&campaign].into_iter());
        if let Some(total) = campaign.total().filter(|&total| campaign.done() < total) {
            let resume = if folder.is_some() { "; run the same command to resume" } else { "" };
            report
                .gaps
                .push(format!("stopped after {} of {total} inputs{resume}", campaign.done()));
        }
        let trouble = ran.and(finished).err();
        // Trouble ends the run, but must not take the counterexamples found before it along.
        let worth_showing = trouble.is_none() || report.counterexamples().next().is_some();
        let status = worth_showing
            .then(|| self.outputs.show(report, self.plan.outside.command.as_deref(), common));
        trouble.map_or_else(|| status.unwrap_or(Ok(Status::BadInput)), Err)
    }
}

/// Shows the progress, saves it, and writes the observations.
struct Monitor<'a> {
    bar: ProgressBar,
    deadline: Option<Instant>,
    folder: Option<&'a Folder>,
    saved: Instant,
    observations: Option<(PathBuf, BufWriter<File>)>,
    run_start: f64,
}

impl<'a> Monitor<'a> {
    fn new(options: &Verify, campaign: &Campaign, folder: Option<&'a Folder>) -> Result<Self> {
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
            observations: options.observations.as_ref().map(open).transpose()?,
            bar: terminal::progress(
                campaign.total().map(|total| total.saturating_sub(campaign.done())),
                "inputs",
            ),
            deadline: options.time.and_then(|time| Instant::now().checked_add(time)),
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

    fn finish(mut self, campaign: &Campaign) -> Result<()> {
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
