//! `hennie triage`

use std::path::{Path, PathBuf};

use clap::Args;
use itertools::Itertools;
use serde_json::json;

use super::options::{CommonOptions, SubjectParser};
use super::outside::OutsideOptions;
use super::result::{CliResult, ReadResult};
use super::shrink::minimized;
use super::terminal;
use crate::check::{AnySubject, Obstacle};
use crate::counterexample::{Archive, Counterexample, Minimizer, Replay};
use crate::format::text::{escape_invisible, format_count, format_number};
use crate::format::{FormatError, path_for_messages};
use crate::fuzz::{self, FuzzSummary, Target};
use crate::search::{ExitStatus, OpenWork, WorkItem};

#[derive(Args)]
pub(super) struct TriageArgs {
    /// The fuzz target that wrote the artifacts
    target: Target,
    /// libFuzzer's crash files
    #[arg(required_unless_present = "log", value_name = "ARTIFACT")]
    artifacts: Vec<PathBuf>,
    /// The one construction that the fuzzer was pointed at
    #[arg(short, long, value_name = "NAME", value_parser = SubjectParser, hide_possible_values = true)]
    construction: Option<AnySubject<'static>>,
    /// Also sum up the run that kept its log in this folder, as named by HENNIE_FUZZ_LOG
    #[arg(long, value_name = "DIR")]
    log: Option<PathBuf>,
    /// Where the minimized cases go
    #[arg(long, value_name = "DIR", default_value = "regressions")]
    archive: PathBuf,
}

impl TriageArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        if let Some(subject) =
            self.construction.as_ref().filter(|subject| !self.target.can_run(subject))
        {
            let (name, takes) = (subject.name(), subject.profile().takes);
            return Err(format!("this target never runs {name}, which takes {takes}").into());
        }
        let archive = Archive::new(&self.archive);
        let mut finds = TriageResults::default();
        for artifact in &self.artifacts {
            if let Err(error) = self.triage(artifact, &archive, &mut finds, common) {
                finds.open.push(OpenWork::Unreadable(error));
            }
        }
        let summary = self.log.as_deref().map(FuzzSummary::of_log).transpose()?;
        for file in summary.iter().flat_map(|summary| &summary.counterexample_files) {
            match Counterexample::read(file, &common.reader) {
                Ok(stored) => finds.counterexamples.push(explained(stored, common)),
                Err(error) => finds.open.push(OpenWork::Unreadable(error)),
            }
        }

        let TriageResults { counterexamples, inputs, undecided, open } = finds;
        let counterexamples =
            counterexamples.into_iter().unique_by(Counterexample::to_json).collect_vec();
        let count = counterexamples.len() + inputs.len();
        terminal::print_open_items(&open);
        if common.json {
            let mut fields = json!({"counterexamples": counterexamples, "inputs": inputs, "undecided": undecided});
            if let Some(summary) = &summary {
                fields["summary"] = json!({
                    "inputs": summary.inputs, "passed_over": summary.passed_over, "failing": summary.failing,
                    "features": summary.features.len(), "most_states": summary.most_states,
                });
            }
            terminal::print_json_with_open_items(fields, &open)?;
        } else {
            let kept =
                inputs.iter().map(|path| format!("a reader fails on {}", escape_invisible(path)));
            let last = summary.map(|summary| in_words(&summary, count));
            terminal::print_lines(
                counterexamples.iter().map(ToString::to_string).chain(kept).chain(last),
            )?;
        }
        Ok(ExitStatus::of(count > 0, &open))
    }

    /// Runs the case that `artifact` stands for on each subject of the target.
    fn triage(
        &self,
        artifact: &Path,
        archive: &Archive,
        finds: &mut TriageResults,
        common: &CommonOptions,
    ) -> ReadResult<()> {
        let bytes = common.reader.read_bytes(artifact)?;
        let file = path_for_messages(artifact);
        let mut passes = Vec::new();
        if self.target == Target::Readers {
            if fuzz::reader_failure(&bytes).is_some() {
                let stored = archive.store_raw_bytes(&bytes);
                let stored = stored.map_err(|error| FormatError::new(error).in_file(artifact))?;
                finds.inputs.push(stored.display().to_string());
                return Ok(());
            }
            passes.push("any reader".to_owned());
        }

        let known = finds.counterexamples.len();
        for (subject, case, replay) in self.target.replay(&bytes, self.construction.clone()) {
            match replay.map_err(|error| FormatError::new(error).in_file(artifact))? {
                Replay::Fails(failure) => {
                    let large = Counterexample::new(&subject, case, failure);
                    let attempts = Minimizer::ATTEMPTS;
                    let outside = OutsideOptions::default();
                    let small =
                        minimized(large, &subject, Some(archive), attempts, &outside, common);
                    finds.counterexamples.push(small);
                }
                Replay::Skipped(why) => {
                    terminal::note(&format!("{file}: undecided for {}: {why}", subject.name()))
                }
                _ => passes.push(subject.name().to_owned()),
            }
        }
        if finds.counterexamples.len() > known {
            return Ok(());
        }
        if passes.is_empty() {
            let item = WorkItem::File { file: file.clone(), subject: None };
            finds.open.push(OpenWork::Undecided { item, why: Obstacle::NoSubjectFinished });
            finds.undecided.push(file);
        } else {
            terminal::note(&format!("{file}: it does not fail on {}", passes.join(", ")));
        }
        Ok(())
    }
}

/// What the artifacts have come to so far.
#[derive(Default)]
struct TriageResults {
    counterexamples: Vec<Counterexample>,
    /// The archived files of the bytes that break a reader.
    inputs: Vec<String>,
    /// The artifacts on which no construction was checked to the end.
    undecided: Vec<String>,
    open: Vec<OpenWork>,
}

/// A stored find has no explanation, and only a built-in construction can be run again for one.
fn explained(stored: Counterexample, common: &CommonOptions) -> Counterexample {
    let Some(subject) = stored.built_in() else { return stored };
    let failure = stored.failure().clone();
    let mut find = stored.with_current_failure(subject, failure);
    find.set_repeat_command(OutsideOptions::default().repeat_command(&find, common));
    find
}

fn in_words(summary: &FuzzSummary, finds: usize) -> String {
    format!(
        "{}, of which {} were passed over and {} failed; {}; largest n {}; {}.",
        format_count(summary.inputs, "input"),
        format_number(summary.passed_over),
        format_number(summary.failing),
        format_count(summary.features.len() as u64, "feature"),
        summary.most_states,
        format_count(finds as u64, "distinct find"),
    )
}
