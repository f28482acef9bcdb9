//! Theorem 1: a 2NFA with n states becomes a weight-reducing Turing machine that always halts.
//!
//! The machine reads the word from left to right, and keeps
//! [the tables γ and τ](super::lemma3_update) of the prefix that it has read. They lie in a
//! *window*: the n + n² cells that end on the last letter read. For each new letter σ the window
//! moves one cell to the right, and Lemma 3's update runs inside it. So a cell takes part in a
//! bounded number of updates, which is what Lemma 1 needs to make the machine weight-reducing.
//!
//! Each symbol σ takes the machine through `Read`, `Rewind`, `Load` and `Update`, which are the
//! variants of [`WindowState`]. Two symbols are special, and the window does not shift for them:
//!
//! - For the first symbol there are no tables yet. `Load` writes those of ⊢ straight onto the cells
//!   where the update needs them, which reach into the blanks to the left of the word.
//! - The blank after the word stands for ⊣. Its update runs where the window is, and `Decide` then
//!   accepts if γ has a final state.

use std::mem::discriminant;

use super::lemma3_update::{LetterOrRightMarker, TableUpdater, TablesLayout};
use super::polynomial::{N, Poly, SIGMA};
use super::size_bounds::{SizeBounds, StatedDegrees};
use super::theorem_bounds::TheoremBounds;
use crate::model::{
    self, AutomatonQueries, Bits, ComposedMachine, Direction, FactorCounts, FactorName, Machine,
    Scanned, StateView, Step, Symbol, Tracks, Walk,
};

/// The degrees in n that the theorem states for its states, symbols and visits, with the update
/// `U`. They are [those of one update](TableUpdater::STATED), except that a cell is in O(n²)
/// updates, which adds 2 to the degree of the visits.
pub(crate) const fn stated<U: TableUpdater>() -> StatedDegrees {
    let visits = U::STATED.visits.expect("an update states its visits");
    StatedDegrees { visits: Some(visits + 2), ..U::STATED }
}

/// All that the theorem promises for an automaton with `n` states, with the update `U`.
pub(crate) fn bounds<U: TableUpdater>(n: Poly) -> TheoremBounds {
    let agrees_from = Poly::ZERO;
    TheoremBounds {
        // On the empty word, the whole window lies on blanks.
        left_blanks: n * n + n,
        // The machine finds the end of the word by reading the blank there, and so overwrites it.
        right_blanks: 1,
        ..TheoremBounds::weight_reducing(size::<U>(n), agrees_from)
    }
}

/// The states, symbols and visits of a [`WindowMachine`] for an automaton with `n` states.
pub(crate) fn size<U: TableUpdater>(n: Poly) -> SizeBounds {
    let update = U::size(n);
    let cells = n * n + n;
    // `Rewind` holds `is_first`, σ and a distance. σ is one of the `SIGMA` letters, or ⊣.
    let rewind = 2 * (SIGMA + 1) * cells;
    // `Load` holds a position, σ, `is_first` and `carry`. `carry` can be true only if the window
    // shifts, which it does neither for the first symbol nor for ⊣. So the two flags have three
    // combinations if σ is a letter, and two if σ is ⊣.
    let load = (3 * SIGMA + 2) * cells;
    // `Decide` holds a position.
    let decide = cells;
    SizeBounds {
        // `Update` adds `is_last` to each state of the update. The 3 are two `Read`s and `Accept`.
        states: rewind + load + 2 * update.states + decide + 3,
        symbols: update.symbols,
        // A cell is in the windows of n + n² letters, and perhaps in the update for ⊣. It is
        // visited once more as the window leaves it, or else by `Decide`.
        visits: (cells + 1) * visits_for_a_letter::<U>(n) + 1,
    }
}

/// The most visits to a cell of the window for one symbol: those of the update, one by `Read` or
/// `Rewind`, and one by `Load`.
pub(crate) fn visits_for_a_letter<U: TableUpdater>(n: Poly) -> Poly {
    U::size(n).visits + 2
}

/// The name under which the checks count the states of the machine inside a fold. That machine is
/// a [`WindowMachine`], or Theorem 5's machine before it is folded. A *fold* is Lemma 2's wrapper,
/// which keeps the blanks that a machine uses on a second track of the word's own cells.
pub(crate) const WINDOW_STATES: FactorName = "states of the window";
/// The name under which the checks count the working symbols of a [`WindowMachine`] inside a fold.
const WINDOW_SYMBOLS: FactorName = "symbols of the window";

/// The bounds on this machine's states and symbols, as [factors](TheoremBounds::factors) of the
/// size of a larger machine. Theorems 2 to 4 fold this machine, and declare these.
pub(super) fn factors<U: TableUpdater>() -> [(FactorName, Poly); 2] {
    let size = size::<U>(N);
    [(WINDOW_STATES, size.states), (WINDOW_SYMBOLS, size.symbols)]
}

