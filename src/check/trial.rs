//! The one way to check one case.
//!
//! The search, the prover, the shrinker, replay and the fuzzers all get an [`Outcome`] and must match
//! on it. So none can take a run that was cancelled for one that never halts, or an input that was
//! not taken for one that passes.

use super::budget::Budget;
use super::erased::AnySubject;
use super::harness::{CheckedRun, Harness, NoMachine};
use super::property::Failure;
use crate::automaton::{Letter, Word};
use crate::clock::{must_stop, was_cut_short};
use crate::construction::BuildError;
use crate::document::Document;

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

/// Builds the machine for `input`, and checks its table and then each of `words`, which are not none.
pub(crate) fn trial(
    subject: &AnySubject,
    input: &Document,
    words: &[Word],
    budget: Budget,
) -> Outcome {
    let mut harness = match Harness::open(subject, input, budget) {
        Ok(harness) => harness,
        Err(no_machine) => return no_machine.into(),
    };
    let outcomes = words.iter().map(|word| harness.check(word, budget.steps));
    outcomes.reduce(Outcome::and).expect("a case has a word")
}

impl Harness {
    /// One case of a machine that is built already. The table's failures go with the first.
    pub(crate) fn check(&mut self, word: &[Letter], steps: u64) -> Outcome {
        let is_hopeless = (self.built().cost)(word.len()) > Some(self.budget.most_expected);
        let checked = match must_stop() {
            true => self.pass_over_for_time(word.len()),
            false => self.run(word, if is_hopeless { steps.min(Budget::GLANCE) } else { steps }),
        };
        let checked = checked.after(std::mem::take(&mut self.on_table));
        match checked.run.and_then(|run| run.accepted()) {
            _ if !checked.failures.is_empty() => Outcome::Failed(checked),
            Some(_) => Outcome::Held(checked),
            None if was_cut_short() => Outcome::Cancelled(checked),
            None => Outcome::OutOfSteps(checked),
        }
    }

    /// See [`Reference::returns_needed`](super::Reference::returns_needed). `outcome` is that of `word`.
    pub(crate) fn returns_needed(&self, word: &[Letter], outcome: &Outcome) -> usize {
        let is_accepted =
            matches!(outcome, Outcome::Held(checked) if checked.verdict == Some(true));
        if is_accepted { self.reference.returns_needed(word) } else { 0 }
    }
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
    fn and(self, next: Outcome) -> Outcome {
        match (self, next) {
            (Outcome::Failed(first), Outcome::Failed(next)) => {
                Outcome::Failed(next.after(first.failures))
            }
            (Outcome::Held(_), next) | (_, next @ Outcome::Failed(_)) => next,
            (first, _) => first,
        }
    }

    /// The steps that the machine took.
    pub fn steps(&self) -> u64 {
        let (Outcome::Held(checked)
        | Outcome::Failed(checked)
        | Outcome::OutOfSteps(checked)
        | Outcome::Cancelled(checked)) = self
        else {
            return 0;
        };
        checked.run.map_or(0, |run| run.steps)
    }

    /// For a caller that seeks failures, and makes nothing of finding none.
    pub fn into_failures(self) -> Vec<Failure> {
        if let Outcome::Failed(checked) = self { checked.failures } else { Vec::new() }
    }
}
