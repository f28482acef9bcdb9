//! The report as one page that needs no network.

use askama::Template;

use super::drawing::Drawing;
use super::plot::Plot;
use super::text::{self, Grid};
use super::{Report, diagram};
use crate::check::{Effort, Subject, Trial, guarded};
use crate::counterexample::Counterexample;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    conclusion: String,
    verdicts: Grid,
    tested: Grid,
    plots: Vec<Plot<'a>>,
    exhibits: Vec<Exhibit<'a>>,
}

struct Exhibit<'a> {
    counterexample: &'a Counterexample,
    drawing: Option<Drawing>,
    /// Rendered SVG. An outside construction's machine is not stored, so it has none.
    diagram: Option<String>,
}

pub(crate) fn render(report: &Report) -> askama::Result<String> {
    let exhibit = |counterexample| Exhibit {
        counterexample,
        drawing: Drawing::of(&counterexample.case.input),
        diagram: run_of(counterexample),
    };
    Page {
        report,
        conclusion: text::conclusion(report),
        verdicts: text::verdicts(report),
        tested: text::tested(report),
        plots: report.constructions.iter().filter_map(Plot::of).collect(),
        exhibits: report.counterexamples().map(exhibit).collect(),
    }
    .render()
}

fn run_of(counterexample: &Counterexample) -> Option<String> {
    let (name, input) = (counterexample.construction(), &counterexample.case.input);
    let trial = Trial::open(Subject::named(name).ok()?, input, Effort::JUST_RUN).ok()?;
    guarded(|| {
        diagram::render(
            name,
            &trial.built.machine,
            counterexample.word(),
            input.alphabet(),
            1_000_000,
        )
    })
    .ok()?
    .ok()
}
