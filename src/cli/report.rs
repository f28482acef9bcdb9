//! `hennie report`, and showing any report.

use std::path::PathBuf;

use clap::Args;

use super::options::{Common, REPORTS};
use super::outside::{Outside, Supplied};
use super::{Result, command_line, outputs, terminal};
use crate::report::report_page;
use crate::search::{Campaign, ExitStatus, Report};

#[derive(Args)]
pub(super) struct Outputs {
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
    /// End in status 3 if anything is left open
    ///
    /// That is a construction which is undecided or unfinished, or has a branch that never ran
    #[arg(long, help_heading = REPORTS)]
    strict: bool,
}

impl Outputs {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.html.iter().chain(&self.junit)
    }

    /// `own` is what `outside` names.
    pub fn show(
        &self,
        mut report: Report,
        outside: &Outside,
        supplied: Option<&Supplied>,
        common: &Common,
    ) -> Result<ExitStatus> {
        report.set_repeats(|counterexample| outside.repeat(counterexample, common));
        let details = if self.details { report.detail_lines() } else { Vec::new() };
        let lines = || report.lines().into_iter().chain(details);
        if common.json {
            terminal::json(&report)?;
        } else {
            terminal::lines(lines())?;
        }
        let warnings = if common.json { report.warnings() } else { report.further_warnings() };
        warnings.iter().for_each(|warning| terminal::wrapped_warning(warning));
        if let Some(path) = &self.html {
            let subject = supplied.map(Supplied::subject);
            let page = report_page(&report, Some(&command_line::whole()), subject.as_slice());
            terminal::save(path, |out| writeln!(out, "{page}"))?;
        }
        if let Some(path) = &self.junit {
            terminal::save(path, |out| writeln!(out, "{}", report.to_junit()))?;
        }
        Ok(report.exit_status(self.strict))
    }
}

#[derive(Args)]
pub(super) struct Sum {
    /// The folders of campaigns or of their shards
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

impl Sum {
    pub fn run(self, common: &Common) -> Result<ExitStatus> {
        let campaigns: Vec<_> = self.folders.iter().map(Campaign::new).collect();
        outputs::prepare(
            self.outputs.files(),
            campaigns.iter().map(Campaign::state_file),
            &[],
            common.json,
        )?;
        self.outputs.show(Campaign::sum(&campaigns)?, &Outside::default(), None, common)
    }
}
