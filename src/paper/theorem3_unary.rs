//! Theorem 3: a unary 2NFA becomes a wrDHM that is right on every length.
//!
//! Below n², a counter in the control looks the length up in the set X. On one letter, that
//! counter is a trie.

use super::lemma3_update::TableUpdater;
use super::polynomial::{N, Poly};
use super::short_words::{ByLength, Trie, TrieTooLarge, by_length};
use super::theorem_bounds::TheoremBounds;
use super::{SizeBounds, theorem1_window, theorem2_long};
use crate::model::Automaton;

pub(crate) const BRANCHES: [&str; 2] = ["counter", "window"];

pub(crate) fn bounds<U: TableUpdater>() -> TheoremBounds {
    TheoremBounds::weight_reducing(size::<U>(), Poly::ZERO)
        .with_factors(theorem1_window::factors::<U>())
}

pub(crate) type Theorem3Machine<U> = ByLength<Trie, theorem2_long::Theorem2Machine<U>>;

pub(crate) fn machine<U: TableUpdater>(
    automaton: &Automaton,
) -> Result<Theorem3Machine<U>, TrieTooLarge> {
    let threshold = automaton.n() * automaton.n();
    Ok(ByLength {
        threshold,
        short: Trie::new(automaton, threshold)?,
        long: theorem2_long::machine::<U>(automaton),
        branches: BRANCHES,
    })
}

fn size<U: TableUpdater>() -> SizeBounds {
    by_length::size(N * N, Trie::size(N * N), theorem2_long::size::<U>())
}
