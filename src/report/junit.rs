//! JUnit XML, as Ant's schema has it.
//!
//! Each construction or file is a test, which is skipped if it is undecided. A build server shows a
//! skipped test as no problem, so each piece of work that is [`Open`] adds a test with an error. The
//! report therefore has a failure or an error if and only if the exit status is not 0.
//!
//! Each reason stands twice, since Jenkins reads an element's `message` and GitLab its text.

use std::time::{Duration, SystemTime};

use askama::Template;
use itertools::Itertools;

use super::text::evidence_lines;
use super::{FileResults, FileResultsEntry, FileVerdict, summary};
use crate::check::Verdict;
use crate::counterexample::Counterexample;
use crate::format::text::{escape_invisible, format_count};
use crate::search::{Findings, OpenWork, Report};

#[derive(Template)]
#[template(path = "junit.xml")]
struct Suite<'a> {
    started: SystemTime,
    seeds: &'a [u64],
    tests: Vec<JunitTestCase>,
    output: String,
    warnings: Vec<String>,
}

struct JunitTestCase {
    name: String,
    time: Duration,
    /// `None` if the test passed.
    problem: Option<Problem>,
}

/// The element within a test that did not pass.
struct Problem {
    /// It is `failure`, `error` or `skipped`.
    element: &'static str,
    /// The attribute `type`, which the schema does not allow on `skipped`.
    kind: Option<String>,
    message: String,
    text: String,
}

impl Problem {
    fn new(element: &'static str, kind: Option<&str>, why: &str) -> Self {
        let why = escape_invisible(why).into_owned();
        Problem { element, kind: kind.map(str::to_owned), message: why.clone(), text: why }
    }

    /// It says `why` only if there are no `counterexamples` to show.
    fn failure(counterexamples: &[Counterexample], why: &str) -> Self {
        let Some(first) = counterexamples.first() else {
            return Problem::new("failure", Some("fails"), why);
        };
        let kind = first.property().to_string();
        Problem {
            text: counterexamples.iter().join(""),
            ..Problem::new("failure", Some(&kind), &first.failure().to_string())
        }
    }

    fn error(open: &OpenWork) -> Self {
        Problem::new("error", Some(open.cause_keyword()), &open.to_string())
    }
}

impl JunitTestCase {
    fn of_findings(findings: &Findings) -> Self {
        let why = summary::reasons(findings).join(". ");
        let problem = match findings.verdict() {
            Verdict::Holds => None,
            Verdict::Undecided => Some(Problem::new("skipped", None, &why)),
            Verdict::Fails => Some(Problem::failure(findings.counterexamples(), &why)),
        };
        JunitTestCase { name: findings.name().to_owned(), time: findings.time, problem }
    }

    fn of_file(entry: &FileResultsEntry) -> Self {
        let why = entry.remark.as_ref().unwrap_or(&entry.outcome);
        let problem = match &entry.result {
            FileVerdict::Holds => None,
            FileVerdict::Fails => Some(Problem::failure(entry.counterexample.as_slice(), why)),
            FileVerdict::Open(open) if open.is_an_error() => Some(Problem::error(open)),
            FileVerdict::Open(_) => Some(Problem::new("skipped", None, why)),
        };
        JunitTestCase { name: entry.file.clone(), time: Duration::ZERO, problem }
    }

    fn of_open_item(open: &OpenWork) -> Self {
        let name = match (open, open.item()) {
            (OpenWork::Unreadable(error), _) => {
                error.file().unwrap_or(open.cause_keyword()).to_owned()
            }
            (_, Some(item)) => format!("{}: {item}", open.cause_keyword()),
            (_, None) => open.cause_keyword().to_owned(),
        };
        JunitTestCase { name, time: Duration::ZERO, problem: Some(Problem::error(open)) }
    }
}

impl Suite<'_> {
    /// How many tests have this `element`.
    fn count(&self, element: &str) -> usize {
        let problems = self.tests.iter().filter_map(|test| test.problem.as_ref());
        problems.filter(|problem| problem.element == element).count()
    }

    /// In UTC. The schema allows no zone.
    fn timestamp(&self) -> String {
        humantime::format_rfc3339_seconds(self.started).to_string().replace('Z', "")
    }

    fn seconds(&self, tests: &[JunitTestCase]) -> String {
        format!("{:.3}", tests.iter().fold(0.0, |sum, test| sum + test.time.as_secs_f64()))
    }
}

/// The counts and the verdict with its caveats, then the evidence.
fn account(findings: &Findings) -> String {
    let (name, steps) = (escape_invisible(findings.name()), format_count(findings.steps(), "step"));
    let mut lines = vec![format!("{name}: {}, {steps}", summary::counts(findings))];
    lines.push(summary::verdict_with_caveats(findings));
    lines.extend(evidence_lines(findings.evidence()));
    lines.extend(findings.possible_hang().map(ToString::to_string));
    lines.join("\n")
}

impl Report {
    /// The XML that `--junit` writes. It has one test for each construction, and one with an error for
    /// each piece of work that is [unfinished](Report::is_unfinished).
    pub fn to_junit(&self) -> String {
        let mut tests = self.findings().iter().map(JunitTestCase::of_findings).collect_vec();
        tests.extend(self.open_items().iter().map(JunitTestCase::of_open_item));
        let output =
            [self.headline()].into_iter().chain(self.findings().iter().map(account)).join("\n\n");
        let warnings = self.warnings();
        Suite { started: self.started, seeds: self.seeds(), tests, output, warnings }.to_string()
    }
}

impl FileResults<'_> {
    /// The XML that `--junit` writes. It has one test for each file, and one with an error for each
    /// piece of work that is unfinished.
    pub fn to_junit(&self) -> String {
        let mut tests = self.entries.iter().map(JunitTestCase::of_file).collect_vec();
        // The test of an unreadable file is an error already.
        let unfinished = self.open_items().into_iter().filter(|open| !open.is_an_error());
        tests.extend(unfinished.map(|open| JunitTestCase::of_open_item(&open)));
        let output = escape_invisible(&self.headline).into_owned();
        Suite { started: SystemTime::now(), seeds: &[], tests, output, warnings: Vec::new() }
            .to_string()
    }
}

#[cfg(test)]
mod tests {
    use crate::report::{FileResults, FileResultsEntry, FileVerdict};

    #[test]
    fn a_failed_file_is_a_failure_even_with_no_counterexample() {
        let mut docket = FileResults::new("One fails.");
        docket.entries.push(FileResultsEntry::new("mine.jff", "refuted", FileVerdict::Fails));
        let failure = r#"<failure type="fails" message="refuted">refuted</failure>"#;
        assert!(docket.to_junit().contains(failure));
    }
}
