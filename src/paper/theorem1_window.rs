//! Theorem 1: a 2NFA becomes a halting wrDTM.
//!
//! The tables of the prefix read so far lie in a *window*: the n + n² cells that end at its last
//! letter. For each new letter the window moves one cell to the right and Lemma 3 runs inside it,
//! so a cell is in a bounded number of updates. The update for ⊣ runs where the window stands.

use std::mem::discriminant;

use super::lemma3_update::{LetterOrRightMarker, TableUpdater, TablesLayout};
use super::polynomial::{N, Poly, SIGMA};
use super::size_bounds::{SizeBounds, StatedDegrees};
use super::theorem_bounds::TheoremBounds;
use crate::model::{
    self, Automaton, ComposedMachine, Direction, FactorCounts, FactorName, Machine, Scanned,
    StateView, Step, Symbol, Tracks, Walk,
};

/// The update's degrees, with visits multiplied by the window's length.
pub(crate) const fn stated<U: TableUpdater>() -> StatedDegrees {
    let visits = U::STATED.visits.expect("an update states its visits");
    StatedDegrees { visits: Some(visits + 2), ..U::STATED }
}

/// The machine finds the end of the word by reading the blank there, and so overwrites it.
pub(crate) fn bounds<U: TableUpdater>(n: Poly) -> TheoremBounds {
    TheoremBounds {
        left_blanks: n * n + n,
        right_blanks: 1,
        ..TheoremBounds::weight_reducing(size::<U>(n), Poly::ZERO)
    }
}

/// A cell is in n + n² windows and perhaps in the update for ⊣, each with one `Rewind` and one
/// `Load`. It is visited once more as the window leaves it, or by `Decide`.
pub(crate) fn size<U: TableUpdater>(n: Poly) -> SizeBounds {
    let (update, cells) = (U::size(n), n * n + n);
    let (rewind, load, decide) = (2 * (SIGMA + 1) * cells, (3 * SIGMA + 2) * cells, cells);
    SizeBounds {
        states: rewind + load + 2 * update.states + decide + 3,
        symbols: update.symbols,
        visits: (cells + 1) * visits_for_a_letter::<U>(n) + 1,
    }
}

pub(crate) fn visits_for_a_letter<U: TableUpdater>(n: Poly) -> Poly {
    U::size(n).visits + 2
}

/// The factor of a declared size that counts the states of the window's machine, before it is folded.
pub(crate) const WINDOW_STATES: FactorName = "states of the window";
const SYMBOLS: FactorName = "symbols of the window";

/// For the machines that fold this one.
pub(super) fn parts<U: TableUpdater>() -> [(FactorName, Poly); 2] {
    let size = size::<U>(N);
    [(WINDOW_STATES, size.states), (SYMBOLS, size.symbols)]
}

pub(crate) struct WindowMachine<U> {
    automaton: Automaton,
    layout: TablesLayout,
    update: U,
}

/// A tag of a whole word keeps the fields aligned. Copying them in odd pieces stalls the processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u64)]
pub(crate) enum WindowState<S> {
    /// On a new cell. `first` says that the tables of ⊢ are still to be written.
    Read {
        first: bool,
    },
    /// Leftwards, to the start of the tables.
    Rewind {
        sigma: LetterOrRightMarker,
        first: bool,
        distance: usize,
    },
    /// Rightwards, laying the tables out for the update. `carry` is the bit from the cell before.
    Load {
        sigma: LetterOrRightMarker,
        first: bool,
        position: usize,
        carry: bool,
    },
    /// Lemma 3. `last` says that σ is ⊣.
    Update {
        last: bool,
        state: S,
    },
    /// Leftwards, looking for a final state in γ.
    Decide {
        position: usize,
    },
    Accept,
}

type WindowMachineStep<U> =
    Step<WindowState<<U as TableUpdater>::State>, <U as TableUpdater>::Cell>;

impl<U: TableUpdater> WindowMachine<U> {
    pub fn new(automaton: &Automaton) -> Self {
        let automaton = automaton.to_two_way();
        WindowMachine {
            layout: TablesLayout { n: automaton.n() },
            update: U::new(automaton.clone()),
            automaton,
        }
    }

