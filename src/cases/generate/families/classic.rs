//! Families that the literature knows to be hard.

use super::{AutomatonDimensions, FamilyMember};
use crate::cases::generate::Choices;
use crate::model::{Direction, Scanned, State};

/// Splits `states` into consecutive groups of 1 to `largest`.
fn groups(
    choices: &mut dyn Choices,
    states: std::ops::Range<State>,
    largest: usize,
) -> Vec<std::ops::Range<State>> {
    let mut start = states.start;
    std::iter::from_fn(|| {
        let end =
            (start < states.end).then(|| (start + choices.between(1, largest)).min(states.end))?;
        Some(std::mem::replace(&mut start, end)..end)
    })
    .collect()
}

/// Whole passes from marker to marker, each counting letters modulo its number of states.
pub(super) fn sweeps(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let mut draft = shape.draft();
    let passes = groups(choices, 0..shape.n, 3);
    draft.add(0, Scanned::LeftMarker, Direction::Right, 0);
    draft.finals[shape.last()] = true;
    for (index, pass) in passes.iter().enumerate() {
        let rightwards = index % 2 == 0;
        let (direction, marker) = if rightwards {
            (Direction::Right, Scanned::RightMarker)
        } else {
            (Direction::Left, Scanned::LeftMarker)
        };
        for read in shape.alphabet() {
            let count = if read == Scanned::Letter(0) { 1 } else { choices.below(pass.len()) };
            pass.clone().for_each(|state| {
                draft.add(
                    state,
                    read,
                    direction,
                    pass.start + (state - pass.start + count) % pass.len(),
                )
            });
        }
        let good = pass.start + choices.below(pass.len());
        match passes.get(index + 1) {
            Some(next) => draft.add(good, marker, direction.reversed(), next.start),
            None if rightwards => draft.add(good, marker, Direction::Right, shape.last()),
            None => {
                // No state is left for a last pass, so the first pass is run again from elsewhere.
                let restart = passes[0].end - 1;
                draft.add(good, marker, Direction::Right, restart);
                draft.add(
                    choices.below(passes[0].end),
                    Scanned::RightMarker,
                    Direction::Right,
                    shape.last(),
                );
            }
        }
    }
    FamilyMember { draft, witnesses: Vec::new() }
}

/// The k-th letter from the end is the first one. A 1NFA guesses where, and a 2NFA walks back to it.
pub(super) fn kth_from_the_end(
    choices: &mut dyn Choices,
    shape: AutomatonDimensions,
) -> FamilyMember {
    let mut draft = shape.draft();
    let (wanted, last) = (Scanned::Letter(0), shape.last());
    draft.finals[last] = true;
    shape.alphabet().for_each(|read| draft.add(0, read, Direction::Right, 0));
    let mut word = choices.word(shape.letters, 2 * shape.n);
    if !shape.two_way || shape.n < 3 {
        draft.add(0, wanted, Direction::Right, 1.min(last));
        itertools::iproduct!(1..last, shape.alphabet())
            .for_each(|(state, read)| draft.add(state, read, Direction::Right, state + 1));
        word[2 * shape.n - last.max(1)] = 0;
        return shape.finish_one_way(draft, vec![word]);
    }
    draft.add_markers(0);
    draft.add(0, Scanned::RightMarker, Direction::Left, 1);
    itertools::iproduct!(1..last - 1, shape.alphabet())
        .for_each(|(state, read)| draft.add(state, read, Direction::Left, state + 1));
    draft.add(last - 1, wanted, Direction::Right, last);
    shape.alphabet().for_each(|read| draft.add(last, read, Direction::Right, last));
    word[2 * shape.n - (last - 1)] = 0;
    FamilyMember { draft, witnesses: vec![word] }
}

/// Sakoda and Sipser's liveness: each letter is a graph between two columns of n nodes, and a word
/// is live if a path crosses it. For a 2NFA the path may also take edges backwards.
pub(super) fn liveness(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let mut draft = shape.draft();
    draft.finals.fill(true);
    for read in shape.alphabet() {
        for (from, to) in choices.permutation(shape.n).into_iter().enumerate() {
            let direction =
                if shape.two_way && choices.one_in(3) { Direction::Left } else { Direction::Right };
            if !choices.one_in(shape.n.max(2)) {
                draft.add(from, read, direction, to);
            }
        }
        draft.add(choices.below(shape.n), read, Direction::Right, choices.below(shape.n));
    }
    if shape.two_way {
        (1..shape.n).for_each(|state| draft.add(0, Scanned::LeftMarker, Direction::Right, state));
    }
    shape.finish_one_way(draft, Vec::new())
}

/// A tail, then a choice among cycles of different lengths: the period is their least common multiple.
pub(super) fn cycles(choices: &mut dyn Choices, shape: AutomatonDimensions) -> FamilyMember {
    let mut draft = shape.draft();
    let tail = if choices.one_in(3) { choices.below(shape.n) } else { 0 };
    let counted = Scanned::Letter(0);
    (0..tail).for_each(|state| draft.add(state, counted, Direction::Right, state + 1));
    let first = if choices.one_in(3) { tail } else { tail + 1 };
    for cycle in groups(choices, first..shape.n, if first == tail { shape.n } else { 5 }) {
        if first > tail {
            draft.add(tail, counted, Direction::Right, cycle.start);
        }
        cycle.clone().for_each(|state| {
            draft.add(
                state,
                counted,
                Direction::Right,
                if state + 1 == cycle.end { cycle.start } else { state + 1 },
            )
        });
        draft.finals[cycle.start + choices.below(cycle.len())] = true;
    }
    draft.finals[tail] |= first == shape.n;
    for (state, read) in itertools::iproduct!(0..shape.n, shape.alphabet().skip(1)) {
        draft.add(state, read, Direction::Right, if choices.one_in(4) { 0 } else { state });
    }
    shape.finish_one_way(draft, Vec::new())
}
