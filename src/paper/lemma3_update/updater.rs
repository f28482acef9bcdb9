//! What a machine needs from a routine that updates [the tables γ and τ](super) for one symbol σ.
//!
//! The routine is not a whole machine. It runs inside an *enclosing machine*, which is Theorem 1's
//! window or [`StandaloneUpdate`](super::StandaloneUpdate). Through [`TableUpdater`], those work
//! with either of two routines: the paper's, and a leaner one with fewer states and visits.

use std::fmt::Debug;
use std::hash::Hash;

use crate::model::{AutomatonQueries, Bits, Direction, Scanned, StateView, Tracks, Walk};
use crate::paper::polynomial::Poly;
use crate::paper::size_bounds::{SizeBounds, StatedDegrees};

/// A routine that turns the tables of a prefix z into those of zσ, in place.
///
/// The tables lie on n + n² cells, whose positions [`TablesLayout`](super::TablesLayout) gives.
/// For each σ, the enclosing machine does this:
///
/// 1. It sweeps over the cells, and writes on each what [`load`](Self::load) gives.
/// 2. With the head on the last cell, it enters the state [`start`](Self::start).
/// 3. It calls [`step`](Self::step) and moves the head as told, until `step` gives `None`.
/// 4. It reads the new tables off the cells with [`bit`](Self::bit).
///
/// The routine must end for any bits in the tables, must never move off their cells, and must end
/// on the last of them. Each method must be a pure function of its arguments, as steps are cached.
pub(crate) trait TableUpdater: 'static {
    /// What answers the routine's questions about the automaton.
    type Automaton: AutomatonQueries;
    /// What the finite control holds during an update.
    type State: Bits + Eq + Hash + Debug;
    /// A cell of the tables, with any further tracks that the routine works on. The default value
    /// is an empty cell, on which every bit is 0.
    type Cell: Bits + Eq + Hash + Debug + Default;

    /// The orders of growth of one update, as the paper states them, or `docs/paper.md` for an
    /// update that is not in the paper. The degree of the visits must be given.
    const STATED: StatedDegrees;

    /// The routine for `automaton`, which must be a 2NFA.
    fn new(automaton: Self::Automaton) -> Self;

    /// The bounds on the routine's size, for an automaton with `n` states. The routine's states are
    /// those for all σ in Σ ∪ {⊣} together, and the visits are those of one update.
    fn size(n: Poly) -> SizeBounds;

    /// What the cell at `position` must hold before the update for `sigma`, if the old tables have
    /// `bit` there.
    fn load(&self, sigma: Scanned, position: usize, bit: bool) -> Self::Cell;

    /// What a finished update leaves on a cell where the new tables have `bit`.
    fn cell_between_updates(bit: bool) -> Self::Cell;

    /// The bit of the tables on `cell`. It has a meaning only between two updates.
    fn bit(cell: Self::Cell) -> bool;

    /// The state in which the update for `sigma` begins, with the head on the last cell.
    fn start(&self, sigma: Scanned) -> Self::State;

    /// Takes one step: rewrites `cell`, and gives the head's move and the next state.
    ///
    /// It gives `None` when the update is complete. It may have rewritten `cell` then too, so the
    /// enclosing machine must still write that cell, and chooses the move itself.
    fn step(&self, state: Self::State, cell: &mut Self::Cell) -> Option<(Direction, Self::State)>;

    /// The steps from `state` that only move the head, if the routine declares any. The routine
    /// must take those same steps no matter what the cells contain. See
    /// [`Machine::walk`](crate::Machine::walk).
    fn walk(&self, _state: Self::State) -> Option<Walk<Self::State>> {
        None
    }

    /// The state in which a walk in `direction` still has this many `cells` to pass, if it ends in
    /// the state `arrival`. A routine that declares walks must implement this too.
    fn short_of(arrival: Self::State, _direction: Direction, _cells: usize) -> Self::State {
        arrival
    }

    /// A number that the states of one phase share. See [`Machine::phase`](crate::Machine::phase).
    fn phase(state: Self::State) -> u64;

    /// How a trace shows `state`.
    fn state_view(&self, state: Self::State) -> StateView;

    /// How a trace shows `cell`.
    fn tracks(cell: Self::Cell) -> Tracks;
}
