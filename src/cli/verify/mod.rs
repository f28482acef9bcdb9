//! `hennie verify` and `hennie campaign`, which is `verify` with a folder.

mod inputs;
mod monitor;
mod observations;
mod scope;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;

use super::help::{EFFORT, REPORTS};
use super::options::{self, CommonOptions, read_in_time, set_if_given};
use super::report_options::ReportOptions;
use super::result::CliResult;
use super::{outputs, terminal};
use crate::check::Obstacle;
use crate::counterexample::Minimizer;
use crate::format::path_for_messages;
use crate::model::Runner;
use crate::search::{Campaign, CampaignError, ExitStatus, OpenWork, Report, Search, WorkItem};
use monitor::Monitor;
use scope::ScopeOptions;

#[derive(Args)]
pub(super) struct VerifyArgs {
    #[command(flatten)]
    scope: ScopeOptions,
    /// Stop after this long, such as 90s or 12h
    ///
    /// Without --automata, go on until then
    #[arg(long, value_parser = options::parse_duration, help_heading = EFFORT)]
    time: Option<Duration>,
    /// Stop once no case has shown a new feature for this long. Without --automata, go on until then
    #[arg(long, value_name = "TIME", value_parser = options::parse_duration, help_heading = EFFORT, hide_short_help = true)]
    until_quiet: Option<Duration>,
    /// The number of workers [default: all cores]
    #[arg(short, long, value_name = "J", value_parser = clap::value_parser!(u16).range(1..=4096), help_heading = EFFORT)]
    jobs: Option<u16>,
    /// The mebibytes that each worker may fill with the steps it has met; with less, large machines run slower
    #[arg(long, value_name = "MIB", default_value_t = Runner::MEMORY >> 20, help_heading = EFFORT, hide_short_help = true)]
    memory: usize,
    /// Where counterexamples go
    ///
    /// The default is `counterexamples`, which for a campaign is inside its folder
    #[arg(long, value_name = "DIR", help_heading = REPORTS)]
    archive: Option<PathBuf>,
    /// Stop shrinking a failure after trying this many edits
    #[arg(long, value_name = "N", default_value_t = Minimizer::ATTEMPTS, help_heading = EFFORT, hide_short_help = true)]
    attempts: u64,
    /// Stop at the first automaton that fails
    #[arg(long, help_heading = EFFORT)]
    fail_fast: bool,
    /// Write a JSON line for each case, for the viewer Tyche; a campaign appends; - is standard output
    #[arg(long, value_name = "FILE", help_heading = REPORTS, hide_short_help = true)]
    observations: Option<PathBuf>,
    #[command(flatten)]
    outputs: ReportOptions,
}

#[derive(Args)]
pub(super) struct CampaignArgs {
    /// The campaign's folder
    ///
    /// Without --automata, --time or --until-quiet, it runs until interrupted
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    verify: VerifyArgs,
}

impl CampaignArgs {
    pub fn run(mut self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let (campaign, shell) = (Campaign::new(self.folder), &mut self.verify.scope.outside.shell);
        // What a command is sent depends on the kind, which need not be given again.
        shell.kind = shell.kind.or_else(|| shell.command.as_ref().and_then(|_| campaign.kind()));
        self.verify.check(Some(campaign), common)
    }
}

impl VerifyArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        self.check(None, common)
    }

    fn check(&self, campaign: Option<Campaign>, common: &CommonOptions) -> CliResult<ExitStatus> {
        let (scope, start) = (&self.scope, Instant::now());
        if campaign.as_ref().is_none_or(|campaign| !campaign.exists()) {
            scope.check_for_a_new_search()?;
        }
        let Some((outside, inputs)) = read_in_time(self.time, || scope.read(common))? else {
            self.prepare_outputs(scope.paths(), None, common)?;
            return self.outputs.show(
                not_read_in_time(scope.paths()),
                &scope.outside,
                None,
                common,
            );
        };
        self.prepare_outputs(inputs.all_files(), campaign.as_ref(), common)?;
        // Reading the files is part of the time.
        let time = self.time.map(|time| time.saturating_sub(start.elapsed()));
        let is_long =
            (campaign.is_some() || time.or(self.until_quiet).is_some()) && !self.fail_fast;
        let monitor = Monitor::new(time, is_long, self.observations.as_deref(), campaign.is_some());
        let search = self.configure(scope.search(&inputs, outside.as_ref()), common);
        let search = set_if_given(search, self.until_quiet, Search::until_quiet);
        let search = set_if_given(search, time, Search::time).observer(&monitor);
        let ended = match campaign {
            Some(campaign) => campaign.run_with_typed_error(set_if_given(
                search,
                self.archive.clone(),
                Search::archive,
            )),
            None => {
                let archive = self.archive.clone().unwrap_or("counterexamples".into());
                search.archive(archive).report_with_typed_error().map_err(CampaignError::from)
            }
        };
        drop(monitor);
        let mut report = match ended {
            Ok(report) => report,
            Err(CampaignError::Search(error)) => return Err(inputs.add_file_name_to(error)),
            Err(error) => return Err(error.into()),
        };
        report.passed_over = inputs.passed_over;
        self.outputs.show(report, &scope.outside, outside.as_ref(), common)
    }

    fn prepare_outputs<'a>(
        &'a self,
        inputs: impl Iterator<Item = &'a PathBuf>,
        campaign: Option<&Campaign>,
        common: &CommonOptions,
    ) -> CliResult<()> {
        let mut read: Vec<PathBuf> = inputs.chain(&self.scope.outside.against).cloned().collect();
        read.extend(campaign.map(Campaign::state_file));
        let future: Vec<_> = campaign.map(Campaign::folder).into_iter().collect();
        outputs::check_paths(
            self.outputs.files().chain(&self.observations),
            read,
            &future,
            common.json,
        )
    }

    fn configure<'a>(&self, search: Search<'a>, common: &CommonOptions) -> Search<'a> {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        search
            .memory(self.memory.saturating_mul(1 << 20))
            .jobs(self.jobs.map_or_else(cores, usize::from))
            .attempts(self.attempts)
            .fail_fast(self.fail_fast)
            .limits(common.reader.limits)
            .interrupted_by(terminal::catch_interrupts())
    }
}

/// The report of a search whose time ran out while it read `paths`, so that it never began.
fn not_read_in_time<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Report {
    let mut report = Report::of(&[]);
    for path in paths {
        let item = WorkItem::File { file: path_for_messages(path), subject: None };
        report.leave_open(OpenWork::Undecided { item, why: Obstacle::NotRead });
    }
    report
}
