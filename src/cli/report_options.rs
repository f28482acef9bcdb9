//! Showing the [`Report`] of a search, which is how `verify`, `campaign` and `report` end.
//!
//! The report is printed as text or as JSON, and may also be written as a web page and as JUnit
//! XML.

use std::path::PathBuf;

use clap::Args;

use super::help::REPORTS;
use super::options::CommonOptions;
use super::outside::{OutsideOptions, SuppliedConstruction};
use super::result::CliResult;
use super::{command_line, terminal};
use crate::report::report_page;
use crate::search::{ExitStatus, Report};

// The options that say how a report is shown, and `--strict`, which turns some gaps in a verdict
// into open work, and so can also change the exit status. The `///` comments on the fields are the
// text of `--help`.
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
    /// The status is then 3 if any built-in construction or part of a proof is undecided, a branch
    /// never ran, or a drawn automaton went unchecked
    #[arg(long, help_heading = REPORTS)]
    strict: bool,
}

impl ReportOptions {
    /// The paths of the files that [`Self::show`] will write.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.html.iter().chain(&self.junit)
    }

    /// Prints `report`, writes its files, and returns its exit status.
    ///
    /// `outside` has any `--command` or `--against`, which put a program or a file of the user's
    /// under test. They go into the shell commands that repeat the failures. `supplied` is the
    /// construction that those options name. With it, the web page can step through that
    /// construction's failing runs.
    pub fn show(
        &self,
        mut report: Report,
        outside: &OutsideOptions,
        supplied: Option<&SuppliedConstruction>,
        common: &CommonOptions,
    ) -> CliResult<ExitStatus> {
        report.is_strict = self.strict;
        report.set_repeat_commands(|counterexample| outside.repeat_command(counterexample, common));
        self.print(&report, common)?;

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

    /// Prints `report` on standard output, and its errors, such as an unreadable file, on standard
    /// error. Under `--json` there is no text to say what the search did not establish, so that
    /// goes to standard error too.
    fn print(&self, report: &Report, common: &CommonOptions) -> CliResult<()> {
        if common.json {
            terminal::print_json(report)?;
            for gap in report.gaps().all() {
                terminal::wrapped_warning(&gap.to_string());
            }
        } else {
            let details = if self.details { report.detail_lines() } else { Vec::new() };
            terminal::print_lines(report.lines().into_iter().chain(details))?;
        }
        terminal::print_errors_among(&report.open_items());
        Ok(())
    }
}
