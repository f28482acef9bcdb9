//! All that a theorem promises of its machines, as functions of the automaton's n states and |Σ|
//! letters.
//!
//! Each theorem's file has a function `bounds` that gives its [`TheoremBounds`].
//! [`TheoremBounds::claims`] evaluates those for one automaton, and the checks hold the machine to
//! the result.

use num_bigint::BigUint;

use super::polynomial::Poly;
use super::size_bounds::SizeBounds;
use crate::model::{Claims, FactorName};

/// The promises of one theorem.
pub(crate) struct TheoremBounds {
    /// The states, symbols and visits of the machine before Lemma 1's counters are added.
    pub size: SizeBounds,
    /// The machine gives the automaton's verdict on all words of at least this length.
    pub agrees_from: Poly,
    /// The most blanks that a run overwrites to the left of the word.
    pub left_blanks: Poly,
    /// The most blanks that a run overwrites to the right of the word.
    pub right_blanks: u64,
    /// Whether Lemma 1 is applied last, with `size.visits` as its bound k on the visits, to make
    /// the machine weight-reducing.
    pub has_counters: bool,
    /// The bounds for short words, if the machine decides those by a recursion.
    pub recursion: Option<RecursionBounds>,
    /// The factors from which `size` is multiplied together, such as the number of positions of the
    /// head, each with the most values that it takes. They are listed where the product is too
    /// large for a run to reach, so that the checks can count each factor by itself.
    pub factors: Vec<(FactorName, Poly)>,
}

/// The bounds that are not polynomials. Theorem 4 and section 5 need them for the short words,
/// which those machines decide by a recursion, or by a [trie](super::short_words::Trie) that has a
/// state for each word.
pub(crate) struct RecursionBounds {
    /// A word is short if it has fewer letters than this.
    pub length_limit: Poly,
    /// The visit bound on short words, from n. [`TheoremBounds::size`] has the bound on the others.
    pub visits: fn(usize) -> BigUint,
    /// The states of the trie, from n and |Σ|. They come on top of those in
    /// [`TheoremBounds::size`].
    pub trie_states: fn(usize, usize) -> u64,
}

impl TheoremBounds {
    /// The bounds of a weight-reducing Hennie machine: it has counters, overwrites no blank, and is
    /// right on the words of at least `agrees_from` letters.
    pub fn weight_reducing(size: SizeBounds, agrees_from: Poly) -> Self {
        TheoremBounds {
            size,
            agrees_from,
            left_blanks: Poly::ZERO,
            right_blanks: 0,
            has_counters: true,
            recursion: None,
            factors: Vec::new(),
        }
    }

    /// The bounds of a Hennie machine that decides short words by a recursion: it has no counters,
    /// overwrites no blank, and is right on all words.
    pub fn recursive(size: SizeBounds, recursion: RecursionBounds) -> Self {
        TheoremBounds {
            size,
            agrees_from: Poly::ZERO,
            left_blanks: Poly::ZERO,
            right_blanks: 0,
            has_counters: false,
            recursion: Some(recursion),
            factors: Vec::new(),
        }
    }

    /// Adds to the [factors](TheoremBounds::factors).
    pub fn with_factors(mut self, factors: impl IntoIterator<Item = (FactorName, Poly)>) -> Self {
        self.factors.extend(factors);
        self
    }

    /// The claims of the machine for an automaton with `n` states and this many `letters`. They are
    /// about the machine before any counters are added, so weight reduction is not among them. Nor
    /// is a bound on the transitions, which no theorem declares.
    pub fn claims(&self, n: usize, letters: usize) -> Claims {
        let mut states = self.size.states.at(n, letters);
        let mut short_words = None;
        if let Some(recursion) = &self.recursion {
            states = states.saturating_add((recursion.trie_states)(n, letters));
            // `length_at` is `at` with the result as a `usize`.
            let length_limit = recursion.length_limit.length_at(n, letters);
            // No run can take as many steps as 64 bits count.
            let visits = u64::try_from((recursion.visits)(n)).unwrap_or(u64::MAX);
            short_words = Some((length_limit, visits));
        }

        Claims {
            weight_reducing: false,
            agrees_from: self.agrees_from.length_at(n, letters),
            visits: Some(self.size.visits.at(n, letters)),
            blank_cells: Some(self.left_blanks.at(n, letters).saturating_add(self.right_blanks)),
            states: Some(states),
            symbols: Some(self.size.symbols.at(n, letters)),
            transitions: None,
            right_blank_cells: Some(self.right_blanks),
            short_words,
            ..Claims::ONLY_AGREEMENT
        }
    }
}
