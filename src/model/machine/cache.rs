//! A machine's steps, each computed once and then remembered.
//!
//! This is what a lazy DFA does in a regex engine: the table is filled in as runs need it. A step
//! is kept in one of two places.
//!
//! - The [columns](super::column) are packed arrays, one for each symbol and indexed by state. A
//!   hot loop runs on them, and nearly all steps should be there.
//! - A hash map, the *overflow*, has the rest. These are the halts, the steps that cannot be packed
//!   into a column's four-byte entry or would leave the columns mostly empty, and the steps that
//!   the caller has to see each time. The [walker](super::walker), which takes walks in one go, is
//!   such a caller. A walk stops early at a symbol that it does not pass, and the walker remembers
//!   which cells have none. So it must see every step that writes such a symbol.
//!
//! A step from a state with a [temporary number](is_temporary) is not kept at all. The states in
//! the middle of a walk are too many to number for good, so they share two such numbers, whose
//! meaning keeps changing.
//!
//! The methods that run the machine take *fuel*, which is the number of steps that they may still
//! take, and lower it by one for each step.

use rustc_hash::FxHashMap;

use super::cell::{Head, TapeCell};
use super::column::{CachedStep, Column, run_on_columns};
use super::definition::Machine;
use super::numbered::{NumberedMachine, is_temporary};
use super::row::{Row, Step};
use super::symbol_code::SymbolCode;
use crate::model::automaton::Direction;

/// Why [`StepCache::advance`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CacheStopReason {
    /// The machine has no step from its present state on the scanned symbol.
    Halted,
    /// The head has left the given cells on this side.
    OffTape(Direction),
    /// The fuel is used up, and the machine has a further step.
    OutOfFuel,
}

/// A callback that is shown each row when the row is computed, and not when it is taken from the
/// cache. So a rule about rows need not be checked at every step.
pub(super) type RowInspector<'a> = &'a mut dyn FnMut(&NumberedMachine, Row<u32, u32>);

/// The [`RowInspector`] of a caller that has no rule about rows to check.
pub(super) fn inspect_nothing(_: &NumberedMachine, _: Row<u32, u32>) {}

/// A machine, with the steps that have been computed for it so far.
pub(crate) struct StepCache {
    pub machine: NumberedMachine,
    /// The column of each symbol, by the symbol's code.
    columns: Vec<Column>,
    /// The steps that are in no column, by state and symbol. `None` stands for a halt.
    overflow: FxHashMap<(u32, SymbolCode), Option<CachedStep>>,
    /// The entries of all the columns together, counting the empty ones.
    column_entries: usize,
    /// How many steps and halts are remembered.
    step_and_halt_count: usize,
    /// How many steps are remembered, without the halts.
    row_count: usize,
}

impl StepCache {
    /// The columns may have this many entries for each step or halt that is remembered. The limit
    /// keeps a machine with many states and many symbols from filling the memory with empty
    /// entries.
    const ENTRIES_PER_STEP: usize = 64;
    /// That limit is computed as if this many more steps were remembered, so that a new cache has
    /// room to start with.
    const STEPS_ASSUMED: usize = 4096;
    /// A column's length is always a multiple of this many entries.
    const COLUMN_GROWTH: usize = 64;

    pub fn new(machine: NumberedMachine) -> Self {
        StepCache {
            machine,
            columns: Vec::new(),
            overflow: FxHashMap::default(),
            column_entries: 0,
            step_and_halt_count: 0,
            row_count: 0,
        }
    }

    /// Forgets every step. The machine's states and symbols keep their numbers.
    pub fn forget_steps(&mut self) {
        self.columns = Vec::new();
        self.overflow = FxHashMap::default();
        self.column_entries = 0;
        self.step_and_halt_count = 0;
        self.row_count = 0;
    }

    /// How many steps are remembered, without the halts.
    pub fn rows(&self) -> usize {
        self.row_count
    }

    /// About how many bytes are in use, including those of the machine's states and symbols.
    pub fn memory(&self) -> usize {
        self.machine.memory()
            + self.columns.capacity() * size_of::<Column>()
            + self.column_entries * size_of::<u32>()
            + self.overflow.capacity() * size_of::<((u32, SymbolCode), Option<CachedStep>)>()
    }

    /// Runs the machine on `tape` until it halts, its head leaves `tape`, or `fuel` is used up.
    /// Each row that has to be computed is shown to `inspect`.
    pub fn advance(
        &mut self,
        tape: &mut [TapeCell],
        head: &mut Head,
        fuel: &mut u64,
        inspect: RowInspector,
    ) -> CacheStopReason {
        loop {
            if let Some(reason) = self.take_column_steps(tape, head, fuel) {
                return reason;
            }
            // No step has to be seen each time here, so all may go into the columns.
            let reason =
                self.take_slow_step(tape, head, fuel, inspect, |_machine, _read, _write| false);
            if let Some(reason) = reason {
                return reason;
            }
        }
    }

