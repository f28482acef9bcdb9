//! `hennie triage`: turns what a fuzzer found into small counterexamples in an archive.
//!
//! When a fuzz target fails, libFuzzer saves the bytes that it was given in a file, an *artifact*.
//! Most targets decode their bytes into an automaton and a word. Triage decodes an artifact in the
//! same way, checks that case on each built-in subject of the target that takes it, and shrinks and
//! archives each failure. The target `readers` instead takes its bytes as a file to parse. Bytes
//! that make a reader panic are archived as they are.
//!
//! With `--log`, triage also sums up a fuzzing run, and lists the counterexamples that the run
//! archived by itself.

use std::path::{Path, PathBuf};

use clap::Args;
use itertools::Itertools;
use serde_json::json;

use super::minimize::shrink_and_archive;
use super::options::{CommonOptions, SubjectParser};
use super::outside::OutsideOptions;
use super::result::{CliResult, ReadResult};
use super::terminal;
use crate::check::{AnySubject, Obstacle};
use crate::counterexample::{Archive, Counterexample, Minimizer, Replay};
use crate::format::text::{escape_invisible, format_count, format_number};
use crate::format::{FormatError, path_for_messages};
use crate::fuzz::{self, FuzzSummary, Target};
use crate::search::{ExitStatus, OpenWork, WorkItem};

// The arguments of `hennie triage`. The `///` comments on the fields are the text of `--help`.
#[derive(Args)]
pub(super) struct TriageArgs {
    /// The fuzz target that wrote the artifacts
    target: Target,
    /// libFuzzer's crash files
    #[arg(required_unless_present = "log", value_name = "ARTIFACT")]
    artifacts: Vec<PathBuf>,
    /// Check only this construction, as HENNIE_CONSTRUCTION does for the fuzzer
    #[arg(
        short,
        long,
        value_name = "NAME",
        value_parser = SubjectParser,
        hide_possible_values = true
    )]
    construction: Option<AnySubject<'static>>,
    /// Also sum up the run that kept its log in this folder, as named by HENNIE_FUZZ_LOG
    #[arg(long, value_name = "DIR")]
    log: Option<PathBuf>,
    /// Where the minimized cases go
    #[arg(long, value_name = "DIR", default_value = "regressions")]
    archive: PathBuf,
}

/// What the artifacts and the log have come to so far.
#[derive(Default)]
struct TriageResults {
    counterexamples: Vec<Counterexample>,
    /// The paths in the archive of the bytes that make a reader panic.
    reader_crashes: Vec<String>,
    /// The artifacts on which no construction was checked to the end.
    undecided_artifacts: Vec<String>,
    /// The work that neither passed nor failed: the undecided artifacts, and each file that could
    /// not be read or used.
    open: Vec<OpenWork>,
}

impl TriageArgs {
    pub fn run(self, common: &CommonOptions) -> CliResult<ExitStatus> {
        if let Some(subject) = &self.construction
            && !self.target.can_run(subject)
        {
            let name = subject.name();
            let takes = subject.profile().takes;
            return Err(format!("this target never runs {name}, which takes {takes}").into());
        }

        let archive = Archive::new(&self.archive);
        let mut results = TriageResults::default();
        for artifact in &self.artifacts {
            if let Err(error) = self.triage_artifact(artifact, &archive, &mut results, common) {
                results.open.push(OpenWork::Unreadable(error));
            }
        }
        let summary = self.log.as_deref().map(FuzzSummary::add_up_folder).transpose()?;
        if let Some(summary) = &summary {
            results.add_logged_counterexamples(summary, common);
        }

        // Several artifacts may shrink to the same case, and the log may have that case too.
        results.counterexamples =
            results.counterexamples.into_iter().unique_by(Counterexample::to_json).collect();

        terminal::print_open_items(&results.open);
        if common.json {
            results.print_json(summary.as_ref())?;
        } else {
            results.print_text(summary.as_ref())?;
        }
        Ok(ExitStatus::of(results.failure_count() > 0, &results.open))
    }

