//! Turns measured cases that crashed, or that are over a bound, into counterexamples.
//!
//! Measuring a subject's growth only builds its machines, runs them and counts their tables, and
//! makes no [`Failure`](crate::check::Failure). So each such case is checked once more, by the
//! checks that every other command uses. That gives a counterexample which can be shrunk and
//! replayed like any other. A case that passes those checks gives none.

use itertools::Itertools;

use super::measured_size::MeasuredSize;
use crate::check::{AnySubject, check_case};
use crate::counterexample::Counterexample;
use crate::model::{Case, Claim, Resource};
use crate::search::GrowthMetric;
use crate::tuning::Budget;

/// What measuring found wrong with a case.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum MeasuredProblem {
    /// The construction crashed on the input.
    Crash,
    /// The measurement of this quantity, such as the states or the visits to a cell, exceeds its
    /// bound.
    OverBound(GrowthMetric),
}

/// The counterexamples among the measured cases, not yet shrunk. `sizes` has the cases of each n.
///
/// Only the first case with each problem is checked, which is one with the least n. Of the results,
/// only the first for each property and claim is kept.
pub(super) fn confirmed_counterexamples(
    subject: &AnySubject,
    sizes: &[MeasuredSize],
) -> Vec<Counterexample> {
    let mut problems = Vec::new();
    for measured in sizes.iter().flat_map(|size| &size.cases) {
        if measured.has_crashed {
            problems.push((MeasuredProblem::Crash, &measured.case));
        }
        for (&metric, measurement) in &measured.measurements {
            if measurement.exceeds_its_bound() {
                problems.push((MeasuredProblem::OverBound(metric), &measured.case));
            }
        }
    }

    let mut counterexamples = Vec::new();
    for (problem, case) in problems.into_iter().unique_by(|&(problem, _)| problem) {
        counterexamples.extend(confirm(subject, case, problem));
    }
    counterexamples
        .into_iter()
        .unique_by(|kept| (kept.property(), kept.claim().map(Claim::to_string)))
        .collect()
}

/// Checks `case` with a budget that suits its `problem`. Gives a counterexample for each failure.
fn confirm(subject: &AnySubject, case: &Case, problem: MeasuredProblem) -> Vec<Counterexample> {
    let mut case = case.clone();
    let budget = match problem {
        // These problems get the usual budget for a case that is checked on its own.
        MeasuredProblem::Crash
        | MeasuredProblem::OverBound(GrowthMetric::Resource(Resource::Visits | Resource::Blanks)) => {
            Budget::THOROUGH
        }
        // The other metrics are sizes of the table, which need no word. A count of a table stops
        // after the number of entries in its budget. This budget has at least as many as any
        // command counts, so that the excess shows again.
        MeasuredProblem::OverBound(_) => {
            case.word.clear();
            Budget::COUNTING
        }
    };
    let outcome = check_case(subject, &case.input, std::slice::from_ref(&case.word), budget);
    let failures = outcome.into_failures().into_iter();
    failures.map(|failure| Counterexample::new(subject, case.clone(), failure)).collect()
}
