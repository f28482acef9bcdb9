//! Families of automata that the literature knows to be hard, each with some random parameters.
//!
//! In every family state 0 is initial. The caller shuffles the states and the letters afterwards,
//! so a family is free to give letter 0 a special role.
//!
//! A family gives a draft and its *witnesses*, which are any words that the draft was built around.
//! Some families leave the end-markers to `member_with_marker_moves`. If a 2NFA is wanted, that
//! method adds a move to the right off ⊢ in state 0, and one off ⊣ in each final state. Those moves
//! keep the state.

use std::ops::Range;

use itertools::iproduct;

use super::member::{AutomatonDimensions, FamilyMember};
use crate::model::{Choices, Direction, Draft, Scanned, State};

/// The most states in one pass of [`sweeps`].
const LARGEST_PASS: usize = 3;

/// The most states in one cycle of [`cycles`], where there is a choice among cycles.
const LARGEST_CYCLE: usize = 5;

/// A sweeping 2NFA, which turns only on the end-markers. This family is drawn only for a two-way
/// `size`.
///
/// Its states are split into *passes*, which go right and left in turn. Each pass counts letters
/// modulo its number of states, and only one remainder lets the run go on to the next pass.
pub(super) fn sweeps(choices: &mut dyn Choices, size: AutomatonDimensions) -> FamilyMember {
    let mut draft = size.empty_draft();
    let passes = split_into_groups(choices, 0..size.n, LARGEST_PASS);
    let accepting = size.last_state();
    draft.add(0, Scanned::LeftMarker, Direction::Right, 0);
    draft.finals[accepting] = true;

    for (index, pass) in passes.iter().enumerate() {
        let is_rightwards = index % 2 == 0;
        let direction = if is_rightwards { Direction::Right } else { Direction::Left };
        let far_marker = if is_rightwards { Scanned::RightMarker } else { Scanned::LeftMarker };

        // Letter 0 adds one to the count, and each other letter adds a random amount.
        for read in size.alphabet() {
            let amount = if read == Scanned::Letter(0) { 1 } else { choices.below(pass.len()) };
            add_rotation(&mut draft, pass, read, direction, amount);
        }

        // This is the only state of the pass that has a move on the far end-marker.
        let exit = pass.start + choices.below(pass.len());
        match passes.get(index + 1) {
            Some(next) => draft.add(exit, far_marker, direction.reversed(), next.start),
            None if is_rightwards => draft.add(exit, far_marker, Direction::Right, accepting),
            None => {
                // The last pass has ended on ⊢, and no state is left for the way to ⊣. So the first
                // pass is run again from its last state, and one of its states accepts.
                let first_pass = &passes[0];
                draft.add(exit, far_marker, Direction::Right, first_pass.end - 1);
                let last_exit = choices.below(first_pass.end);
                draft.add(last_exit, Scanned::RightMarker, Direction::Right, accepting);
            }
        }
    }
    FamilyMember { draft, witnesses: Vec::new() }
}

/// Accepts the words whose k-th letter from the end is letter 0, for the greatest k that the states
/// allow. A DFA for that language needs 2ᵏ states. The witness is an accepted word of 2n letters.
pub(super) fn kth_from_the_end(
    choices: &mut dyn Choices,
    size: AutomatonDimensions,
) -> FamilyMember {
    let mut draft = size.empty_draft();
    let wanted = Scanned::Letter(0);
    let last = size.last_state();
    draft.finals[last] = true;
    for read in size.alphabet() {
        draft.add(0, read, Direction::Right, 0);
    }
    let length = 2 * size.n;
    let mut word = choices.word(size.letters, length);

    if !size.two_way || size.n < 3 {
        // The automaton guesses where the letter is, and then counts the letters up to the end.
        // With a single state, k is 1 and the guess leads back to state 0.
        let k = last.max(1);
        draft.add(0, wanted, Direction::Right, 1.min(last));
        for (state, read) in iproduct!(1..last, size.alphabet()) {
            draft.add(state, read, Direction::Right, state + 1);
        }
        word[length - k] = 0;
        return size.member_with_marker_moves(draft, vec![word]);
    }

    // The automaton goes to ⊣ and walks back, so that state i is on the i-th letter from the end.
    // If state k finds the wanted letter, the last state goes right again and accepts.
    let k = last - 1;
    // The run leaves ⊢ in state 0, and the final state moves right off ⊣.
    draft.add_markers(0);
    draft.add(0, Scanned::RightMarker, Direction::Left, 1);
    for (state, read) in iproduct!(1..k, size.alphabet()) {
        draft.add(state, read, Direction::Left, state + 1);
    }
    draft.add(k, wanted, Direction::Right, last);
    for read in size.alphabet() {
        draft.add(last, read, Direction::Right, last);
    }
    word[length - k] = 0;
    FamilyMember { draft, witnesses: vec![word] }
}

