//! `hennie replay`: runs archived counterexamples again, as regression tests.
//!
//! What a stored case should do depends on its construction. For most, the case records a bug that
//! was fixed, so it should pass. A *refuted* construction is one that is known to be wrong, and is
//! kept to show that. Its case should still fail in the recorded way. With `--strict`, that
//! expected failure counts as a counterexample too.
//!
//! An archive may also hold `.input` files, which are raw bytes that once made a file reader panic.
//! Such a file passes if no reader panics on it.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::file_results::save_file_results;
use super::options::CommonOptions;
use super::outputs::{self, NO_FOLDERS_TO_BE_MADE};
use super::outside::{OutsideOptions, SuppliedConstruction, subject_of};
use super::result::{CliResult, ReadResult};
use super::terminal;
use crate::check::{AnySubject, Obstacle};
use crate::counterexample::{Counterexample, Replay};
use crate::format::text::{escape_invisible, format_count};
use crate::format::{FormatError, path_for_messages};
use crate::fuzz;
use crate::report::{FileResults, FileResultsEntry, FileVerdict, Message};
use crate::search::{
    ExitStatus, FileList, FileRefusal, OpenWork, WantedFiles, WorkItem, has_extension,
};

/// The archives that are replayed if the user names no path, as far as they exist.
const DEFAULT_FOLDERS: [&str; 2] = ["regressions", "counterexamples"];

/// The width of the text's first column, which fits the longest outcome.
const OUTCOME_WIDTH: usize = "NO LONGER REFUTES".len();

// The arguments of `hennie replay`. The `///` comments on the fields are the text of `--help`.
#[derive(Args)]
pub(super) struct ReplayArgs {
    /// Counterexamples, or folders of them at any depth; - is standard input [default: regressions
    /// and counterexamples, where they exist]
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
    // `--command` or `--against`, for cases about a construction that is not built in.
    #[command(flatten)]
    outside: OutsideOptions,
}

/// What happened when one file was replayed.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum ReplayedFileOutcome {
    /// The case does not fail, as is expected of a construction that is not refuted.
    Passes,
    /// The case fails in the recorded way, as is expected of a refuted construction.
    StillRefutes,
    /// The case fails, and should not.
    Fails,
    /// The construction is refuted, but the case does not show the recorded failure any more.
    NoLongerRefutes,
    /// The case is undecided: it could not be run to the end, or it is about a construction that is
    /// not built in and was not supplied.
    Skipped,
    /// The file is well formed, but its construction refused the input or could not be run.
    NotRun,
    /// The file cannot be read as a stored case.
    Damaged,
}

/// The result for one file. It serializes as that file's entry in the JSON.
#[derive(Serialize)]
struct ReplayedFile {
    /// The file's name, as messages give it.
    file: String,
    outcome: ReplayedFileOutcome,
    /// Why the case was skipped, not run or damaged, or what a reader's panic said.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    /// The case with its present failure and the explanation of that, for the text and the JSON.
    /// They show it only if `verdict` is `Fails`.
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Counterexample>,
    /// As `counterexample`, for the web page, which also shows the failures that are expected.
    #[serde(skip)]
    counterexample_for_page: Option<Counterexample>,
    /// How the outcome counts towards the exit status.
    #[serde(skip)]
    verdict: FileVerdict,
}

