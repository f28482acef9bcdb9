//! `hennie replay`

use std::path::{Path, PathBuf};

use clap::Args;
use itertools::Itertools;
use serde::Serialize;

use super::options::Common;
use super::outside::{Outside, Supplied, subject_of};
use super::{Read, Result, outputs, terminal};
use crate::check::{Failure, Verdict};
use crate::format::text::{counted, visible};
use crate::format::{FormatError, file_name};
use crate::fuzz;
use crate::report::{Docket, DocketEntry};
use crate::search::{Campaign, Counterexample, ExitStatus, Replay as Replayed, Standing};

#[derive(Args)]
pub(super) struct Replay {
    /// Counterexamples, or folders of them; - is standard input [default: regressions and counterexamples, where they exist]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Count a refuted construction's failure as a counterexample too, and explain it. End in status 3 if a case is skipped
    #[arg(long)]
    strict: bool,
    /// Also write the outcomes as one web page, with each failing run to step through
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Also write the outcomes as JUnit XML, for a build server
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    outside: Outside,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Outcome {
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
struct Entry {
    file: String,
    outcome: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Counterexample>,
    /// The counterexample for the page, which also shows the failures that are expected.
    #[serde(skip)]
    exhibit: Option<Counterexample>,
}

impl Replay {
    pub fn run(mut self, common: &Common) -> Result<ExitStatus> {
        if self.paths.is_empty() {
            let usual = ["regressions", "counterexamples"].map(PathBuf::from);
            self.paths.extend(usual.into_iter().filter(|folder| folder.exists()));
        }
        let files: Vec<_> =
            self.paths.iter().map(|path| files_in(path)).flatten_ok().try_collect()?;
        outputs::prepare(
            self.html.iter().chain(&self.junit),
            files.iter().chain(&self.outside.against),
            &[],
            common.json,
        )?;
        let outside = self.outside.construction(common)?;
        let replay = |file: &PathBuf| {
            let damaged =
                |why: FormatError| entry(file, Outcome::Damaged).because(why.in_file(file));
            self.replay(file, outside.as_ref(), common).unwrap_or_else(damaged)
        };
        let entries: Vec<_> = terminal::progress(Some(files.len() as u64), "files")
            .wrap_iter(files.iter())
            .map(replay)
            .collect();
        for entry in entries.iter().filter(|entry| entry.outcome.is_an_error()) {
            terminal::error(entry.reason.as_deref().unwrap_or_default());
        }
        if entries.is_empty() {
            terminal::note("there is no counterexample to replay");
        }
        if common.json {
            terminal::results(|| &entries, &[])?;
        } else {
            terminal::lines(entries.iter().map(Entry::describe))?;
        }
        outputs::save_docket(docket(&entries, outside.as_ref()), &self.html, &self.junit)?;
        let standing = |entry: &Entry| match entry.outcome {
            Outcome::StillRefutes if self.strict => Standing::Fails,
            outcome => Standing::of(outcome.in_words().1, self.strict),
        };
        Ok(ExitStatus::of_standings(entries.iter().map(standing)))
    }

    fn replay(&self, file: &Path, outside: Option<&Supplied>, common: &Common) -> Read<Entry> {
        if has_extension(file, "input") {
            let bytes = common.reader.bytes(file)?;
            let panic = fuzz::reader_failure(&bytes);
            let fails = |panic: Failure| entry(file, Outcome::Fails).because(panic.observed);
            return Ok(panic.map_or(entry(file, Outcome::Passes), fails));
        }
        let stored = Counterexample::read(file, &common.reader)?;
        let subject = match subject_of(&stored, outside) {
            Ok(subject) => subject,
            Err(why) => return Ok(entry(file, Outcome::Skipped).because(why)),
        };
        let replayed = match stored.replay_as(&subject) {
            Ok(replayed) => replayed,
            Err(why) => {
                return Ok(
                    entry(file, Outcome::NotRun).because(FormatError::new(why).in_file(file))
                );
            }
        };
        let (outcome, failure) = match replayed {
            Replayed::Passes => (Outcome::Passes, None),
            Replayed::StillRefutes(failure) => (Outcome::StillRefutes, Some(failure)),
            Replayed::Fails(failure) => (Outcome::Fails, Some(failure)),
            Replayed::NoLongerRefutes => (Outcome::NoLongerRefutes, None),
            Replayed::Skipped(reason) => return Ok(entry(file, Outcome::Skipped).because(reason)),
        };
        let is_explained = self.strict || outcome == Outcome::Fails;
        let failure = failure.filter(|_| is_explained || self.html.is_some());
        let exhibit = failure.map(|failure| stored.restated(&subject, failure));
        Ok(Entry {
            counterexample: exhibit.clone().filter(|_| is_explained),
            exhibit,
            ..entry(file, outcome)
        })
    }
}

fn entry(file: &Path, outcome: Outcome) -> Entry {
    Entry { file: file_name(file), outcome, reason: None, counterexample: None, exhibit: None }
}

impl Outcome {
    fn is_an_error(self) -> bool {
        self.in_words().1.is_none()
    }

    fn in_words(self) -> (&'static str, Option<Verdict>) {
        match self {
            Outcome::Passes => ("passes", Some(Verdict::Holds)),
            Outcome::StillRefutes => ("still refutes", Some(Verdict::Holds)),
            Outcome::Fails => ("FAILS", Some(Verdict::Fails)),
            Outcome::NoLongerRefutes => ("NO LONGER REFUTES", Some(Verdict::Fails)),
            Outcome::Skipped => ("skipped", Some(Verdict::Undecided)),
            Outcome::NotRun => ("NOT RUN", None),
            Outcome::Damaged => ("DAMAGED", None),
        }
    }
}

fn docket<'a>(entries: &[Entry], outside: Option<&'a Supplied>) -> Docket<'a> {
    let mut docket = Docket::new(&format!("Replayed {}.", counted(entries.len() as u64, "case")));
    for entry in entries {
        let (outcome, verdict) = entry.outcome.in_words();
        let mut row = DocketEntry::new(&entry.file, outcome, verdict);
        (row.remark, row.counterexample) = (entry.reason.clone(), entry.exhibit.clone());
        row.subject = entry.exhibit.as_ref().and_then(|case| subject_of(case, outside).ok());
        docket.entries.push(row);
    }
    docket
}

impl Entry {
    fn because(self, reason: impl ToString) -> Self {
        Entry { reason: Some(reason.to_string()), ..self }
    }

    fn describe(&self) -> String {
        let (outcome, _) = self.outcome.in_words();
        let reason = self
            .reason
            .iter()
            .filter(|_| !self.outcome.is_an_error())
            .map(|reason| format!(": {}", visible(reason)));
        let explanation =
            self.counterexample.iter().map(|counterexample| format!("\n{counterexample}"));
        format!("{outcome:<17} {}{}", visible(&self.file), reason.chain(explanation).join(""))
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// A file itself, or the cases in a folder. For a campaign's folder, those in its archive.
fn files_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let campaign = Campaign::new(path);
    if campaign.exists() {
        let archive = campaign.archive();
        return if archive.is_dir() { files_in(&archive) } else { Ok(Vec::new()) };
    }
    let listed = path.read_dir().and_then(|entries| {
        entries.map_ok(|entry| entry.path()).collect::<std::io::Result<Vec<_>>>()
    });
    let listed = listed
        .map_err(|error| FormatError::new(format!("cannot read it: {error}")).in_file(path))?;
    Ok(listed
        .into_iter()
        .filter(|file| has_extension(file, "json") || has_extension(file, "input"))
        .sorted()
        .collect())
}
