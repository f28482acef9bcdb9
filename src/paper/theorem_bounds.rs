//! All that a theorem promises of its machines, as functions of n and |Σ|.

use super::bounds::{Poly, SizeBounds};
use crate::model::{Claims, FactorName};

pub(crate) struct TheoremBounds {
    pub size: SizeBounds,
    pub agrees_from: Poly,
    /// Blanks overwritten on the left, and on the right.
    pub blanks: (Poly, u64),
    /// Whether Lemma 1 is applied last, with k = `size.visits`.
    pub has_counters: bool,
    pub recursion: Option<RecursionBounds>,
    /// The factors of `size`, where the product is too large for a run to reach.
    pub factors: Vec<(FactorName, Poly)>,
}

impl TheoremBounds {
    /// For a wrDHM that is right from this length on.
    pub fn weight_reducing(size: SizeBounds, agrees_from: Poly) -> Self {
        let blanks = (Poly::ZERO, 0);
        TheoremBounds {
            size,
            agrees_from,
            blanks,
            has_counters: true,
            recursion: None,
            factors: Vec::new(),
        }
    }

    pub fn with_factors(mut self, parts: impl IntoIterator<Item = (FactorName, Poly)>) -> Self {
        self.factors.extend(parts);
        self
    }

    /// The claims of the machine for an automaton with `n` states and this many `letters`, before
    /// any counters are added.
    pub fn claims(&self, n: usize, letters: usize) -> Claims {
        let (left_blanks, right_blanks) = self.blanks;
        let mut states = self.size.states.at(n, letters);
        let mut short_words = None;
        if let Some(recursion) = &self.recursion {
            states = states.saturating_add((recursion.trie_states)(n, letters));
            short_words =
                Some((recursion.length_limit.length_at(n, letters), (recursion.visits)(n)));
        }
        Claims {
            weight_reducing: false,
            agrees_from: self.agrees_from.length_at(n, letters),
            visits: Some(self.size.visits.at(n, letters)),
            blank_cells: Some(left_blanks.at(n, letters).saturating_add(right_blanks)),
            states: Some(states),
            symbols: Some(self.size.symbols.at(n, letters)),
            transitions: None,
            right_blank_cells: Some(right_blanks),
            short_words,
            ..Claims::NONE
        }
    }

    /// For a DHM that decides short words by recursion.
    pub fn recursive(size: SizeBounds, recursion: RecursionBounds) -> Self {
        TheoremBounds {
            has_counters: false,
            recursion: Some(recursion),
            ..TheoremBounds::weight_reducing(size, Poly::ZERO)
        }
    }
}

/// The bounds that are no polynomials, for words that a DHM decides without the window.
pub(crate) struct RecursionBounds {
    /// The recursion's bounds hold for words shorter than this, and `size.visits` holds for the
    /// others.
    pub length_limit: Poly,
    /// The visit bound, from n.
    pub visits: fn(usize) -> u64,
    /// The states beyond `size.states`, from n and |Σ|.
    pub trie_states: fn(usize, usize) -> u64,
}
