//! Theorem 3: a unary 2NFA with n states becomes a weight-reducing Hennie machine that is right on
//! words of every length.
//!
//! Theorem 2's machine is right on the words of at least n² letters. Over one letter there are only
//! n² shorter words, so the finite control can decide those. The paper counts the letters in the
//! state, and accepts if the count is in its set X of the short lengths that the automaton accepts.
//! Here that counter is a [`Trie`], which has one state for each short word, and so one for each
//! length. [`ByLength`] measures the word first, and hands it to one of the two machines.

use super::lemma3_update::TableUpdater;
use super::polynomial::{N, Poly};
use super::short_words::{ByLength, Trie, TrieTooLarge, by_length};
use super::size_bounds::SizeBounds;
use super::theorem_bounds::TheoremBounds;
use super::{theorem1_window, theorem2_long};
use crate::model::AutomatonQueries;

/// The names that reports give to the method for short words and to that for long ones. The second
/// is Theorem 2's machine, which folds Theorem 1's sliding window onto the word.
pub(crate) const BRANCHES: [&str; 2] = ["counter", "window"];

/// Theorem 3's machine with the table update `U`, before Lemma 1's counters are added.
pub(crate) type Theorem3Machine<U> =
    ByLength<Trie<<U as TableUpdater>::Automaton>, theorem2_long::Theorem2Machine<U>>;

/// The machine for `automaton`. It never fails if the automaton is unary, as the theorem requires.
pub(crate) fn machine<U: TableUpdater>(
    automaton: &U::Automaton,
) -> Result<Theorem3Machine<U>, TrieTooLarge> {
    let threshold = automaton.n() * automaton.n();
    Ok(ByLength {
        threshold,
        short: Trie::new(automaton, threshold)?,
        long: theorem2_long::machine::<U>(automaton),
        branches: BRANCHES,
    })
}

/// All that the theorem promises, with the table update `U`. The machine is right on words of every
/// length, so it agrees from length 0. Its factors are the states and the symbols of Theorem 1's
/// machine, which is inside it.
pub(crate) fn bounds<U: TableUpdater>() -> TheoremBounds {
    let agrees_from = Poly::ZERO;
    TheoremBounds::weight_reducing(size::<U>(), agrees_from)
        .with_factors(theorem1_window::factors::<U>())
}

/// The states, symbols and visits of a [`Theorem3Machine`]. The word is measured up to n², the trie
/// has a state for each of the n² shorter lengths, and the rest is Theorem 2's machine.
fn size<U: TableUpdater>() -> SizeBounds {
    by_length::size(N * N, Trie::size(N * N), theorem2_long::size::<U>())
}
