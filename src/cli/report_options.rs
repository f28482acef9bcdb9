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
use super::terminal;
use crate::search::{ExitStatus, Report};

// The options that say how a report is shown, and `--strict`, which turns some gaps in a verdict
// into open work, and so can also change the exit status. The `///` comments on the fields are the
// text of `--help`.
#[derive(Args)]
pub(super) struct ReportOptions {
    /// Also print the evidence for each property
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
        let contents = report.contents(supplied.map(SuppliedConstruction::subject));

        if common.json {
            terminal::print_json(&report)?;
            // There is no text to say what the search did not establish.
            for gap in report.gaps().all() {
                terminal::wrapped_warning(&gap.to_string());
            }
        } else if self.details {
            terminal::print_lines(contents.lines_with_details())?;
        } else {
            terminal::print_lines(contents.lines())?;
        }
        terminal::print_messages(&contents.messages);

        if let Some(path) = &self.html {
            terminal::save_page(path, &contents, report.origin())?;
        }
        if let Some(path) = &self.junit {
            terminal::save_file(path, |out| writeln!(out, "{}", report.to_junit()))?;
        }
        Ok(report.exit_status())
    }
}
