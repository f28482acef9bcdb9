//! `hennie shrink`: makes a stored counterexample as small as it can.
//!
//! The case is first run again, since its construction may have changed since it was stored. If it
//! still fails, it is shrunk and printed, and the exit status is 1. If it passes, the status is 0,
//! and if it cannot be run to the end, 3.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::minimize::shrink_and_archive;
use super::options::CommonOptions;
use super::outside::{OutsideOptions, subject_of};
use super::result::CliResult;
use super::{outputs, terminal};
use crate::check::AnySubject;
use crate::counterexample::{Archive, Counterexample, Minimizer};
use crate::format::{FormatError, path_for_messages};
use crate::search::{ExitStatus, OpenWork, WorkItem};

// The arguments of `hennie shrink`. The `///` comments on the fields are the text of `--help`.
#[derive(Args)]
pub(super) struct ShrinkArgs {
    /// A counterexample in JSON; - is standard input
    case: PathBuf,
    /// Write the smaller case to this file; - is standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Store the smaller case in this folder
    #[arg(long, value_name = "DIR")]
    archive: Option<PathBuf>,
    /// Stop after trying this many smaller cases
    #[arg(long, value_name = "N", default_value_t = Minimizer::ATTEMPTS)]
    attempts: u64,
    // A case about a construction that is not built in needs the user to supply that construction,
    // as a program with `--command` or as a file with `--against`.
    #[command(flatten)]
    outside: OutsideOptions,
}

impl ShrinkArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        // Before any work, this refuses an output that is an input, cannot be written, or would
        // share standard output with `--json`. It may lie in the archive's folder, which is made
        // later.
        let folders_to_be_made: Vec<_> = self.archive.as_deref().into_iter().collect();
        let inputs = [&self.case].into_iter().chain(&self.outside.against);
        outputs::check_paths(&self.output, inputs, &folders_to_be_made, common.json)?;

        let stored = Counterexample::read(&self.case, &common.reader)?;
        let supplied = self.outside.supplied_for_stored_cases(common)?;
        // This is the built-in subject that the case names, or else the supplied one.
        let subject =
            subject_of(&stored, supplied.as_ref()).map_err(|error| error.in_file(&self.case))?;

        // A subject that cannot be run on this input at all ends the command.
        let decision = stored
            .replay_decision_on(&subject)
            .map_err(|error| FormatError::new(error).in_file(&self.case))?;
        // A case that was decided has either a failure or none. An undecided one has an obstacle.
        match decision {
            Ok(Some(failure)) => {
                // The failure that has just shown takes the place of the recorded one.
                let current = stored.with_current_failure(&subject, failure);
                self.shrink_and_show(&subject, current, common)
            }
            Ok(None) => {
                let property = stored.property();
                let reason = format!("it does not fail {property}, so there is nothing to shrink");
                self.explain_not_shrunk(&reason, &[], common)
            }
            Err(obstacle) => {
                let reason = obstacle.to_string();
                let item = WorkItem::StoredCase(path_for_messages(&self.case));
                let open = [OpenWork::Undecided { item, why: obstacle }];
                self.explain_not_shrunk(&reason, &open, common)
            }
        }
    }

    /// Shrinks `original`, prints the result, and writes it to `--output` and `--archive`.
    fn shrink_and_show(
        &self,
        subject: &AnySubject,
        original: Counterexample,
        common: &CommonOptions,
    ) -> CliResult<ExitStatus> {
        let archive = self.archive.as_ref().map(Archive::new);
        // The last two arguments give the options for the command line that repeats the failure.
        let shrunk = shrink_and_archive(
            original,
            subject,
            archive.as_ref(),
            self.attempts,
            &self.outside,
            common,
        );

        if common.json {
            terminal::print_json(&shrunk)?;
        } else {
            terminal::print_lines([shrunk.to_string().trim_end().to_owned()])?;
        }
        if let Some(path) = &self.output {
            terminal::save_file(path, |out| out.write_all(shrunk.to_pretty_json().as_bytes()))?;
        }
        Ok(ExitStatus::Counterexample)
    }

    /// Prints the `reason` why nothing was shrunk, and returns the exit status. `open` lists the
    /// case if it is undecided, and is empty if it passes.
    fn explain_not_shrunk(
        &self,
        reason: &str,
        open: &[OpenWork],
        common: &CommonOptions,
    ) -> CliResult<ExitStatus> {
        terminal::note(&format!("{}: {reason}", path_for_messages(&self.case)));
        if common.json {
            terminal::print_json_with_open_items(json!({"shrunk": false, "reason": reason}), open)?;
        }
        let has_a_failure = false;
        Ok(ExitStatus::of(has_a_failure, open))
    }
}
