//! A machine's steps, remembered in a table as they are met, and the loop that runs on that table.
//!
//! This is what a lazy DFA does. There is a column for each symbol and a row for each state, and
//! states are numbered as they are met. So a sweep that was made before reads its column in order,
//! at four bytes a step.

use rustc_hash::FxHashMap;

use super::numbered::is_temporary;
use super::numbered_values::reserve_gently;
use super::{Machine, NumberedMachine, Row, Step, SymbolCode};
use crate::model::automaton::Direction;

/// A tape cell. Lemma 1's counter would be the visit bound less `visits`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TapeCell {
    pub symbol: SymbolCode,
    pub visits: u64,
}

impl TapeCell {
    pub fn holding(symbol: SymbolCode) -> Self {
        TapeCell { symbol, visits: 0 }
    }
}

/// The finite control and its place on a slice of tape. Left of the slice, `index` is `usize::MAX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Head {
    pub state: u32,
    pub index: usize,
}

/// Why [`Cache::advance`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CacheStopReason {
    Halted,
    OffTape(Direction),
    OutOfFuel,
}

/// A step, with its symbol as a code.
#[derive(Clone, Copy)]
struct CachedStep {
    next: u32,
    write: SymbolCode,
    direction: Direction,
}

impl CachedStep {
    #[inline(always)]
    fn make(self, cell: &mut TapeCell, head: &mut Head) {
        cell.symbol = self.write;
        cell.visits += 1;
        head.state = self.next;
        head.index = match self.direction {
            Direction::Left => head.index.wrapping_sub(1),
            Direction::Right => head.index + 1,
        };
    }
}

/// The steps on one symbol, by state.
///
/// An entry has the next state in its low bits. Above them is the place in `writes` of the symbol
/// written, and then a bit for each direction. With neither of those, the step is not in here.
#[derive(Default)]
struct Column {
    entries: Vec<u32>,
    writes: [SymbolCode; Column::WRITES],
    distinct_writes: usize,
}

impl Column {
    const STATE_BITS: u32 = 26;
    const WRITES: usize = 16;
    const LEFT: u32 = 1 << 30;
    const RIGHT: u32 = 1 << 31;

    /// The step in `entry`, if it goes in `direction`.
    #[inline(always)]
    fn unpack(&self, entry: u32, direction: Direction) -> CachedStep {
        let write = self.writes[(entry >> Column::STATE_BITS) as usize % Column::WRITES];
        CachedStep { next: entry % (1 << Column::STATE_BITS), write, direction }
    }

    /// `None` if the step does not fit in an entry.
    fn pack(&mut self, step: CachedStep) -> Option<u32> {
        let known =
            self.writes[..self.distinct_writes].iter().position(|&write| write == step.write);
        let place = known.unwrap_or(self.distinct_writes);
        if place == Column::WRITES || step.next >> Column::STATE_BITS != 0 {
            return None;
        }
        self.writes[place] = step.write;
        self.distinct_writes = self.distinct_writes.max(place + 1);
        let side = if step.direction == Direction::Left { Column::LEFT } else { Column::RIGHT };
        Some(side | (place as u32) << Column::STATE_BITS | step.next)
    }
}

/// Sees each row when it is first needed.
pub(super) type RowInspector<'a> = &'a mut dyn FnMut(&NumberedMachine, Row<u32, u32>);

/// The steps met so far.
pub(crate) struct StepCache {
    pub machine: NumberedMachine,
    columns: Vec<Column>,
    /// The halts, the steps that would have left a column mostly empty, and those that must be noticed.
    scattered: FxHashMap<(u32, SymbolCode), Option<CachedStep>>,
    /// The entries of all the columns, and how many steps and halts are remembered.
    slots: usize,
    known: usize,
    rows: usize,
}

impl StepCache {
    /// Columns may hold this many entries for each step known.
    const SLOTS_PER_STEP: usize = 64;

    pub fn new(machine: NumberedMachine) -> Self {
        StepCache {
            machine,
            columns: Vec::new(),
            scattered: FxHashMap::default(),
            slots: 0,
            known: 0,
            rows: 0,
        }
    }

    /// Empties it, and keeps the numbers of the machine's states and symbols.
    pub fn forget_steps(&mut self) {
        (self.columns, self.scattered) = Default::default();
        (self.slots, self.known, self.rows) = (0, 0, 0);
    }

    /// How many steps are remembered, without the halts.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The bytes in use, with those of the machine's states and symbols.
    pub fn memory(&self) -> usize {
        self.machine.memory()
            + self.columns.capacity() * size_of::<Column>()
            + self.slots * size_of::<u32>()
            + self.scattered.capacity() * size_of::<((u32, SymbolCode), Option<CachedStep>)>()
    }

