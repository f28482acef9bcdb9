//! Families of automata whose transitions are drawn at random, with no planned structure. A
//! *family* is a function that draws an automaton of a given size by one recipe, and a *member* is
//! an automaton that it has drawn.
//!
//! These families do not check each transition. They may add one that an automaton may not have,
//! such as a 1NFA's move on an end-marker, and the caller drops it when it finishes the draft.
//! State 0 is always initial. No member has *witnesses*, which are words that an automaton is built
//! around.

use super::member::{AutomatonDimensions, FamilyMember};
use crate::model::{Choices, Direction, Draft, Scanned};

/// The most states for which [`degenerate`] lists every possible transition.
const DENSE_UP_TO: usize = 24;

/// Draws the transitions one by one, each from its own few random numbers. A fuzzer that changes
/// one of those numbers then changes just one transition.
pub(super) fn transition_list(
    choices: &mut dyn Choices,
    size: AutomatonDimensions,
) -> FamilyMember {
    let mut draft = with_entry_and_exit(choices, size);
    // Each state has up to about three moves for each letter, and three more.
    let count = choices.below(3 * size.n * (size.letters + 1));
    for _ in 0..count {
        draft.transitions.push(size.draw_transition(choices));
    }
    FamilyMember { draft, witnesses: Vec::new() }
}

/// Each symbol has its own number of moves, from n/2 to 3n, and its own share of left moves.
pub(super) fn by_density(choices: &mut dyn Choices, size: AutomatonDimensions) -> FamilyMember {
    let mut draft = with_entry_and_exit(choices, size);
    for read in Scanned::all(size.letters) {
        let move_count = choices.between(size.n / 2, 3 * size.n);
        let left_quarters = choices.below(4);
        for _ in 0..move_count {
            let direction = draw_direction(choices, size, read, left_quarters);
            let from = choices.below(size.n);
            let to = choices.below(size.n);
            draft.add(from, read, direction, to);
        }
    }
    FamilyMember { draft, witnesses: Vec::new() }
}

/// One move for each state and symbol, besides the two of [`with_entry_and_exit`].
///
/// In half of these automata each symbol permutes the states. No two states then merge, so a wrong
/// state stays wrong.
pub(super) fn nearly_deterministic(
    choices: &mut dyn Choices,
    size: AutomatonDimensions,
) -> FamilyMember {
    let mut draft = with_entry_and_exit(choices, size);
    let permutes = choices.one_in(2);
    for read in Scanned::all(size.letters) {
        for (from, permuted) in choices.permutation(size.n).into_iter().enumerate() {
            let left_quarters = 1;
            let direction = draw_direction(choices, size, read, left_quarters);
            let to = if permutes { permuted } else { choices.below(size.n) };
            draft.add(from, read, direction, to);
        }
    }
    FamilyMember { draft, witnesses: Vec::new() }
}

/// Corner cases, which the other families would seldom give. Each is an edit of a member of
/// [`by_density`].
pub(super) fn degenerate(choices: &mut dyn Choices, size: AutomatonDimensions) -> FamilyMember {
    let mut draft = by_density(choices, size).draft;
    match choices.below(10) {
        // No transition at all, so every loop over the moves is empty.
        0 => draft.transitions.clear(),
        // No final state, so the runs go on as usual and none accepts.
        1 => draft.finals.fill(false),
        // Every state is final, so only a missing move rejects.
        2 => draft.finals.fill(true),
        // No way in: no move leaves ⊢, and no move enters the initial state.
        3 => draft.transitions.retain(|t| t.read != Scanned::LeftMarker && t.to != 0),
        // One letter has no move, so every run ends where it meets that letter.
        4 => draft.transitions.retain(|t| t.read != Scanned::Letter(0)),
        // No letter has a move and the initial state is final, so the language is ε alone.
        5 => {
            draft.transitions.retain(|t| !matches!(t.read, Scanned::Letter(_)));
            draft.finals[0] = true;
            // To accept ε, a 2NFA also needs moves right off ⊢ and off ⊣ in the initial state.
            let witnesses = Vec::new();
            return size.member_with_marker_moves(draft, witnesses);
        }
        // No way out. The model admits a move right off ⊣ only into a final state, so listing the
        // moves while no state is final gives all but those. A 2NFA goes round and round between
        // the end-markers, and accepts nothing.
        6 if size.n <= DENSE_UP_TO => {
            draft.finals.fill(false);
            draft.transitions = draft.admissible_transitions();
            draft.finals[size.last_state()] = true;
        }
        // All transitions, or nearly all, so every loop over the moves is as long as it can be.
        7.. if size.n <= DENSE_UP_TO => {
            let missing_eighths = choices.below(3);
            draft.transitions = draft.admissible_transitions();
            draft.transitions.retain(|_| !choices.chance(missing_eighths, 8));
        }
        // The automaton is too large for the two dense cases, and stays as it is.
        _ => {}
    }
    FamilyMember { draft, witnesses: Vec::new() }
}

/// A draft with random final states. A 2NFA also gets one move off ⊢ from its initial state, and
/// one accepting move off ⊣. Without those two, no other move would matter.
fn with_entry_and_exit(choices: &mut dyn Choices, size: AutomatonDimensions) -> Draft {
    let mut draft = with_finals(choices, size);
    if size.two_way {
        draft.add(0, Scanned::LeftMarker, Direction::Right, choices.below(size.n));
        let accepting = draft.final_states().next().unwrap_or(0);
        draft.add(choices.below(size.n), Scanned::RightMarker, Direction::Right, accepting);
    }
    draft
}

/// A draft with no transition. One state is final, and so are about none, a quarter or half of the
/// others.
fn with_finals(choices: &mut dyn Choices, size: AutomatonDimensions) -> Draft {
    let mut draft = size.empty_draft();
    let final_quarters = choices.below(3);
    for is_final in &mut draft.finals {
        *is_final = choices.chance(final_quarters, 4);
    }
    draft.finals[choices.below(size.n)] = true;
    draft
}

/// Draws the direction of a move on `read`. A 2NFA moves inwards from an end-marker, and moves left
/// from a letter with probability `left_quarters` / 4. A 1NFA always moves right.
fn draw_direction(
    choices: &mut dyn Choices,
    size: AutomatonDimensions,
    read: Scanned,
    left_quarters: usize,
) -> Direction {
    if !size.two_way {
        return Direction::Right;
    }
    if read == Scanned::RightMarker {
        return Direction::Left;
    }
    // The choice is taken for ⊢ too, where it is ignored. To skip it would change what a seed
    // draws.
    let goes_left = choices.chance(left_quarters, 4);
    if goes_left && read != Scanned::LeftMarker { Direction::Left } else { Direction::Right }
}
