//! The ways in which a case can end.

use super::checked_run::CheckedRun;
use super::checklist::Obstacle;
use super::failure::Failure;
use super::property::Property;
use crate::construction::BuildError;
use crate::model::{Run, was_cut_short};

/// What became of one case.
#[must_use]
pub(crate) enum CaseOutcome {
    /// The run ended, and broke nothing.
    Held(CheckedRun),
    /// The case has one failure or more.
    Failed(CheckedRun),
    /// The run had broken nothing when its steps were used up.
    OutOfSteps(CheckedRun),
    /// The [deadline](crate::model::Deadline) came first.
    Cancelled(CheckedRun),
    /// The subject gave no machine.
    NotBuilt(BuildError),
}

impl From<CheckedRun> for CaseOutcome {
    fn from(checked: CheckedRun) -> Self {
        match checked.run.and_then(|run| run.accepted()) {
            _ if !checked.failures.is_empty() => CaseOutcome::Failed(checked),
            Some(_) => CaseOutcome::Held(checked),
            None if was_cut_short() => CaseOutcome::Cancelled(checked),
            None => CaseOutcome::OutOfSteps(checked),
        }
    }
}

impl CaseOutcome {
    /// The outcome of both: all the failures, or else the first that did not hold.
    pub(super) fn and(self, next: CaseOutcome) -> CaseOutcome {
        match (self, next) {
            (CaseOutcome::Failed(first), CaseOutcome::Failed(next)) => {
                CaseOutcome::Failed(next.with_earlier_failures(first.failures))
            }
            (CaseOutcome::Held(_), next) | (_, next @ CaseOutcome::Failed(_)) => next,
            (first, _) => first,
        }
    }

    pub fn checked(&self) -> Option<&CheckedRun> {
        match self {
            CaseOutcome::Held(checked)
            | CaseOutcome::Failed(checked)
            | CaseOutcome::OutOfSteps(checked)
            | CaseOutcome::Cancelled(checked) => Some(checked),
            CaseOutcome::NotBuilt(_) => None,
        }
    }

    /// Whether the case was checked to the end.
    pub fn is_decided(&self) -> bool {
        matches!(self, CaseOutcome::Held(_) | CaseOutcome::Failed(_))
    }

    /// For a case that was checked to the end: its failure, if it has any. Of several failures it
    /// is that of `property`.
    ///
    /// # Errors
    /// With the reason why the case was not checked to the end.
    pub fn failure_or_obstacle(self, property: Property) -> Result<Option<Failure>, Obstacle> {
        let steps = self.run().steps;
        match self {
            CaseOutcome::Held(_) => Ok(None),
            CaseOutcome::Failed(checked) => Ok(Some(checked.into_failure(property))),
            CaseOutcome::OutOfSteps(_) => Err(Obstacle::CaseGivenUp { steps }),
            CaseOutcome::Cancelled(_) => Err(Obstacle::OutOfTime),
            CaseOutcome::NotBuilt(error) => Err(Obstacle::of_refusal(&error)),
        }
    }

    /// The run, or one of no steps if there was none.
    pub fn run(&self) -> Run {
        self.checked().and_then(|checked| checked.run).unwrap_or(Run::REJECTED_WITHOUT_STEPS)
    }

    /// The failures alone, for a caller that draws no conclusion from finding none.
    pub fn into_failures(self) -> Vec<Failure> {
        if let CaseOutcome::Failed(checked) = self { checked.failures } else { Vec::new() }
    }
}
