//! `hennie verify` and `hennie campaign`, which is `verify` with a folder.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::monitor::Monitor;
use super::options::{self, Common};
use super::plan::Plan;
use super::report::Outputs;
use super::{Result, Status, terminal};
use crate::campaign::{Campaign, Command, Folder, Workers};
use crate::check::Subject;
use crate::counterexample::{Archive, shrink};
use crate::format::FormatError;
use crate::report::Report;
use crate::search::{Recipe, Task};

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
        let mut monitor = Monitor::new(self.time, self.observations.as_ref(), &campaign, folder)?;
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
