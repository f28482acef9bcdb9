//! Writes a [`Report`] or a [`FileResults`] as JUnit XML, for a build server to show. The first has
//! a search's verdict on each subject. The second has a verdict on each file, from `prove` or
//! `replay`.
//!
//! The XML follows Ant's schema, and is rendered from `templates/junit.xml`. Each subject or file
//! is one test, which passes if it holds, has a failure if it fails, and is skipped if it is
//! undecided.
//!
//! A build server does not count a skipped test as a problem, but unfinished work must never pass.
//! So each piece of [`OpenWork`], which the user asked for and did not get, adds a further test
//! with an error. The XML therefore has a failure or an error if and only if the command's exit
//! status is not 0.
//!
//! Every program of `--command` is called `command`, and a build server takes tests of one name for
//! the same test. So in a report on such a program, the name of each test ends with that program.

use std::time::{Duration, SystemTime};

use askama::Template;
use itertools::Itertools;

use super::contents::Block;
use super::file_results::{FileResults, FileResultsEntry, FileVerdict};
use super::summary::property::evidence_facts;
use super::summary::subject::{counts_phrase, undecided_reasons, verdict_label};
use crate::check::Verdict;
use crate::counterexample::Counterexample;
use crate::format::text::{escape_invisible, format_count};
use crate::search::{Findings, OpenWork, Report};

impl Report {
    /// The XML that `--junit` writes. It has one test for each construction, and one with an error
    /// for each piece of work that is [unfinished](Report::is_unfinished).
    pub fn to_junit(&self) -> String {
        let mut tests = self.findings().iter().map(JunitTestCase::of_findings).collect_vec();
        tests.extend(self.open_items().iter().map(JunitTestCase::of_open_item));

        let mut paragraphs = vec![self.headline()];
        paragraphs.extend(self.findings().iter().map(subject_paragraph));

        let suite = JunitSuite {
            started: self.started,
            seeds: self.seeds(),
            commands: &self.commands,
            tests,
            output: paragraphs.join("\n\n"),
            warnings: self.warnings(),
        };
        suite.to_string()
    }
}

impl FileResults<'_> {
    /// The XML that `--junit` writes. It has one test for each file, and one with an error for each
    /// piece of work that is unfinished. `command_under_test` is the program of `--command` with
    /// the options that say what it was sent, if there is one.
    pub fn to_junit(&self, command_under_test: Option<String>) -> String {
        let mut tests = self.entries.iter().map(JunitTestCase::of_file).collect_vec();
        for open in self.open_items() {
            // An item that is an error, such as an unreadable file, needs no further test, since
            // `of_file` has given that file's own test an error already.
            if !open.is_an_error() {
                tests.push(JunitTestCase::of_open_item(&open));
            }
        }

        let suite = JunitSuite {
            started: SystemTime::now(),
            seeds: &[],
            commands: command_under_test.as_slice(),
            tests,
            output: escape_invisible(&self.headline).into_owned(),
            warnings: Vec::new(),
        };
        suite.to_string()
    }
}

/// What `<system-out>` says about one subject: its counts, its verdict with any caveats,
/// the evidence for each property, and any case that may never halt.
fn subject_paragraph(findings: &Findings) -> String {
    let name = escape_invisible(findings.name());
    let steps = format_count(findings.steps(), "step");
    let mut lines = vec![format!("{name}: {}, {steps}", counts_phrase(findings))];
    lines.push(verdict_label(findings));
    for caveat in findings.caveats() {
        lines.push(format!("not covered: {}", escape_invisible(&caveat.to_string())));
    }
    lines.extend(Block::Facts(evidence_facts(findings.evidence())).lines());
    if let Some(possible_hang) = findings.possible_hang() {
        lines.push(possible_hang.to_string());
    }
    lines.join("\n")
}

/// The whole XML document, which has a single `<testsuite>`. It displays as that XML.
#[derive(Template)]
#[template(path = "junit.xml")]
struct JunitSuite<'a> {
    started: SystemTime,
    /// The seeds of the searches, each of which is written as a `<property>`.
    seeds: &'a [u64],
    /// The programs of `--command` that were under test, if any.
    commands: &'a [String],
    tests: Vec<JunitTestCase>,
    /// The text of `<system-out>`.
    output: String,
    /// The lines of `<system-err>`.
    warnings: Vec<String>,
}

// The template calls these methods for the attributes of `<testsuite>` and `<testcase>`.
impl JunitSuite<'_> {
    /// The name of `test`, and then the programs under test in square brackets, if there are any.
    fn full_name(&self, test: &JunitTestCase) -> String {
        if self.commands.is_empty() {
            return test.name.clone();
        }
        format!("{} [{}]", test.name, self.commands.join("; "))
    }

    /// How many tests have a problem that is written as `element`.
    fn count(&self, element: ProblemElement) -> usize {
        let problems = self.tests.iter().filter_map(|test| test.problem.as_ref());
        problems.filter(|problem| problem.element == element).count()
    }

    /// When the suite started, in UTC. The final "Z" is dropped, since the schema allows no zone.
    fn timestamp(&self) -> String {
        humantime::format_rfc3339_seconds(self.started).to_string().replace('Z', "")
    }

    /// The time that all the tests took together, in seconds.
    fn total_seconds(&self) -> f64 {
        // `sum` would give -0.0 if there are no tests, which is written with its sign.
        self.tests.iter().fold(0.0, |total, test| total + test.time.as_secs_f64())
    }
}

