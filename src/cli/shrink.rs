//! `hennie shrink`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::options::{Common, Outside};
use super::stored::{minimized, subject_of};
use super::{Result, Status, terminal};

use crate::counterexample::{Archive, Counterexample, Replay, shrink};
use crate::format::{FormatError, file_name, json};

#[derive(Args)]
pub(super) struct Shrink {
    /// A counterexample in JSON; - is standard input
    case: PathBuf,
    /// Write the smaller case to this file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Store the smaller case in this folder
    #[arg(long, value_name = "DIR")]
    archive: Option<PathBuf>,
    /// Stop after trying this many edits
    #[arg(long, value_name = "N", default_value_t = shrink::ATTEMPTS)]
    attempts: u64,
    #[command(flatten)]
    outside: Outside,
}

impl Shrink {
    pub fn run(self, common: &Common) -> Result<Status> {
        let stored = Counterexample::read(&self.case, &common.reader())?;
        let in_file = |cause: String| FormatError::new(cause).in_file(&self.case);
        let command = self.outside.construction(self.outside.kind, common);
        let subject =
            subject_of(&stored, command.as_ref().map(|command| command as _)).map_err(in_file)?;
        let (status, remark) = match stored
            .replay_as(subject)
            .map_err(|error| in_file(error.to_string()))?
        {
            Replay::StillRefutes(failure) | Replay::Fails(failure) => {
                let (archive, large) = (
                    self.archive.map(Archive::new),
                    Counterexample::new(subject, stored.case, failure),
                );
                let small = minimized(
                    large,
                    subject,
                    archive.as_ref(),
                    self.attempts,
                    self.outside.command.as_deref(),
                );
                if common.json {
                    terminal::json(&small)?
                } else {
                    terminal::lines([small.to_string().trim_end().to_owned()])?
                }
                self.output
                    .map(|path| {
                        terminal::save(&path, |mut out| {
                            json::write_pretty(&mut out, &small.archived())
                        })
                    })
                    .transpose()?;
                return Ok(Status::Counterexample);
            }
            Replay::Skipped(reason) => (Status::Undecided, reason),
            Replay::Passes | Replay::NoLongerRefutes => (
                Status::Holds,
                format!("it does not fail {}, so there is nothing to shrink", stored.property()),
            ),
        };
        terminal::note(&format!("{}: {remark}", file_name(&self.case)));
        if common.json {
            terminal::json(&json!({"version": 1, "shrunk": false, "reason": remark}))?;
        }
        Ok(status)
    }
}
