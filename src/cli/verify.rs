//! `hennie verify` and `hennie campaign`, which is `verify` with a folder.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use hennie::{Campaign, CampaignError, ExitStatus, Minimizer, Search, SearchError};

use super::monitor::Monitor;
use super::options::{self, Common};
use super::report::Outputs;
use super::scope::{Scope, with};
use super::{Result, terminal};

#[derive(Args)]
pub(super) struct Verify {
    #[command(flatten)]
    scope: Scope,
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
    #[arg(long, value_name = "N", default_value_t = Minimizer::ATTEMPTS)]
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
    pub fn run(self, common: &Common) -> Result<ExitStatus> {
        self.verify.check(Some(Campaign::new(self.folder)), common)
    }
}

impl Verify {
    pub fn run(self, common: &Common) -> Result<ExitStatus> {
        self.check(None, common)
    }

    fn check(&self, campaign: Option<Campaign>, common: &Common) -> Result<ExitStatus> {
        let scope = &self.scope;
        if campaign.as_ref().is_none_or(|campaign| !campaign.exists()) {
            scope.check_complete()?;
        }
        let (inputs, outside) = (scope.inputs(common)?, scope.outside.construction(common)?);
        let monitor = Monitor::new(self.time, self.observations.as_deref(), campaign.is_some());
        let search = self.configure(scope.search(&inputs, outside.as_deref()), common);
        let search = search.observer(&monitor);
        let ended = match campaign {
            Some(campaign) => campaign.run(with(search, self.archive.clone(), Search::archive)),
            None => {
                let archive = self.archive.clone().unwrap_or("counterexamples".into());
                search.archive(archive).report().map_err(CampaignError::from)
            }
        };
        drop((monitor, outside));
        match ended {
            Ok(report) => self.outputs.show(report, &scope.outside, common),
            Err(CampaignError::Search(SearchError::AfterFinds { cause, report, .. })) => {
                self.outputs.show(*report, &scope.outside, common)?;
                Err(cause)
            }
            Err(CampaignError::Search(error)) => Err(scope.locate(error, &inputs)),
            Err(error) => Err(error.into()),
        }
    }

    fn configure<'a>(&self, search: Search<'a>, common: &Common) -> Search<'a> {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        with(search, self.time, Search::time)
            .jobs(self.jobs.map_or_else(cores, usize::from))
            .attempts(self.attempts)
            .fail_fast(self.fail_fast)
            .limits(common.reader().limits)
            .interrupted_by(terminal::interrupted())
    }
}
