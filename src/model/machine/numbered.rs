//! Any machine, with its states and working symbols numbered in the order they are met.

use std::any::Any;
use std::cell::Cell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::{Deref, Range};
use std::rc::Rc;

use super::numbered_values::NumberedValues;
use super::walk::{LANES, Lanes, Walk};
use super::walk_check::FalseWalk;
use super::{
    ComposedMachine, Execution, FactorCounts, Machine, Row, Run, StateView, Step, Symbol, Tracks,
};
use crate::model::automaton::{Direction, Letter};

/// A symbol of a [`Numbered`] machine as one small number, fit to index a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SymbolCode(pub u32);

impl SymbolCode {
    pub const BLANK: SymbolCode = SymbolCode(0);

    /// Letters and working symbols alternate, so neither count need be known.
    pub fn of(symbol: Symbol<u32>) -> Self {
        SymbolCode(match symbol {
            Symbol::Blank => 0,
            Symbol::LeftMarker => 1,
            Symbol::RightMarker => 2,
            Symbol::Input(letter) => 3 + 2 * letter as u32,
            Symbol::Work(work) => 4 + 2 * work,
        })
    }

    pub fn symbol(self) -> Symbol<u32> {
        match self.0 {
            0 => Symbol::Blank,
            1 => Symbol::LeftMarker,
            2 => Symbol::RightMarker,
            odd if odd % 2 == 1 => Symbol::Input((odd as usize - 3) / 2),
            even => Symbol::Work((even - 4) / 2),
        }
    }
}

/// A machine behind a uniform type. Its initial state is number 0.
pub(crate) struct NumberedMachine(Rc<dyn Numbering>);

/// What a [`Numbered`] machine can do beyond taking steps.
pub(crate) trait Numbering: Machine<State = u32, Work = u32> {
    /// How many states, and how many working symbols, have been met.
    fn states_and_symbols_met(&self) -> (usize, usize);

    /// The bytes that the states and the symbols met so far take.
    fn memory(&self) -> usize;

    /// Whether there is no step, found out without meeting anything new.
    fn halts(&self, state: u32, scanned: Symbol<u32>) -> bool;

    /// As [`Machine::step`], for a state with a [temporary](is_temporary) number. The next state has one
    /// too if the walk goes on from it.
    fn step_from_temporary(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>>;

    /// As [`Machine::short_of`], with a temporary number.
    fn temporary_short_of(&self, walk: &Walk<u32>, cells: usize) -> u32;

    /// The walk from `state`, if it is worth taking at once.
    fn long_walk(&self, state: u32) -> Option<Walk<u32>>;

    /// The lanes that pass `symbol`.
    fn lanes(&self, symbol: Symbol<u32>) -> Lanes;

    /// A fingerprint of the chain that `walk` lies on, which is the same in every renumbered copy.
    /// It fails unless `start` lies where the walk says.
    fn chain_of(&self, start: u32, walk: &Walk<u32>) -> Result<u64, FalseWalk>;

    /// Holds `walk` to the real steps at these `distances` from its arrival.
    fn check_rows(
        &self,
        walk: &Walk<u32>,
        distances: Range<usize>,
        symbol_at: &dyn Fn(usize) -> SymbolCode,
    ) -> Result<(), FalseWalk>;

    /// Holds the walk from the state of `row` to that real row. `None` if no walk is about it.
    fn check_row_against_walk(&self, row: &Row<u32, u32>) -> Option<Result<(), FalseWalk>>;

    /// The proper number of `state`, which may be a temporary one.
    fn pinned(&self, state: u32) -> u32;

    /// The same machine having met just `state` and the symbols of `tape`, which get their new numbers.
    fn renumbered(
        &self,
        state: &mut u32,
        tape: &mut dyn Iterator<Item = &mut SymbolCode>,
    ) -> NumberedMachine;

    /// `symbol` under a number that is the same in every renumbered copy of this machine.
    fn stable_symbol(&self, symbol: Symbol<u32>) -> Symbol<u32>;

    /// The copy of this machine in which the [lasting](Numbering::lasting) numbers are the only ones.
    fn with_stable_symbols(&self) -> NumberedMachine;

    /// Takes apart the states and symbols that were met after the first `since` of each.
    fn note_factors_since(&self, since: (usize, usize), census: &mut FactorCounts);

    /// A run that numbers and remembers nothing, which is faster where few states come twice.
    fn run_uncached(&self, word: &[Letter], max_steps: u64) -> Run;
}

impl Deref for NumberedMachine {
    type Target = dyn Numbering;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl NumberedMachine {
    pub fn new<M: Machine>(machine: M) -> Self {
        // Numbered twice, it would hide the memory that its own states take.
        match (&machine as &dyn Any).downcast_ref::<NumberedMachine>() {
            Some(numbered) => numbered.fresh(),
            None => NumberedMachine::with_its_numbers(machine).0,
        }
    }

    /// The machine, and what turns its numbers back into its own states and symbols.
    pub(super) fn with_its_numbers<M: Machine>(machine: M) -> (Self, Rc<Interner<M>>) {
        let numbers = Interner::of(machine, |_, _, _| {}, |_, _, _| {});
        (NumberedMachine(numbers.clone()), numbers)
    }

    /// A machine that [`Numbering::take_census`] can take apart.
    pub fn composed<M: ComposedMachine>(machine: M) -> Self {
        NumberedMachine(Interner::of(machine, M::note_state_factors, M::note_work_factors))
    }

    /// The same machine with nothing met yet.
    pub fn fresh(&self) -> Self {
        self.renumbered(&mut 0, &mut std::iter::empty())
    }
}

impl Machine for NumberedMachine {
    type State = u32;
    type Work = u32;