/// Theorem 1's machine with the update `U`, before Lemma 1's counters are added.
pub(crate) struct WindowMachine<U: TableUpdater> {
    /// The automaton, as a 2NFA.
    automaton: U::Automaton,
    layout: TablesLayout,
    updater: U,
}

/// A state of a [`WindowMachine`], where `S` is a state of the update.
///
/// `sigma` is the symbol that is being added to the tables. `is_first` says that it is the first
/// one, so that the tables of ⊢ are still to be written. A `position` counts the cells of the
/// window from 0.
///
/// The discriminant takes 64 bits, which keeps the fields aligned. Copying a state in pieces of odd
/// sizes stalls the processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u64)]
pub(crate) enum WindowState<S> {
    /// The head is on a cell that it has not seen yet, and reads σ there.
    Read { is_first: bool },
    /// The head moves left to the first cell of the tables, which is `distance` cells away.
    Rewind { sigma: LetterOrRightMarker, is_first: bool, distance: usize },
    /// The head moves right, and prepares each cell for the update. If the window shifts, `carry`
    /// is the bit that the cell to the left held, which belongs on this one. Otherwise it is false.
    Load { sigma: LetterOrRightMarker, is_first: bool, position: usize, carry: bool },
    /// Lemma 3's update is running. `is_last` says that σ is ⊣.
    Update { is_last: bool, update_state: S },
    /// The head moves left over the last tables, looking for a final state in γ.
    Decide { position: usize },
    /// γ has a final state. The machine halts.
    Accept,
}

impl<S: Bits> Bits for WindowState<S> {
    fn for_each_bit(&mut self, visit: &mut impl FnMut(&mut bool)) {
        match self {
            WindowState::Load { carry, .. } => visit(carry),
            WindowState::Update { update_state, .. } => update_state.for_each_bit(visit),
            _ => {}
        }
    }
}

type WindowMachineStep<U> =
    Step<WindowState<<U as TableUpdater>::State>, <U as TableUpdater>::Cell>;

/// The steps, with one method for each kind of state.
impl<U: TableUpdater> WindowMachine<U> {
    /// The machine for `automaton`, which may be one-way or two-way.
    pub fn new(automaton: &U::Automaton) -> Self {
        let automaton = automaton.to_two_way();
        WindowMachine {
            layout: TablesLayout { n: automaton.n() },
            updater: U::new(automaton.clone()),
            automaton,
        }
    }

    /// What the machine writes where it has nothing to keep, since no step may write a blank.
    fn empty_cell() -> Symbol<U::Cell> {
        Symbol::Work(U::Cell::default())
    }

    /// Whether the tables move one cell to the right before the update for `sigma`.
    fn shifts_window(sigma: LetterOrRightMarker, is_first: bool) -> bool {
        !is_first && sigma != LetterOrRightMarker::RIGHT_MARKER
    }

    /// Takes σ into the state, and turns back towards the start of the tables.
    fn read_step(&self, is_first: bool, scanned: Symbol<U::Cell>) -> Option<WindowMachineStep<U>> {
        let (sigma, write) = match scanned {
            Symbol::Input(letter) => {
                (LetterOrRightMarker::of(Scanned::Letter(letter)), Self::empty_cell())
            }
            Symbol::Blank => (LetterOrRightMarker::RIGHT_MARKER, Self::empty_cell()),
            // Inside Theorem 2's fold, the word is followed by ⊣ in place of the blank. That saves
            // the fold a cell.
            Symbol::RightMarker => (LetterOrRightMarker::RIGHT_MARKER, scanned),
            Symbol::LeftMarker | Symbol::Work(_) => return None,
        };

        // The tables end on the cell to the left, where this step puts the head. The exception is
        // the first letter, for which the tables of ⊢ are written so that they end on this cell.
        let tables_end_here = is_first && sigma != LetterOrRightMarker::RIGHT_MARKER;
        let last_position = self.layout.last_position();
        let distance = if tables_end_here { last_position - 1 } else { last_position };
        Some(Step::left(write, WindowState::Rewind { sigma, is_first, distance }))
    }

    /// Moves left, or begins to load if the head has reached the first cell of the tables.
    #[inline(always)]
    fn rewind_step(
        &self,
        sigma: LetterOrRightMarker,
        is_first: bool,
        distance: usize,
        cell: U::Cell,
    ) -> WindowMachineStep<U> {
        if distance > 0 {
            let next = WindowState::Rewind { sigma, is_first, distance: distance - 1 };
            return Step::left(Symbol::Work(cell), next);
        }
        if Self::shifts_window(sigma, is_first) {
            // The window leaves this cell for good, and takes its bit along.
            let next = WindowState::Load { sigma, is_first, position: 0, carry: U::bit(cell) };
            return Step::right(Self::empty_cell(), next);
        }
        // The window stays where it is, so this cell is its first.
        let position = 0;
        let carry = false;
        self.load_step(sigma, is_first, position, carry, cell)
    }

