//! One step of hill climbing: a small random change to an automaton.
//!
//! The search for a costly input keeps such a change unless it makes the input cheaper.

use crate::model::{Automaton, Choices, Kind};

/// Gives `automaton` with at most one small change. The result is still of this `kind`, such as a
/// 1NFA or a 2DFA.
///
/// The change is one of these: a state becomes final or stops being so, a transition is dropped, or
/// one of all the transitions that the paper's automata may have is toggled. That adds it if it is
/// missing, and otherwise drops it.
pub(crate) fn with_one_change(
    choices: &mut dyn Choices,
    automaton: &Automaton,
    kind: Kind,
) -> Automaton {
    let mut draft = automaton.draft();
    if choices.one_in(8) {
        draft.finals[choices.below(automaton.n())] ^= true;
    } else if choices.one_in(3) && !draft.transitions.is_empty() {
        draft.transitions.swap_remove(choices.below(draft.transitions.len()));
    } else {
        let admissible = draft.admissible_transitions();
        if !admissible.is_empty() {
            draft.toggle_transition(choices.pick(&admissible));
            // For a deterministic kind, `finish_as` keeps the first move from each state on each
            // symbol. Reversing puts a new move first, so that it replaces the move that was there.
            draft.transitions.reverse();
        }
    }
    draft.finish_as(kind)
}
