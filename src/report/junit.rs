//! JUnit XML: one test for each construction. One that is undecided counts as skipped.

use askama::Template;

use super::summary;
use super::text::evidence_lines;
use crate::check::Verdict;
use crate::search::{Findings, Report};

#[derive(Template)]
#[template(path = "junit.xml")]
struct Suite<'a> {
    report: &'a Report,
}

impl Suite<'_> {
    fn count(&self, verdict: Verdict) -> usize {
        self.report.findings().iter().filter(|findings| findings.verdict() == verdict).count()
    }

    /// In UTC. The schema allows no zone.
    fn timestamp(&self) -> String {
        humantime::format_rfc3339_seconds(self.report.started).to_string().replace('Z', "")
    }

    fn seconds(&self, findings: &[Findings]) -> String {
        format!("{:.3}", findings.iter().fold(0.0, |sum, own| sum + own.time.as_secs_f64()))
    }

    fn why_undecided(&self, findings: &Findings) -> String {
        summary::reasons(findings).join(". ")
    }

    /// The verdict with its caveats, then the evidence.
    fn account(&self, findings: &Findings) -> String {
        let mut lines = vec![summary::verdict_with_caveats(findings)];
        lines.extend(evidence_lines(findings.evidence()));
        lines.extend(findings.suspect().map(ToString::to_string));
        lines.join("\n")
    }
}

impl Report {
    /// The XML that `--junit` writes.
    pub fn to_junit(&self) -> String {
        Suite { report: self }.to_string()
    }
}
