//! The ways in which the check of one case can end. A *case* is one input with one word.
//!
//! The search, the prover, the shrinker, replay and the fuzzers all get a [`CaseOutcome`] and must
//! match on it. So none of them can mistake a run that was cancelled for one that never halts, or
//! an input that gave no machine for one that passes.

use super::checked_run::CheckedRun;
use super::checklist::Obstacle;
use super::failure::Failure;
use super::property::Property;
use crate::construction::BuildError;
use crate::model::{Run, was_cut_short};

/// What became of one case.
#[must_use]
pub(crate) enum CaseOutcome {
    /// The run broke nothing, and has a verdict. A run that is known never to halt has one too,
    /// since it counts as a rejection.
    Held(CheckedRun),
    /// The case has one failure or more. Its run need not have ended.
    Failed(CheckedRun),
    /// The run had broken nothing when its steps were used up.
    OutOfSteps(CheckedRun),
    /// The run had broken nothing, or had not begun, when the [deadline](crate::model::Deadline)
    /// came.
    Cancelled(CheckedRun),
    /// The subject gave no machine.
    NotBuilt(BuildError),
}

/// The conversion asks the thread's deadline, to tell [`CaseOutcome::Cancelled`] from
/// [`CaseOutcome::OutOfSteps`]. So convert a run while the deadline of that run is still in force.
impl From<CheckedRun> for CaseOutcome {
    fn from(checked: CheckedRun) -> Self {
        let has_a_verdict = checked.run.is_some_and(|run| run.accepted().is_some());
        if !checked.failures.is_empty() {
            CaseOutcome::Failed(checked)
        } else if has_a_verdict {
            CaseOutcome::Held(checked)
        } else if was_cut_short() {
            CaseOutcome::Cancelled(checked)
        } else {
            CaseOutcome::OutOfSteps(checked)
        }
    }
}

impl CaseOutcome {
    /// The joint outcome of this word and the `next` word on the same input.
    ///
    /// If either failed, the result has the failures of both. Otherwise it is the first outcome
    /// that did not hold, or `next` if both held.
    pub(super) fn and(self, next: CaseOutcome) -> CaseOutcome {
        match (self, next) {
            (CaseOutcome::Failed(first), CaseOutcome::Failed(next)) => {
                CaseOutcome::Failed(next.with_earlier_failures(first.failures))
            }
            (_, next @ CaseOutcome::Failed(_)) => next,
            (CaseOutcome::Held(_), next) => next,
            (first, _) => first,
        }
    }

    /// The checked run, unless the subject gave no machine.
    pub fn checked(&self) -> Option<&CheckedRun> {
        match self {
            CaseOutcome::Held(checked)
            | CaseOutcome::Failed(checked)
            | CaseOutcome::OutOfSteps(checked)
            | CaseOutcome::Cancelled(checked) => Some(checked),
            CaseOutcome::NotBuilt(_) => None,
        }
    }

    /// Whether the case is known to hold or known to fail.
    pub fn is_decided(&self) -> bool {
        matches!(self, CaseOutcome::Held(_) | CaseOutcome::Failed(_))
    }

    /// The failure of a decided case, or `None` if the case held. Of several failures, it is that
    /// of the `preferred` property if there is one, and otherwise the first.
    ///
    /// # Errors
    /// If the case is not decided. The obstacle says why.
    pub fn failure_or_obstacle(self, preferred: Property) -> Result<Option<Failure>, Obstacle> {
        let steps = self.run().steps;
        match self {
            CaseOutcome::Held(_) => Ok(None),
            CaseOutcome::Failed(checked) => Ok(Some(checked.into_failure(preferred))),
            CaseOutcome::OutOfSteps(_) => Err(Obstacle::CaseGivenUp { steps }),
            CaseOutcome::Cancelled(_) => Err(Obstacle::OutOfTime),
            CaseOutcome::NotBuilt(error) => Err(Obstacle::of_build_error(&error)),
        }
    }

    /// The run, for a caller that adds up steps. If there was none, it is a stand-in that has no
    /// steps, and whose verdict means nothing.
    pub fn run(&self) -> Run {
        self.checked().and_then(|checked| checked.run).unwrap_or(Run::REJECTED_WITHOUT_STEPS)
    }

    /// The failures alone. An empty list does not mean that the case held, so this is only for a
    /// caller that draws no conclusion from finding none.
    pub fn into_failures(self) -> Vec<Failure> {
        if let CaseOutcome::Failed(checked) = self { checked.failures } else { Vec::new() }
    }
}
