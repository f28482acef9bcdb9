//! The five ways in which the check of one case can end.

use super::failure::Failure;
use super::harness::{CheckedRun, NoMachine};
use crate::clock::was_cut_short;
use crate::construction::BuildError;
use crate::machine::Run;

/// What became of one case.
#[must_use]
pub(crate) enum Outcome {
    /// The run ended, and broke nothing.
    Held(CheckedRun),
    /// It has one failure or more.
    Failed(CheckedRun),
    /// It had broken nothing when its steps were used up.
    OutOfSteps(CheckedRun),
    /// The [deadline](crate::clock) came first.
    Cancelled(CheckedRun),
    /// The subject gave no machine.
    NotTaken(BuildError),
}

impl From<NoMachine> for Outcome {
    fn from(no_machine: NoMachine) -> Self {
        match no_machine {
            NoMachine::Panicked(failure) => Outcome::Failed(CheckedRun::failed(failure)),
            NoMachine::Refused(BuildError::TooLarge(_)) if was_cut_short() => {
                Outcome::Cancelled(CheckedRun::default())
            }
            NoMachine::Refused(error) => Outcome::NotTaken(error),
        }
    }
}

impl Outcome {
    /// The outcome of both: all the failures, or else the first that did not hold.
    pub(super) fn and(self, next: Outcome) -> Outcome {
        match (self, next) {
            (Outcome::Failed(first), Outcome::Failed(next)) => {
                Outcome::Failed(next.after(first.failures))
            }
            (Outcome::Held(_), next) | (_, next @ Outcome::Failed(_)) => next,
            (first, _) => first,
        }
    }

    fn run(&self) -> Option<Run> {
        match self {
            Outcome::Held(checked)
            | Outcome::Failed(checked)
            | Outcome::OutOfSteps(checked)
            | Outcome::Cancelled(checked) => checked.run,
            Outcome::NotTaken(_) => None,
        }
    }

    /// The steps that the machine took.
    pub fn steps(&self) -> u64 {
        self.run().map_or(0, |run| run.steps)
    }

    /// Those that it took in bulk.
    pub fn walked(&self) -> u64 {
        self.run().map_or(0, |run| run.walked)
    }

    /// What it counts as in a budget.
    pub fn effort(&self) -> u64 {
        self.run().map_or(0, |run| run.effort)
    }

    /// For a caller that seeks failures, and makes nothing of finding none.
    pub fn into_failures(self) -> Vec<Failure> {
        if let Outcome::Failed(checked) = self { checked.failures } else { Vec::new() }
    }
}
