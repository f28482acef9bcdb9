//! The report as a page: the answer, the counterexamples, the evidence, and then the counts.

use askama::Template;
use itertools::Itertools;

use super::counterexample_view::{CounterexampleView, add_visuals};
use super::feature_curve::FeatureCurvePlot;
use super::plot::Plot;
use crate::check::{AnySubject, Assessment, Property, Status};
use crate::counterexample::Counterexample;
use crate::format::text::{escape_invisible, format_number};
use crate::report::summary;
use crate::report::tables::{self, CountsTable};
use crate::search::{Findings, PossibleHang, Report};

#[derive(Template)]
#[template(path = "report.html")]
struct ReportPage<'a> {
    report: &'a Report,
    command: Option<&'a str>,
    counterexample_views: Vec<CounterexampleView<'a>>,
    possible_hangs: Vec<&'a PossibleHang>,
    claims: Vec<String>,
    /// Why properties are undecided, and then the warnings.
    limits: Vec<String>,
    tables: Vec<CountsTable>,
    plots: Vec<Plot<'a>>,
}

impl Report {
    /// The page that `--html` writes.
    pub fn to_html(&self) -> String {
        report_page(self, None, &[])
    }
}

/// The page of `report`, which names the shell `command` that was run. The counterexamples of an
/// outside construction can be stepped through if it is among `subjects`.
pub(crate) fn report_page(
    report: &Report,
    command: Option<&str>,
    subjects: &[AnySubject],
) -> String {
    let exhibit = |(number, case): (usize, _)| {
        let name = Counterexample::construction(case);
        let subject = subjects.iter().find(|subject| subject.name() == name);
        CounterexampleView::new(number, name, case, subject.cloned())
    };
    let reasons = report.findings().iter().flat_map(summary::reasons);
    let mut page = ReportPage {
        report,
        command,
        counterexample_views: (1..).zip(report.counterexamples()).map(exhibit).collect(),
        possible_hangs: report.findings().iter().filter_map(Findings::possible_hang).collect(),
        claims: summary::claims(report).collect(),
        limits: reasons.chain(report.warnings()).collect(),
        tables: tables::reach(report).chain(tables::details(report)).collect(),
        plots: report.findings().iter().filter_map(Plot::of_findings).collect(),
    };
    let bytes = page.to_string().len();
    add_visuals(&mut page.counterexample_views, bytes);
    page.to_string()
}

/// What a cell of the grid says below its status.
fn support(assessment: &Assessment) -> Option<String> {
    (assessment.status == Status::Sampled).then(|| format_number(assessment.cases))
}

fn meaning(property: &Property) -> &'static str {
    match property {
        Property::Agreement => "The machine accepts just the words that the automaton accepts.",
        Property::WeightReducing => {
            "Each step replaces a symbol by a lower one, in one fixed order."
        }
        Property::EndMarkers => "The markers ⊢ and ⊣ are never overwritten or passed.",
        Property::VisitBound => "No cell gets more steps than the machine claims.",
        Property::Halting => "Every run ends.",
        Property::BlankCells => "No blank is written, and no more are overwritten than claimed.",
        Property::Size => "The machine has no more states, symbols and transitions than it claims.",
        Property::Walks => "Each walk that the machine declares is what its real steps do.",
        Property::Invariant => {
            "Each part of its proof holds, from wherever the proof allows it to start."
        }
        Property::Panic => "Neither the construction nor its machine crashes.",
    }
}