    /// The state on a new letter, with the tables of the letters so far on the cells just left of it.
    pub const BETWEEN_LETTERS: WindowState<U::State> = WindowState::Read { first: false };

    /// The state on the first letter, and the window's cells, once all but the last bit of `tables`
    /// has been laid out for the first update.
    pub fn before_first_update(
        &self,
        first: Scanned,
        tables: &[bool],
    ) -> (WindowState<U::State>, Vec<Symbol<U::Cell>>) {
        let position = self.layout.last_position();
        let cells = (0..position).map(|at| Symbol::Work(self.update.load(first, at, tables[at])));
        let state = WindowState::Load {
            sigma: LetterOrRightMarker::of(first),
            first: true,
            position,
            carry: false,
        };
        (state, cells.chain([Self::empty()]).collect())
    }

    fn empty() -> Symbol<U::Cell> {
        Symbol::Work(U::Cell::default())
    }

    fn shifts(sigma: LetterOrRightMarker, first: bool) -> bool {
        !first && sigma != LetterOrRightMarker::RIGHT_MARKER
    }

    fn read(&self, first: bool, scanned: Symbol<U::Cell>) -> Option<WindowMachineStep<U>> {
        let (sigma, write) = match scanned {
            Symbol::Input(letter) => {
                (LetterOrRightMarker::of(Scanned::Letter(letter)), Self::empty())
            }
            Symbol::Blank => (LetterOrRightMarker::RIGHT_MARKER, Self::empty()),
            // Theorem 2 leaves the marker in view, which saves it a cell.
            Symbol::RightMarker => (LetterOrRightMarker::RIGHT_MARKER, scanned),
            Symbol::LeftMarker | Symbol::Work(_) => return None,
        };
        // The tables end just left of here, except that those of ⊢ are written already shifted.
        let ends_here = first && sigma != LetterOrRightMarker::RIGHT_MARKER;
        let distance = self.layout.last_position() - usize::from(ends_here);
        Some(Step::left(write, WindowState::Rewind { sigma, first, distance }))
    }

    #[inline(always)]
    fn rewind(
        &self,
        sigma: LetterOrRightMarker,
        first: bool,
        distance: usize,
        cell: U::Cell,
    ) -> WindowMachineStep<U> {
        if distance > 0 {
            Step::left(
                Symbol::Work(cell),
                WindowState::Rewind { sigma, first, distance: distance - 1 },
            )
        } else if Self::shifts(sigma, first) {
            Step::right(
                Self::empty(),
                WindowState::Load { sigma, first, position: 0, carry: U::bit(cell) },
            )
        } else {
            self.load(sigma, first, 0, false, cell)
        }
    }

    #[inline(always)]
    fn load(
        &self,
        sigma: LetterOrRightMarker,
        first: bool,
        position: usize,
        carry: bool,
        old: U::Cell,
    ) -> WindowMachineStep<U> {
        let (bit, carry) = match (first, Self::shifts(sigma, first)) {
            (true, _) => (self.left_marker_bit(position), false),
            (false, true) => (carry, U::bit(old)),
            (false, false) => (U::bit(old), false),
        };
        let cell = self.update.load(sigma.scanned(), position, bit);
        if position == self.layout.last_position() {
            return self.update(
                sigma == LetterOrRightMarker::RIGHT_MARKER,
                self.update.start(sigma.scanned()),
                cell,
            );
        }
        Step::right(
            Symbol::Work(cell),
            WindowState::Load { sigma, first, position: position + 1, carry },
        )
    }

    /// The tables of ⊢ are its moves, all to the right.
    fn left_marker_bit(&self, position: usize) -> bool {
        let (row, q) = self.layout.row_and_column(position);
        let p = row.unwrap_or(self.automaton.initial());
        self.automaton.has_transition(p, Scanned::LeftMarker, Direction::Right, q)
    }

    #[inline(always)]
    fn update(&self, last: bool, state: U::State, mut cell: U::Cell) -> WindowMachineStep<U> {
        let (direction, next) = match self.update.step(state, &mut cell) {
            Some((direction, state)) => (direction, WindowState::Update { last, state }),
            None if last => {
                (Direction::Left, WindowState::Decide { position: self.layout.last_position() - 1 })
            }
            None => (Direction::Right, WindowState::Read { first: false }),
        };
        Step { next, write: Symbol::Work(cell), direction }
    }

