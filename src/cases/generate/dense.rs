//! Automata and relations of every density, from a single path to nearly full.
//!
//! A whole run on a dense automaton accepts whatever goes wrong. One step of a proof shows every
//! bit, so it can use them. Each relation has a density of its own, since a fault in a dense one
//! shows only where a sparse one does not cover it up.

use super::AlphabetSizes;
use crate::model::{Automaton, Choices, Direction, Draft, Kind, Scanned, State};

/// How many pairs a relation on the states has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Density {
    /// One path through some of the states, or through all.
    Path,
    /// A permutation, now and then with some loops.
    Permutation,
    /// Each state has up to three pairs.
    Sparse,
    /// A state or two have many pairs, and most others none.
    Hubs,
    /// About half of all pairs.
    Half,
    /// All pairs, or nearly.
    Full,
}

impl Density {
    pub(crate) const ALL: [Density; 6] = [
        Density::Path,
        Density::Permutation,
        Density::Sparse,
        Density::Hubs,
        Density::Half,
        Density::Full,
    ];

    /// The sparse ones are likelier, and the more so for a large `n`: they cost less, and hide less.
    fn any(choices: &mut dyn Choices, n: usize) -> Self {
        match n <= DENSE_UP_TO && choices.one_in(6.max(n * n / 8)) {
            true => choices.pick(&[Density::Half, Density::Full]),
            false => Density::ALL[choices.pick(&[0, 0, 1, 1, 2, 2, 2, 2, 3, 3])],
        }
    }

    /// Pairs of the `n` states, some of them perhaps twice.
    pub(crate) fn relation(self, choices: &mut dyn Choices, n: usize) -> Vec<(State, State)> {
        let mut pairs = Vec::new();
        match self {
            Density::Path => {
                let (path, some) = (choices.permutation(n), choices.between(1, n));
                pairs.extend(
                    path[..choices.pick(&[some, n])].windows(2).map(|two| (two[0], two[1])),
                );
            }
            Density::Permutation => {
                let loops = choices.below(2);
                pairs.extend(choices.permutation(n).into_iter().enumerate());
                pairs.extend(
                    (0..n).filter(|_| choices.chance(loops, 4)).map(|state| (state, state)),
                );
            }
            Density::Sparse => {
                let most = choices.between(1, 3);
                for from in 0..n {
                    for _ in 0..choices.between(0, most + 1).min(most) {
                        pairs.push((from, if choices.one_in(8) { from } else { choices.below(n) }));
                    }
                }
            }
            Density::Hubs => {
                pairs.extend(
                    (0..n / 4).map(|_| (choices.below(n), choices.below(n))).collect::<Vec<_>>(),
                );
                for _ in 0..choices.between(1, 2) {
                    let (hub, share) = (choices.below(n), choices.between(2, 4));
                    pairs.extend((0..n).filter(|_| choices.chance(share, 4)).map(|to| (hub, to)));
                }
            }
            Density::Half | Density::Full => {
                let share = if self == Density::Half { 8 } else { choices.between(15, 16) };
                pairs
                    .extend(itertools::iproduct!(0..n, 0..n).filter(|_| choices.chance(share, 16)));
            }
        }
        pairs
    }
}

/// Past this many states, a relation with half of all pairs would fill the memory.
const DENSE_UP_TO: usize = 256;

/// A relation of any density.
pub(crate) fn relation(choices: &mut dyn Choices, n: usize) -> Vec<(State, State)> {
    Density::any(choices, n).relation(choices, n)
}

/// One state, a few or most of them.
pub(crate) fn set(choices: &mut dyn Choices, n: usize) -> Vec<State> {
    let (sure, share) = (choices.below(n), choices.pick(&[0, 0, 1, 4, 7]));
    let is_empty = choices.one_in(16);
    (0..n).filter(|&state| !is_empty && (state == sure || choices.chance(share, 8))).collect()
}

/// The moves on the first letter have `density`, if it is given. All the others have any.
pub(crate) fn automaton(
    choices: &mut dyn Choices,
    kind: Kind,
    n: usize,
    letters: AlphabetSizes,
    density: Option<Density>,
) -> Automaton {
    let letters = letters.pick(choices, &[1, 2, 2, 3, 4, 5], kind);
    let mut draft = Draft::new(kind.is_two_way(), n, letters);
    draft.set_initial(choices.below(n));
    set(choices, n).into_iter().for_each(|state| draft.finals[state] = true);
    for (read, direction) in
        itertools::iproduct!(Scanned::all(letters), [Direction::Left, Direction::Right])
    {
        if kind.is_two_way()
            || (direction == Direction::Right && matches!(read, Scanned::Letter(_)))
        {
            let pairs = match density.filter(|_| read == Scanned::Letter(0)) {
                Some(density) => density.relation(choices, n),
                None => relation(choices, n),
            };
            pairs.into_iter().for_each(|(from, to)| draft.add(from, read, direction, to));
        }
    }
    draft.finish_as(kind)
}