    fn end_marked(&self) -> bool {
        self.0.end_marked()
    }

    fn initial(&self) -> u32 {
        self.0.initial()
    }

    fn is_final(&self, state: u32) -> bool {
        self.0.is_final(state)
    }

    fn step(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>> {
        self.0.step(state, scanned)
    }

    fn weight(&self, symbol: Symbol<u32>) -> Option<u64> {
        self.0.weight(symbol)
    }

    fn walk(&self, state: u32) -> Option<Walk<u32>> {
        self.0.walk(state)
    }

    fn short_of(&self, arrival: u32, direction: Direction, cells: usize) -> u32 {
        self.0.short_of(arrival, direction, cells)
    }

    fn passes(&self, lane: usize, symbol: Symbol<u32>) -> bool {
        self.0.passes(lane, symbol)
    }

    fn branch(&self, state: u32) -> Option<&'static str> {
        self.0.branch(state)
    }

    fn phase(&self, state: u32) -> u64 {
        self.0.phase(state)
    }

    fn state_view(&self, state: u32) -> StateView {
        self.0.state_view(state)
    }

    fn tracks(&self, work: u32, alphabet: &[String]) -> Tracks {
        self.0.tracks(work, alphabet)
    }
}

/// What all the renumbered copies of a machine have in common.
struct SharedMachine<M: Machine> {
    machine: M,
    parts_of_state: fn(&M, M::State, &mut FactorCounts),
    parts_of_work: fn(&M, M::Work, &mut FactorCounts),
    lasting: Rc<NumberedValues<M::Work>>,
}

pub(super) struct Interner<M: Machine> {
    shared: Rc<SharedMachine<M>>,
    states: NumberedValues<M::State>,
    symbols: Rc<NumberedValues<M::Work>>,
    /// The states with the two temporary numbers.
    temporary: [Cell<M::State>; 2],
}

/// The first of the two temporary numbers.
const TEMPORARY: u32 = u32::MAX - 1;
/// A walk of fewer cells is faster step by step.
const SHORTEST_WALK: usize = 8;

/// A walk may be cut short anywhere, so the states on its way are too many to keep. Each gets a
/// *temporary* number, which is above every proper one and is good only until the step after next.
pub(super) fn is_temporary(state: u32) -> bool {
    state >= TEMPORARY
}

impl<M: Machine> Interner<M> {
    fn of(
        machine: M,
        parts_of_state: fn(&M, M::State, &mut FactorCounts),
        parts_of_work: fn(&M, M::Work, &mut FactorCounts),
    ) -> Rc<Self> {
        let shared =
            SharedMachine { machine, parts_of_state, parts_of_work, lasting: Rc::default() };
        Rc::new(Interner::new(Rc::new(shared)))
    }