    /// Takes steps for as long as the columns have them.
    ///
    /// Returns `None` if the next step is in no column. The head is then on the tape and there is
    /// fuel left, as [`StepCache::take_slow_step`] requires.
    #[inline(always)]
    pub(super) fn take_column_steps(
        &self,
        tape: &mut [TapeCell],
        head: &mut Head,
        fuel: &mut u64,
    ) -> Option<CacheStopReason> {
        (*head, *fuel) = run_on_columns(&self.columns, tape, *head, *fuel);
        let Some(cell) = tape.get(head.index) else {
            // A step left from index 0 wraps around.
            let side = if head.index == usize::MAX { Direction::Left } else { Direction::Right };
            return Some(CacheStopReason::OffTape(side));
        };
        if *fuel > 0 {
            return None;
        }
        // A machine that halts just as its fuel runs out has still finished its run.
        if self.halts(head.state, cell.symbol) {
            Some(CacheStopReason::Halted)
        } else {
            Some(CacheStopReason::OutOfFuel)
        }
    }

    /// Takes one step that is in no column, by finding it in the overflow or computing it. The head
    /// must be on the tape, and there must be fuel. Returns `None`, unless the machine halts.
    ///
    /// `must_see_again` is called with the symbols that the step reads and writes. If it answers
    /// true, the step stays out of the columns, so it comes through here each time that it is
    /// taken.
    #[inline(always)]
    pub(super) fn take_slow_step(
        &mut self,
        tape: &mut [TapeCell],
        head: &mut Head,
        fuel: &mut u64,
        inspect: RowInspector,
        mut must_see_again: impl FnMut(&NumberedMachine, SymbolCode, SymbolCode) -> bool,
    ) -> Option<CacheStopReason> {
        let state = head.state;
        let cell = &mut tape[head.index];
        let read = cell.symbol;

        let remembered = self.overflow.get(&(state, read)).copied();
        let is_in_overflow = remembered.is_some();
        let Some(step) = remembered.unwrap_or_else(|| self.compute_step(state, read, inspect))
        else {
            if !is_in_overflow && !is_temporary(state) {
                self.overflow.insert((state, read), None);
            }
            return Some(CacheStopReason::Halted);
        };

        let may_go_in_column = !must_see_again(&self.machine, read, step.write);
        if !is_temporary(state) {
            let is_in_column = may_go_in_column && self.put_in_column(state, read, step);
            if is_in_column && is_in_overflow {
                // An earlier call could not put the step in a column, as when there was no room.
                self.overflow.remove(&(state, read));
            } else if !is_in_column && !is_in_overflow {
                self.overflow.insert((state, read), Some(step));
            }
        }

        step.apply(cell, head);
        *fuel -= 1;
        None
    }

    /// Whether the machine has no step in `state` on `read`. Asking caches no step, and gives no
    /// new state or symbol a number.
    fn halts(&self, state: u32, read: SymbolCode) -> bool {
        let column = self.columns.get(read.0 as usize);
        let is_in_column = column.is_some_and(|column| column.has_step(state));
        !is_in_column && self.machine.halts(state, read.symbol())
    }

    /// Asks the machine for its step, and shows the row to `inspect`. `None` is a halt. The result
    /// is counted as remembered, unless `state` is temporary, but it is the caller who stores it.
    fn compute_step(
        &mut self,
        state: u32,
        read: SymbolCode,
        inspect: RowInspector,
    ) -> Option<CachedStep> {
        let read = read.symbol();
        let step = if is_temporary(state) {
            self.machine.step_from_temporary(state, read)?
        } else {
            self.step_and_halt_count += 1;
            let step = self.machine.step(state, read)?;
            self.row_count += 1;
            step
        };
        inspect(&self.machine, Row { state, read, step });
        let Step { next, write, direction } = step;
        Some(CachedStep { next, write: SymbolCode::of(write), direction })
    }

    /// Stores `step` in the column of `read`. Returns false if the step does not fit in an entry,
    /// or if the columns would have to grow beyond their limit.
    fn put_in_column(&mut self, state: u32, read: SymbolCode, step: CachedStep) -> bool {
        let column_index = read.0 as usize;
        if self.columns.len() <= column_index {
            self.columns.resize_with(column_index + 1, Column::default);
        }
        let column = &mut self.columns[column_index];

        if column.entry_count() <= state as usize {
            let new_count = (state as usize + 1).next_multiple_of(StepCache::COLUMN_GROWTH);
            let new_total = self.column_entries + new_count - column.entry_count();
            let limit =
                StepCache::ENTRIES_PER_STEP * (self.step_and_halt_count + StepCache::STEPS_ASSUMED);
            if new_total > limit {
                return false;
            }
            column.grow_to(new_count);
            self.column_entries = new_total;
        }
        column.insert(state, step)
    }
}
