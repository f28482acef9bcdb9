//! Automata, relations and sets of every density, from a single path to nearly full.
//!
//! These are for checking a *part of a proof*, such as one update of the tables γ and τ. A dense
//! automaton is of little use for a whole run, since it accepts even if the machine goes wrong on
//! the way. The check of a part compares every bit of the tables, so it can use dense automata.
//!
//! An automaton's moves on one symbol in one direction are a *relation* on its states, and each
//! such relation has a density of its own. A fault in the handling of one relation shows only if
//! the other relations do not set the same bits anyway.

use itertools::iproduct;

use super::ordinary_sizes::AlphabetSizes;
use crate::model::{Automaton, Choices, Direction, Draft, Kind, Scanned, State};

/// Past this many states, a relation with half of all pairs would fill the memory.
const DENSE_UP_TO: usize = 256;

/// The usual sizes of alphabets. A size is repeated to give it more weight in a uniform pick.
const USUAL_ALPHABET_SIZES: [usize; 6] = [1, 2, 2, 3, 4, 5];

/// The densities with few pairs. Each is repeated to give it its weight in a uniform pick.
const LOW_DENSITIES: [Density; 10] = {
    use Density::{Hubs, Path, Permutation, Sparse};
    [Path, Path, Permutation, Permutation, Sparse, Sparse, Sparse, Sparse, Hubs, Hubs]
};

/// How many pairs a relation on the states has, and how they are spread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Density {
    /// One path through some of the states, or through all.
    Path,
    /// A permutation, now and then with some loops.
    Permutation,
    /// Each state is related to at most three states.
    Sparse,
    /// One or two states are related to many, and most others to none.
    Hubs,
    /// About half of all pairs.
    Half,
    /// All pairs, or nearly.
    Full,
}

impl Density {
    /// Every density. The two that are costly to check come last, since
    /// [`SizeSchedule`](super::sizes::SizeSchedule) takes the first four as the cheap ones.
    pub(crate) const ALL: [Density; 6] = [
        Density::Path,
        Density::Permutation,
        Density::Sparse,
        Density::Hubs,
        Density::Half,
        Density::Full,
    ];

    /// Draws a density for `n` states. The low ones are likelier, and the more so for a large `n`,
    /// since they cost less to check and hide fewer faults.
    fn draw(choices: &mut dyn Choices, n: usize) -> Self {
        // A high density has about n² pairs, and is rare in proportion. Even for a tiny n, only one
        // draw in six gives one.
        let draws_per_high_density = (n * n / 8).max(6);
        if n <= DENSE_UP_TO && choices.one_in(draws_per_high_density) {
            choices.pick(&[Density::Half, Density::Full])
        } else {
            choices.pick(&LOW_DENSITIES)
        }
    }

    /// Draws a relation of this density on `n` states. The list may have a pair twice.
    pub(crate) fn relation(self, choices: &mut dyn Choices, n: usize) -> Vec<(State, State)> {
        match self {
            Density::Path => path(choices, n),
            Density::Permutation => permutation(choices, n),
            Density::Sparse => sparse(choices, n),
            Density::Hubs => hubs(choices, n),
            Density::Half => {
                let sixteenths = 8;
                share_of_all_pairs(choices, n, sixteenths)
            }
            Density::Full => {
                let sixteenths = choices.between(15, 16);
                share_of_all_pairs(choices, n, sixteenths)
            }
        }
    }
}

fn path(choices: &mut dyn Choices, n: usize) -> Vec<(State, State)> {
    let states = choices.permutation(n);
    let any_length = choices.between(1, n);
    let length = choices.pick(&[any_length, n]);
    states[..length].windows(2).map(|pair| (pair[0], pair[1])).collect()
}

