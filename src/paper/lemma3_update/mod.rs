//! Lemma 3: from the tables (γ, τ) of z to those of zσ, on the n + n² cells that hold them.
//!
//! The tables are n + 1 rows of n bits: γ first, then row p of τ for each state p. [`Update`] is
//! the routine proper, which Theorem 1 runs inside its window. [`Standalone`] puts it between
//! markers, as the lemma states it.

mod lean;
mod paper;

use std::fmt::Debug;
use std::hash::Hash;
use std::mem::discriminant;

use super::polynomial::{N, Poly};
use super::size_bounds::{SizeBounds, StatedDegrees};
use crate::model::{
    self, Automaton, Direction, Machine, Scanned, State, StateView, Step, Symbol, Tracks, Walk,
};
pub(crate) use lean::LeanUpdate;
pub(crate) use paper::PaperUpdate;

/// A routine that updates the tables in place. It starts and ends on their last cell, and never leaves them.
pub(crate) trait TableUpdater: 'static {
    type State: Copy + Eq + Hash + Debug;
    /// A cell of the tables. The default holds nothing.
    type Cell: Copy + Eq + Hash + Debug + Default;

    const STATED: StatedDegrees;

    /// For a 2NFA.
    fn new(automaton: Automaton) -> Self;

    /// Bounds for one update, with every σ in Σ ∪ {⊣}.
    fn size(n: Poly) -> SizeBounds;

    /// The cell at `position` before the update for `sigma`, if the tables have `bit` there.
    fn load(&self, sigma: Scanned, position: usize, bit: bool) -> Self::Cell;

    /// The cell that holds this bit of the tables between two updates.
    fn cell_between_updates(bit: bool) -> Self::Cell;

    /// The tables' bit on a cell, after an update.
    fn bit(cell: Self::Cell) -> bool;

    fn start(&self, sigma: Scanned) -> Self::State;

    /// One step: rewrites `cell`, and gives the move and the next state, or `None` when done.
    fn step(&self, state: Self::State, cell: &mut Self::Cell) -> Option<(Direction, Self::State)>;

    /// See [`Machine::walk`]. A walk passes over every cell of the tables.
    fn walk(&self, _state: Self::State) -> Option<Walk<Self::State>> {
        None
    }

    /// See [`Machine::short_of`].
    fn short_of(arrival: Self::State, _direction: Direction, _cells: usize) -> Self::State {
        arrival
    }

    /// See [`Machine::phase`].
    fn phase(state: Self::State) -> u64;

    fn state_view(&self, state: Self::State) -> StateView;

    fn tracks(cell: Self::Cell) -> Tracks;
}

/// σ, which is a letter or ⊣. A large run meets millions of states, so what they hold is kept small.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LetterOrRightMarker(u32);

impl LetterOrRightMarker {
    pub const RIGHT_MARKER: LetterOrRightMarker = LetterOrRightMarker(u32::MAX);

    #[inline(always)]
    pub fn of(scanned: Scanned) -> Self {
        if let Scanned::Letter(letter) = scanned {
            LetterOrRightMarker(letter as u32)
        } else {
            LetterOrRightMarker::RIGHT_MARKER
        }
    }

    #[inline(always)]
    pub fn scanned(self) -> Scanned {
        if self == LetterOrRightMarker::RIGHT_MARKER {
            Scanned::RightMarker
        } else {
            Scanned::Letter(self.0 as usize)
        }
    }
}

/// The name of the track that holds the tables.
const TABLES: &str = "γ τ";

/// Where the bits of the tables lie.
#[derive(Clone, Copy)]
pub(crate) struct TablesLayout {
    pub n: usize,
}

impl TablesLayout {
    pub fn last(self) -> usize {
        self.n + self.n * self.n - 1
    }

    fn tau(self, p: State, q: State) -> usize {
        self.n + p * self.n + q
    }

    /// The row of τ that `position` lies in, or `None` for γ, and its column.
    pub fn row_and_column(self, position: usize) -> (Option<State>, State) {
        ((position / self.n).checked_sub(1), position % self.n)
    }

    /// `view`, with where γ and τ lie when the head is on their cell number `head`.
    pub fn with_tables(self, view: StateView, head: usize) -> StateView {
        let (gamma, tau) = (0..self.n, self.n..self.last() + 1);
        view.with_region("γ", TABLES, gamma, head).with_region("τ", TABLES, tau, head)
    }
}

