//! `hennie verify`, which searches for counterexamples, and `hennie campaign`, which is `verify`
//! with a folder in which it saves its progress, and from which it resumes.
//!
//! Both read the user's files, check the paths of the outputs, run a [`Search`] and show its
//! [`Report`]. A `verify` with default options also proves the paper's theorems for all small
//! automata. This file has those steps, and the options for the search's time, workers, memory
//! and outputs. `--automata`, the number of inputs, is in `scope`.
//!
//! | file | its job |
//! |---|---|
//! | [`scope`] | It has the options that decide which cases are checked. |
//! | [`inputs`] | It reads the files and folders that the user gives. |
//! | [`monitor`] | It passes the running search's events to `progress` and `observations`. |
//! | [`progress`] | It keeps the progress bar. |
//! | [`observations`] | It writes the file of `--observations`. |

mod inputs;
mod monitor;
mod observations;
mod progress;
mod scope;

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use clap::Args;

use super::help::{EFFORT, REPORTS};
use super::options::{
    self, CommonOptions, DEFAULT_RUNNER_MEBIBYTES, mebibytes_to_bytes, read_in_time, set_if_given,
};
use super::report_options::ReportOptions;
use super::result::CliResult;
use super::theorem_proofs::ProofSettings;
use super::{outputs, terminal};
use crate::check::{Obstacle, Verdict};
use crate::counterexample::Minimizer;
use crate::format::path_for_messages;
use crate::search::{Campaign, CampaignError, ExitStatus, OpenWork, Report, Search, WorkItem};
use crate::theorem_proof::ProvableTheorem;
use monitor::Monitor;
use observations::ObservationLog;
use progress::SearchProgressBar;
use scope::ScopeOptions;

// The arguments of `hennie verify`. The `///` comments on the fields are the text of `--help`.
#[derive(Args)]
pub(super) struct VerifyArgs {
    #[command(flatten)]
    scope: ScopeOptions,
    /// Stop after this long, such as 90s or 12h
    ///
    /// Without --automata, go on until then. Shrinking and explaining what was found may take up to
    /// 30s more
    #[arg(long, value_parser = options::parse_duration, help_heading = EFFORT)]
    time: Option<Duration>,
    // A feature is a kind of behaviour that a case can show. The features seen measure the
    // coverage.
    /// Stop once no case has shown a new feature for this long. Without --automata, go on until
    /// then
    #[arg(
        long,
        value_name = "TIME",
        value_parser = options::parse_duration,
        help_heading = EFFORT,
        hide_short_help = true
    )]
    until_quiet: Option<Duration>,
    /// The number of workers [default: all cores]
    #[arg(
        short,
        long,
        value_name = "J",
        value_parser = options::jobs_parser(),
        help_heading = EFFORT
    )]
    jobs: Option<u16>,
    /// The mebibytes that each worker may fill with the steps it has met; with less, large machines
    /// run slower
    #[arg(
        long,
        value_name = "MIB",
        default_value_t = DEFAULT_RUNNER_MEBIBYTES,
        help_heading = EFFORT,
        hide_short_help = true
    )]
    memory: usize,
    /// Where counterexamples go
    ///
    /// The default is `counterexamples`, which for a campaign is inside its folder
    #[arg(long, value_name = "DIR", help_heading = REPORTS)]
    archive: Option<PathBuf>,
    /// Stop shrinking a failure after trying this many edits
    #[arg(
        long,
        value_name = "N",
        default_value_t = Minimizer::ATTEMPTS,
        help_heading = EFFORT,
        hide_short_help = true
    )]
    attempts: u64,
    /// Stop at the first automaton that fails
    #[arg(long, help_heading = EFFORT)]
    fail_fast: bool,
    /// Write a JSON line for each case, for the viewer Tyche; a campaign appends; - is standard
    /// output
    #[arg(long, value_name = "FILE", help_heading = REPORTS, hide_short_help = true)]
    observations: Option<PathBuf>,
    #[command(flatten)]
    report_options: ReportOptions,
}

