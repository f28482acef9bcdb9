//! Shrinking a counterexample for as long as the same subject fails in the same way.

use serde::{Deserialize, Serialize};

use super::archive::ArchiveError;
use super::{Archive, Counterexample};
use crate::cases::shrink::Shrinker;
use crate::check::prove::Proof;
use crate::check::{self, AnySubject, CaseOutcome, Checker, Failure, Fault, Property};
use crate::construction::BuildError;
use crate::model::{Case, Document, must_stop};
use crate::tuning::{self, Budget};

/// Shrinks, explains and stores counterexamples.
#[derive(Clone, Copy)]
pub(crate) struct Minimizer<'a> {
    /// The most edits to try.
    pub attempts: u64,
    /// Where the result goes.
    pub archive: Option<&'a Archive>,
    /// Polled between edits. Once it answers true, the smallest case so far is the result.
    pub cancelled: &'a dyn Fn() -> bool,
}

impl Default for Minimizer<'_> {
    fn default() -> Self {
        Minimizer { attempts: Minimizer::ATTEMPTS, archive: None, cancelled: &|| false }
    }
}

impl Minimizer<'_> {
    /// The default for `attempts`.
    pub const ATTEMPTS: u64 = 20_000;

    /// The smaller counterexample, and the trouble if it could not be stored.
    ///
    /// The large one is stored before shrinking starts, so that it outlives a crash. The small one
    /// then takes its place.
    pub fn minimize(
        &self,
        subject: &AnySubject,
        large: Counterexample,
    ) -> (Counterexample, Option<ArchiveError>) {
        let subject = &large.subject_under_test(subject);
        let Some(archive) = self.archive else { return (self.shrink(subject, large), None) };
        let unshrunk = archive.store_unshrunk(&large);
        let small = self.shrink(subject, large);
        match archive.store(&small) {
            Ok(file) => {
                // Another process may have removed it first.
                let _ = unshrunk.map(std::fs::remove_file);
                (Counterexample { file: Some(file), ..small }, None)
            }
            Err(error) => (small, Some(error)),
        }
    }

    fn shrink(&self, subject: &AnySubject, mut large: Counterexample) -> Counterexample {
        let mut judge = EditTester {
            subject,
            wanted: large.failure.clone(),
            steps_left: Budget::THOROUGH.steps,
            last: None,
            proved: None,
        };
        if !large.after.is_empty() || large.failure.fault == Fault::Stored {
            match judge.failure_on(&large.case) {
                Some(today) => (judge.wanted, large.failure) = (today.clone(), today),
                // An edit is tried on one word, so a failure that needs several stays as it is.
                None if !large.after.is_empty() => return large.explained(subject),
                None => {}
            }
        }
        let from = CaseSize::of(&large.case);
        let least = (self.attempts > 0).then(|| judge.least_member(&large)).flatten();
        let (case, mut failure) = least.unwrap_or((large.case, large.failure));
        let (mut shrinker, mut attempts) = (Shrinker::new(case), 0);
        let ended = loop {
            if must_stop() || (self.cancelled)() {
                break ShrinkEnding::Budget;
            }
            let Some(case) = shrinker.propose(|case, pass| subject.smaller(case, pass)) else {
                break ShrinkEnding::LocalMinimum;
            };
            if attempts == self.attempts || judge.steps_left == 0 {
                break ShrinkEnding::Budget;
            }
            attempts += 1;
            let is_smaller = size(&case.input) < size(&shrinker.best.input);
            let found = match judge.failure_on(&case) {
                Some(again) => Some((case, again)),
                None if is_smaller => judge.on_any_word(case.input),
                None => None,
            };
            if let Some((case, again)) = found {
                failure = again;
                shrinker.accept(case);
            }
        };
        let shrinking =
            Some(ShrinkSummary { from, to: CaseSize::of(&shrinker.best), attempts, ended });
        Counterexample { shrinking, ..Counterexample::new(subject, shrinker.best, failure) }
    }
}

fn size(input: &Document) -> (usize, usize) {
    (input.states(), input.transitions())
}

/// Says whether an edited case still fails.
struct EditTester<'a> {
    subject: &'a AnySubject<'a>,
    wanted: Failure,
    steps_left: u64,
    /// The last input with its trial, since many edits change only the word.
    last: Option<(Document, Box<dyn Checker>)>,
    /// The last input that was tried on all words.
    proved: Option<Document>,
}

