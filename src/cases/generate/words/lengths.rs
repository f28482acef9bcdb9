//! The lengths of words that matter for an automaton with n states, and the limits on length.

use crate::model::Automaton;

/// The most that [`max_word_length`] gives, however small the automaton is.
const LONGEST_ORDINARY_WORD: usize = 200_000;

/// The greatest product of the automaton's states and the word's length that the oracle is given.
const MOST_ORACLE_CONFIGURATIONS: usize = 40_000_000;

/// No limit on length goes below this, however large the automaton is.
pub(super) const LEAST_LENGTH_LIMIT: usize = 8;

/// The *thresholds* for `n` states: the lengths of words at which one of the paper's machines
/// changes its behaviour. A fault is likeliest at or next to one of them. In order, they are:
///
/// 1. ⌊log₂ n⌋ + 1, below which Theorem 4's machine looks the word up in a trie;
/// 2. n, from which Theorem 5's machine is right;
/// 3. n², from which Theorem 2's machine is right;
/// 4. n² + n, the [length of Theorem 1's window](window_length).
pub(crate) fn thresholds(n: usize) -> [usize; 4] {
    [n.ilog2() as usize + 1, n, n.saturating_mul(n), window_length(n)]
}

/// The number of cells in which Theorem 1's machine keeps the tables γ and τ of `n` states.
pub(super) fn window_length(n: usize) -> usize {
    n.saturating_mul(n + 1)
}

/// The most letters in a word that is drawn for a threshold or at a random length. Only
/// [`needed::long`](crate::cases::generate::needed::long) goes further, for the few inputs to which
/// a search gives very long words.
pub(crate) fn max_word_length(automaton: &Automaton) -> usize {
    longest_for_the_oracle(automaton).min(LONGEST_ORDINARY_WORD)
}

/// The most letters in a word that the oracle is asked about. The oracle's memory grows with the
/// automaton's number of states times the word's length.
pub(crate) fn longest_for_the_oracle(automaton: &Automaton) -> usize {
    (MOST_ORACLE_CONFIGURATIONS / automaton.n()).max(LEAST_LENGTH_LIMIT)
}
