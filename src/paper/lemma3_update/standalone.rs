//! Lemma 3's machine as the lemma states it: one update for one fixed σ, between end-markers.
//!
//! Its input is a word of n + n² bits, which spells [the tables γ and τ](super) of some prefix z.
//! It halts with the tables of zσ on the tape, in the same form. A sweep to the right turns the
//! bits into the cells that a [`TableUpdater`] works on, the update runs, and a sweep to the left
//! turns the cells into bits again. The theorems do not use this machine, but run the update inside
//! their own.

use std::mem::discriminant;

use super::layout::TablesLayout;
use super::updater::TableUpdater;
use crate::model::{
    self, AutomatonQueries, Direction, Machine, Scanned, StateView, Step, Symbol, Tracks, Walk,
};
use crate::paper::polynomial::N;
use crate::paper::size_bounds::SizeBounds;

/// The σ of the update. An update needs only the moves on σ, so those are given as an automaton
/// that has this one letter.
const FIXED_SIGMA: Scanned = Scanned::Letter(0);

/// The lemma's machine around the update `U`. Its own letters are the bits 0 and 1.
pub(crate) struct StandaloneUpdate<U> {
    updater: U,
    layout: TablesLayout,
}

/// A state of the lemma's machine, where `S` is a state of the update.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StandaloneState<S> {
    /// The head moves right, turning bits into cells. `position` is the number of the next bit.
    Load { position: usize },
    /// The update is running.
    Update(S),
    /// The head moves left, turning cells into bits. The machine halts on ⊢, and accepts.
    Output,
}

impl<U: TableUpdater> StandaloneUpdate<U> {
    /// The machine for `moves`, a unary 2NFA whose moves on its letter are taken as those on σ.
    pub fn new(moves: &U::Automaton) -> Self {
        StandaloneUpdate { updater: U::new(moves.clone()), layout: TablesLayout { n: moves.n() } }
    }

    /// The bounds of the whole machine, from those of its update.
    pub fn size() -> SizeBounds {
        let update = U::size(N);
        // The update's bound allows for the |Σ| + 1 symbols in Σ ∪ {⊣}, so |Σ| = 0 gives the states
        // for one σ. `Load` adds a state for each of the n² + n positions, and `Output` adds one.
        let states = update.states.without_letters() + N * N + N + 1;
        // `Load` and `Output` are one sweep each.
        SizeBounds { states, visits: update.visits + 2, ..update }
    }

    /// One step of the update. If that was its last, the output begins on this very cell.
    fn update_step(
        &self,
        state: U::State,
        mut cell: U::Cell,
    ) -> Step<StandaloneState<U::State>, U::Cell> {
        match self.updater.step(state, &mut cell) {
            Some((direction, next)) => {
                Step { next: StandaloneState::Update(next), write: Symbol::Work(cell), direction }
            }
            None => Self::output_step(cell),
        }
    }

    /// Replaces `cell` by its bit, as the letter 0 or 1, and moves left.
    fn output_step(cell: U::Cell) -> Step<StandaloneState<U::State>, U::Cell> {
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

    fn is_final(&self, state: Self::State) -> bool {
        state == StandaloneState::Output
    }

    fn step(
        &self,
        state: Self::State,
        scanned: Symbol<U::Cell>,
    ) -> Option<Step<Self::State, U::Cell>> {
        let step = match (state, scanned) {
            (StandaloneState::Load { position: 0 }, Symbol::LeftMarker) => {
                Step::right(scanned, state)
            }
            (StandaloneState::Load { position }, Symbol::Input(bit)) => {
                let cell = self.updater.load(FIXED_SIGMA, position, bit == 1);
                if position < self.layout.last_position() {
                    let next = StandaloneState::Load { position: position + 1 };
                    Step::right(Symbol::Work(cell), next)
                } else {
                    // The update starts on the last cell, within the step that loads that cell.
                    self.update_step(self.updater.start(FIXED_SIGMA), cell)
                }
            }
            (StandaloneState::Update(update_state), Symbol::Work(cell)) => {
                self.update_step(update_state, cell)
            }
            (StandaloneState::Output, Symbol::Work(cell)) => Self::output_step(cell),
            _ => return None,
        };
        Some(step)
    }

    /// The only [walks](Walk) are those of the update.
    fn walk(&self, state: Self::State) -> Option<Walk<Self::State>> {
        let StandaloneState::Update(update_state) = state else { return None };
        Some(self.updater.walk(update_state)?.map(StandaloneState::Update))
    }

    /// The state in the middle of a walk, when the head has this many `cells` left to pass.
    /// `arrival` is the state in which that walk ends.
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        let StandaloneState::Update(update_state) = arrival else { return arrival };
        StandaloneState::Update(U::short_of(update_state, direction, cells))
    }

    /// A walk of the update passes any cell of the tables. So the walk's *lane*, which selects the
    /// symbols that it passes, makes no difference.
    fn passes(&self, _lane: usize, symbol: Symbol<U::Cell>) -> bool {
        matches!(symbol, Symbol::Work(_))
    }

    /// A number for the phase that `state` is in. `Load` and `Output` are one phase each, and the
    /// update numbers its own phases.
    fn phase(&self, state: Self::State) -> u64 {
        if let StandaloneState::Update(update_state) = state {
            U::phase(update_state)
        } else {
            model::phase(discriminant(&state))
        }
    }

    fn state_view(&self, state: Self::State) -> StateView {
        match state {
            StandaloneState::Load { position } => {
                StateView::new("lay out the tables").with("cell", position)
            }
            StandaloneState::Update(update_state) => self.updater.state_view(update_state),
            StandaloneState::Output => StateView::new("write the result"),
        }
    }

    /// How a trace shows `cell`.
    fn tracks(&self, cell: U::Cell, _alphabet: &[String]) -> Tracks {
        U::tracks(cell)
    }
}
