//! `hennie report`, and showing any report.

use std::path::PathBuf;

use clap::Args;

use super::help::REPORTS;
use super::options::CommonOptions;
use super::outside::{OutsideOptions, SuppliedConstruction};
use super::result::CliResult;
use super::{command_line, outputs, terminal};
use crate::report::report_page;
use crate::search::{Campaign, ExitStatus, Report};

#[derive(Args)]
pub(super) struct ReportOptions {
    /// Also print the counts behind each property
    ///
    /// It also says what the cases were like
    #[arg(long, help_heading = REPORTS)]
    details: bool,
    /// Also write the report as one web page
    #[arg(long, value_name = "FILE", help_heading = REPORTS)]
    html: Option<PathBuf>,
    /// Also write it as JUnit XML, for a build server
    #[arg(long, value_name = "FILE", help_heading = REPORTS)]
    junit: Option<PathBuf>,
    /// Also ask for what you did not name
    ///
    /// The status is then 3 if any built-in construction or part of a proof is undecided, a branch never ran, or a drawn automaton went unchecked
    #[arg(long, help_heading = REPORTS)]
    strict: bool,
}

impl ReportOptions {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.html.iter().chain(&self.junit)
    }

    /// Prints `report` and writes its files. `supplied` is the construction that `outside` names.
    pub fn show(
        &self,
        mut report: Report,
        outside: &OutsideOptions,
        supplied: Option<&SuppliedConstruction>,
        common: &CommonOptions,
    ) -> CliResult<ExitStatus> {
        report.is_strict = self.strict;
        report.set_repeat_commands(|counterexample| outside.repeat_command(counterexample, common));
        if common.json {
            terminal::print_json(&report)?;
            terminal::print_open_items(&report.open_items());
        } else {
            let details = if self.details { report.detail_lines() } else { Vec::new() };
            terminal::print_lines(report.lines().into_iter().chain(details))?;
            terminal::print_errors_among(&report.open_items());
        }
        for warning in report.weak_points(common.json) {
            terminal::wrapped_warning(&warning);
        }
        if let Some(path) = &self.html {
            let subject = supplied.map(SuppliedConstruction::subject);
            let page = report_page(&report, Some(&command_line::current()), subject.as_slice());
            terminal::save_file(path, |out| writeln!(out, "{page}"))?;
        }
        if let Some(path) = &self.junit {
            terminal::save_file(path, |out| writeln!(out, "{}", report.to_junit()))?;
        }
        Ok(report.exit_status())
    }
}

#[derive(Args)]
pub(super) struct ReportArgs {
    /// The folders of campaigns or of their shards, or folders that hold those
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    outputs: ReportOptions,
}

impl ReportArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let campaigns: Vec<_> =
            self.folders.iter().flat_map(|folder| Campaign::all_in(folder)).collect();
        let inputs = campaigns.iter().map(Campaign::state_file);
        outputs::check_paths(self.outputs.files(), inputs, &[], common.json)?;
        self.outputs.show(Campaign::sum(&campaigns)?, &OutsideOptions::default(), None, common)
    }
}
