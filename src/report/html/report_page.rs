//! The web page of a search's [`Report`].
//!
//! From the top down, the page has the headline, the counterexamples, a table of the evidence for
//! each subject and property, the warnings, the plots, and the tables of counts.
//!
//! `templates/report.html` lays all that out. It also calls the two functions at the end of this
//! file, and several of the imported names, which no Rust code here uses.

use askama::Template;
use itertools::Itertools;

use super::counterexample_view::{CounterexampleView, add_visuals};
use super::feature_curve::FeatureCurvePlot;
use super::plot::Plot;
use crate::check::{AnySubject, Assessment, Property, Status};
use crate::format::text::{escape_invisible, format_number};
use crate::report::summary;
use crate::report::tables::{CountsTable, all_tables};
use crate::search::{Findings, PossibleHang, Report};

/// The whole page. It displays as an HTML document.
#[derive(Template)]
#[template(path = "report.html")]
struct ReportPage<'a> {
    report: &'a Report,
    /// The shell command that was run, if the report comes from one.
    command: Option<&'a str>,
    counterexample_views: Vec<CounterexampleView<'a>>,
    /// The cases whose runs did not end even on a second try with far more steps, and the small
    /// inputs for which a construction gave no answer in time.
    possible_hangs: Vec<&'a PossibleHang>,
    /// A sentence on each claim that the user added.
    claims: Vec<String>,
    /// Sentences on what the report does not cover: why properties are undecided, and the warnings.
    limitations: Vec<String>,
    tables: Vec<CountsTable>,
    /// For each subject that has one, a plot of how the visits to a cell grow.
    plots: Vec<Plot<'a>>,
}

impl Report {
    /// The page that `--html` writes. It is one file, and needs no network.
    pub fn to_html(&self) -> String {
        report_page(self, None, &[])
    }
}

/// Renders the page of `report`, which names the shell `command` that was run, if one is given.
///
/// The user can step through a counterexample's run only if its machine can be built again. So
/// `subjects` should have each subject of the report that is not built in.
pub(crate) fn report_page(
    report: &Report,
    command: Option<&str>,
    subjects: &[AnySubject],
) -> String {
    let mut counterexample_views = Vec::new();
    for (number, counterexample) in (1..).zip(report.counterexamples()) {
        let name = counterexample.construction();
        let subject = subjects.iter().find(|subject| subject.name() == name).cloned();
        counterexample_views.push(CounterexampleView::new(number, name, counterexample, subject));
    }

    let findings = report.findings();
    let limitations = report.warnings();

    let mut page = ReportPage {
        report,
        command,
        counterexample_views,
        possible_hangs: findings.iter().filter_map(Findings::possible_hang).collect(),
        claims: summary::overall::claim_sentences(report),
        limitations,
        tables: all_tables(report),
        plots: findings.iter().filter_map(Plot::of_findings).collect(),
    };

    // The page has a limit on its bytes, so it is rendered twice. The first time shows how many are
    // left for the visuals, such as the players that step through the failing runs.
    let bytes_without_visuals = page.to_string().len();
    add_visuals(&mut page.counterexample_views, bytes_without_visuals);
    page.to_string()
}

/// The number of cases on which a property was sampled, which the table of evidence shows below the
/// status. Returns `None` for any other status than sampled.
fn sampled_case_count(assessment: &Assessment) -> Option<String> {
    if assessment.status == Status::Sampled { Some(format_number(assessment.cases)) } else { None }
}

/// A sentence that tells the user what `property` asks of a machine.
fn property_description(property: &Property) -> &'static str {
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