    /// Replaces `old_cell`, at `position` of the window, by what the update needs there. On the
    /// last cell, the update starts within the same step.
    #[inline(always)]
    fn load_step(
        &self,
        sigma: LetterOrRightMarker,
        is_first: bool,
        position: usize,
        carry: bool,
        old_cell: U::Cell,
    ) -> WindowMachineStep<U> {
        let shifts = Self::shifts_window(sigma, is_first);
        let bit = if is_first {
            self.left_marker_bit(position)
        } else if shifts {
            carry
        } else {
            U::bit(old_cell)
        };
        let cell = self.updater.load(sigma.scanned(), position, bit);

        if position == self.layout.last_position() {
            let is_last = sigma == LetterOrRightMarker::RIGHT_MARKER;
            return self.update_step(is_last, self.updater.start(sigma.scanned()), cell);
        }
        let carry = shifts && U::bit(old_cell);
        let next = WindowState::Load { sigma, is_first, position: position + 1, carry };
        Step::right(Symbol::Work(cell), next)
    }

    /// The bit at `position` in the tables of the prefix ⊢. All moves on ⊢ go right, so row p of τ
    /// holds the moves of p, and γ holds those of the initial state.
    fn left_marker_bit(&self, position: usize) -> bool {
        let (row, q) = self.layout.row_and_column(position);
        // The row is `None` in γ.
        let p = row.unwrap_or(self.automaton.initial());
        self.automaton.has_transition(p, Scanned::LeftMarker, Direction::Right, q)
    }

    /// One step of the update. The update ends on the window's last cell. From there the head goes
    /// right to the next symbol, or left to decide if σ was ⊣.
    #[inline(always)]
    fn update_step(
        &self,
        is_last: bool,
        update_state: U::State,
        mut cell: U::Cell,
    ) -> WindowMachineStep<U> {
        let (direction, next) = match self.updater.step(update_state, &mut cell) {
            Some((direction, update_state)) => {
                (direction, WindowState::Update { is_last, update_state })
            }
            None if is_last => {
                (Direction::Left, WindowState::Decide { position: self.layout.last_position() - 1 })
            }
            None => (Direction::Right, WindowState::Read { is_first: false }),
        };
        Step { next, write: Symbol::Work(cell), direction }
    }

    /// Accepts if `cell` says that a final state is in γ, and otherwise moves left. At position 0
    /// there is nothing left to try, so the machine halts and rejects.
    fn decide_step(&self, position: usize, cell: U::Cell) -> Option<WindowMachineStep<U>> {
        // γ takes the first n cells, and has the bit of state q at position q.
        if position < self.layout.n && U::bit(cell) && self.automaton.is_final(position) {
            return Some(Step::right(Symbol::Work(cell), WindowState::Accept));
        }
        let next = WindowState::Decide { position: position.checked_sub(1)? };
        Some(Step::left(Symbol::Work(cell), next))
    }
}

/// The configurations that the proof speaks of, for checking it one step at a time.
impl<U: TableUpdater> WindowMachine<U> {
    /// The state on a new letter, with the tables of the letters so far on the cells just left of
    /// that letter.
    pub const BETWEEN_LETTERS: WindowState<U::State> = WindowState::Read { is_first: false };

    /// The state and the window's cells when the head is back on `first_letter`, one step before
    /// the first update begins. All of the `tables` of ⊢ have been loaded but their last bit.
    pub fn before_first_update(
        &self,
        first_letter: Scanned,
        tables: &[bool],
    ) -> (WindowState<U::State>, Vec<Symbol<U::Cell>>) {
        let last_position = self.layout.last_position();
        let state = WindowState::Load {
            sigma: LetterOrRightMarker::of(first_letter),
            is_first: true,
            position: last_position,
            carry: false,
        };
        let mut cells = Vec::with_capacity(last_position + 1);
        for (position, &bit) in tables[..last_position].iter().enumerate() {
            cells.push(Symbol::Work(self.updater.load(first_letter, position, bit)));
        }
        cells.push(Self::empty_cell());
        (state, cells)
    }
}

impl<U: TableUpdater> Machine for WindowMachine<U> {
    type State = WindowState<U::State>;
    type Work = U::Cell;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> Self::State {
        WindowState::Read { is_first: true }
    }

    fn is_final(&self, state: Self::State) -> bool {
        state == WindowState::Accept
    }

