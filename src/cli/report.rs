//! `hennie report`, and showing any report.

use std::path::PathBuf;

use clap::Args;

use super::options::Common;
use super::stored::set_repeat;
use super::{Result, Status, terminal};
use crate::campaign::Folder;
use crate::format::FormatError;
use crate::report::{Report, html, junit, text};

#[derive(Args)]
pub(super) struct Outputs {
    /// Also write the report as one web page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Also write the report as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

impl Outputs {
    /// `command` is the user's own `--command`, never a stored one.
    pub fn show(
        &self,
        mut report: Report,
        command: Option<&str>,
        common: &Common,
    ) -> Result<Status> {
        for counterexample in
            report.constructions.iter_mut().flat_map(|findings| &mut findings.counterexamples)
        {
            set_repeat(command, counterexample);
        }
        if common.json {
            terminal::json(&report)?
        } else {
            terminal::lines(text::report(&report))?
        }
        report.warnings().iter().for_each(|warning| terminal::warning(warning));
        let renderers: [fn(&Report) -> askama::Result<String>; 2] = [html::render, junit::render];
        for (path, render) in [&self.html, &self.junit].into_iter().zip(renderers) {
            if let Some(path) = path {
                let content = render(&report)?;
                terminal::save(path, |out| writeln!(out, "{content}"))?;
            }
        }
        Ok(report.verdict().into())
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
    pub fn run(self, common: &Common) -> Result<Status> {
        let load = |folder: &PathBuf| {
            let campaign = Folder::load(folder)?
                .ok_or_else(|| FormatError::new("it holds no campaign.json").in_file(folder))?;
            Ok((folder.display().to_string(), campaign))
        };
        let campaigns = self.folders.iter().map(load).collect::<Result<Vec<_>>>()?;
        self.outputs.show(Report::sum(&campaigns)?, None, common)
    }
}
