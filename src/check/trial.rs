//! The one way to check one case.
//!
//! The search, the prover, the shrinker, replay and the fuzzers all get an [`Outcome`] and must match
//! on it. So none can take a run that was cancelled for one that never halts, or an input that was
//! not taken for one that passes.

use super::budget::Budget;
use super::erased::AnySubject;
use super::harness::Harness;
use super::of_step::Stepping;
use super::outcome::Outcome;
use crate::automaton::{Letter, Word};
use crate::clock::{must_stop, was_cut_short};
use crate::document::Document;
use crate::induction::Start;
use crate::machine::GiveUp;

/// Builds the machine for `input`, and checks its table and then each of `words`, of which there is
/// at least one. For a step of a proof, `input` and the one word are its start.
pub(crate) fn trial(
    subject: &AnySubject,
    input: &Document,
    words: &[Word],
    budget: Budget,
) -> Outcome {
    if let (Some(step), Document::Start(input)) = (&subject.step, input) {
        let start = Start { word: words.concat(), values: input.values.clone() };
        return Stepping::new(&**step, &input.automaton, budget).check(&start);
    }
    let mut harness = match Harness::open(subject, input, budget) {
        Ok(harness) => harness,
        Err(no_machine) => return no_machine.into(),
    };
    let outcomes = words.iter().map(|word| harness.check(word, budget.steps));
    let outcome = outcomes.reduce(Outcome::and).expect("a case has a word");
    // The case may have been found with every step taken, in a row that its walks pass over.
    let is_worth_repeating = matches!(outcome, Outcome::Held(_))
        && outcome.walked() > 0
        && outcome.steps() <= budget.steps;
    if is_worth_repeating {
        trial(subject, input, words, Budget { every_step: true, ..budget })
    } else {
        outcome
    }
}

impl Harness {
    /// One case of a machine that is built already. The table's failures go with the first.
    pub(crate) fn check(&mut self, word: &[Letter], steps: u64) -> Outcome {
        let is_hopeless =
            self.built().recursion_steps(word.len()) > Some(self.budget.most_expected);
        let checked = match must_stop() {
            true => self.pass_over_for_time(word.len()),
            false => self.run_until(
                word,
                GiveUp::spending(if is_hopeless { steps.min(Budget::GLANCE) } else { steps }),
            ),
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
