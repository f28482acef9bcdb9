//! Where the bits of [the tables γ and τ](super) lie on the tape.
//!
//! γ is a set of the automaton's n states, and τ is a set of pairs of them. Together they are n + 1
//! rows of n bits, one bit to a cell: γ first, and then row p of τ for each state p. A *position*
//! is the number of one of those n + n² cells, from 0. So the bit of q in γ is at position q.

use crate::model::{RegionBits, State, StateView};

/// The name of the track that holds the tables, in a *trace*, which shows a run step by step.
pub(super) const TABLES_TRACK: &str = "γ τ";

/// What the page of a run says of [`TABLES_TRACK`].
pub(super) const TABLES_LEGEND: [(&str, &str); 1] = [(
    TABLES_TRACK,
    "The two tables about the letters read so far. γ is the set of states in which the automaton \
     can first step past those letters, and has a bit for each state. τ has the pair p→q if the \
     automaton, in state p on the last of those letters, can go on to step past them in state q.",
)];

/// The positions of the tables of an automaton with `n` states.
#[derive(Clone, Copy)]
pub(crate) struct TablesLayout {
    pub n: usize,
}

impl TablesLayout {
    /// The position of the tables' last cell.
    pub fn last_position(self) -> usize {
        self.n + self.n * self.n - 1
    }

    /// The position of the bit that says whether (p, q) is in τ.
    pub(super) fn tau_position(self, p: State, q: State) -> usize {
        self.n + p * self.n + q
    }

    /// The row and the column of `position`. The row is `Some(p)` for row p of τ, and `None` for γ.
    pub fn row_and_column(self, position: usize) -> (Option<State>, State) {
        ((position / self.n).checked_sub(1), position % self.n)
    }

    /// Adds to `view` the cells that a trace should shade as γ and as τ, when the head is at the
    /// position `head`. `view` is how the trace shows one state.
    pub fn with_tables(self, view: StateView, head: usize) -> StateView {
        let gamma = 0..self.n;
        let tau = self.n..self.last_position() + 1;
        view.with_region("γ", RegionBits::States, TABLES_TRACK, gamma, head)
            .with_region("τ", RegionBits::PairsOfStates, TABLES_TRACK, tau, head)
            .with_legend(&TABLES_LEGEND)
    }
}
