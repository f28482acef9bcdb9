//! `hennie report`, and showing any report.

use std::path::PathBuf;

use clap::Args;
use hennie::{Campaign, ExitStatus, Report};

use super::options::Common;
use super::outside::Outside;
use super::{Result, outputs, terminal};

#[derive(Args)]
pub(super) struct Outputs {
    /// Also write the report as one web page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Also write the report as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// End in status 3 if any construction is undecided, or has a branch that never ran
    #[arg(long)]
    strict: bool,
}

impl Outputs {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.html.iter().chain(&self.junit)
    }

    /// `is_output_taken` sends the text to standard error.
    pub fn show(
        &self,
        mut report: Report,
        is_output_taken: bool,
        outside: &Outside,
        common: &Common,
    ) -> Result<ExitStatus> {
        report.set_repeats(|counterexample| outside.repeat(counterexample));
        if common.json {
            terminal::json(&report)?;
        } else if is_output_taken {
            report.lines().iter().for_each(|line| anstream::eprintln!("{line}"));
        } else {
            terminal::lines(report.lines())?;
        }
        report.warnings().iter().for_each(|warning| terminal::warning(warning));
        if let Some(path) = &self.html {
            terminal::save(path, |out| writeln!(out, "{}", report.to_html()))?;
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
        outputs::check(self.outputs.files(), campaigns.iter().map(Campaign::state_file), &[])?;
        self.outputs.show(Campaign::sum(&campaigns)?, false, &Outside::default(), common)
    }
}
