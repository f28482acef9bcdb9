//! The implementation of a [`NumberedMachine`]: a machine with tables of the states and working
//! symbols that it has met.
//!
//! Nearly every method of [`Interner`] does the same three things. It turns the numbers that it is
//! given into the machine's *own* values, which are of its types `M::State` and `M::Work`. It asks
//! the machine. And it turns the answer back into numbers, where a value that is new gets the next
//! free number.
//!
//! A *copy* of a machine has the same steps, and a numbering of its own. A *permanent* number is
//! valid for as long as its copy lives. A state in the middle of a walk may get one of two
//! *temporary* numbers instead, which are soon used again. A working symbol may also get a *stable*
//! number, which is the same in all copies. The trait [`Numbering`] says what each method must do.
//!
//! A [`Walk`] ends in the state that is its *arrival*, and its *lane* selects which symbols it
//! passes. A *distance* is a number of cells still to pass. The walk's *chain* has one state for
//! each distance, which [`Machine::short_of`] gives for any distance above 0.

use std::any::Any;
use std::any::TypeId;
use std::cell::Cell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;
use std::rc::Rc;

use super::definition::{Machine, Tracks};
use super::execution::Execution;
use super::factors::{ComposedMachine, FactorCounts};
use super::numbered::{FIRST_TEMPORARY, NumberedMachine, Numbering, is_temporary};
use super::numbered_values::NumberedValues;
use super::row::{Row, Step, Symbol};
use super::run::Run;
use super::symbol_code::SymbolCode;
use super::view::StateView;
use super::walk::{LANES, Lanes, Walk};
use super::walk_check::FalseWalk;
use crate::model::automaton::{Direction, Letter};

/// The fewest cells of a walk that is taken in one go. A shorter walk is faster step by step.
const SHORTEST_WALK: usize = 8;

impl NumberedMachine {
    /// Numbers the states and working symbols of `machine`.
    pub fn new<M: Machine>(machine: M) -> Self {
        // A machine that is numbered already is not wrapped again, since the wrapper would hide the
        // memory that the inner numbers take.
        match (&machine as &dyn Any).downcast_ref::<NumberedMachine>() {
            Some(numbered) => numbered.fresh(),
            None => NumberedMachine(Interner::of(machine)),
        }
    }

    /// As [`NumberedMachine::new`], but keeps the machine's ability to split its states and symbols
    /// into the factors of its size, for [`Numbering::note_factors_since`].
    pub fn composed<M: ComposedMachine>(machine: M) -> Self {
        let shared = SharedMachine {
            machine,
            note_state_factors: M::note_state_factors,
            note_work_factors: M::note_work_factors,
            stable_symbols: Rc::default(),
        };
        NumberedMachine(Rc::new(Interner::new_copy(Rc::new(shared))))
    }
}

/// What all the copies of a machine have in common.
struct SharedMachine<M: Machine> {
    machine: M,
    /// [`ComposedMachine::note_state_factors`], or a function that does nothing. It is stored as a
    /// pointer so that `M` need not implement that trait.
    note_state_factors: fn(&M, M::State, &mut FactorCounts),
    /// [`ComposedMachine::note_work_factors`], or a function that does nothing.
    note_work_factors: fn(&M, M::Work, &mut FactorCounts),
    /// The working symbols that have been given a [stable](Numbering::stable_symbol) number.
    stable_symbols: Rc<NumberedValues<M::Work>>,
}

/// One copy of a machine, with the numbers that this copy has given out.
pub(super) struct Interner<M: Machine> {
    shared: Rc<SharedMachine<M>>,
    /// The states that have a permanent number.
    states: NumberedValues<M::State>,
    /// The working symbols that have been met. In a copy made by
    /// [`Numbering::with_stable_symbols`], this is the shared table of stable numbers.
    symbols: Rc<NumberedValues<M::Work>>,
    /// The two states that have a temporary number. Slot i has the number [`FIRST_TEMPORARY`] + i.
    temporary: [Cell<M::State>; 2],
}

/// Which kind of number the state after a step is to get.
#[derive(Clone, Copy, PartialEq)]
enum NextStateNumber {
    Permanent,
    /// A temporary number if that state has a walk to be taken in one go, and otherwise a permanent
    /// one.
    TemporaryWithinWalk,
}

impl<M: Machine> Interner<M> {
    /// The first copy of `machine`, which notes no factors of its states and symbols.
    pub(super) fn of(machine: M) -> Rc<Self> {
        let shared = SharedMachine {
            machine,
            note_state_factors: |_, _, _| {},
            note_work_factors: |_, _, _| {},
            stable_symbols: Rc::default(),
        };
        Rc::new(Interner::new_copy(Rc::new(shared)))
    }

    /// A copy that has met only the initial state, which so gets number 0.
    fn new_copy(shared: Rc<SharedMachine<M>>) -> Self {
        let states = NumberedValues::default();
        let initial = shared.machine.initial();
        states.intern(initial);
        // Any state would do here, since a slot is set before its number is given out.
        let temporary = [initial; 2].map(Cell::new);
        Interner { shared, states, symbols: Rc::default(), temporary }
    }

