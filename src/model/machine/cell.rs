//! A configuration of a [numbered](super::numbered) machine, as the fast code sees it: a slice of
//! [`TapeCell`]s, and a [`Head`]. A *numbered* machine has small numbers for its states and
//! symbols.
//!
//! The fast code is the [cache](super::cache), which takes remembered steps, and the
//! [walker](super::walker), which takes whole walks. Both work on the slice and the head, and know
//! nothing of the rest of the tape. When the head leaves the slice they return, and their caller,
//! such as the runner, decides what lies there.

use super::symbol_code::SymbolCode;

/// One cell of the tape. The default is a blank that has not been visited.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TapeCell {
    pub symbol: SymbolCode,
    /// How many steps have been taken with the head on this cell. Lemma 1 adds to each cell a
    /// counter of the visits that are left. If the machine had those, this cell's counter would
    /// stand at the visit bound minus `visits`.
    pub visits: u64,
}

impl TapeCell {
    /// A cell with `symbol` that has not been visited.
    pub fn holding(symbol: SymbolCode) -> Self {
        TapeCell { symbol, visits: 0 }
    }
}

/// The machine's state, together with the place of its head on a slice of cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Head {
    /// The number of the state.
    pub state: u32,
    /// The index of the scanned cell. If the head has left the slice, the index is the slice's
    /// length on the right, and wraps around to `usize::MAX` on the left.
    pub index: usize,
}