    fn new(shared: Rc<SharedMachine<M>>) -> Self {
        let (states, initial) = (NumberedValues::default(), shared.machine.initial());
        states.number(initial);
        let temporary = [initial; 2].map(Cell::new);
        Interner { shared, states, symbols: Rc::default(), temporary }
    }

    #[inline(always)]
    pub(super) fn state(&self, number: u32) -> M::State {
        match number.checked_sub(TEMPORARY) {
            Some(place) => self.temporary[place as usize].get(),
            None => self.states.value(number),
        }
    }

    fn walk_worth_taking(&self, state: M::State) -> Option<Walk<M::State>> {
        self.shared
            .machine
            .walk(state)
            .filter(|walk| walk.cells >= SHORTEST_WALK && walk.lane < LANES)
    }

    fn is_passed(&self, lane: usize, symbol: Symbol<M::Work>) -> bool {
        matches!(symbol, Symbol::Input(_) | Symbol::Work(_))
            && self.shared.machine.passes(lane, symbol)
    }

    pub(super) fn number_of_state(&self, state: M::State) -> u32 {
        self.states.number(state)
    }

    pub(super) fn number_of_symbol(&self, symbol: Symbol<M::Work>) -> Symbol<u32> {
        symbol.map(|work| self.symbols.number(work))
    }

    /// One copy of this serves all its callers, since it holds the machine's whole step function.
    #[inline(never)]
    fn step_with(
        &self,
        state: u32,
        scanned: Symbol<u32>,
        is_on_a_walk: bool,
    ) -> Option<Step<u32, u32>> {
        let read = self.symbol(scanned);
        let Step { next, write, direction } = self.shared.machine.step(self.state(state), read)?;
        // Most steps write what they read, which saves a look-up.
        let write =
            if write == read { scanned } else { write.map(|work| self.symbols.number(work)) };
        // States are numbered in the order of the first sweep through them, and later sweeps keep to it.
        let guess = state.wrapping_add(1);
        let next = match () {
            () if is_on_a_walk && self.walk_worth_taking(next).is_some() => {
                // The other place holds `state`, which a failure's message may still need.
                let place = u32::from(state == TEMPORARY);
                self.temporary[place as usize].set(next);
                TEMPORARY + place
            }
            () if self.states.is(guess, &next) => guess,
            () => self.states.number(next),
        };
        Some(Step { next, write, direction })
    }

    #[inline(always)]
    pub(super) fn symbol(&self, symbol: Symbol<u32>) -> Symbol<M::Work> {
        symbol.map(|work| self.symbols.value(work))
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
        self.shared.machine.is_final(self.state(state))
    }

    fn step(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>> {
        self.step_with(state, scanned, false)
    }

    fn weight(&self, symbol: Symbol<u32>) -> Option<u64> {
        self.shared.machine.weight(self.symbol(symbol))
    }

    fn walk(&self, state: u32) -> Option<Walk<u32>> {
        Some(
            self.shared.machine.walk(self.state(state))?.map(|arrival| self.states.number(arrival)),
        )
    }

    fn short_of(&self, arrival: u32, direction: Direction, cells: usize) -> u32 {
        self.states.number(self.shared.machine.short_of(self.state(arrival), direction, cells))
    }

    fn passes(&self, lane: usize, symbol: Symbol<u32>) -> bool {
        self.is_passed(lane, self.symbol(symbol))
    }

    fn branch(&self, state: u32) -> Option<&'static str> {
        self.shared.machine.branch(self.state(state))
    }

    fn phase(&self, state: u32) -> u64 {
        self.shared.machine.phase(self.state(state))
    }

    fn state_view(&self, state: u32) -> StateView {
        self.shared.machine.state_view(self.state(state))
    }

    fn tracks(&self, work: u32, alphabet: &[String]) -> Tracks {
        self.shared.machine.tracks(self.symbols.value(work), alphabet)
    }
}

impl<M: Machine> Numbering for Interner<M> {
    fn run_uncached(&self, word: &[Letter], max_steps: u64) -> Run {
        Execution::new(&self.shared.machine, word).finish(word.len(), max_steps)
    }

    fn states_and_symbols_met(&self) -> (usize, usize) {
        (self.states.len(), self.symbols.len())
    }