/// One `<testcase>`.
struct JunitTestCase {
    name: String,
    /// The time spent on the test. It is known only for a subject, and is zero for other tests.
    time: Duration,
    /// Why the test did not pass, or `None` if it did.
    problem: Option<JunitProblem>,
}

impl JunitTestCase {
    /// The test for one subject of a search. A failure is described by its counterexamples. If
    /// there are none, it is described by the reasons why some properties are undecided.
    fn of_findings(findings: &Findings) -> Self {
        let reason = undecided_reasons(findings).join(". ");
        let problem = match findings.verdict() {
            Verdict::Holds => None,
            Verdict::Undecided => Some(JunitProblem::skipped(&reason)),
            Verdict::Fails => Some(JunitProblem::failure(findings.counterexamples(), &reason)),
        };
        JunitTestCase { name: findings.name().to_owned(), time: findings.time, problem }
    }

    /// The test for one file. Its reason is the entry's sentence about the file, or else the bare
    /// verdict, such as "refuted".
    fn of_file(entry: &FileResultsEntry) -> Self {
        let reason = entry.remark.as_ref().unwrap_or(&entry.verdict_word);
        let problem = match &entry.verdict {
            FileVerdict::Holds => None,
            FileVerdict::Fails => {
                Some(JunitProblem::failure(entry.counterexample.as_slice(), reason))
            }
            FileVerdict::Open(open) if open.is_an_error() => Some(JunitProblem::error(open)),
            FileVerdict::Open(_) => Some(JunitProblem::skipped(reason)),
        };
        JunitTestCase { name: entry.file.clone(), time: Duration::ZERO, problem }
    }

    /// The further test, with an error, that keeps unfinished work from passing. For an unreadable
    /// file, the test has the file's name. Any other test is named after why the work is open, and
    /// what was to be checked if that is known, as in "undecided: 2nfa-dhm".
    fn of_open_item(open: &OpenWork) -> Self {
        let cause = open.cause_keyword();
        let name = if let OpenWork::Unreadable(error) = open {
            error.file().unwrap_or(cause).to_owned()
        } else if let Some(item) = open.item() {
            format!("{cause}: {item}")
        } else {
            cause.to_owned()
        };
        JunitTestCase { name, time: Duration::ZERO, problem: Some(JunitProblem::error(open)) }
    }
}

/// The element inside a `<testcase>` that says why the test did not pass.
///
/// The reason is written both as `message` and as `text`, since Jenkins reads the former and GitLab
/// the latter.
struct JunitProblem {
    element: ProblemElement,
    /// The attribute `type`. It is `None` on `<skipped>`, where the schema does not allow it.
    kind: Option<String>,
    /// The attribute `message`.
    message: String,
    /// The text inside the element.
    text: String,
}

impl JunitProblem {
    /// A problem that has `reason` as both its message and its text.
    fn new(element: ProblemElement, kind: Option<&str>, reason: &str) -> Self {
        let reason = escape_invisible(reason).into_owned();
        JunitProblem {
            element,
            kind: kind.map(str::to_owned),
            message: reason.clone(),
            text: reason,
        }
    }

    /// A failure whose message describes the first of `counterexamples`, and whose text explains
    /// them all. `fallback_reason` is used only if there are none.
    fn failure(counterexamples: &[Counterexample], fallback_reason: &str) -> Self {
        let Some(first) = counterexamples.first() else {
            return JunitProblem::new(ProblemElement::Failure, Some("fails"), fallback_reason);
        };
        let property = first.property().to_string();
        let message = first.failure().to_string();
        JunitProblem {
            text: counterexamples.iter().join(""),
            ..JunitProblem::new(ProblemElement::Failure, Some(&property), &message)
        }
    }

    fn error(open: &OpenWork) -> Self {
        JunitProblem::new(ProblemElement::Error, Some(open.cause_keyword()), &open.to_string())
    }

    fn skipped(reason: &str) -> Self {
        JunitProblem::new(ProblemElement::Skipped, None, reason)
    }
}

/// The three elements with which JUnit says that a test did not pass.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ProblemElement {
    Failure,
    Error,
    Skipped,
}

impl ProblemElement {
    /// The element's name in the XML.
    fn tag(self) -> &'static str {
        match self {
            ProblemElement::Failure => "failure",
            ProblemElement::Error => "error",
            ProblemElement::Skipped => "skipped",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{FileResults, FileResultsEntry, FileVerdict};

    #[test]
    fn a_failed_file_is_a_failure_even_with_no_counterexample() {
        let mut results = FileResults::new("One fails.");
        results.entries.push(FileResultsEntry::new("mine.jff", "refuted", FileVerdict::Fails));
        let failure = r#"<failure type="fails" message="refuted">refuted</failure>"#;
        let command_under_test = None;
        assert!(results.to_junit(command_under_test).contains(failure));
    }
}
