//! A *trial* is one subject on one input: what can be asked of it, and the ways in which a case can end.
//!
//! The search, the prover, the shrinker, replay and the fuzzers all get an [`Outcome`] and must match
//! on it. So none can take a run that was cancelled for one that never halts, or an input that was
//! not taken for one that passes.

use super::builder::InputOrigin;
use super::checklist::{Checklist, ComparedCases, Obstacle, PropertyOutcome};
use super::failure::Failure;
use super::input_results::{CaseSource, InputResults};
use super::property::Property;
use super::prove::{Decision, ProofAttemptResult};
use super::reference::Expectation;
use crate::construction::BuildError;
use crate::model::{Deadline, Document, Letter, Run, Word, was_cut_short};
use crate::oracle::Language;
use crate::tuning;

/// A machine, an automaton or a step of a proof, ready to be checked. All that it shows goes into
/// its ledger.
pub(crate) trait Checker {
    /// Checks one case within `steps`. What is wrong with no case at all goes with the first one.
    fn check(&mut self, word: &[Letter], steps: u64) -> CaseOutcome;

    /// Checks the cases that a search has for this input.
    fn check_cases(
        &mut self,
        brief: CaseSource,
        examination: &mut InputResults,
    ) -> Result<(), BuildError>;

    /// Decides whether it has `language`. Words are tried if no proof closes by `for_the_proof`.
    fn decide(
        &mut self,
        language: &Language,
        for_the_proof: &Deadline,
    ) -> Result<Decision, BuildError>;

    /// A proof, if it is so cheap that the shrinker can ask for one after each edit.
    fn try_quick_proof(&mut self, _language: &Language) -> Option<ProofAttemptResult> {
        None
    }

    /// Owes what a search of inputs of this `origin` must meet, so that one fixed verdict cannot pass.
    fn require_both_verdicts(&mut self, language: &Language, origin: InputOrigin) {
        let memory = match origin {
            InputOrigin::Given => tuning::MISSING_VERDICT_MEMORY_IF_GIVEN,
            _ => tuning::MISSING_VERDICT_MEMORY_IF_DRAWN,
        };
        self.checklist().require_both_verdicts(|accepted, least| {
            language.has_no_word_with_verdict(accepted, least, memory)
        });
    }

    fn checklist(&mut self) -> &mut Checklist;
}

/// A run on one word, and what the checks made of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct CheckedRun {
    /// `None` after a panic.
    pub run: Option<Run>,
    /// At most one for each property.
    pub failures: Vec<Failure>,
    /// The letters left where the word was, for a machine whose job is to compute them.
    pub output: Option<Word>,
    /// The reference's verdict, if it has one, and whether the machine was held to the reference.
    pub(crate) verdict: Option<bool>,
    pub(crate) compared: bool,
    /// Whether its visits are those that the subject's declared polynomial is about.
    pub(crate) shows_growth: bool,
    /// The most visits that the machine claims on this word.
    pub(crate) visit_bound: Option<u64>,
    /// For a run that was given up: whether there is reason to think that it would have ended.
    pub(crate) is_explained: bool,
    /// As features: a hash for each new row that changes the phase, of both phases and the kind of cell.
    pub(crate) phase_changes: Vec<u64>,
    /// How many rows of the table it was the first run to use.
    pub(crate) new_rows: usize,
}

impl CheckedRun {
    pub(super) fn failed(failure: Failure) -> Self {
        CheckedRun { failures: vec![failure], ..CheckedRun::default() }
    }

    /// Enters the `tests` of the `run` on `word` in `ledger`. A run that was given up passes none.
    pub(super) fn entered(
        ledger: &mut Checklist,
        (input, word): (&Document, &[Letter]),
        run: Run,
        expectation: &Expectation,
        tests: impl IntoIterator<Item = (Property, PropertyOutcome)>,
    ) -> Self {
        let verdict = expectation.verdict.filter(|_| expectation.output.is_none());
        let mut checked = CheckedRun { run: Some(run), verdict, ..CheckedRun::default() };
        let is_given_up = run.accepted().is_none();
        for (property, mut test) in tests {
            if is_given_up && matches!(test, PropertyOutcome::Held) {
                let out_of_steps = Obstacle::OutOfSteps { length: word.len() };
                test = PropertyOutcome::Blind(if was_cut_short() {
                    Obstacle::OutOfTime
                } else {
                    out_of_steps
                });
            }
            ledger.record(property, &test);
            checked.compared |=
                property == Property::Agreement && !matches!(test, PropertyOutcome::Blind(_));
            if let PropertyOutcome::Failed(failure) = test {
                checked.failures.push(failure);
            }
        }
        if checked.compared {
            ledger.note_compared(ComparedCases {
                accepted: u64::from(verdict == Some(true)),
                rejected: u64::from(verdict == Some(false)),
                with_counters: 0,
                most_states: input.states(),
                most_letters: input.alphabet().len(),
                longest_word: word.len(),
            });
        } else if is_given_up && word.len() >= expectation.claims.agrees_from {
            verdict.inspect(|&accepted| ledger.require_verdict(accepted));
        }
        checked
    }

    /// The failure of `property`, or else the first. It must have one.
    pub(crate) fn failure_like(mut self, property: Property) -> Failure {
        let place = self.failures.iter().position(|failure| failure.property == property);
        self.failures.swap_remove(place.unwrap_or(0))
    }

    /// With the `earlier` failures too. Each takes the place of this run's failure of its property.
    pub(super) fn after(mut self, earlier: Vec<Failure>) -> Self {
        self.failures = one_of_each([earlier, self.failures].concat());
        self
    }
}

/// The first failure of each property, in the order of the properties.
pub(super) fn one_of_each(mut failures: Vec<Failure>) -> Vec<Failure> {
    failures.sort_by_key(|failure| failure.property);
    failures.dedup_by_key(|failure| failure.property);
    failures
}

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
                CaseOutcome::Failed(next.after(first.failures))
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
            CaseOutcome::Failed(checked) => Ok(Some(checked.failure_like(property))),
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
