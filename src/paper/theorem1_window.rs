//! Theorem 1: a 2NFA becomes a halting wrDTM.
//!
//! The tables of the prefix read so far lie in a *window*: the n + n² cells that end at its last
//! letter. For each new letter the window moves one cell to the right and Lemma 3 runs inside it,
//! so a cell is in a bounded number of updates. The update for ⊣ runs where the window stands.

use std::mem::discriminant;
use std::sync::LazyLock;

use super::bounds::{N, Poly, SIGMA, Size, Stated};
use super::cost::{CostModel, WINDOW_STATES, WindowCost};
use super::lemma3_update::{Layout, Lean, Paper, Sigma, Update};
use super::theorem::{Bounds, Theorem};
use crate::model::{
    self, Automaton, ComposedMachine, Direction, FactorCounts, FactorName, Kind, Machine,
    NumberedMachine, Scanned, StateView, Step, Symbol, Tracks, Walk,
};

pub(super) static THEOREM_1: Theorem = theorem::<Paper>("2nfa-wrdtm", "Theorem 1");
pub(super) static THEOREM_1_LEAN: Theorem = theorem::<Lean>("2nfa-wrdtm-lean", "Theorem 1, lean");

const fn theorem<U: Update>(name: &'static str, source: &'static str) -> Theorem {
    Theorem {
        name,
        source,
        gives: "halting wrDTM",
        kind: Kind::TwoWay,
        refuted: false,
        stated: stated::<U>(),
        bounds: LazyLock::new(|| bounds::<U>(N)),
        branches: &[],
        rests_on: U::RESTS_ON[0],
        window: LazyLock::new(|| window::<U>(Poly::ZERO)),
        max_states: 5,
        boundary_states: U::BOUNDARY_STATES[0],
        automata: 128,
        machine: |automaton| Ok(NumberedMachine::new(Window::<U>::new(automaton))),
    }
}

/// The update's degrees, with visits multiplied by the window's length.
pub(super) const fn stated<U: Update>() -> Stated {
    let visits = U::STATED.visits.expect("an update states its visits");
    Stated { visits: Some(visits + 2), ..U::STATED }
}

/// For a machine that sends the words from this length on through the window.
pub(super) fn window<U: Update>(from: Poly) -> WindowCost {
    let unfolded = |automaton: &Automaton| NumberedMachine::composed(Window::<U>::new(automaton));
    let letter = U::TYPICAL_STEPS * N.pow(3);
    let with_walks = U::TYPICAL_EFFORT.map(|factor| factor * N * N);
    WindowCost { from, cells: N * N + N, letter, with_walks, unfolded }
}

/// For Lemma 3, which is also checked inside the window.
pub(crate) fn cost<U: Update>(automaton: &Automaton) -> CostModel {
    window::<U>(Poly::ZERO).model(automaton)
}

/// The machine finds the end of the word by reading the blank there, and so overwrites it.
pub(super) fn bounds<U: Update>(n: Poly) -> Bounds {
    Bounds { blanks: (n * n + n, 1), ..Bounds::weight_reducing(size::<U>(n), Poly::ZERO) }
}

/// A cell is in n + n² windows and perhaps in the update for ⊣, each with one `Rewind` and one
/// `Load`. It is visited once more as the window leaves it, or by `Decide`.
pub(crate) fn size<U: Update>(n: Poly) -> Size {
    let (update, cells) = (U::size(n), n * n + n);
    let (rewind, load, decide) = (2 * (SIGMA + 1) * cells, (3 * SIGMA + 2) * cells, cells);
    Size {
        states: rewind + load + 2 * update.states + decide + 3,
        symbols: update.symbols,
        visits: (cells + 1) * visits_for_a_letter::<U>(n) + 1,
    }
}

pub(crate) fn visits_for_a_letter<U: Update>(n: Poly) -> Poly {
    U::size(n).visits + 2
}

const SYMBOLS: FactorName = "symbols of the window";

/// For the machines that fold this one.
pub(super) fn parts<U: Update>() -> [(FactorName, Poly); 2] {
    let size = size::<U>(N);
    [(WINDOW_STATES, size.states), (SYMBOLS, size.symbols)]
}

pub(crate) struct Window<U> {
    automaton: Automaton,
    layout: Layout,
    update: U,
}

