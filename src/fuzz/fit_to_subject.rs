//! Adapts a fuzzer's mutated case to the subject that will be checked on it.
//!
//! A *case* is an automaton with a word, and the *subject* is the construction under test. A case
//! that was mutated at random often cannot show a fault, or would take too long to run. So this
//! file makes a case likelier to fail, and estimates what its run would cost.
//!
//! Both need facts about the subject's machine for that automaton. The machine is built for them
//! only if it is one of the paper's, since those take no time to build. Of a user's construction
//! nothing is assumed.

use crate::cases::generate::mutate::Mutant;
use crate::cases::generate::{Choices, fuzzer_bytes};
use crate::check::{AnySubject, catch_panic};
use crate::construction::Built;
use crate::model::{Automaton, Case};

/// A word that is too short to be a good test is kept all the same, one time in this many.
const SHORT_WORD_KEPT_ONE_IN: usize = 8;
/// The word that replaces a short one is a rejected word one time in this many, and otherwise an
/// accepted word.
const REJECTED_WORD_ONE_IN: usize = 4;

/// The case that `mutant` holds for editing, changed to make it likelier to show a fault of
/// `subject`. Each of the three changes is made only some of the time, so that other cases are
/// still tried.
pub(super) fn made_likelier_to_fail(
    mut mutant: Mutant,
    subject: &AnySubject,
    choices: &mut dyn Choices,
) -> Case<Automaton> {
    // Replace a word that is too short to be a good test.
    let Case { input, word } = mutant.case();
    if let Some(built) = build_if_cheap(subject, &input) {
        let least_length = wanted_word_length(&built, choices);
        if word.len() < least_length && !choices.one_in(SHORT_WORD_KEPT_ONE_IN) {
            let accepted = !choices.one_in(REJECTED_WORD_ONE_IN);
            mutant.draw_a_word_of_at_least(least_length, accepted, choices);
        }
    }

    // Remove transitions that acceptance of the word does not need. If the machine then overlooks
    // one transition, no other accepting run hides that.
    if choices.one_in(4) {
        mutant.drop_unneeded_transitions(choices);
    }

    // Permute the states and the letters, so that the machine meets them in a new order.
    if choices.one_in(2) {
        mutant.renumber(choices);
    }
    mutant.case()
}

/// The least length that a word should have, to be a good test of the machine that was `built`.
///
/// The word must reach `agrees_from`, the length from which the machine claims to be right. Some
/// machines keep the tables γ and τ in a *window* of cells that slides along the word, as in
/// Theorem 1, but only from some length on. Half of the time, the word must reach that length too.
/// But it can be no longer than a fuzzer's bytes can hold.
fn wanted_word_length(built: &Built, choices: &mut dyn Choices) -> usize {
    let mut length = built.claims_without_counters.agrees_from;
    if let Some(window) = built.window_cost()
        && choices.one_in(2)
    {
        length = length.max(window.min_length);
    }
    length.min(fuzzer_bytes::LONGEST_WORD)
}

/// About how many steps the machine of `subject` takes on `case`, or 0 if that is not known.
///
/// There are estimates for the two costly methods of the paper's machines: the recursive procedure
/// `reachable`, by which Theorem 4 decides a short word, and sliding the window along a long word.
pub(super) fn typical_steps(subject: &AnySubject, case: &Case<Automaton>) -> u64 {
    let Some(built) = build_if_cheap(subject, &case.input) else { return 0 };
    let length = case.word.len();
    let steps_with_the_window = built.window_cost().map_or(0, |window| window.steps(length));
    // `recursion_steps` gives `None` unless the machine decides a word of this length by recursion.
    built.recursion_steps(length).unwrap_or(steps_with_the_window)
}

/// The machine of `subject` for `automaton`, if the subject is one of the paper's.
///
/// The result is also `None` if the construction refuses the automaton or panics. The check of the
/// case will meet that again, and can report it.
fn build_if_cheap(subject: &AnySubject, automaton: &Automaton) -> Option<Built> {
    // Only subjects from the paper declare their bounds as polynomials.
    let is_from_the_paper = subject.profile().declared.is_some();
    if !is_from_the_paper {
        return None;
    }
    match catch_panic(|| subject.build(&automaton.clone().into())) {
        Ok(Ok(built)) => Some(built),
        Ok(Err(_)) | Err(_) => None,
    }
}
