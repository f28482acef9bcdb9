//! `hennie triage`

use std::iter::repeat_n;
use std::path::PathBuf;

use clap::Args;
use itertools::Itertools;
use serde_json::json;

use super::options::{Common, Subjects};
use super::outside::Outside;
use super::shrink::minimized;
use super::{Result, terminal};
use crate::check::AnySubject;
use crate::format::text::{counted, grouped, visible};
use crate::format::{FormatError, file_name};
use crate::fuzz::{self, Summary, Target};
use crate::search::{Archive, Counterexample, ExitStatus, Minimizer, Replay, Standing};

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
        if let Some(subject) =
            self.construction.as_ref().filter(|subject| !self.target.runs(subject))
        {
            let (name, takes) = (subject.name(), subject.profile().takes);
            return Err(format!("this target never runs {name}, which takes {takes}").into());
        }
        let archive = Archive::new(&self.archive);
        let (mut counterexamples, mut inputs, mut undecided) = (Vec::new(), Vec::new(), Vec::new());
        for artifact in &self.artifacts {
            let (bytes, file) = (common.reader.bytes(artifact)?, file_name(artifact));
            if self.target == Target::Readers && fuzz::reader_failure(&bytes).is_some() {
                inputs.push(archive.store_input(&bytes)?.display().to_string());
                continue;
            }
            let (known, mut passes) = (counterexamples.len(), Vec::new());
            for (subject, case, replay) in self.target.replay(&bytes, self.construction.clone()) {
                match replay.map_err(|error| FormatError::new(error).in_file(artifact))? {
                    Replay::Fails(failure) => {
                        let (large, attempts) =
                            (Counterexample::new(&subject, case, failure), Minimizer::ATTEMPTS);
                        counterexamples.push(minimized(
                            large,
                            &subject,
                            Some(&archive),
                            attempts,
                            &Outside::default(),
                            common,
                        ));
                    }
                    Replay::Skipped(why) => {
                        terminal::note(&format!("{file}: undecided for {}: {why}", subject.name()))
                    }
                    _ => passes.push(subject.name().to_owned()),
                }
            }
            if self.target == Target::Readers {
                passes.push("any reader".to_owned());
            }
            if counterexamples.len() == known && passes.is_empty() {
                terminal::note(&format!("{file}: no construction was checked to the end on it"));
                undecided.push(file);
            } else if counterexamples.len() == known {
                terminal::note(&format!("{file}: it does not fail on {}", passes.join(", ")));
            }
        }
        let summary = self.log.as_deref().map(Summary::of_log).transpose()?;
        for file in summary.iter().flat_map(|summary| &summary.finds) {
            counterexamples.push(explained(Counterexample::read(file, &common.reader)?, common));
        }
        let counterexamples =
            counterexamples.into_iter().unique_by(Counterexample::to_json).collect_vec();
        if common.json {
            let mut fields = json!({"version": 1, "counterexamples": counterexamples, "inputs": inputs, "undecided": undecided});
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
        let finds = repeat_n(Standing::Fails, counterexamples.len() + inputs.len());
        Ok(ExitStatus::of_standings(finds.chain(repeat_n(Standing::Owed, undecided.len()))))
    }
}

/// A stored find has no explanation, and only a built-in construction can be run again for one.
fn explained(stored: Counterexample, common: &Common) -> Counterexample {
    let Some(subject) = stored.built_in() else { return stored };
    let failure = stored.failure().clone();
    let mut find = stored.restated(subject, failure);
    find.set_repeat(Outside::default().repeat(&find, common));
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
