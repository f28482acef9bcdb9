//! Bounds on a machine's states, working symbols and visits to a cell, in two forms.
//!
//! The paper *states* only an order of growth, such as O(n⁶), which [`StatedDegrees`] records. Each
//! machine here also *declares* polynomials with all their constants, which are derived from its
//! loops. Those are its [`SizeBounds`], and the checks hold the machine to them.
//!
//! Both forms describe the machine without Lemma 1's counters, which put on each cell the number of
//! visits that the cell has left. `with_counters` gives the bounds once those are added.

use super::polynomial::{Poly, SIGMA, format_power};
use crate::model::Claims;

/// Upper bounds for a machine, as polynomials in the automaton's n states and |Σ| letters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SizeBounds {
    pub states: Poly,
    /// Working symbols, apart from the letters, the markers and the blank.
    pub symbols: Poly,
    /// Steps on any one cell.
    pub visits: Poly,
}

impl SizeBounds {
    /// The three bounds as claims, for an automaton with `n` states and this many `letters`.
    /// Nothing else is claimed.
    pub fn claims(&self, n: usize, letters: usize) -> Claims {
        Claims {
            states: Some(self.states.at(n, letters)),
            symbols: Some(self.symbols.at(n, letters)),
            visits: Some(self.visits.at(n, letters)),
            ..Claims::ONLY_AGREEMENT
        }
    }

    /// The bounds once Lemma 1's counters are added. Each working symbol and each letter gets a
    /// copy for each number of visits left. The states and the visits stay as they are.
    pub fn with_counters(self) -> SizeBounds {
        // `SIGMA` is the variable |Σ|.
        SizeBounds { symbols: self.visits * (self.symbols + SIGMA), ..self }
    }
}

/// The k of each O(nᵏ) that the paper gives, or `None` where it says only "polynomial". The fields
/// count the same things as those of [`SizeBounds`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct StatedDegrees {
    pub states: Option<usize>,
    pub symbols: Option<usize>,
    pub visits: Option<usize>,
}

impl StatedDegrees {
    /// The degrees once Lemma 1's counters are added. The counters multiply the symbols by the
    /// visits, so those two degrees add up.
    pub fn with_counters(self) -> StatedDegrees {
        let symbols = self.symbols.zip(self.visits).map(|(symbols, visits)| symbols + visits);
        StatedDegrees { symbols, ..self }
    }

    /// A degree as reports write it: `O(1)`, `O(n²)`, or `polynomial` for `None`.
    pub fn format_big_o(degree: Option<usize>) -> String {
        match degree {
            None => "polynomial".to_owned(),
            Some(0) => "O(1)".to_owned(),
            Some(degree) => format!("O({})", format_power("n", degree)),
        }
    }
}
