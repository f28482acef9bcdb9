//! The report as one page that needs no network.

use askama::Template;

use super::diagram::diagram;
use super::drawing::Drawing;
use super::grid::Grid;
use super::plot::Plot;
use super::summary;
use crate::check::guarded;
use crate::counterexample::Counterexample;
use crate::document::Case;
use crate::registry;
use crate::search::{Findings, Report, Suspect};

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    reasons: Vec<String>,
    verdicts: Grid,
    evidence: Grid,
    reach: Grid,
    tested: Grid,
    plots: Vec<Plot<'a>>,
    exhibits: Vec<Exhibit<'a>>,
    suspects: Vec<&'a Suspect>,
}

struct Exhibit<'a> {
    counterexample: &'a Counterexample,
    drawing: Option<Drawing>,
    /// Rendered SVG. An outside construction's machine is not stored, so it has none.
    diagram: Option<String>,
}

impl Report {
    /// The page that `--html` writes.
    pub fn to_html(&self) -> String {
        let exhibit = |counterexample| Exhibit {
            counterexample,
            drawing: Drawing::of(&counterexample.case().input),
            diagram: run_of(counterexample),
        };
        let page = Page {
            report: self,
            reasons: self.findings().iter().flat_map(summary::reasons).collect(),
            verdicts: summary::verdicts(self),
            evidence: summary::evidence(self),
            reach: summary::reach(self),
            tested: summary::tested(self),
            plots: self.findings().iter().filter_map(Plot::of).collect(),
            exhibits: self.counterexamples().map(exhibit).collect(),
            suspects: self.findings().iter().filter_map(Findings::suspect).collect(),
        };
        page.to_string()
    }
}

fn run_of(counterexample: &Counterexample) -> Option<String> {
    let (name, Case { input, word }) = (counterexample.construction(), counterexample.case());
    let subject = registry::built_in(name)?;
    let draw =
        || Some(diagram(name, &subject.build(input).ok()?, word, input.alphabet(), 1_000_000));
    guarded(draw).ok()?
}
