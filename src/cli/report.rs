//! `hennie report`: adds up the saved progress of campaigns, and shows the sum as one report.
//!
//! A *campaign* is a search that keeps its progress in a folder. It may be split into *shards*,
//! each of which checks a share of the inputs and has a folder of its own. This subcommand runs no
//! search: it only reads those folders.

use std::path::PathBuf;

use clap::Args;

use super::options::CommonOptions;
use super::outputs::{self, NO_FOLDERS_TO_BE_MADE};
use super::outside::OutsideOptions;
use super::report_options::ReportOptions;
use super::result::CliResult;
use crate::search::{Campaign, ExitStatus};

// The arguments of `hennie report`. The `///` comment on a field is the text of `--help`.
#[derive(Args)]
pub(super) struct ReportArgs {
    /// The folders of campaigns or of their shards, or folders that hold those
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    report_options: ReportOptions,
}

impl ReportArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let campaigns: Vec<_> =
            self.folders.iter().flat_map(|folder| Campaign::all_in(folder)).collect();
        let inputs = campaigns.iter().map(Campaign::state_file);
        outputs::check_paths(
            self.report_options.files(),
            inputs,
            NO_FOLDERS_TO_BE_MADE,
            common.json,
        )?;

        let report = Campaign::sum(&campaigns)?;
        // This subcommand has no option that names an outside construction. So the shell command
        // that repeats a failure of one has a placeholder for it, such as `--command CMD`.
        let outside_construction = None;
        self.report_options.show(report, &OutsideOptions::default(), outside_construction, common)
    }
}