    /// The machine's own state that has this permanent or temporary `number`.
    #[inline(always)]
    pub(super) fn own_state(&self, number: u32) -> M::State {
        match number.checked_sub(FIRST_TEMPORARY) {
            Some(slot) => self.temporary[slot as usize].get(),
            None => self.states.value(number),
        }
    }

    /// The machine's own symbol that a numbered `symbol` stands for.
    #[inline(always)]
    pub(super) fn own_symbol(&self, symbol: Symbol<u32>) -> Symbol<M::Work> {
        symbol.map(|work| self.symbols.value(work))
    }

    /// `walk`, with the machine's own state as its arrival.
    #[inline(always)]
    fn own_walk(&self, walk: &Walk<u32>) -> Walk<M::State> {
        walk.map(|arrival| self.own_state(arrival))
    }

    /// The permanent number of `state`, which gets one if it is new.
    #[inline(always)]
    pub(super) fn number_of_state(&self, state: M::State) -> u32 {
        self.states.intern(state)
    }

    /// `symbol` in its numbered form. A working symbol gets a number if it is new.
    #[inline(always)]
    pub(super) fn number_of_symbol(&self, symbol: Symbol<M::Work>) -> Symbol<u32> {
        symbol.map(|work| self.symbols.intern(work))
    }

    /// As [`Numbering::long_walk`], in the machine's own states.
    fn own_long_walk(&self, state: M::State) -> Option<Walk<M::State>> {
        let walk = self.shared.machine.walk(state);
        walk.filter(|walk| walk.cells >= SHORTEST_WALK && walk.lane < LANES)
    }

    /// As [`Machine::passes`], but false for the blank and the markers, whatever the machine says.
    fn is_passed(&self, lane: usize, symbol: Symbol<M::Work>) -> bool {
        matches!(symbol, Symbol::Input(_) | Symbol::Work(_))
            && self.shared.machine.passes(lane, symbol)
    }

    /// Computes the step in `state` on `scanned`, and numbers its result.
    ///
    /// The machine's whole step function is inlined here. So this function is not inlined in turn,
    /// which would repeat all that code in each caller.
    #[inline(never)]
    fn numbered_step(
        &self,
        state: u32,
        scanned: Symbol<u32>,
        next_number: NextStateNumber,
    ) -> Option<Step<u32, u32>> {
        let read = self.own_symbol(scanned);
        let Step { next, write, direction } =
            self.shared.machine.step(self.own_state(state), read)?;

        // Most steps write what they read, which saves a look-up.
        let write = if write == read { scanned } else { self.number_of_symbol(write) };

        let following = state.wrapping_add(1);
        let next = if next_number == NextStateNumber::TemporaryWithinWalk
            && self.own_long_walk(next).is_some()
        {
            // Use the slot that does not hold `state`, which a failure's message may still need.
            let slot = if state == FIRST_TEMPORARY { 1 } else { 0 };
            self.temporary[slot as usize].set(next);
            FIRST_TEMPORARY + slot
        } else if self.states.is_number_of(following, &next) {
            // States are numbered in the order of the first sweep through them, and later sweeps
            // keep to that order. So trying the following number often saves a look-up too.
            following
        } else {
            self.number_of_state(next)
        };
        Some(Step { next, write, direction })
    }
}

impl<M: Machine> Machine for Interner<M> {
    type State = u32;
    type Work = u32;

    fn end_marked(&self) -> bool {
        self.shared.machine.end_marked()
    }

    fn initial(&self) -> u32 {
        0
    }

    fn is_final(&self, state: u32) -> bool {
        self.shared.machine.is_final(self.own_state(state))
    }

    fn step(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>> {
        self.numbered_step(state, scanned, NextStateNumber::Permanent)
    }

    fn weight(&self, symbol: Symbol<u32>) -> Option<u64> {
        self.shared.machine.weight(self.own_symbol(symbol))
    }

    fn walk(&self, state: u32) -> Option<Walk<u32>> {
        let walk = self.shared.machine.walk(self.own_state(state))?;
        Some(walk.map(|arrival| self.number_of_state(arrival)))
    }

    fn short_of(&self, arrival: u32, direction: Direction, cells: usize) -> u32 {
        let state = self.shared.machine.short_of(self.own_state(arrival), direction, cells);
        self.number_of_state(state)
    }

    fn passes(&self, lane: usize, symbol: Symbol<u32>) -> bool {
        self.is_passed(lane, self.own_symbol(symbol))
    }

    fn branch(&self, state: u32) -> Option<&'static str> {
        self.shared.machine.branch(self.own_state(state))
    }

    fn phase(&self, state: u32) -> u64 {
        self.shared.machine.phase(self.own_state(state))
    }

    fn state_view(&self, state: u32) -> StateView {
        self.shared.machine.state_view(self.own_state(state))
    }

    fn tracks(&self, work: u32, alphabet: &[String]) -> Tracks {
        self.shared.machine.tracks(self.symbols.value(work), alphabet)
    }
}

impl<M: Machine> Numbering for Interner<M> {
    fn machine_type(&self) -> TypeId {
        TypeId::of::<M>()
    }