impl ReplayArgs {
    pub fn run(mut self, common: &CommonOptions) -> CliResult<ExitStatus> {
        if self.paths.is_empty() {
            let folders = DEFAULT_FOLDERS.map(PathBuf::from);
            self.paths.extend(folders.into_iter().filter(|folder| folder.exists()));
        }
        let files = FileList::of(&self.paths, WantedFiles::StoredCases);
        let inputs = files.paths().chain(&self.outside.against);
        // This refuses a report that could not be written, or that would overwrite an input.
        outputs::check_paths(
            self.html.iter().chain(&self.junit),
            inputs,
            NO_FOLDERS_TO_BE_MADE,
            common.json,
        )?;
        let supplied = self.outside.supplied_for_stored_cases(common)?;

        // Each file is replayed as soon as it is read. If a file from a folder is no stored case,
        // `files.read` looks at what else it holds. An automaton or a machine is *passed over*: it
        // gets a warning and no outcome.
        let bar = terminal::progress_bar(Some(files.paths().len() as u64), "files");
        let gathered = files.read(&common.reader, |file| {
            bar.inc(1);
            self.replay_file(file, supplied.as_ref(), common).map_err(FileRefusal::Unreadable)
        });
        drop(bar);
        let mut replayed = Vec::new();
        for (file, result) in gathered.items {
            replayed.push(match result {
                Ok(entry) => entry,
                Err(error) => ReplayedFile::error(&file, ReplayedFileOutcome::Damaged, error),
            });
        }

        let mut results = file_results(&replayed, supplied.as_ref());
        // An empty archive passes. But a folder with automata and no cases must not, since the user
        // has named the wrong folder. With `needs_an_entry`, a replay of no file is undecided.
        results.needs_an_entry = !gathered.passed_over.is_empty();

        let open = results.open_items();
        let mut contents = results.contents();
        contents.add_passed_over(&gathered.passed_over);
        contents.add_errors_among(&open);
        if replayed.is_empty() {
            let note = "there is no counterexample to replay";
            contents.messages.push(Message::Note(note.to_owned()));
        }

        terminal::print_messages(&contents.messages);
        if common.json {
            terminal::print_json_results(|| &replayed, &open)?;
        } else {
            terminal::print_lines(replayed.iter().map(ReplayedFile::to_text))?;
        }
        save_file_results(
            &contents,
            &results,
            &self.outside,
            self.html.as_deref(),
            self.junit.as_deref(),
        )
    }

    /// Reads and replays one `file`. `supplied` is the construction of `--command`, which is a
    /// user's program, or of `--against`, which is a ready-made result in a file.
    ///
    /// # Errors
    /// If `file` cannot be read as a stored case.
    fn replay_file(
        &self,
        file: &Path,
        supplied: Option<&SuppliedConstruction>,
        common: &CommonOptions,
    ) -> ReadResult<ReplayedFile> {
        if has_extension(file, "input") {
            return Ok(replay_raw_bytes(file, &common.reader.read_bytes(file)?));
        }
        let stored = Counterexample::read(file, &common.reader)?;
        let subject = match subject_of(&stored, supplied) {
            Ok(subject) => subject,
            Err(error) => {
                let obstacle = Obstacle::NoConstruction { why: error.to_string() };
                return Ok(ReplayedFile::skipped(file, obstacle));
            }
        };

        // The outer error says that the subject cannot be run on this input. The inner one is the
        // obstacle that kept the check from reaching its end.
        let decision = match stored.replay_decision_on(&subject) {
            Ok(decision) => decision,
            Err(build_error) => {
                let error = FormatError::new(build_error).in_file(file);
                return Ok(ReplayedFile::error(file, ReplayedFileOutcome::NotRun, error));
            }
        };
        let failure_if_any = match decision {
            Ok(failure_if_any) => failure_if_any,
            Err(obstacle) => return Ok(ReplayedFile::skipped(file, obstacle)),
        };
        let replay = stored.compare_with_expected(&subject, failure_if_any);
        Ok(self.entry_for(file, stored, &subject, replay, common))
    }

    /// The entry for the case `stored` in `file`, which ran to the end on `subject` with the result
    /// `replay`.
    fn entry_for(
        &self,
        file: &Path,
        stored: Counterexample,
        subject: &AnySubject,
        replay: Replay,
        common: &CommonOptions,
    ) -> ReplayedFile {
        let (outcome, verdict, failure) = match replay {
            Replay::Passes => (ReplayedFileOutcome::Passes, FileVerdict::Holds, None),
            Replay::StillRefutes(failure) => {
                let verdict = if self.strict { FileVerdict::Fails } else { FileVerdict::Holds };
                (ReplayedFileOutcome::StillRefutes, verdict, Some(failure))
            }
            Replay::Fails(failure) => {
                (ReplayedFileOutcome::Fails, FileVerdict::Fails, Some(failure))
            }
            Replay::NoLongerRefutes => {
                (ReplayedFileOutcome::NoLongerRefutes, FileVerdict::Fails, None)
            }
            Replay::Skipped(_) => unreachable!("the case was decided"),
        };
        let counts_as_a_failure = verdict == FileVerdict::Fails;
        let mut entry = ReplayedFile::new(file, outcome, verdict);

        // A failure is explained only if some output will show it.
        if let Some(failure) = failure
            && (counts_as_a_failure || self.html.is_some())
        {
            let mut current = stored.with_current_failure(subject, failure);
            current.set_repeat_command(self.outside.repeat_command(&current, common));
            entry.counterexample_for_page = Some(current);
        }
        if counts_as_a_failure {
            entry.counterexample = entry.counterexample_for_page.clone();
        }
        entry
    }
}

