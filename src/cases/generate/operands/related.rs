//! Makes the two operands of a user's routine fit together, in their languages and in their names.
//!
//! Two automata that are drawn independently seldom accept the same word. Their intersection is
//! then empty, and a faulty routine that loses words would look right. So the second operand is
//! often a slightly edited copy of the first.

use itertools::Itertools;

use crate::cases::generate::names;
use crate::model::{Automaton, Choices, Draft, Operand};

/// Gives `automaton` after up to three random edits. The result has the same states, and is
/// deterministic if `automaton` is.
///
/// Half of the time the edits can only remove words, so that the new language is a subset of the
/// old. Otherwise they may also add words, and the two languages are likely to overlap.
pub(crate) fn related_automaton(choices: &mut dyn Choices, automaton: &Automaton) -> Automaton {
    let mut draft = automaton.draft();
    let only_removes_words = choices.one_in(2);
    let edit_count = choices.pick(&[0, 1, 1, 1, 2, 2, 3]);
    for _ in 0..edit_count {
        // Both of these are drawn for every edit, whether or not the edit uses them.
        let state = choices.below(draft.finals.len());
        let index = choices.below(draft.transitions.len().max(1));

        let final_states = draft.final_states().collect_vec();
        let Draft { transitions, finals, .. } = &mut draft;
        let kinds_of_edit = if only_removes_words { 2 } else { 4 };
        match choices.below(kinds_of_edit) {
            // One transition fewer, which removes the words that needed it.
            0 if !transitions.is_empty() => {
                transitions.remove(index);
            }
            // One final state fewer, which removes words too. At least one stays final.
            1 if final_states.len() > 1 => finals[choices.pick(&final_states)] = false,
            // Another target for one transition, which may both remove and add words.
            2 if !transitions.is_empty() => transitions[index].to = state,
            // One final state more, which adds words.
            3 => finals[state] = true,
            // The edit that was drawn does not apply.
            _ => {}
        }
    }
    draft.finish()
}

/// Changes whether the initial state is final, which for a 1NFA changes the verdict on the empty
/// word. If the initial state is the only final state, it stays final, so that the language is not
/// emptied.
pub(crate) fn flip_the_empty_word(automaton: &Automaton) -> Automaton {
    let mut draft = automaton.draft();
    let initial = automaton.initial();
    draft.finals[initial] = !automaton.is_final(initial) || automaton.finals().count() == 1;
    draft.finish()
}

/// Gives the operands [unusual names](names). The first operand must have the most states, so that
/// it has enough names for the other.
///
/// All the operands get the first one's names for their letters. Half of the time the second also
/// gets the first one's names for its states, which a routine then has to keep apart.
pub(crate) fn rename(choices: &mut dyn Choices, operands: &mut [Operand]) {
    // Each of these automata only carries the names that were drawn for one operand.
    let carriers = operands.iter().map(|one| names::for_operand(choices, one)).collect_vec();
    let first = &carriers[0];
    let same_letter_numbers = (0..first.letters()).map(Some).collect_vec();
    for (operand, own) in operands.iter_mut().zip(&carriers) {
        let state_names = if choices.one_in(2) { first.states() } else { own.states() };
        *operand = operand
            .with_state_names(state_names.to_vec())
            .with_letters_mapped(first.alphabet(), &same_letter_numbers)
            .expect("every letter keeps its number, so none is dropped");
    }
}