    fn states_and_symbols_met(&self) -> (usize, usize) {
        (self.states.len(), self.symbols.len())
    }

    fn memory(&self) -> usize {
        self.states.memory() + self.symbols.memory()
    }

    fn halts(&self, state: u32, scanned: Symbol<u32>) -> bool {
        self.shared.machine.step(self.own_state(state), self.own_symbol(scanned)).is_none()
    }

    fn step_from_temporary(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>> {
        self.numbered_step(state, scanned, NextStateNumber::TemporaryWithinWalk)
    }

    fn temporary_short_of(&self, walk: &Walk<u32>, cells: usize) -> u32 {
        let state = self.own_walk(walk).state_at(&self.shared.machine, cells);
        self.temporary[0].set(state);
        FIRST_TEMPORARY
    }

    fn permanent_number(&self, state: u32) -> u32 {
        self.number_of_state(self.own_state(state))
    }

    fn long_walk(&self, state: u32) -> Option<Walk<u32>> {
        let walk = self.own_long_walk(self.own_state(state))?;
        Some(walk.map(|arrival| self.number_of_state(arrival)))
    }

    fn lanes_passing(&self, symbol: Symbol<u32>) -> Lanes {
        let symbol = self.own_symbol(symbol);
        let mut lanes = 0;
        for lane in 0..LANES {
            if self.is_passed(lane, symbol) {
                lanes |= 1 << lane;
            }
        }
        lanes
    }

    fn check_start_and_hash_chain(&self, start: u32, walk: &Walk<u32>) -> Result<u64, FalseWalk> {
        let walk = self.own_walk(walk);
        walk.check_start(&self.shared.machine, self.own_state(start))?;
        // The length is left out, so that all walks on one chain get the same hash.
        let chain = Walk { cells: 0, ..walk };
        // The runner remembers by this hash how far it has checked a chain. So of two chains with
        // one hash, the second would go unchecked. This hasher mixes its input better than the
        // quick one that the tables use.
        Ok(BuildHasherDefault::<DefaultHasher>::default().hash_one(chain))
    }

    fn check_walk_rows(
        &self,
        walk: &Walk<u32>,
        distances: Range<usize>,
        symbol_at: &dyn Fn(usize) -> SymbolCode,
    ) -> Result<(), FalseWalk> {
        let walk = self.own_walk(walk);
        for distance in distances.rev() {
            let read = self.own_symbol(symbol_at(distance).symbol());
            walk.check_row(&self.shared.machine, distance, read)?;
        }
        Ok(())
    }

    fn check_row_against_walk(&self, row: &Row<u32, u32>) -> Option<Result<(), FalseWalk>> {
        let machine = &self.shared.machine;
        let state = self.own_state(row.state);
        let walk = machine.walk(state).filter(|walk| walk.cells > 0)?;
        let read = self.own_symbol(row.read);
        if !self.is_passed(walk.lane, read) {
            return None;
        }

        // The row must be the walk's first step, and its state must lie on the walk's chain.
        let is_first_step = row.step.write == row.read
            && row.step.direction == walk.direction
            && self.own_state(row.step.next) == walk.state_at(machine, walk.cells - 1);
        if let Err(false_walk) = walk.check_start(machine, state) {
            return Some(Err(false_walk));
        }
        if is_first_step {
            return Some(Ok(()));
        }
        // `row` has the real step already. It is computed again only to describe the failure.
        Some(walk.check_row(machine, walk.cells, read))
    }

    fn renumbered(
        &self,
        state: &mut u32,
        tape: &mut dyn Iterator<Item = &mut SymbolCode>,
    ) -> NumberedMachine {
        let copy = Interner::new_copy(Rc::clone(&self.shared));
        let own_state = self.own_state(*state);
        if is_temporary(*state) {
            copy.temporary[(*state - FIRST_TEMPORARY) as usize].set(own_state);
        } else {
            *state = copy.number_of_state(own_state);
        }
        for code in tape {
            *code = SymbolCode::of(copy.number_of_symbol(self.own_symbol(code.symbol())));
        }
        NumberedMachine(Rc::new(copy))
    }

    fn stable_symbol(&self, symbol: Symbol<u32>) -> Symbol<u32> {
        self.own_symbol(symbol).map(|work| self.shared.stable_symbols.intern(work))
    }

    fn with_stable_symbols(&self) -> NumberedMachine {
        let symbols = Rc::clone(&self.shared.stable_symbols);
        let copy = Interner { symbols, ..Interner::new_copy(Rc::clone(&self.shared)) };
        NumberedMachine(Rc::new(copy))
    }

    fn note_factors_since(&self, since: (usize, usize), counts: &mut FactorCounts) {
        let (first_state, first_symbol) = since;
        let SharedMachine { machine, note_state_factors, note_work_factors, .. } = &*self.shared;
        self.states.visit_from(first_state, |state| note_state_factors(machine, state, counts));
        self.symbols.visit_from(first_symbol, |work| note_work_factors(machine, work, counts));
    }

    fn run_uncached(&self, word: &[Letter], max_steps: u64) -> Run {
        Execution::new(&self.shared.machine, word).finish(word.len(), max_steps)
    }
}