    fn renumbered(
        &self,
        state: &mut u32,
        tape: &mut dyn Iterator<Item = &mut SymbolCode>,
    ) -> NumberedMachine {
        let new = Interner::new(Rc::clone(&self.shared));
        match is_temporary(*state) {
            true => new.temporary[(*state - TEMPORARY) as usize].set(self.state(*state)),
            false => *state = new.states.number(self.state(*state)),
        }
        for code in tape {
            *code = SymbolCode::of(self.symbol(code.symbol()).map(|work| new.symbols.number(work)));
        }
        NumberedMachine(Rc::new(new))
    }

    fn memory(&self) -> usize {
        self.states.memory() + self.symbols.memory()
    }

    fn halts(&self, state: u32, scanned: Symbol<u32>) -> bool {
        self.shared.machine.step(self.state(state), self.symbol(scanned)).is_none()
    }

    fn step_from_temporary(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>> {
        self.step_with(state, scanned, true)
    }

    fn temporary_short_of(&self, walk: &Walk<u32>, cells: usize) -> u32 {
        self.temporary[0]
            .set(walk.map(|arrival| self.state(arrival)).state_at(&self.shared.machine, cells));
        TEMPORARY
    }

    fn long_walk(&self, state: u32) -> Option<Walk<u32>> {
        Some(self.walk_worth_taking(self.state(state))?.map(|arrival| self.states.number(arrival)))
    }

    fn lanes(&self, symbol: Symbol<u32>) -> Lanes {
        let symbol = self.symbol(symbol);
        (0..LANES).filter(|&lane| self.is_passed(lane, symbol)).map(|lane| 1 << lane).sum()
    }

    fn chain_of(&self, start: u32, walk: &Walk<u32>) -> Result<u64, FalseWalk> {
        let walk = walk.map(|arrival| self.state(arrival));
        walk.check_start(&self.shared.machine, self.state(start))?;
        Ok(BuildHasherDefault::<DefaultHasher>::default().hash_one(Walk { cells: 0, ..walk }))
    }

    fn check_rows(
        &self,
        walk: &Walk<u32>,
        distances: Range<usize>,
        symbol_at: &dyn Fn(usize) -> SymbolCode,
    ) -> Result<(), FalseWalk> {
        let walk = walk.map(|arrival| self.state(arrival));
        distances.rev().try_for_each(|distance| {
            walk.check_row(
                &self.shared.machine,
                distance,
                self.symbol(symbol_at(distance).symbol()),
            )
        })
    }

    fn check_row_against_walk(&self, row: &Row<u32, u32>) -> Option<Result<(), FalseWalk>> {
        let (machine, state) = (&self.shared.machine, self.state(row.state));
        let walk = machine.walk(state).filter(|walk| walk.cells > 0)?;
        let read = Some(self.symbol(row.read)).filter(|&read| self.is_passed(walk.lane, read))?;
        // The row has the real step already, which is taken again only to describe a failure.
        let is_as_claimed = (row.step.write, row.step.direction) == (row.read, walk.direction)
            && self.state(row.step.next) == walk.state_at(machine, walk.cells - 1);
        Some(walk.check_start(machine, state).and_then(|()| match is_as_claimed {
            true => Ok(()),
            false => walk.check_row(machine, walk.cells, read),
        }))
    }

    fn pinned(&self, state: u32) -> u32 {
        self.states.number(self.state(state))
    }

    fn stable_symbol(&self, symbol: Symbol<u32>) -> Symbol<u32> {
        self.symbol(symbol).map(|work| self.shared.lasting.number(work))
    }

    fn with_stable_symbols(&self) -> NumberedMachine {
        let symbols = Rc::clone(&self.shared.lasting);
        NumberedMachine(Rc::new(Interner { symbols, ..Interner::new(Rc::clone(&self.shared)) }))
    }

    fn note_factors_since(&self, (states, symbols): (usize, usize), census: &mut FactorCounts) {
        let SharedMachine { machine, parts_of_state, parts_of_work, .. } = &*self.shared;
        self.states.visit_from(states, |state| parts_of_state(machine, state, census));
        self.symbols.visit_from(symbols, |work| parts_of_work(machine, work, census));
    }
}
