//! JUnit XML, as Ant's schema has it. What is undecided counts as a skipped test.
//!
//! Each reason stands twice, since Jenkins reads an element's `message` and GitLab its text.

use std::time::{Duration, SystemTime};

use askama::Template;
use itertools::Itertools;

use super::text::evidence_lines;
use super::{Docket, DocketEntry, summary};
use crate::check::Verdict;
use crate::format::text::{counted, visible};
use crate::search::{Counterexample, Findings, Report};

#[derive(Template)]
#[template(path = "junit.xml")]
struct Suite<'a> {
    started: SystemTime,
    seeds: &'a [u64],
    tests: Vec<Test<'a>>,
    output: String,
    warnings: Vec<String>,
}

struct Test<'a> {
    name: &'a str,
    time: Duration,
    /// `None` is an error.
    verdict: Option<Verdict>,
    /// Why it is no pass.
    why: String,
    counterexamples: &'a [Counterexample],
}

impl Test<'_> {
    /// The verdict decides whether it failed. A case that is expected to fail is no failure.
    fn counterexample(&self) -> Option<&Counterexample> {
        self.counterexamples.first().filter(|_| self.verdict == Some(Verdict::Fails))
    }
}

impl Suite<'_> {
    fn count(&self, verdict: Option<Verdict>) -> usize {
        self.tests.iter().filter(|test| test.verdict == verdict).count()
    }

    /// In UTC. The schema allows no zone.
    fn timestamp(&self) -> String {
        humantime::format_rfc3339_seconds(self.started).to_string().replace('Z', "")
    }

    fn seconds(&self, tests: &[Test]) -> String {
        format!("{:.3}", tests.iter().fold(0.0, |sum, test| sum + test.time.as_secs_f64()))
    }
}

/// The counts and the verdict with its caveats, then the evidence.
fn account(findings: &Findings) -> String {
    let (name, steps) = (visible(findings.name()), counted(findings.steps(), "step"));
    let mut lines = vec![format!("{name}: {}, {steps}", summary::counts(findings))];
    lines.push(summary::verdict_with_caveats(findings));
    lines.extend(evidence_lines(findings.evidence()));
    lines.extend(findings.suspect().map(ToString::to_string));
    lines.join("\n")
}

impl Report {
    /// The XML that `--junit` writes, with one test for each construction.
    pub fn to_junit(&self) -> String {
        let test = |findings| Test {
            name: Findings::name(findings),
            time: findings.time,
            verdict: Some(findings.verdict()),
            why: summary::reasons(findings).join(". "),
            counterexamples: findings.counterexamples(),
        };
        let output =
            [self.headline()].into_iter().chain(self.findings().iter().map(account)).join("\n\n");
        let tests = self.findings().iter().map(test).collect();
        Suite {
            started: self.started,
            seeds: self.seeds(),
            tests,
            output,
            warnings: self.warnings(),
        }
        .to_string()
    }
}

impl Docket<'_> {
    /// The XML that `--junit` writes, with one test for each file. One that is unreadable is an error.
    pub fn to_junit(&self) -> String {
        fn test<'a>(entry: &'a DocketEntry) -> Test<'a> {
            Test {
                name: &entry.file,
                time: Duration::ZERO,
                verdict: entry.verdict,
                why: entry.remark.clone().unwrap_or_else(|| entry.outcome.clone()),
                counterexamples: entry.counterexample.as_slice(),
            }
        }
        let (tests, output) =
            (self.entries.iter().map(test).collect(), visible(&self.headline).into_owned());
        Suite { started: SystemTime::now(), seeds: &[], tests, output, warnings: Vec::new() }
            .to_string()
    }
}

#[cfg(test)]
mod tests {
    use crate::check::Verdict;
    use crate::report::{Docket, DocketEntry};

    #[test]
    fn a_failed_file_is_a_failure_even_with_no_counterexample() {
        let mut docket = Docket::new("One fails.");
        docket.entries.push(DocketEntry::new("mine.jff", "refuted", Some(Verdict::Fails)));
        let failure = r#"<failure type="fails" message="refuted">refuted</failure>"#;
        assert!(docket.to_junit().contains(failure));
    }
}