impl EditTester<'_> {
    /// The smallest member of a costly family that breaks the claim too. Dropping a state of a
    /// costly input spoils its pattern, so edits would not get there.
    fn least_member(&mut self, large: &Counterexample) -> Option<(Case, Failure)> {
        let subject = self.subject;
        if large.claim.is_none() || subject.profile().has_a_fixed_answer {
            return None;
        }
        let members =
            (1..large.case.input.states().min(18)).flat_map(|n| subject.costly_families(n));
        let mut cases = members.take_while(|_| !must_stop()).map(|member| member.case);
        cases.find_map(|case| self.failure_on(&case).map(|failure| (case, failure)))
    }

    fn failure_on(&mut self, case: &Case) -> Option<Failure> {
        // An edit may leave the class that the subject takes, as when it makes a DFA nondeterministic.
        self.subject.takes(&case.input).ok()?;
        let failures = match self.outcome_of(case) {
            CaseOutcome::Failed(checked) => checked.failures,
            CaseOutcome::NotBuilt(BuildError::TooSlow(_) | BuildError::Failed(_)) => {
                // An outside command that hangs is slow to say so.
                self.steps_left = self.steps_left.saturating_sub(Budget::THOROUGH.steps / 8);
                return None;
            }
            CaseOutcome::Held(_)
            | CaseOutcome::OutOfSteps(_)
            | CaseOutcome::Cancelled(_)
            | CaseOutcome::NotBuilt(_) => return None,
        };
        failures.into_iter().find(|failure| failure.is_same_fault_as(&self.wanted))
    }

    /// An edit often moves the fault to another word. Where the answer is an automaton, that word is cheap to find.
    fn on_any_word(&mut self, input: Document) -> Option<(Case, Failure)> {
        let (last, trial) = self.last.as_mut()?;
        let is_new = self.proved.replace(input.clone()).as_ref() != Some(&input);
        if !is_new || *last != input {
            return None;
        }
        let attempted = trial.try_quick_proof(&self.subject.language(&input)?)?;
        self.steps_left =
            self.steps_left.saturating_sub(tuning::EFFORT_OF_A_NEW_ROW * attempted.steps);
        let Proof::Refuted { word, failure, .. } = attempted.proof else { return None };
        failure.is_same_fault_as(&self.wanted).then_some((Case { input, word }, failure))
    }

    fn outcome_of(&mut self, Case { input, word }: &Case) -> CaseOutcome {
        // The other properties depend on all that a machine has met, so they need a fresh one.
        let is_about_one_run = matches!(
            self.wanted.property,
            Property::Agreement | Property::Halting | Property::VisitBound
        );
        let is_about_size = self.wanted.property == Property::Size;
        let counts = is_about_size || self.wanted.property == Property::Panic;
        let budget = Budget::for_shrinker_edit(!is_about_one_run && !is_about_size, counts);
        let kept = self.last.take().filter(|(last, _)| is_about_one_run && last == input);
        let mut trial =
            kept.map_or_else(|| check::checker_for(self.subject, input, budget), |kept| kept.1);
        let outcome = trial.check(word, self.steps_left.min(budget.steps));
        let new_rows = outcome.checked().map_or(0, |checked| checked.new_rows as u64);
        let counted = if is_about_size { trial.checklist().entries_counted } else { 0 };
        let cost = outcome.run().effort + tuning::EFFORT_OF_A_NEW_ROW * (new_rows + counted);
        self.steps_left = self.steps_left.saturating_sub(cost);
        // A trial reports the failures of its table only once.
        self.last = (!matches!(outcome, CaseOutcome::Failed(_))).then(|| (input.clone(), trial));
        outcome
    }
}

/// How shrinking went.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ShrinkSummary {
    from: CaseSize,
    to: CaseSize,
    attempts: u64,
    ended: ShrinkEnding,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseSize {
    states: usize,
    transitions: usize,
    length: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum ShrinkEnding {
    LocalMinimum,
    Budget,
}

impl CaseSize {
    fn of(Case { input, word }: &Case) -> Self {
        CaseSize { states: input.states(), transitions: input.transitions(), length: word.len() }
    }
}

impl ShrinkSummary {
    /// In words. An expression has no states or transitions, so its measures get their own names.
    pub(super) fn describe(&self, input: &Document) -> String {
        let is_expression = input.as_operands().is_some_and(|all| !all.expressions().is_empty());
        let (states, transitions) =
            if is_expression { ("letters", "operators") } else { ("states", "transitions") };
        let end = match self.ended {
            ShrinkEnding::LocalMinimum => "a local minimum",
            ShrinkEnding::Budget => "stopped at the budget",
        };
        let ShrinkSummary { from, to, .. } = self;
        format!(
            "{states} {} → {}, {transitions} {} → {}, length {} → {}: {end}",
            from.states, to.states, from.transitions, to.transitions, from.length, to.length
        )
    }
}
