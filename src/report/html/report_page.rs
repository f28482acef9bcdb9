//! The report as a page: the answer, the counterexamples, the evidence, and then the counts.

use askama::Template;
use itertools::Itertools;

use super::PAGE_BYTES;
use super::curve::Curve;
use super::player::Showing;
use super::plot::Plot;
use crate::check::{AnySubject, Assessment, Property, Status, guarded};
use crate::counterexample::{Counterexample, RunToFault};
use crate::format::text::{grouped, visible};
use crate::registry;
use crate::report::summary;
use crate::report::tables::{self, Table};
use crate::search::{Findings, Report, Suspect};

/// What a page says about how its report came about, beyond what the report knows.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Invocation<'a> {
    /// The shell command that was run.
    pub command: Option<String>,
    /// The subjects that are not built in. With them, their counterexamples can be stepped through too.
    pub subjects: Vec<AnySubject<'a>>,
}

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    command: Option<&'a str>,
    exhibits: Vec<Exhibit<'a>>,
    suspects: Vec<&'a Suspect>,
    /// Why properties are undecided, and then the warnings.
    limits: Vec<String>,
    tables: Vec<Table>,
    plots: Vec<Plot<'a>>,
}

struct Exhibit<'a> {
    counterexample: &'a Counterexample,
    /// Rendered markup, or why there is none.
    player: Result<String, &'static str>,
}

const NO_ROOM: &str = "The page has no room left for this run.";

impl Report {
    /// The page that `--html` writes.
    pub fn to_html(&self) -> String {
        self.to_html_with(&Invocation::default())
    }

    /// The same, with the command that was run and with the runs of your own constructions.
    pub fn to_html_with(&self, invocation: &Invocation) -> String {
        let bare = |counterexample| Exhibit { counterexample, player: Err(NO_ROOM) };
        let reasons = self.findings().iter().flat_map(summary::reasons);
        let mut page = Page {
            report: self,
            command: invocation.command.as_deref(),
            exhibits: self.counterexamples().map(bare).collect(),
            suspects: self.findings().iter().filter_map(Findings::suspect).collect(),
            limits: reasons.chain(self.warnings()).collect(),
            tables: tables::reach(self).chain(tables::details(self)).collect(),
            plots: self.findings().iter().filter_map(Plot::of_findings).collect(),
        };
        // What one player leaves of its share goes to those after it.
        let mut room = PAGE_BYTES.saturating_sub(page.to_string().len());
        for (to_come, exhibit) in (1..=page.exhibits.len()).rev().zip(&mut page.exhibits) {
            exhibit.player = player(exhibit.counterexample, invocation, room / to_come);
            room -= exhibit.player.as_ref().map_or(0, String::len);
        }
        page.to_string()
    }
}

fn player(
    counterexample: &Counterexample,
    invocation: &Invocation,
    bytes: usize,
) -> Result<String, &'static str> {
    const NO_MACHINE: &str =
        "There is no run to step through: the construction gave no machine that runs on this word.";
    if counterexample.property() == Property::Invariant {
        return Err(
            "This is one step of a proof, which is no whole run. The explanation says where it starts.",
        );
    }
    if counterexample.property() == Property::Panic {
        return Err(NO_MACHINE);
    }
    let (name, case) = (counterexample.construction(), counterexample.case());
    let own = invocation.subjects.iter().find(|subject| subject.name() == name);
    let subject = own.or(registry::built_in(name)).ok_or(
        "This run cannot be stepped through, since an outside construction's machine is not stored.",
    )?;
    let record = || {
        let built = subject.build(&case.input).ok();
        let built =
            built.filter(|own| own.lacked_letter(&case.word).is_none()).ok_or(NO_MACHINE)?;
        let fault = RunToFault::new(&built, counterexample);
        let (end, ending) = fault.run(|_, _| {});
        let (machine, alphabet, steps) = (&fault.machine, fault.alphabet, end.steps);
        let (input, word) = (&case.input, case.word.as_slice());
        Showing { input, machine, alphabet, word, steps, ending }.player(bytes).ok_or(NO_ROOM)
    };
    guarded(record).unwrap_or(Err(NO_MACHINE))
}

/// What a cell of the grid says below its status.
fn support(assessment: &Assessment) -> Option<String> {
    (assessment.status == Status::Sampled).then(|| grouped(assessment.cases))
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
        Property::Size => "The machine has no more states and symbols than it claims.",
        Property::Walks => "Each walk that the machine declares is what its real steps do.",
        Property::Invariant => {
            "Each step of its proof holds, from wherever the proof allows it to start."
        }
        Property::Panic => "Neither the construction nor its machine crashes.",
    }
}
