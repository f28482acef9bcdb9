//! The bounds of a built-in construction or lemma for all automata at once, and their text.
//!
//! The paper *states* an order of growth, such as O(n²), where n is the number of the automaton's
//! states. Each built-in machine *declares* a polynomial with all its constants, such as 4n² + 7,
//! which is derived from its loops. The checks use the declared bounds. `hennie list` shows both
//! kinds, and `hennie bounds` sets both against what it measures.

use serde::Serialize;

use crate::model::FactorName;
use crate::paper::{Poly, SizeBounds, StatedDegrees};

/// Bounds that are polynomials in n and |Σ|, beside the degrees that the paper states.
#[derive(Clone, Debug)]
pub(crate) struct DeclaredBounds {
    /// The declared states, symbols and visits, without Lemma 1's counters.
    pub size: SizeBounds,
    /// The paper's degrees for the same three, also without the counters.
    pub stated: StatedDegrees,
    /// Whether the whole machine has Lemma 1's counters, which multiply its symbols by its visits.
    pub has_counters: bool,
    /// The length from which the machine gives the automaton's verdict, if that is declared.
    pub agrees_from: Option<Poly>,
    /// The most blanks that a run overwrites, if that is declared.
    pub blank_cells: Option<Poly>,
    /// Components of the machine's states and symbols, such as the head's position, each with the
    /// most values that it takes. `size` is made of their products. They are listed only for a
    /// machine whose whole table is too large to count.
    pub factors: Vec<(FactorName, Poly)>,
}

/// How a machine's size grows with n, as text such as `O(n²)` or `4n² + 7`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct SizeFormulas {
    /// The machine's states.
    pub states: String,
    /// Its working symbols, with Lemma 1's counters if it has them.
    pub symbols: String,
    /// Its working symbols before any counters are added.
    pub symbols_without_counters: String,
    /// The steps on any one cell.
    pub visits: String,
}

impl DeclaredBounds {
    /// The bounds of a machine that has no counters, and declares nothing but its `size`.
    pub fn new(size: SizeBounds, stated: StatedDegrees) -> Self {
        DeclaredBounds {
            size,
            stated,
            has_counters: false,
            agrees_from: None,
            blank_cells: None,
            factors: Vec::new(),
        }
    }

    /// The stated degrees, each as an order of growth.
    pub(super) fn format_stated(&self) -> SizeFormulas {
        let whole = if self.has_counters { self.stated.with_counters() } else { self.stated };
        SizeFormulas {
            states: StatedDegrees::format_big_o(whole.states),
            symbols: StatedDegrees::format_big_o(whole.symbols),
            symbols_without_counters: StatedDegrees::format_big_o(self.stated.symbols),
            visits: StatedDegrees::format_big_o(whole.visits),
        }
    }

    /// The declared polynomials, each as `format` writes it.
    pub(super) fn format_declared(&self, format: fn(Poly) -> String) -> SizeFormulas {
        let whole = if self.has_counters { self.size.with_counters() } else { self.size };
        SizeFormulas {
            states: format(whole.states),
            symbols: format(whole.symbols),
            symbols_without_counters: format(self.size.symbols),
            visits: format(whole.visits),
        }
    }
}
