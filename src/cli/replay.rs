//! `hennie replay`

use std::path::{Path, PathBuf};

use clap::Args;
use itertools::Itertools;
use serde::Serialize;

use super::file_results::save_file_results;
use super::options::CommonOptions;
use super::outside::{OutsideOptions, SuppliedConstruction, subject_of};
use super::result::{CliResult, ReadResult};
use super::{outputs, terminal};
use crate::check::Obstacle;
use crate::counterexample::{Counterexample, Replay as Replayed};
use crate::format::text::{escape_invisible, format_count};
use crate::format::{FormatError, path_for_messages};
use crate::fuzz;
use crate::report::{FileResults, FileResultsEntry, FileVerdict};
use crate::search::{ExitStatus, FileList, OpenWork, WantedFiles, WorkItem, has_extension};

#[derive(Args)]
pub(super) struct ReplayArgs {
    /// Counterexamples, or folders of them at any depth; - is standard input [default: regressions and counterexamples, where they exist]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Count a refuted construction's failure as a counterexample too, and explain it
    #[arg(long)]
    strict: bool,
    /// Also write the outcomes as one web page, with each failing run to step through
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Also write the outcomes as JUnit XML, for a build server
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    outside: OutsideOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum ReplayedFileOutcome {
    Passes,
    StillRefutes,
    Fails,
    NoLongerRefutes,
    Skipped,
    /// The case is sound, and its construction refused it or could not be run.
    NotRun,
    Damaged,
}

#[derive(Serialize)]
struct ReplayedFile {
    file: String,
    outcome: ReplayedFileOutcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Counterexample>,
    /// The counterexample for the page, which also shows the failures that are expected.
    #[serde(skip)]
    counterexample_for_page: Option<Counterexample>,
    #[serde(skip)]
    result: FileVerdict,
}

impl ReplayArgs {
    pub fn run(mut self, common: &CommonOptions) -> CliResult<ExitStatus> {
        if self.paths.is_empty() {
            let usual = ["regressions", "counterexamples"].map(PathBuf::from);
            self.paths.extend(usual.into_iter().filter(|folder| folder.exists()));
        }
        let files = FileList::of(&self.paths, WantedFiles::StoredCases);
        let inputs = files.paths().chain(&self.outside.against);
        outputs::check_paths(self.html.iter().chain(&self.junit), inputs, &[], common.json)?;
        let outside = self.outside.supplied_for_stored_cases(common)?;

        let bar = terminal::progress_bar(Some(files.paths().len() as u64), "files");
        let gathered = files.read(&common.reader, |file| {
            bar.inc(1);
            Ok(self.replay(file, outside.as_ref(), common)?)
        });
        drop(bar);
        let mut entries = Vec::new();
        for (file, entry) in gathered.items {
            entries.push(entry.unwrap_or_else(|why| {
                ReplayedFile::error(&file, ReplayedFileOutcome::Damaged, why)
            }));
        }
        let mut docket = file_results(&entries, outside.as_ref());
        // A folder with automata and no cases is not an empty archive, but the wrong folder.
        docket.needs_an_entry = !gathered.passed_over.is_empty();

        let open = docket.open_items();
        terminal::warn_of_passed_over(&gathered.passed_over);
        terminal::print_errors_among(&open);
        if entries.is_empty() {
            terminal::note("there is no counterexample to replay");
        }
        if common.json {
            terminal::print_json_results(|| &entries, &open)?;
        } else {
            terminal::print_lines(entries.iter().map(ReplayedFile::describe))?;
        }
        save_file_results(docket, self.html.as_deref(), self.junit.as_deref())
    }

