//! Families with no structure but their parameters, which are drawn anew each time.

use super::{AutomatonDimensions, FamilyMember};
use crate::cases::generate::Choices;
use crate::model::{Direction, Draft, Scanned};

/// Beyond this many states, families that would list every possible transition stay sparse.
const DENSE_UP_TO: usize = 24;

fn with_finals(choices: &mut dyn Choices, shape: AutomatonDimensions) -> Draft {
    let mut draft = shape.draft();
    let share = choices.below(3);
    draft.finals.iter_mut().for_each(|is_final| *is_final = choices.chance(share, 4));
    draft.finals[choices.below(shape.n)] = true;
    draft
}

/// Ways onto and off the tape, without which nothing else would matter.
fn with_entry_and_exit(choices: &mut dyn Choices, shape: AutomatonDimensions) -> Draft {
    let mut draft = with_finals(choices, shape);
    if shape.two_way {
        draft.add(0, Scanned::LeftMarker, Direction::Right, choices.below(shape.n));
        let accepting = draft.finals.iter().position(|&is_final| is_final).unwrap_or(0);
        draft.add(choices.below(shape.n), Scanned::RightMarker, Direction::Right, accepting);
    }
    draft
}

/// A list of transitions, each from its own few choices: the family that a fuzzer can edit.
pub(super) fn listed(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let mut draft = with_entry_and_exit(choices, shape);
    for _ in 0..choices.below(3 * shape.n * (shape.letters + 1)) {
        draft.transitions.push(shape.transition(choices));
    }
    FamilyMember { draft, witnesses: Vec::new() }
}

/// Each symbol has its own density and its own share of left moves.
pub(super) fn by_density(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let mut draft = with_entry_and_exit(choices, shape);
    for read in Scanned::all(shape.letters) {
        let (moves, left_share) = (choices.between(shape.n / 2, 3 * shape.n), choices.below(4));
        for _ in 0..moves {
            let leftwards =
                shape.two_way && (read == Scanned::RightMarker || choices.chance(left_share, 4));
            let direction = if leftwards && read != Scanned::LeftMarker {
                Direction::Left
            } else {
                Direction::Right
            };
            draft.add(choices.below(shape.n), read, direction, choices.below(shape.n));
        }
    }
    FamilyMember { draft, witnesses: Vec::new() }
}

/// One move for nearly each state and symbol. Half are permutations, which never forget.
pub(super) fn deterministic(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let mut draft = with_entry_and_exit(choices, shape);
    let permutes = choices.one_in(2);
    for read in Scanned::all(shape.letters) {
        for (from, image) in choices.permutation(shape.n).into_iter().enumerate() {
            let leftwards = shape.two_way && (read == Scanned::RightMarker || choices.one_in(4));
            let direction = if leftwards && read != Scanned::LeftMarker {
                Direction::Left
            } else {
                Direction::Right
            };
            draft.add(from, read, direction, if permutes { image } else { choices.below(shape.n) });
        }
    }
    FamilyMember { draft, witnesses: Vec::new() }
}

/// The corners: everything, nothing, no way in or out, ε alone, loops that never leave.
pub(super) fn degenerate(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let mut draft = by_density(choices, shape).draft;
    match choices.below(10) {
        0 => draft.transitions.clear(),
        1 => draft.finals.fill(false),
        2 => draft.finals.fill(true),
        3 => draft.transitions.retain(|t| t.read != Scanned::LeftMarker && t.to != 0),
        4 => draft.transitions.retain(|t| t.read != Scanned::Letter(0)),
        5 => {
            draft.transitions.retain(|t| !matches!(t.read, Scanned::Letter(_)));
            draft.finals[0] = true;
            return shape.finish_one_way(draft, Vec::new());
        }
        6 if shape.n <= DENSE_UP_TO => {
            // Every move that goes nowhere: round and round between the markers.
            draft.finals.fill(false);
            draft.transitions = draft.admissible();
            draft.finals[shape.last()] = true;
        }
        _ if shape.n <= DENSE_UP_TO => {
            // All transitions, or nearly: the costliest automata.
            let missing = choices.below(3);
            draft.transitions = draft.admissible();
            draft.transitions.retain(|_| !choices.chance(missing, 8));
        }
        _ => {}
    }
    FamilyMember { draft, witnesses: Vec::new() }
}