    fn decide(&self, position: usize, cell: U::Cell) -> Option<WindowMachineStep<U>> {
        if position < self.layout.n && U::bit(cell) && self.automaton.is_final(position) {
            return Some(Step::right(Symbol::Work(cell), WindowState::Accept));
        }
        Some(Step::left(
            Symbol::Work(cell),
            WindowState::Decide { position: position.checked_sub(1)? },
        ))
    }
}

impl<U: TableUpdater> Machine for WindowMachine<U> {
    type State = WindowState<U::State>;
    type Work = U::Cell;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> Self::State {
        WindowState::Read { first: true }
    }

    fn is_final(&self, phase: Self::State) -> bool {
        phase == WindowState::Accept
    }

    #[inline(always)]
    fn step(&self, phase: Self::State, scanned: Symbol<U::Cell>) -> Option<WindowMachineStep<U>> {
        let cell = match (phase, scanned) {
            (WindowState::Read { first }, _) => return self.read(first, scanned),
            (WindowState::Rewind { first: true, .. }, Symbol::Blank) => U::Cell::default(),
            (_, Symbol::Work(cell)) => cell,
            _ => return None,
        };
        match phase {
            WindowState::Rewind { sigma, first, distance } => {
                Some(self.rewind(sigma, first, distance, cell))
            }
            WindowState::Load { sigma, first, position, carry } => {
                Some(self.load(sigma, first, position, carry, cell))
            }
            WindowState::Update { last, state } => Some(self.update(last, state, cell)),
            WindowState::Decide { position } => self.decide(position, cell),
            WindowState::Read { .. } | WindowState::Accept => None,
        }
    }

    #[inline(always)]
    fn walk(&self, phase: Self::State) -> Option<Walk<Self::State>> {
        match phase {
            WindowState::Rewind { sigma, first, distance } => Walk::new(
                Direction::Left,
                distance,
                WindowState::Rewind { sigma, first, distance: 0 },
            ),
            WindowState::Update { last, state } => {
                Some(self.update.walk(state)?.map(|state| WindowState::Update { last, state }))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        match arrival {
            WindowState::Rewind { sigma, first, .. } => {
                WindowState::Rewind { sigma, first, distance: cells }
            }
            WindowState::Update { last, state } => {
                WindowState::Update { last, state: U::short_of(state, direction, cells) }
            }
            _ => arrival,
        }
    }

    fn passes(&self, _lane: usize, symbol: Symbol<U::Cell>) -> bool {
        matches!(symbol, Symbol::Work(_))
    }

    fn phase(&self, phase: Self::State) -> u64 {
        match phase {
            WindowState::Update { last, state } => model::phase((last, U::phase(state))),
            _ => model::phase(discriminant(&phase)),
        }
    }

    fn state_view(&self, phase: Self::State) -> StateView {
        let name = |sigma: LetterOrRightMarker| sigma.scanned().name(self.automaton.alphabet());
        let tables = |view, head| self.layout.with_tables(view, head);
        match phase {
            WindowState::Read { .. } => {
                tables(StateView::new("read a letter"), self.layout.last_position() + 1)
            }
            WindowState::Rewind { sigma, distance, .. } => {
                let view = StateView::new("rewind").with("σ", name(sigma));
                tables(view.with("cells to go", distance), distance)
            }
            WindowState::Load { sigma, position, .. } => {
                let view = StateView::new("lay out the tables").with("σ", name(sigma));
                tables(view.with("cell", position), position)
            }
            WindowState::Update { state, .. } => self.update.state_view(state),
            WindowState::Decide { position } => {
                tables(StateView::new("seek a final state in γ").with("cell", position), position)
            }
            WindowState::Accept => StateView::new("accept"),
        }
    }

    fn tracks(&self, cell: U::Cell, _alphabet: &[String]) -> Tracks {
        U::tracks(cell)
    }
}

impl<U: TableUpdater> ComposedMachine for WindowMachine<U> {
    fn note_state_factors(&self, phase: Self::State, census: &mut FactorCounts) {
        census.note(WINDOW_STATES, phase);
    }

    fn note_work_factors(&self, cell: U::Cell, census: &mut FactorCounts) {
        census.note(SYMBOLS, cell);
    }
}