/// Sakoda and Sipser's liveness problem. Each letter is a graph between two columns of n nodes, and
/// a word is *live*, and so accepted, if a path crosses all its graphs.
///
/// The nodes are the states. Each letter's graph starts as a random permutation. About one of its
/// edges is left out, and one random edge is added. In a 2NFA about a third of the permutation's
/// edges lead backwards.
pub(super) fn liveness(choices: &mut dyn Choices, size: AutomatonDimensions) -> FamilyMember {
    let mut draft = size.empty_draft();
    draft.finals.fill(true);
    for read in size.alphabet() {
        for (from, to) in choices.permutation(size.n).into_iter().enumerate() {
            let direction =
                if size.two_way && choices.one_in(3) { Direction::Left } else { Direction::Right };
            let is_missing = choices.one_in(size.n.max(2));
            if !is_missing {
                draft.add(from, read, direction, to);
            }
        }
        let from = choices.below(size.n);
        let to = choices.below(size.n);
        draft.add(from, read, Direction::Right, to);
    }

    // A 2NFA's path may start at any node of the first column.
    if size.two_way {
        for state in 1..size.n {
            draft.add(0, Scanned::LeftMarker, Direction::Right, state);
        }
    }
    size.member_with_marker_moves(draft, Vec::new())
}

/// An automaton whose moves on letter 0 form a path from state 0, and then a choice among cycles of
/// random lengths. The period of the language can be as long as the least common multiple of those
/// lengths.
///
/// On each other letter, a state stays as it is or goes back to state 0.
pub(super) fn cycles(choices: &mut dyn Choices, size: AutomatonDimensions) -> FamilyMember {
    let mut draft = size.empty_draft();
    let counted = Scanned::Letter(0);

    let path_end = if choices.one_in(3) { choices.below(size.n) } else { 0 };
    for state in 0..path_end {
        draft.add(state, counted, Direction::Right, state + 1);
    }

    // Usually the path's last state has a move into each cycle. Otherwise that state lies on the
    // first cycle, which may have any length, and the further cycles cannot be reached.
    let has_choice = !choices.one_in(3);
    let cycles = if has_choice {
        split_into_groups(choices, path_end + 1..size.n, LARGEST_CYCLE)
    } else {
        split_into_groups(choices, path_end..size.n, size.n)
    };
    for cycle in &cycles {
        if has_choice {
            draft.add(path_end, counted, Direction::Right, cycle.start);
        }
        add_rotation(&mut draft, cycle, counted, Direction::Right, 1);
        draft.finals[cycle.start + choices.below(cycle.len())] = true;
    }
    if cycles.is_empty() {
        draft.finals[path_end] = true;
    }

    for (state, read) in iproduct!(0..size.n, size.alphabet().skip(1)) {
        let to = if choices.one_in(4) { 0 } else { state };
        draft.add(state, read, Direction::Right, to);
    }
    size.member_with_marker_moves(draft, Vec::new())
}

/// Splits `states` into consecutive groups of 1 to `largest` states each.
fn split_into_groups(
    choices: &mut dyn Choices,
    states: Range<State>,
    largest: usize,
) -> Vec<Range<State>> {
    let mut groups = Vec::new();
    let mut start = states.start;
    while start < states.end {
        let end = (start + choices.between(1, largest)).min(states.end);
        groups.push(start..end);
        start = end;
    }
    groups
}

/// Adds moves on `read` that take each state of `group` to the state `amount` places further on,
/// going round from the group's end to its start.
fn add_rotation(
    draft: &mut Draft,
    group: &Range<State>,
    read: Scanned,
    direction: Direction,
    amount: usize,
) {
    for place in 0..group.len() {
        let new_place = (place + amount) % group.len();
        draft.add(group.start + place, read, direction, group.start + new_place);
    }
}