/// The lemma's machine for one σ. Its letters are the bits 0 and 1.
pub(crate) struct StandaloneUpdate<U> {
    update: U,
    layout: TablesLayout,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StandaloneState<S> {
    /// Rightwards, turning bits into cells.
    Load {
        position: usize,
    },
    Update(S),
    /// Leftwards, turning cells into bits. It accepts on ⊢.
    Output,
}

impl<U: TableUpdater> StandaloneUpdate<U> {
    const SIGMA: Scanned = Scanned::Letter(0);

    /// For the moves of a unary 2NFA on its letter.
    pub fn new(moves: &Automaton) -> Self {
        StandaloneUpdate { update: U::new(moves.clone()), layout: TablesLayout { n: moves.n() } }
    }

    /// One sweep before the update and one after. There is one σ, where the update's bounds allow for
    /// Σ ∪ {⊣}.
    pub fn size() -> SizeBounds {
        let update = U::size(N);
        let states = update.states.without_letters() + N * N + N + 1;
        SizeBounds { states, visits: update.visits + 2, ..update }
    }

    fn update(
        &self,
        state: U::State,
        mut cell: U::Cell,
    ) -> Step<StandaloneState<U::State>, U::Cell> {
        match self.update.step(state, &mut cell) {
            Some((direction, next)) => {
                Step { next: StandaloneState::Update(next), write: Symbol::Work(cell), direction }
            }
            None => Self::output(cell),
        }
    }

    fn output(cell: U::Cell) -> Step<StandaloneState<U::State>, U::Cell> {
        Step::left(Symbol::Input(U::bit(cell).into()), StandaloneState::Output)
    }
}

impl<U: TableUpdater> Machine for StandaloneUpdate<U> {
    type State = StandaloneState<U::State>;
    type Work = U::Cell;

    fn end_marked(&self) -> bool {
        true
    }

    fn initial(&self) -> Self::State {
        StandaloneState::Load { position: 0 }
    }

    fn is_final(&self, phase: Self::State) -> bool {
        phase == StandaloneState::Output
    }

    fn step(
        &self,
        phase: Self::State,
        scanned: Symbol<U::Cell>,
    ) -> Option<Step<Self::State, U::Cell>> {
        Some(match (phase, scanned) {
            (StandaloneState::Load { position: 0 }, Symbol::LeftMarker) => {
                Step::right(scanned, phase)
            }
            (StandaloneState::Load { position }, Symbol::Input(bit)) => {
                let cell = self.update.load(Self::SIGMA, position, bit == 1);
                if position < self.layout.last() {
                    Step::right(
                        Symbol::Work(cell),
                        StandaloneState::Load { position: position + 1 },
                    )
                } else {
                    self.update(self.update.start(Self::SIGMA), cell)
                }
            }
            (StandaloneState::Update(state), Symbol::Work(cell)) => self.update(state, cell),
            (StandaloneState::Output, Symbol::Work(cell)) => Self::output(cell),
            _ => return None,
        })
    }

    fn walk(&self, phase: Self::State) -> Option<Walk<Self::State>> {
        let StandaloneState::Update(state) = phase else { return None };
        Some(self.update.walk(state)?.map(StandaloneState::Update))
    }

    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        let StandaloneState::Update(state) = arrival else { return arrival };
        StandaloneState::Update(U::short_of(state, direction, cells))
    }

    fn passes(&self, _lane: usize, symbol: Symbol<U::Cell>) -> bool {
        matches!(symbol, Symbol::Work(_))
    }

    fn phase(&self, phase: Self::State) -> u64 {
        if let StandaloneState::Update(state) = phase {
            U::phase(state)
        } else {
            model::phase(discriminant(&phase))
        }
    }

    fn state_view(&self, phase: Self::State) -> StateView {
        match phase {
            StandaloneState::Load { position } => {
                StateView::new("lay out the tables").with("cell", position)
            }
            StandaloneState::Update(state) => self.update.state_view(state),
            StandaloneState::Output => StateView::new("write the result"),
        }
    }

    fn tracks(&self, cell: U::Cell, _alphabet: &[String]) -> Tracks {
        U::tracks(cell)
    }
}
