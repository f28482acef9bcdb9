//! `hennie shrink` and `hennie triage`

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use clap::Args;
use serde_json::json;

use super::options::{Common, Outside, Subjects};
use super::{Result, Status, terminal};
use crate::check::{Subject, guarded};
use crate::construction::Construction;
use crate::counterexample::{Archive, Counterexample, Replay, shrink};
use crate::format::{FormatError, file_name, json};
use crate::fuzz::Target;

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

/// The construction that `counterexample` names. An outside one is run only by the user's own `--command`.
pub(super) fn subject_of<'a>(
    counterexample: &Counterexample,
    command: Option<&'a dyn Construction>,
) -> std::result::Result<Subject<'a>, String> {
    Subject::named(counterexample.construction()).or_else(|unknown| {
        command
            .map(Subject::Outside)
            .ok_or_else(|| format!("{unknown} For an outside construction, give --command"))
    })
}

fn minimized(
    large: Counterexample,
    subject: Subject,
    archive: Option<&Archive>,
    attempts: u64,
    command: Option<&str>,
) -> Counterexample {
    let (interrupted, spinner) =
        (terminal::interrupted(), terminal::progress(None, "").with_message("shrinking"));
    let (mut small, trouble) =
        large.minimized(subject, archive, attempts, &|| interrupted.load(Ordering::Relaxed));
    drop(spinner);
    trouble.inspect(|trouble| terminal::warning(trouble));
    Outside::set_repeat(command, &mut small);
    small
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

#[derive(Args)]
pub(super) struct Triage {
    /// The fuzz target that wrote the artifacts
    target: Target,
    /// libFuzzer's crash files
    #[arg(required = true, value_name = "ARTIFACT")]
    artifacts: Vec<PathBuf>,
    /// The one construction that the fuzzer was pointed at
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true)]
    construction: Option<Subject<'static>>,
    /// Where the minimized cases go
    #[arg(long, value_name = "DIR", default_value = "regressions")]
    archive: PathBuf,
}

impl Triage {
    pub fn run(self, common: &Common) -> Result<Status> {
        let archive = Archive::new(&self.archive);
        let (mut counterexamples, mut inputs) = (Vec::new(), Vec::new());
        for artifact in &self.artifacts {
            let bytes = common.reader().bytes(artifact)?;
            let failures = self.target.failures(&bytes, self.construction);
            if self.target == Target::Readers && guarded(|| self.target.run(&bytes)).is_err() {
                let stored = archive.store_input(&bytes).map_err(|error| {
                    format!("{}: cannot write to it: {error}", self.archive.display())
                })?;
                inputs.push(stored.path.display().to_string());
            } else if failures.is_empty() {
                terminal::note(&format!("{}: it does not fail", file_name(artifact)));
            }
            counterexamples.extend(failures.into_iter().map(|(subject, large)| {
                minimized(large, subject, Some(&archive), shrink::ATTEMPTS, None)
            }));
        }
        if common.json {
            terminal::json(
                &json!({"version": 1, "counterexamples": counterexamples, "inputs": inputs}),
            )?;
        } else {
            let kept = inputs
                .iter()
                .map(|path| format!("a reader fails on {}", crate::format::text::visible(path)));
            terminal::lines(counterexamples.iter().map(ToString::to_string).chain(kept))?;
        }
        Ok(if counterexamples.is_empty() && inputs.is_empty() {
            Status::Holds
        } else {
            Status::Counterexample
        })
    }
}