    #[inline(always)]
    fn step(&self, state: Self::State, scanned: Symbol<U::Cell>) -> Option<WindowMachineStep<U>> {
        let cell = match (state, scanned) {
            (WindowState::Read { is_first }, _) => return self.read_step(is_first, scanned),
            // The first rewind runs over blanks, and turns them into empty cells.
            (WindowState::Rewind { is_first: true, .. }, Symbol::Blank) => U::Cell::default(),
            (_, Symbol::Work(cell)) => cell,
            _ => return None,
        };
        match state {
            WindowState::Rewind { sigma, is_first, distance } => {
                Some(self.rewind_step(sigma, is_first, distance, cell))
            }
            WindowState::Load { sigma, is_first, position, carry } => {
                Some(self.load_step(sigma, is_first, position, carry, cell))
            }
            WindowState::Update { is_last, update_state } => {
                Some(self.update_step(is_last, update_state, cell))
            }
            WindowState::Decide { position } => self.decide_step(position, cell),
            WindowState::Read { .. } | WindowState::Accept => None,
        }
    }

    /// A rewind only moves the head, so it is a [`Walk`]. The other walks are those of the update.
    #[inline(always)]
    fn walk(&self, state: Self::State) -> Option<Walk<Self::State>> {
        match state {
            WindowState::Rewind { sigma, is_first, distance } => {
                let arrival = WindowState::Rewind { sigma, is_first, distance: 0 };
                Walk::new(Direction::Left, distance, arrival)
            }
            WindowState::Update { is_last, update_state } => {
                let walk = self.updater.walk(update_state)?;
                Some(walk.map(|update_state| WindowState::Update { is_last, update_state }))
            }
            _ => None,
        }
    }

    /// The state during a walk in `direction`, when the head is still this many `cells` from the
    /// walk's end, where the state is `arrival`.
    #[inline(always)]
    fn short_of(&self, arrival: Self::State, direction: Direction, cells: usize) -> Self::State {
        match arrival {
            WindowState::Rewind { sigma, is_first, .. } => {
                WindowState::Rewind { sigma, is_first, distance: cells }
            }
            WindowState::Update { is_last, update_state } => {
                let update_state = U::short_of(update_state, direction, cells);
                WindowState::Update { is_last, update_state }
            }
            _ => arrival,
        }
    }

    /// A walk passes any cell that the machine has written. *Lanes* are for a machine whose walks
    /// differ in what they pass, and this machine has only one.
    fn passes(&self, _lane: usize, symbol: Symbol<U::Cell>) -> bool {
        matches!(symbol, Symbol::Work(_))
    }

    /// A *phase* is a group of states that a fuzzer treats alike.
    fn phase(&self, state: Self::State) -> u64 {
        match state {
            WindowState::Update { is_last, update_state } => {
                model::phase((is_last, U::phase(update_state)))
            }
            _ => model::phase(discriminant(&state)),
        }
    }

    /// What a trace shows of `state`. `with_tables` shades γ and τ, given the head's position
    /// counted from the first cell of the tables.
    fn state_view(&self, state: Self::State) -> StateView {
        let alphabet = self.automaton.alphabet();
        match state {
            WindowState::Read { is_first } => {
                let view = StateView::new("read a letter").with_whole_tables(!is_first);
                let head = self.layout.last_position() + 1;
                self.layout.with_tables(view, head)
            }
            WindowState::Rewind { sigma, distance, .. } => {
                let view = StateView::new("rewind")
                    .with("σ", sigma.scanned().name(alphabet))
                    .with("cells to go", distance);
                self.layout.with_tables(view, distance)
            }
            WindowState::Load { sigma, position, .. } => {
                let view = StateView::new("lay out the tables")
                    .with("σ", sigma.scanned().name(alphabet))
                    .with("cell", position);
                self.layout.with_tables(view, position)
            }
            WindowState::Update { update_state, .. } => self.updater.state_view(update_state),
            WindowState::Decide { position } => {
                let view = StateView::new("seek a final state in γ").with("cell", position);
                self.layout.with_tables(view.with_whole_tables(true), position)
            }
            WindowState::Accept => StateView::new("accept"),
        }
    }

    fn tracks(&self, cell: U::Cell, _alphabet: &[String]) -> Tracks {
        U::tracks(cell)
    }
}

/// Inside a larger machine, each whole state and each whole symbol is one value of a factor.
impl<U: TableUpdater> ComposedMachine for WindowMachine<U> {
    fn note_state_factors(&self, state: Self::State, counts: &mut FactorCounts) {
        counts.note(WINDOW_STATES, state);
    }

    fn note_work_factors(&self, cell: U::Cell, counts: &mut FactorCounts) {
        counts.note(WINDOW_SYMBOLS, cell);
    }
}
