//! `hennie triage`

use std::path::PathBuf;

use clap::Args;
use hennie::format::file_name;
use hennie::format::text::{counted, grouped, visible};
use hennie::fuzz::{self, Summary, Target};
use hennie::{AnySubject, Archive, Counterexample, ExitStatus, Minimizer};
use itertools::Itertools;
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
    #[arg(required_unless_present = "log", value_name = "ARTIFACT")]
    artifacts: Vec<PathBuf>,
    /// The one construction that the fuzzer was pointed at
    #[arg(short, long, value_name = "NAME", value_parser = Subjects, hide_possible_values = true)]
    construction: Option<AnySubject<'static>>,
    /// Also sum up the run that kept its log in this folder, as named by HENNIE_FUZZ_LOG
    #[arg(long, value_name = "DIR")]
    log: Option<PathBuf>,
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
        let summary = self.log.as_deref().map(Summary::of_log).transpose()?;
        for file in summary.iter().flat_map(|summary| &summary.finds) {
            counterexamples.push(explained(Counterexample::read(file, &common.reader())?));
        }
        let counterexamples =
            counterexamples.into_iter().unique_by(Counterexample::to_json).collect_vec();
        if common.json {
            let mut fields =
                json!({"version": 1, "counterexamples": counterexamples, "inputs": inputs});
            if let Some(summary) = &summary {
                fields["summary"] = json!({
                    "inputs": summary.inputs, "passed_over": summary.passed_over, "failing": summary.failing,
                    "features": summary.features.len(), "most_states": summary.most_states,
                });
            }
            terminal::json(&fields)?;
        } else {
            let kept = inputs.iter().map(|path| format!("a reader fails on {}", visible(path)));
            let last =
                summary.map(|summary| in_words(&summary, counterexamples.len() + inputs.len()));
            terminal::lines(
                counterexamples.iter().map(ToString::to_string).chain(kept).chain(last),
            )?;
        }
        Ok(if counterexamples.is_empty() && inputs.is_empty() {
            ExitStatus::Holds
        } else {
            ExitStatus::Counterexample
        })
    }
}

/// A stored find has no explanation, and only a built-in construction can be run again for one.
fn explained(stored: Counterexample) -> Counterexample {
    let Ok(subject) = hennie::subject(stored.construction()) else { return stored };
    let failure = stored.failure().clone();
    let mut find = stored.restated(&subject, failure);
    find.set_repeat(Outside::default().repeat(&find));
    find
}

fn in_words(summary: &Summary, finds: usize) -> String {
    format!(
        "{}, of which {} were passed over and {} failed; {}; largest n {}; {}.",
        counted(summary.inputs, "input"),
        grouped(summary.passed_over),
        grouped(summary.failing),
        counted(summary.features.len() as u64, "feature"),
        summary.most_states,
        counted(finds as u64, "distinct find"),
    )
}
