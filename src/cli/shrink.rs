//! `hennie shrink`

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use clap::Args;
use serde_json::json;

use super::options::CommonOptions;
use super::outside::{OutsideOptions, subject_of};
use super::result::CliResult;
use super::{outputs, terminal};
use crate::check::AnySubject;
use crate::counterexample::{Archive, Counterexample, Minimizer};
use crate::format::{FormatError, path_for_messages};
use crate::search::{ExitStatus, OpenWork, WorkItem};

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
    /// Stop after trying this many edits
    #[arg(long, value_name = "N", default_value_t = Minimizer::ATTEMPTS)]
    attempts: u64,
    #[command(flatten)]
    outside: OutsideOptions,
}

impl ShrinkArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        let future = self.archive.as_deref().into_iter().collect::<Vec<_>>();
        let inputs = [&self.case].into_iter().chain(&self.outside.against);
        outputs::check_paths(&self.output, inputs, &future, common.json)?;
        let stored = Counterexample::read(&self.case, &common.reader)?;
        let outside = self.outside.supplied_for_stored_cases(common)?;
        let subject =
            subject_of(&stored, outside.as_ref()).map_err(|error| error.in_file(&self.case))?;
        let decided = stored.decided_on(&subject);
        let file = path_for_messages(&self.case);
        let mut open = Vec::new();
        let reason = match decided.map_err(|error| FormatError::new(error).in_file(&self.case))? {
            Ok(Some(failure)) => {
                return self.shrink(
                    &subject,
                    stored.with_current_failure(&subject, failure),
                    common,
                );
            }
            Ok(None) => {
                format!("it does not fail {}, so there is nothing to shrink", stored.property())
            }
            Err(why) => {
                let reason = why.to_string();
                open.push(OpenWork::Undecided { item: WorkItem::StoredCase(file.clone()), why });
                reason
            }
        };
        terminal::note(&format!("{file}: {reason}"));
        if common.json {
            terminal::print_json_with_open_items(
                json!({"shrunk": false, "reason": reason}),
                &open,
            )?;
        }
        Ok(ExitStatus::of(false, &open))
    }

    fn shrink(
        &self,
        subject: &AnySubject,
        large: Counterexample,
        common: &CommonOptions,
    ) -> CliResult<ExitStatus> {
        let archive = self.archive.as_ref().map(Archive::new);
        let small =
            minimized(large, subject, archive.as_ref(), self.attempts, &self.outside, common);
        if common.json {
            terminal::print_json(&small)?;
        } else {
            terminal::print_lines([small.to_string().trim_end().to_owned()])?;
        }
        if let Some(path) = &self.output {
            terminal::save_file(path, |out| out.write_all(small.to_pretty_json().as_bytes()))?;
        }
        Ok(ExitStatus::Counterexample)
    }
}

/// Shrinks with a spinner, and stops at Ctrl-C.
pub(super) fn minimized(
    large: Counterexample,
    subject: &AnySubject,
    archive: Option<&Archive>,
    attempts: u64,
    outside: &OutsideOptions,
    common: &CommonOptions,
) -> Counterexample {
    let interrupted = terminal::catch_interrupts();
    let cancelled = || interrupted.load(Ordering::Relaxed);
    let mut minimizer = Minimizer::default();
    (minimizer.attempts, minimizer.archive, minimizer.cancelled) = (attempts, archive, &cancelled);
    let spinner = terminal::progress_bar(None, "").with_message("shrinking");
    let (mut small, trouble) = minimizer.minimize(subject, large);
    drop(spinner);
    trouble.inspect(|trouble| terminal::warning(&trouble.to_string()));
    small.set_repeat_command(outside.repeat_command(&small, common));
    small
}