    /// # Errors
    /// If `file` cannot be read as a stored case.
    fn replay(
        &self,
        file: &Path,
        outside: Option<&SuppliedConstruction>,
        common: &CommonOptions,
    ) -> ReadResult<ReplayedFile> {
        if has_extension(file, "input") {
            return Ok(match fuzz::reader_failure(&common.reader.read_bytes(file)?) {
                Some(panic) => ReplayedFile {
                    reason: Some(panic.observed),
                    ..ReplayedFile::new(file, ReplayedFileOutcome::Fails, FileVerdict::Fails)
                },
                None => ReplayedFile::new(file, ReplayedFileOutcome::Passes, FileVerdict::Holds),
            });
        }
        let stored = Counterexample::read(file, &common.reader)?;
        let subject = match subject_of(&stored, outside) {
            Ok(subject) => subject,
            Err(why) => {
                return Ok(ReplayedFile::skipped(
                    file,
                    Obstacle::NoConstruction { why: why.to_string() },
                ));
            }
        };
        let replayed = match stored.decided_on(&subject) {
            Ok(Ok(failure)) => stored.replay_status(&subject, failure),
            Ok(Err(why)) => return Ok(ReplayedFile::skipped(file, why)),
            Err(error) => {
                let why = FormatError::new(error).in_file(file);
                return Ok(ReplayedFile::error(file, ReplayedFileOutcome::NotRun, why));
            }
        };
        let expected = if self.strict { FileVerdict::Fails } else { FileVerdict::Holds };
        let (outcome, result, failure) = match replayed {
            Replayed::StillRefutes(failure) => {
                (ReplayedFileOutcome::StillRefutes, expected, Some(failure))
            }
            Replayed::Fails(failure) => {
                (ReplayedFileOutcome::Fails, FileVerdict::Fails, Some(failure))
            }
            Replayed::NoLongerRefutes => {
                (ReplayedFileOutcome::NoLongerRefutes, FileVerdict::Fails, None)
            }
            Replayed::Passes => (ReplayedFileOutcome::Passes, FileVerdict::Holds, None),
            Replayed::Skipped(_) => unreachable!("the case was decided"),
        };
        let mut entry = ReplayedFile::new(file, outcome, result);
        let is_explained = entry.result == FileVerdict::Fails;
        if let Some(failure) = failure
            && (is_explained || self.html.is_some())
        {
            entry.counterexample_for_page = Some(stored.with_current_failure(&subject, failure));
        }
        if is_explained {
            entry.counterexample = entry.counterexample_for_page.clone();
        }
        Ok(entry)
    }
}

impl ReplayedFileOutcome {
    fn in_words(self) -> &'static str {
        match self {
            ReplayedFileOutcome::Passes => "passes",
            ReplayedFileOutcome::StillRefutes => "still refutes",
            ReplayedFileOutcome::Fails => "FAILS",
            ReplayedFileOutcome::NoLongerRefutes => "NO LONGER REFUTES",
            ReplayedFileOutcome::Skipped => "skipped",
            ReplayedFileOutcome::NotRun => "NOT RUN",
            ReplayedFileOutcome::Damaged => "DAMAGED",
        }
    }
}

fn file_results<'a>(
    entries: &[ReplayedFile],
    outside: Option<&'a SuppliedConstruction>,
) -> FileResults<'a> {
    let mut docket =
        FileResults::new(&format!("Replayed {}.", format_count(entries.len() as u64, "case")));
    for entry in entries {
        docket.entries.push(FileResultsEntry {
            remark: entry.reason.clone(),
            counterexample: entry.counterexample_for_page.clone(),
            subject: entry
                .counterexample_for_page
                .as_ref()
                .and_then(|case| subject_of(case, outside).ok()),
            ..FileResultsEntry::new(&entry.file, entry.outcome.in_words(), entry.result.clone())
        });
    }
    docket
}

impl ReplayedFile {
    fn new(file: &Path, outcome: ReplayedFileOutcome, result: FileVerdict) -> Self {
        let file = path_for_messages(file);
        ReplayedFile {
            file,
            outcome,
            result,
            reason: None,
            counterexample: None,
            counterexample_for_page: None,
        }
    }

    fn skipped(file: &Path, why: Obstacle) -> Self {
        let reason = Some(why.to_string());
        let open = OpenWork::Undecided { item: WorkItem::StoredCase(path_for_messages(file)), why };
        ReplayedFile {
            reason,
            ..ReplayedFile::new(file, ReplayedFileOutcome::Skipped, FileVerdict::Open(open))
        }
    }

    fn error(file: &Path, outcome: ReplayedFileOutcome, why: FormatError) -> Self {
        let reason = Some(why.to_string());
        ReplayedFile {
            reason,
            ..ReplayedFile::new(file, outcome, FileVerdict::Open(OpenWork::Unreadable(why)))
        }
    }

    /// The reason for an error is not part of it, since that goes to standard error.
    fn describe(&self) -> String {
        let outcome = self.outcome.in_words();
        let is_an_error = matches!(&self.result, FileVerdict::Open(open) if open.is_an_error());
        let reason = self.reason.iter().filter(|_| !is_an_error);
        let reason = reason.map(|reason| format!(": {}", escape_invisible(reason)));
        let explanation =
            self.counterexample.iter().map(|counterexample| format!("\n{counterexample}"));
        format!(
            "{outcome:<17} {}{}",
            escape_invisible(&self.file),
            reason.chain(explanation).join("")
        )
    }
}
