//! `hennie triage`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::options::{Common, Subjects};
use super::{Result, Status, terminal};
use crate::check::{Subject, guarded};
use crate::counterexample::{Archive, shrink};
use crate::format::file_name;
use crate::fuzz::Target;

use super::stored::minimized;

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