    /// Checks one `artifact`, and adds what it shows to `results`. An artifact that only passes
    /// gets a note, and adds nothing.
    fn triage_artifact(
        &self,
        artifact: &Path,
        archive: &Archive,
        results: &mut TriageResults,
        common: &CommonOptions,
    ) -> ReadResult<()> {
        let bytes = common.reader.read_bytes(artifact)?;
        let file = path_for_messages(artifact);
        // The names of the subjects that pass on this artifact, or a phrase for the readers.
        let mut passed = Vec::new();

        // This target has no constructions, so the loop below does nothing for it.
        if self.target == Target::Readers {
            if fuzz::reader_failure(&bytes).is_some() {
                let path = archive
                    .store_raw_bytes(&bytes)
                    .map_err(|error| FormatError::new(error).in_file(artifact))?;
                results.reader_crashes.push(path.display().to_string());
                return Ok(());
            }
            passed.push("any reader".to_owned());
        }

        let mut has_failed = false;
        // Without `--construction`, the case is run on each built-in subject that takes it, except
        // for the constructions that hennie keeps in order to show that they are wrong.
        let only_subject = self.construction.clone();
        for (subject, case, replay) in self.target.replay(&bytes, only_subject) {
            match replay.map_err(|error| FormatError::new(error).in_file(artifact))? {
                Replay::Fails(failure) => {
                    has_failed = true;
                    // The subject is built in, so its repeat command names no outside program.
                    let no_outside_program = OutsideOptions::default();
                    results.counterexamples.push(shrink_and_archive(
                        Counterexample::new(&subject, case, failure),
                        &subject,
                        Some(archive),
                        Minimizer::ATTEMPTS,
                        &no_outside_program,
                        common,
                    ));
                }
                Replay::Skipped(why) => {
                    terminal::note(&format!("{file}: undecided for {}: {why}", subject.name()));
                }
                // Only `Passes` is left, since the other variants are about stored counterexamples.
                _ => passed.push(subject.name().to_owned()),
            }
        }
        if has_failed {
            return Ok(());
        }

        if passed.is_empty() {
            let item = WorkItem::File { file: file.clone(), subject: None };
            results.open.push(OpenWork::Undecided { item, why: Obstacle::NoSubjectFinished });
            results.undecided_artifacts.push(file);
        } else {
            terminal::note(&format!("{file}: it does not fail on {}", passed.join(", ")));
        }
        Ok(())
    }
}

impl TriageResults {
    /// Adds the counterexamples that the fuzzing run of `summary` archived by itself.
    fn add_logged_counterexamples(&mut self, summary: &FuzzSummary, common: &CommonOptions) {
        for file in &summary.counterexample_files {
            match Counterexample::read(file, &common.reader) {
                Ok(stored) => self.counterexamples.push(with_explanation(stored, common)),
                Err(error) => self.open.push(OpenWork::Unreadable(error)),
            }
        }
    }

    /// The number of counterexamples and of crashes of a reader, together.
    fn failure_count(&self) -> usize {
        self.counterexamples.len() + self.reader_crashes.len()
    }

    /// Prints the results as JSON, with the `summary` of `--log` if there is one.
    fn print_json(&self, summary: Option<&FuzzSummary>) -> CliResult<()> {
        let mut fields = json!({
            "counterexamples": self.counterexamples,
            // This `inputs` lists the archived files on which a reader panics. The summary's
            // `inputs`, below, is the number of inputs that the fuzzer tried.
            "inputs": self.reader_crashes,
            "undecided": self.undecided_artifacts,
        });
        if let Some(summary) = summary {
            fields["summary"] = json!({
                "inputs": summary.inputs,
                "passed_over": summary.passed_over,
                "failing": summary.failing,
                "features": summary.features.len(),
                "most_states": summary.most_states,
            });
        }
        terminal::print_json_with_open_items(fields, &self.open)
    }

    /// Prints each failure, and then the `summary` of `--log` if there is one.
    fn print_text(&self, summary: Option<&FuzzSummary>) -> CliResult<()> {
        let mut lines = self.counterexamples.iter().map(ToString::to_string).collect_vec();
        for path in &self.reader_crashes {
            lines.push(format!("a reader fails on {}", escape_invisible(path)));
        }
        if let Some(summary) = summary {
            lines.push(summary_line(summary, self.failure_count()));
        }
        terminal::print_lines(lines)
    }
}

/// Gives a `stored` counterexample the explanation and the repeat command that its file lacks.
///
/// The explanation comes from running the construction again, which triage can do only for a
/// built-in one. Any other counterexample is returned as it is.
fn with_explanation(stored: Counterexample, common: &CommonOptions) -> Counterexample {
    let Some(subject) = stored.built_in() else { return stored };
    // The stored failure is passed back in, so the call adds the explanation and keeps the failure.
    let failure = stored.failure().clone();
    let mut explained = stored.with_current_failure(subject, failure);
    explained.set_repeat_command(OutsideOptions::default().repeat_command(&explained, common));
    explained
}

/// Sums up a fuzzing run in one line. An input was *passed over* if it was not checked to the end.
/// The *features* are the kinds of behaviour that some input showed, which measure the coverage.
fn summary_line(summary: &FuzzSummary, distinct_failures: usize) -> String {
    format!(
        "{}, of which {} were passed over and {} failed; {}; largest n {}; {}.",
        format_count(summary.inputs, "input"),
        format_number(summary.passed_over),
        format_number(summary.failing),
        format_count(summary.features.len() as u64, "feature"),
        summary.most_states,
        format_count(distinct_failures as u64, "distinct find"),
    )
}
