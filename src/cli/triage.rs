//! `hennie triage`

use std::path::PathBuf;

use clap::Args;
use hennie::format::file_name;
use hennie::format::text::visible;
use hennie::fuzz::{self, Target};
use hennie::{AnySubject, Archive, ExitStatus, Minimizer};
use serde_json::json;

use super::options::{Common, Subjects};
use super::outside::Outside;
use super::shrink::minimized;
use super::{Result, terminal};

#[derive(Args)]
pub(super) struct Triage {
    /// The fuzz target that wrote the artifacts
    target: Target,
    /// libFuzzer's crash files
    #[arg(required = true, value_name = "ARTIFACT")]
    artifacts: Vec<PathBuf>,
    /// The one construction that the fuzzer was pointed at
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true)]
    construction: Option<AnySubject<'static>>,
    /// Where the minimized cases go
    #[arg(long, value_name = "DIR", default_value = "regressions")]
    archive: PathBuf,
}

impl Triage {
    pub fn run(self, common: &Common) -> Result<ExitStatus> {
        let archive = Archive::new(&self.archive);
        let (mut counterexamples, mut inputs) = (Vec::new(), Vec::new());
        for artifact in &self.artifacts {
            let bytes = common.reader().bytes(artifact)?;
            let failures = self.target.failures(&bytes, self.construction.clone());
            if self.target == Target::Readers && fuzz::reader_failure(&bytes).is_some() {
                inputs.push(archive.store_input(&bytes)?.display().to_string());
            } else if failures.is_empty() {
                terminal::note(&format!("{}: it does not fail", file_name(artifact)));
            }
            for large in failures {
                let (subject, outside) =
                    (hennie::subject(large.construction())?, Outside::default());
                let attempts = Minimizer::ATTEMPTS;
                counterexamples.push(minimized(
                    large,
                    &subject,
                    Some(&archive),
                    attempts,
                    &outside,
                ));
            }
        }
        if common.json {
            terminal::json(
                &json!({"version": 1, "counterexamples": counterexamples, "inputs": inputs}),
            )?;
        } else {
            let kept = inputs.iter().map(|path| format!("a reader fails on {}", visible(path)));
            terminal::lines(counterexamples.iter().map(ToString::to_string).chain(kept))?;
        }
        Ok(if counterexamples.is_empty() && inputs.is_empty() {
            ExitStatus::Holds
        } else {
            ExitStatus::Counterexample
        })
    }
}
