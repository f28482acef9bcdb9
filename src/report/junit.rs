//! JUnit XML: one test for each construction.

use askama::Template;

use super::{Report, Verdict};

#[derive(Template)]
#[template(path = "junit.xml")]
struct Suite<'a> {
    report: &'a Report,
}

impl Suite<'_> {
    fn count(&self, verdict: &str) -> usize {
        self.report
            .constructions
            .iter()
            .filter(|findings| Verdict::of(findings).name() == verdict)
            .count()
    }
}

pub(crate) fn render(report: &Report) -> askama::Result<String> {
    Suite { report }.render()
}