// The arguments of `hennie campaign`: a folder, and then all those of `verify`.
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
        let campaign = Campaign::new(self.folder);
        // `--command` runs the user's program as the subject, and `--kind` says which kind of input
        // that program is sent. The user need not repeat `--kind` to resume, so it is taken from
        // the campaign's folder.
        let shell = &mut self.verify.scope.outside.shell;
        if shell.command.is_some() && shell.kind.is_none() {
            shell.kind = campaign.kind();
        }
        self.verify.search_and_show(Some(campaign), common)
    }
}

impl VerifyArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        self.search_and_show(None, common)
    }

    /// Does all the work of either subcommand. `campaign` is `None` for `verify`.
    fn search_and_show(
        &self,
        campaign: Option<Campaign>,
        common: &CommonOptions,
    ) -> CliResult<ExitStatus> {
        let start = Instant::now();
        let scope = &self.scope;
        let is_resuming = campaign.as_ref().is_some_and(|campaign| campaign.exists());
        if !is_resuming {
            // A new search needs some options that a campaign which resumes has in its folder.
            scope.check_for_a_new_search()?;
        }

        // `supplied` is the user's own subject, if there is one: the program of `--command`, or the
        // machine or automaton in the file of `--against`.
        let Some((supplied, inputs)) = read_in_time(self.time, || scope.read(common))? else {
            return self.show_not_read_in_time(common);
        };
        self.check_output_paths(inputs.all_files(), campaign.as_ref(), common)?;

        // Reading the files counts towards `--time`.
        let time_left = self.time.map(|time| time.saturating_sub(start.elapsed()));
        let monitor = self.monitor(time_left, campaign.as_ref());
        let search = scope.search(&inputs, supplied.as_ref());
        let search = self.set_effort(search, time_left, common).observer(&monitor);
        let is_a_default_search = campaign.is_none()
            && self.time.is_none()
            && self.until_quiet.is_none()
            && scope.is_the_default();
        let search_result = self.run_search(search, campaign);
        // Dropping the monitor clears its progress bar, before anything else is printed.
        drop(monitor);

        let mut report = match search_result {
            Ok(report) => report,
            Err(CampaignError::Search(error)) => return Err(inputs.add_file_name_to(error)),
            Err(error) => return Err(error.into()),
        };
        let has_stopped =
            report.was_interrupted() || (self.fail_fast && report.verdict() == Verdict::Fails);
        if is_a_default_search && !has_stopped {
            self.add_proofs_for_all_automata(&mut report)?;
        }
        // The report mentions the files in the user's folders that were not meant to be checked.
        report.passed_over = inputs.passed_over;
        self.report_options.show(report, &scope.outside, supplied.as_ref(), common)
    }

    /// Proves each built-in theorem of `report` for all automata of a few states, unless the search
    /// has refuted it.
    fn add_proofs_for_all_automata(&self, report: &mut Report) -> CliResult<()> {
        let mut goals = Vec::new();
        for findings in report.findings().iter().filter(|it| it.verdict() != Verdict::Fails) {
            let theorem = findings.built_in().and_then(|it| ProvableTheorem::named(it.name()));
            goals.extend(theorem.map(|theorem| (theorem, theorem.default_states())));
        }
        let settings = ProofSettings {
            time: None,
            mebibytes: options::DEFAULT_PROOF_MEBIBYTES,
            jobs: options::jobs_or_all_cores(self.jobs),
            archive: self.archive_of_verify(),
            attempts: self.attempts,
            dimacs_folder: None,
        };
        for proof in settings.prove(&goals)? {
            proof.add_to(report);
        }
        if terminal::catch_interrupts().load(Ordering::Relaxed) {
            report.leave_open(OpenWork::Interrupted);
        }
        Ok(())
    }

    /// The folder for the counterexamples of a search that is no campaign.
    fn archive_of_verify(&self) -> &Path {
        self.archive.as_deref().unwrap_or(Path::new(options::DEFAULT_ARCHIVE))
    }

    /// Shows the report of a search that never began, since its time ran out while the files were
    /// read. That report has no findings, and lists each of the user's paths as undecided.
    fn show_not_read_in_time(&self, common: &CommonOptions) -> CliResult<ExitStatus> {
        // No campaign is started, so no output can count on a campaign's folder being made.
        let campaign = None;
        self.check_output_paths(self.scope.paths(), campaign, common)?;

        let mut report = Report::of(&[]);
        for path in self.scope.paths() {
            let item = WorkItem::File { file: path_for_messages(path), subject: None };
            report.leave_open(OpenWork::Undecided { item, why: Obstacle::NotRead });
        }
        let supplied = None;
        self.report_options.show(report, &self.scope.outside, supplied, common)
    }

    /// Refuses an output that cannot be written, or that would overwrite one of `input_files`, the
    /// file of `--against` or the saved state of the `campaign`.
    fn check_output_paths<'a>(
        &'a self,
        input_files: impl Iterator<Item = &'a PathBuf>,
        campaign: Option<&Campaign>,
        common: &CommonOptions,
    ) -> CliResult<()> {
        let mut inputs: Vec<_> = input_files.chain(&self.scope.outside.against).cloned().collect();
        let mut folders_to_be_made = Vec::new();
        if let Some(campaign) = campaign {
            inputs.push(campaign.state_file());
            folders_to_be_made.push(campaign.folder());
        }
        let output_files = self.report_options.files().chain(&self.observations);
        let prints_json = common.json;
        outputs::check_paths(output_files, inputs, &folders_to_be_made, prints_json)
    }

    /// The monitor that shows the search's progress and writes its observations.
    fn monitor(&self, time_left: Option<Duration>, campaign: Option<&Campaign>) -> Monitor<'_> {
        // The report of such a search may be hours away, so each counterexample is announced when
        // it is found. That is needless if the first failure ends the search.
        let may_run_long = campaign.is_some() || time_left.is_some() || self.until_quiet.is_some();
        let appends = campaign.is_some();
        Monitor {
            progress: SearchProgressBar::new(time_left, self.scope.exhaustive),
            announces_counterexamples: may_run_long && !self.fail_fast,
            observations: self.observations.as_ref().map(|path| ObservationLog::new(path, appends)),
        }
    }

    /// Gives `search` its memory, its workers and its limits on the size of inputs, and tells it
    /// when to stop. After this call, Ctrl-C stops the search in good order.
    fn set_effort<'a>(
        &self,
        search: Search<'a>,
        time_left: Option<Duration>,
        common: &CommonOptions,
    ) -> Search<'a> {
        let search = search
            .memory(mebibytes_to_bytes(self.memory))
            .jobs(options::jobs_or_all_cores(self.jobs))
            .attempts(self.attempts)
            .fail_fast(self.fail_fast)
            .limits(common.reader.limits)
            .interrupted_by(terminal::catch_interrupts());
        let search = set_if_given(search, self.until_quiet, Search::until_quiet);
        set_if_given(search, time_left, Search::time)
    }

    /// Runs `search` to its end, within the `campaign` if there is one.
    ///
    /// The methods `…_with_typed_error` return their error as data and not as text, so that the
    /// caller can tell which input it is about.
    fn run_search(
        &self,
        search: Search,
        campaign: Option<Campaign>,
    ) -> Result<Report, CampaignError> {
        match campaign {
            // Without `--archive`, a campaign keeps its counterexamples in its own folder.
            Some(campaign) => {
                let search = set_if_given(search, self.archive.clone(), Search::archive);
                campaign.run_with_typed_error(search)
            }
            None => search
                .archive(self.archive_of_verify())
                .report_with_typed_error()
                .map_err(CampaignError::from),
        }
    }
}