/// Half of these permutations also have a loop on about a quarter of the states.
fn permutation(choices: &mut dyn Choices, n: usize) -> Vec<(State, State)> {
    let loop_quarters = choices.below(2);
    let mut pairs: Vec<_> = choices.permutation(n).into_iter().enumerate().collect();
    for state in 0..n {
        if choices.chance(loop_quarters, 4) {
            pairs.push((state, state));
        }
    }
    pairs
}

fn sparse(choices: &mut dyn Choices, n: usize) -> Vec<(State, State)> {
    let most_per_state = choices.between(1, 3);
    let mut pairs = Vec::new();
    for from in 0..n {
        // The greatest count is twice as likely as each other count.
        let count = choices.between(0, most_per_state + 1).min(most_per_state);
        for _ in 0..count {
            let to = if choices.one_in(8) { from } else { choices.below(n) };
            pairs.push((from, to));
        }
    }
    pairs
}

/// A few random pairs, and one or two *hubs*, each of which is related to about half of the states
/// or more.
fn hubs(choices: &mut dyn Choices, n: usize) -> Vec<(State, State)> {
    let mut pairs = Vec::new();
    for _ in 0..n / 4 {
        let from = choices.below(n);
        let to = choices.below(n);
        pairs.push((from, to));
    }
    for _ in 0..choices.between(1, 2) {
        let hub = choices.below(n);
        let quarters = choices.between(2, 4);
        for to in 0..n {
            if choices.chance(quarters, 4) {
                pairs.push((hub, to));
            }
        }
    }
    pairs
}

/// Takes each pair of states with probability `sixteenths` / 16.
fn share_of_all_pairs(
    choices: &mut dyn Choices,
    n: usize,
    sixteenths: usize,
) -> Vec<(State, State)> {
    let mut pairs = Vec::new();
    for pair in iproduct!(0..n, 0..n) {
        if choices.chance(sixteenths, 16) {
            pairs.push(pair);
        }
    }
    pairs
}

/// Draws a relation of any density on `n` states. The list may have a pair twice.
pub(crate) fn relation(choices: &mut dyn Choices, n: usize) -> Vec<(State, State)> {
    Density::draw(choices, n).relation(choices, n)
}

/// Draws a set of states, in increasing order. It has one state, a few, or most of them, and now
/// and then it is empty.
pub(crate) fn set(choices: &mut dyn Choices, n: usize) -> Vec<State> {
    let certain_member = choices.below(n);
    let eighths = choices.pick(&[0, 0, 1, 4, 7]);
    if choices.one_in(16) {
        return Vec::new();
    }
    (0..n).filter(|&state| state == certain_member || choices.chance(eighths, 8)).collect()
}

/// Draws an automaton with `n` states. Its moves on each symbol in each direction are one relation.
///
/// The relations of the first letter have `density`, if that is given. Every other relation has a
/// random density.
pub(crate) fn automaton(
    choices: &mut dyn Choices,
    kind: Kind,
    n: usize,
    allowed_sizes: AlphabetSizes,
    density: Option<Density>,
) -> Automaton {
    // This picks a usual size, and gives the allowed size that is nearest to it.
    let letters = allowed_sizes.pick(choices, &USUAL_ALPHABET_SIZES, kind);
    let mut draft = Draft::new(kind.is_two_way(), n, letters);
    draft.set_initial(choices.below(n));
    for state in set(choices, n) {
        draft.finals[state] = true;
    }

    for (read, direction) in iproduct!(Scanned::all(letters), [Direction::Left, Direction::Right]) {
        let is_a_one_way_move = direction == Direction::Right && matches!(read, Scanned::Letter(_));
        if !kind.is_two_way() && !is_a_one_way_move {
            continue;
        }
        let pairs = match density {
            Some(density) if read == Scanned::Letter(0) => density.relation(choices, n),
            _ => relation(choices, n),
        };
        for (from, to) in pairs {
            draft.add(from, read, direction, to);
        }
    }
    // This drops the moves that no automaton of this `kind` may have, such as those to the left of
    // ⊢.
    draft.finish_as(kind)
}