/// Replays an `.input` file, by giving its `bytes` to the readers.
fn replay_raw_bytes(file: &Path, bytes: &[u8]) -> ReplayedFile {
    match fuzz::reader_failure(bytes) {
        Some(panic) => ReplayedFile {
            reason: Some(panic.observed),
            ..ReplayedFile::new(file, ReplayedFileOutcome::Fails, FileVerdict::Fails)
        },
        None => ReplayedFile::new(file, ReplayedFileOutcome::Passes, FileVerdict::Holds),
    }
}

/// Puts the `replayed` files in the form from which the web page, the JUnit report and the exit
/// status are made.
fn file_results<'a>(
    replayed: &[ReplayedFile],
    supplied: Option<&'a SuppliedConstruction>,
) -> FileResults<'a> {
    let headline = format!("Replayed {}.", format_count(replayed.len() as u64, "case"));
    let mut results = FileResults::new(&headline);
    for entry in replayed {
        let counterexample = entry.counterexample_for_page.clone();
        // With the subject, the page can step through the failing run.
        let subject = counterexample.as_ref().and_then(|case| subject_of(case, supplied).ok());
        results.entries.push(FileResultsEntry {
            remark: entry.reason.clone(),
            counterexample,
            subject,
            ..FileResultsEntry::new(&entry.file, entry.outcome.in_words(), entry.verdict.clone())
        });
    }
    results
}

impl ReplayedFileOutcome {
    /// The outcome as the text and the reports show it. Capitals mark those that need attention.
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

impl ReplayedFile {
    /// An entry with no reason and no counterexample.
    fn new(file: &Path, outcome: ReplayedFileOutcome, verdict: FileVerdict) -> Self {
        ReplayedFile {
            file: path_for_messages(file),
            outcome,
            reason: None,
            counterexample: None,
            counterexample_for_page: None,
            verdict,
        }
    }

    /// The entry of a case that `obstacle` leaves undecided, which makes for exit status 3.
    fn skipped(file: &Path, obstacle: Obstacle) -> Self {
        let reason = Some(obstacle.to_string());
        let item = WorkItem::StoredCase(path_for_messages(file));
        let verdict = FileVerdict::Open(OpenWork::Undecided { item, why: obstacle });
        ReplayedFile { reason, ..ReplayedFile::new(file, ReplayedFileOutcome::Skipped, verdict) }
    }

    /// The entry of a file that is damaged or was not run, which makes for exit status 2.
    fn error(file: &Path, outcome: ReplayedFileOutcome, error: FormatError) -> Self {
        let reason = Some(error.to_string());
        let verdict = FileVerdict::Open(OpenWork::Unreadable(error));
        ReplayedFile { reason, ..ReplayedFile::new(file, outcome, verdict) }
    }

    /// The entry as text: a line with the outcome, the file and any reason, and then any
    /// counterexample. The reason for an error is left out, since that goes to standard error.
    fn to_text(&self) -> String {
        let outcome = self.outcome.in_words();
        let mut text = format!("{outcome:<OUTCOME_WIDTH$} {}", escape_invisible(&self.file));
        let is_an_error = matches!(&self.verdict, FileVerdict::Open(open) if open.is_an_error());
        if let Some(reason) = &self.reason
            && !is_an_error
        {
            text += &format!(": {}", escape_invisible(reason));
        }
        if let Some(counterexample) = &self.counterexample {
            text += &format!("\n{counterexample}");
        }
        text
    }
}