    /// Runs on `tape` until the machine halts, leaves it or has spent `fuel`, a unit a step.
    /// Each row is shown to `inspect` when it is first computed.
    pub fn advance(
        &mut self,
        tape: &mut [TapeCell],
        head: &mut Head,
        fuel: &mut u64,
        inspect: RowInspector,
    ) -> CacheStopReason {
        loop {
            let paused = self.sprint(tape, head, fuel);
            if let Some(pause) =
                paused.or_else(|| self.step(tape, head, fuel, inspect, |_, _, _| false))
            {
                return pause;
            }
        }
    }

    /// Takes the steps that the columns have. `None` if the next one is not among them.
    #[inline(always)]
    pub(super) fn sprint(
        &self,
        tape: &mut [TapeCell],
        head: &mut Head,
        fuel: &mut u64,
    ) -> Option<CacheStopReason> {
        (*head, *fuel) = sprint(&self.columns, tape, *head, *fuel);
        let Some(cell) = tape.get(head.index) else {
            let side = if head.index == usize::MAX { Direction::Left } else { Direction::Right };
            return Some(CacheStopReason::OffTape(side));
        };
        (*fuel == 0).then(|| {
            if self.halts(head.state, cell.symbol) {
                CacheStopReason::Halted
            } else {
                CacheStopReason::OutOfFuel
            }
        })
    }

    /// Takes a step that no column has. `notices` gets the symbols that it reads and writes, and keeps
    /// it out of the columns by answering true, so that it will be asked each time.
    #[inline(always)]
    pub(super) fn step(
        &mut self,
        tape: &mut [TapeCell],
        head: &mut Head,
        fuel: &mut u64,
        inspect: RowInspector,
        mut notices: impl FnMut(&NumberedMachine, SymbolCode, SymbolCode) -> bool,
    ) -> Option<CacheStopReason> {
        let (state, cell) = (head.state, &mut tape[head.index]);
        let code = cell.symbol;
        let remembered = self.scattered.get(&(state, code)).copied();
        let step = remembered.unwrap_or_else(|| self.computed(state, code, inspect));
        let is_routine = step.is_some_and(|step| !notices(&self.machine, code, step.write));
        if !is_temporary(state) {
            let is_in_a_column =
                is_routine && step.is_some_and(|step| self.put_in_column(state, code, step));
            match (remembered.is_some(), is_in_a_column) {
                // The columns have earned the room for it since.
                (true, true) => drop(self.scattered.remove(&(state, code))),
                (false, false) => drop(self.scattered.insert((state, code), step)),
                _ => {}
            }
        }
        let Some(step) = step else { return Some(CacheStopReason::Halted) };
        step.make(cell, head);
        *fuel -= 1;
        None
    }

    fn halts(&self, state: u32, code: SymbolCode) -> bool {
        let column = self.columns.get(code.0 as usize);
        let entry = column.and_then(|column| column.entries.get(state as usize));
        entry.is_none_or(|&entry| entry == 0) && self.machine.halts(state, code.symbol())
    }

    fn computed(
        &mut self,
        state: u32,
        code: SymbolCode,
        inspect: RowInspector,
    ) -> Option<CachedStep> {
        let read = code.symbol();
        let step = if is_temporary(state) {
            self.machine.step_from_temporary(state, read)?
        } else {
            self.known += 1;
            self.machine.step(state, read).inspect(|_| self.rows += 1)?
        };
        inspect(&self.machine, Row { state, read, step });
        let Step { next, write, direction } = step;
        Some(CachedStep { next, write: SymbolCode::of(write), direction })
    }

    /// False if the step does not fit, or its column would have to grow too much.
    fn put_in_column(&mut self, state: u32, code: SymbolCode, step: CachedStep) -> bool {
        let (symbol, state) = (code.0 as usize, state as usize);
        if self.columns.len() <= symbol {
            self.columns.resize_with(symbol + 1, Column::default);
        }
        let column = &mut self.columns[symbol];
        if column.entries.len() <= state {
            let length = (state + 1).next_multiple_of(64);
            let slots = self.slots + length - column.entries.len();
            if slots > StepCache::SLOTS_PER_STEP * (self.known + 4096) {
                return false;
            }
            reserve_gently(&mut column.entries, length);
            column.entries.resize(length, 0);
            self.slots = slots;
        }
        column.pack(step).map(|entry| column.entries[state] = entry).is_some()
    }
}

/// The hot loop: takes steps for as long as the columns have them. A branch on the direction, where
/// an addition would do, lets the processor run ahead through a sweep.
#[inline(never)]
fn sprint(columns: &[Column], tape: &mut [TapeCell], mut head: Head, mut fuel: u64) -> (Head, u64) {
    while fuel != 0
        && let Some(cell) = tape.get_mut(head.index)
        && let Some(column) = columns.get(cell.symbol.0 as usize)
        && let Some(&entry) = column.entries.get(head.state as usize)
    {
        if entry & Column::RIGHT != 0 {
            column.unpack(entry, Direction::Right).make(cell, &mut head);
        } else if entry & Column::LEFT != 0 {
            column.unpack(entry, Direction::Left).make(cell, &mut head);
        } else {
            break;
        }
        fuel -= 1;
    }
    (head, fuel)
}
