//! How a [`Fuzzer`] makes its next input from those in libFuzzer's corpus.
//!
//! An *input* here is a string of bytes. libFuzzer's own mutations change those bytes, which mostly
//! ruins what made an input interesting. So the fuzzer decodes the bytes, changes the *case* that
//! they stand for, and encodes the result. The case is an automaton with a word. The input also has
//! a [`SelectorByte`], which picks the *subject*, such as a construction, that is checked on the
//! case.
//!
//! libFuzzer also asks for a *splice*, which it calls a crossover: one input made from two others.
//!
//! A fuzzer's *target* says what its bytes stand for, and three targets differ from the above. The
//! target `steps` checks the steps of proofs, and has mutations of its own, in
//! [`EncodedStepCase::mutated`]. The targets `lemmas` and `readers`, which check the lemmas and the
//! readers of files, have none, and are left to libFuzzer.

use super::automaton_input::{FuzzInput, SelectorByte};
use super::fit_to_subject::{made_likelier_to_fail, typical_steps};
use super::fuzzer::Fuzzer;
use super::steps::EncodedStepCase;
use super::target::Target;
use crate::cases::generate::mutate::{self, Mutant};
use crate::cases::generate::{Choices, SeededChoices};
use crate::model::{Kind, locked};
use crate::tuning::{self, Budget};

/// One seed gives many independent streams of [`SeededChoices`]. A mutation uses this one.
const MUTATION_STREAM: u64 = 0;
/// The stream that a splice uses. It differs from [`MUTATION_STREAM`], since a splice may go on to
/// make a mutation with the same seed.
const SPLICE_STREAM: u64 = 1;

/// One mutation in this many ignores its *parent*, the input to mutate, and draws a new case.
const NEW_CASE_ONE_IN: usize = 5;
/// A mutation of the parent's case also gets a new selector, one time in this many.
const NEW_SELECTOR_ONE_IN: usize = 4;
/// How many small changes a mutation makes to its parent's case. One of these is picked at random.
/// Even with 0 the input may change, by a new selector or by [`made_likelier_to_fail`].
const CHANGE_COUNTS: [usize; 4] = [0, 1, 1, 2];

/// If a fuzzer has several subjects, most new inputs must be expected to take at most the steps of
/// `Budget::FUZZ`, which is the budget of one input, divided by this number. Otherwise the slow
/// constructions would take nearly all the time.
const SHARED_STEPS_DIVISOR: u64 = 20;
/// One new input in this many may be expected to take the whole budget all the same.
const WHOLE_BUDGET_ONE_IN: usize = 8;

/// One request for a splice in this many is met by a real splice, and the others by a mutation.
/// libFuzzer asks for a splice as often as for a mutation, but a splice breaks most of what both
/// inputs did.
const REAL_SPLICE_ONE_IN: usize = 8;

impl Fuzzer<'_> {
    /// A new input of at most `max_size` bytes. It is `bytes` with a small change, or now and then
    /// a new case. `seed` is the source of all its random choices.
    ///
    /// The result is `None` for the targets `lemmas` and `readers`, which have no mutations of
    /// their own. It is also `None` if no new input was found that fits in `max_size`.
    pub fn mutate(&self, bytes: &[u8], max_size: usize, seed: u32) -> Option<Vec<u8>> {
        let choices = &mut SeededChoices::new(seed.into(), MUTATION_STREAM);
        // This is the branch for the target `steps`, since no other has `time_shares`. Those record
        // the time that each proof step has had at each size, which decides what is tried next.
        if let Some(time_shares) = &self.time_shares {
            let parent = EncodedStepCase::from_bytes(bytes);
            let child = parent.mutated(&self.subjects, &locked(time_shares), choices).to_bytes();
            return if child.len() <= max_size { Some(child) } else { None };
        }

        // The targets `lemmas` and `readers` have no kind of automaton, so they return here.
        let kind = self.kind?;
        let parent = if bytes.is_empty() { None } else { self.automaton_input(bytes) };
        for attempt in 1..=tuning::MUTATIONS_TRIED {
            let Some(child) = self.draw_child(parent.as_ref(), kind, choices) else { continue };
            let is_last_attempt = attempt == tuning::MUTATIONS_TRIED;
            if let Some(new_bytes) = child.input.encode(max_size)
                && new_bytes != bytes
                && (child.is_cheap_enough || is_last_attempt)
            {
                return Some(new_bytes);
            }
        }
        None
    }

    /// One attempt at a mutation of `parent`, with an automaton of this `kind`. Without a parent,
    /// it draws a new case. The result is `None` only if the fuzzer has no subjects.
    fn draw_child(
        &self,
        mut parent: Option<&FuzzInput>,
        kind: Kind,
        choices: &mut dyn Choices,
    ) -> Option<MutatedInput> {
        if parent.is_some() && choices.one_in(NEW_CASE_ONE_IN) {
            parent = None;
        }

        // Pick the subject. The random selector is drawn even if it is not used. To skip that draw
        // would only change which mutation each seed gives.
        let kept_selector = match parent {
            Some(parent) if !choices.one_in(NEW_SELECTOR_ONE_IN) => Some(parent.selector),
            _ => None,
        };
        let random_selector = SelectorByte(choices.below(256) as u8);
        let selector = kept_selector.unwrap_or(random_selector);
        let subject = &self.subjects[selector.subject_index(self.subjects.len())?];

        // Make the case. A `Mutant` holds a case in a form that can be edited.
        let mutant = match parent {
            Some(parent) => {
                let mut mutant = Mutant::new(parent.case.clone(), kind);
                for _ in 0..choices.pick(&CHANGE_COUNTS) {
                    mutant.mutate(choices);
                }
                mutant
            }
            None => Mutant::new(
                mutate::draw_new_case(choices, kind, subject.profile().max_states),
                kind,
            ),
        };
        // This may lengthen the word, drop transitions that the word does not need, and renumber
        // the states and the letters.
        let case = made_likelier_to_fail(mutant, subject, choices);

        // Compare its expected cost with what this input may take.
        let mut most_steps = Budget::FUZZ.steps;
        if self.subjects.len() > 1 && !choices.one_in(WHOLE_BUDGET_ONE_IN) {
            most_steps /= SHARED_STEPS_DIVISOR;
        }
        let is_cheap_enough = typical_steps(subject, &case) <= most_steps;
        Some(MutatedInput { input: FuzzInput { case, selector }, is_cheap_enough })
    }

    /// A new input for libFuzzer's crossover of the inputs `one` and `other`.
    ///
    /// Now and then, its automaton has the transitions of some states from each of the two. But
    /// mostly the result is a mutation of `one`. `max_size`, `seed` and a result of `None` are as
    /// for [`Fuzzer::mutate`].
    pub fn splice(&self, one: &[u8], other: &[u8], max_size: usize, seed: u32) -> Option<Vec<u8>> {
        let choices: &mut dyn Choices = &mut SeededChoices::new(seed.into(), SPLICE_STREAM);
        if self.target == Target::Steps || !choices.one_in(REAL_SPLICE_ONE_IN) {
            return self.mutate(one, max_size, seed);
        }
        let FuzzInput { case, selector } = self.automaton_input(one)?;
        let mut mutant = Mutant::new(case, self.kind?);
        mutant.splice(&self.automaton_input(other)?.case, choices);
        FuzzInput { case: mutant.case(), selector }.encode(max_size)
    }
}

/// A fuzzer's input after one attempt to mutate it, with whether it is affordable to run.
struct MutatedInput {
    input: FuzzInput,
    /// Whether the input's run is expected to stay within its share of the fuzzer's budget.
    is_cheap_enough: bool,
}