/// A tag of a whole word keeps the fields aligned. Copying them in odd pieces stalls the processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u64)]
pub(crate) enum Phase<S> {
    /// On a new cell. `first` says that the tables of ⊢ are still to be written.
    Read {
        first: bool,
    },
    /// Leftwards, to the start of the tables.
    Rewind {
        sigma: Sigma,
        first: bool,
        distance: usize,
    },
    /// Rightwards, laying the tables out for the update. `carry` is the bit from the cell before.
    Load {
        sigma: Sigma,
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

type WindowStep<U> = Step<Phase<<U as Update>::State>, <U as Update>::Cell>;

impl<U: Update> Window<U> {
    pub fn new(automaton: &Automaton) -> Self {
        let automaton = automaton.to_two_way();
        Window { layout: Layout { n: automaton.n() }, update: U::new(automaton.clone()), automaton }
    }

    /// The state on a new letter, with the tables of the letters so far on the cells just left of it.
    pub const BETWEEN_LETTERS: Phase<U::State> = Phase::Read { first: false };

    /// The state on the first letter, and the window's cells, once all but the last bit of `tables`
    /// has been laid out for the first update.
    pub fn loaded(
        &self,
        first: Scanned,
        tables: &[bool],
    ) -> (Phase<U::State>, Vec<Symbol<U::Cell>>) {
        let position = self.layout.last();
        let cells = (0..position).map(|at| Symbol::Work(self.update.load(first, at, tables[at])));
        let state = Phase::Load { sigma: Sigma::of(first), first: true, position, carry: false };
        (state, cells.chain([Self::empty()]).collect())
    }

    fn empty() -> Symbol<U::Cell> {
        Symbol::Work(U::Cell::default())
    }

    fn shifts(sigma: Sigma, first: bool) -> bool {
        !first && sigma != Sigma::RIGHT_MARKER
    }

    fn read(&self, first: bool, scanned: Symbol<U::Cell>) -> Option<WindowStep<U>> {
        let (sigma, write) = match scanned {
            Symbol::Input(letter) => (Sigma::of(Scanned::Letter(letter)), Self::empty()),
            Symbol::Blank => (Sigma::RIGHT_MARKER, Self::empty()),
            // Theorem 2 leaves the marker in view, which saves it a cell.
            Symbol::RightMarker => (Sigma::RIGHT_MARKER, scanned),
            Symbol::LeftMarker | Symbol::Work(_) => return None,
        };
        // The tables end just left of here, except that those of ⊢ are written already shifted.
        let ends_here = first && sigma != Sigma::RIGHT_MARKER;
        let distance = self.layout.last() - usize::from(ends_here);
        Some(Step::left(write, Phase::Rewind { sigma, first, distance }))
    }

    #[inline(always)]
    fn rewind(&self, sigma: Sigma, first: bool, distance: usize, cell: U::Cell) -> WindowStep<U> {
        if distance > 0 {
            Step::left(Symbol::Work(cell), Phase::Rewind { sigma, first, distance: distance - 1 })
        } else if Self::shifts(sigma, first) {
            Step::right(
                Self::empty(),
                Phase::Load { sigma, first, position: 0, carry: U::bit(cell) },
            )
        } else {
            self.load(sigma, first, 0, false, cell)
        }
    }

    #[inline(always)]
    fn load(
        &self,
        sigma: Sigma,
        first: bool,
        position: usize,
        carry: bool,
        old: U::Cell,
    ) -> WindowStep<U> {
        let (bit, carry) = match (first, Self::shifts(sigma, first)) {
            (true, _) => (self.left_marker_bit(position), false),
            (false, true) => (carry, U::bit(old)),
            (false, false) => (U::bit(old), false),
        };
        let cell = self.update.load(sigma.scanned(), position, bit);
        if position == self.layout.last() {
            return self.update(
                sigma == Sigma::RIGHT_MARKER,
                self.update.start(sigma.scanned()),
                cell,
            );
        }
        Step::right(Symbol::Work(cell), Phase::Load { sigma, first, position: position + 1, carry })
    }

    /// The tables of ⊢ are its moves, all to the right.
    fn left_marker_bit(&self, position: usize) -> bool {
        let (row, q) = self.layout.row_and_column(position);
        let p = row.unwrap_or(self.automaton.initial());
        self.automaton.has_transition(p, Scanned::LeftMarker, Direction::Right, q)
    }

    #[inline(always)]
    fn update(&self, last: bool, state: U::State, mut cell: U::Cell) -> WindowStep<U> {
        let (direction, next) = match self.update.step(state, &mut cell) {
            Some((direction, state)) => (direction, Phase::Update { last, state }),
            None if last => (Direction::Left, Phase::Decide { position: self.layout.last() - 1 }),
            None => (Direction::Right, Phase::Read { first: false }),
        };
        Step { next, write: Symbol::Work(cell), direction }
    }

    fn decide(&self, position: usize, cell: U::Cell) -> Option<WindowStep<U>> {
        if position < self.layout.n && U::bit(cell) && self.automaton.is_final(position) {
            return Some(Step::right(Symbol::Work(cell), Phase::Accept));
        }
        Some(Step::left(Symbol::Work(cell), Phase::Decide { position: position.checked_sub(1)? }))
    }
}

impl<U: Update> Machine for Window<U> {
    type State = Phase<U::State>;
    type Work = U::Cell;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> Self::State {
        Phase::Read { first: true }
    }

    fn is_final(&self, phase: Self::State) -> bool {
        phase == Phase::Accept
    }

    #[inline(always)]
    fn step(&self, phase: Self::State, scanned: Symbol<U::Cell>) -> Option<WindowStep<U>> {
        let cell = match (phase, scanned) {
            (Phase::Read { first }, _) => return self.read(first, scanned),
            (Phase::Rewind { first: true, .. }, Symbol::Blank) => U::Cell::default(),
            (_, Symbol::Work(cell)) => cell,
            _ => return None,
        };
        match phase {
            Phase::Rewind { sigma, first, distance } => {
                Some(self.rewind(sigma, first, distance, cell))
            }
            Phase::Load { sigma, first, position, carry } => {
                Some(self.load(sigma, first, position, carry, cell))
            }
            Phase::Update { last, state } => Some(self.update(last, state, cell)),
            Phase::Decide { position } => self.decide(position, cell),
            Phase::Read { .. } | Phase::Accept => None,
        }
    }

    #[inline(always)]
    fn walk(&self, phase: Self::State) -> Option<Walk<Self::State>> {
        match phase {
            Phase::Rewind { sigma, first, distance } => {
                Walk::new(Direction::Left, distance, Phase::Rewind { sigma, first, distance: 0 })
            }
            Phase::Update { last, state } => {
                Some(self.update.walk(state)?.map(|state| Phase::Update { last, state }))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        match arrival {
            Phase::Rewind { sigma, first, .. } => Phase::Rewind { sigma, first, distance: cells },
            Phase::Update { last, state } => {
                Phase::Update { last, state: U::short_of(state, direction, cells) }
            }
            _ => arrival,
        }
    }

    fn passes(&self, _lane: usize, symbol: Symbol<U::Cell>) -> bool {
        matches!(symbol, Symbol::Work(_))
    }

    fn phase(&self, phase: Self::State) -> u64 {
        match phase {
            Phase::Update { last, state } => model::phase((last, U::phase(state))),
            _ => model::phase(discriminant(&phase)),
        }
    }

    fn state_view(&self, phase: Self::State) -> StateView {
        let name = |sigma: Sigma| sigma.scanned().name(self.automaton.alphabet());
        let tables = |view, head| self.layout.with_tables(view, head);
        match phase {
            Phase::Read { .. } => tables(StateView::new("read a letter"), self.layout.last() + 1),
            Phase::Rewind { sigma, distance, .. } => {
                let view = StateView::new("rewind").with("σ", name(sigma));
                tables(view.with("cells to go", distance), distance)
            }
            Phase::Load { sigma, position, .. } => {
                let view = StateView::new("lay out the tables").with("σ", name(sigma));
                tables(view.with("cell", position), position)
            }
            Phase::Update { state, .. } => self.update.state_view(state),
            Phase::Decide { position } => {
                tables(StateView::new("seek a final state in γ").with("cell", position), position)
            }
            Phase::Accept => StateView::new("accept"),
        }
    }

    fn tracks(&self, cell: U::Cell, _alphabet: &[String]) -> Tracks {
        U::tracks(cell)
    }
}

impl<U: Update> ComposedMachine for Window<U> {
    fn note_state_factors(&self, phase: Self::State, census: &mut FactorCounts) {
        census.note(WINDOW_STATES, phase);
    }

    fn note_work_factors(&self, cell: U::Cell, census: &mut FactorCounts) {
        census.note(SYMBOLS, cell);
    }
}
