//! The packed table of a machine's cached steps, and the hot loop that runs on it.
//!
//! The table has a [`Column`] for each symbol, and each column has an *entry* of four bytes for
//! each state. States are numbered in the order in which a run first enters them. So when a sweep
//! over the tape is repeated, it reads its columns in order, which suits the processor's cache.
//!
//! | bits of an entry | meaning |
//! |---|---|
//! | 0 to 25 | The number of the next state. |
//! | 26 to 29 | The symbol written, as an index into the column's short list of such symbols. |
//! | 30 | Set if the head moves left. |
//! | 31 | Set if the head moves right. |
//!
//! An entry of 0 has neither direction, and means that the step is not in the column. The
//! [cache](super::cache) decides which steps go into the columns, and keeps the others elsewhere.

use super::cell::{Head, TapeCell};
use super::numbered_values::reserve_gently;
use super::symbol_code::SymbolCode;
use crate::model::automaton::Direction;

/// A [`Step`](crate::Step) of a machine whose states are numbered, with the symbol that it writes
/// as a *code*. That is one number for any symbol, whether blank, marker, letter or working symbol.
#[derive(Clone, Copy)]
pub(super) struct CachedStep {
    pub next: u32,
    pub write: SymbolCode,
    pub direction: Direction,
}

impl CachedStep {
    /// Takes this step on `cell`, which is the cell under `head`.
    #[inline(always)]
    pub fn apply(self, cell: &mut TapeCell, head: &mut Head) {
        cell.symbol = self.write;
        cell.visits += 1;
        head.state = self.next;
        head.index = match self.direction {
            // Left of cell 0, the index wraps round to one that is off the tape as well.
            Direction::Left => head.index.wrapping_sub(1),
            Direction::Right => head.index + 1,
        };
    }
}

/// The cached steps that read one symbol.
#[derive(Default)]
pub(super) struct Column {
    /// The entry of each state, by the state's number. A state beyond the end has no step here.
    entries: Vec<u32>,
    /// The distinct symbols that these steps write. Only the first `write_count` are in use.
    writes: [SymbolCode; Column::MOST_WRITES],
    write_count: usize,
}

impl Column {
    /// How many low bits of an entry hold the next state.
    const STATE_BITS: u32 = 26;
    /// How many written symbols the four bits above the state can tell apart.
    const MOST_WRITES: usize = 16;
    /// The bit of an entry that is set if the head moves left.
    const LEFT: u32 = 1 << 30;
    /// The bit of an entry that is set if the head moves right.
    const RIGHT: u32 = 1 << 31;

    /// How many states have an entry, whether or not it holds a step.
    #[inline]
    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    /// Adds empty entries, until there are `entry_count` in all.
    #[inline]
    pub fn grow_to(&mut self, entry_count: usize) {
        // This leaves less spare room in a large list than the doubling of a `Vec` would.
        reserve_gently(&mut self.entries, entry_count);
        self.entries.resize(entry_count, 0);
    }

    /// Whether the step from `state` is in this column.
    #[inline]
    pub fn has_step(&self, state: u32) -> bool {
        self.entries.get(state as usize).is_some_and(|&entry| entry != 0)
    }

    /// Stores `step` in the entry of `state`, which must exist.
    ///
    /// Returns false if the step does not fit in an entry: its next state has too high a number, or
    /// it writes a new symbol and the list of those is full.
    #[inline]
    pub fn insert(&mut self, state: u32, step: CachedStep) -> bool {
        let known_writes = &self.writes[..self.write_count];
        let write_index =
            known_writes.iter().position(|&write| write == step.write).unwrap_or(self.write_count);
        if write_index == Column::MOST_WRITES || step.next >> Column::STATE_BITS != 0 {
            return false;
        }
        self.writes[write_index] = step.write;
        self.write_count = self.write_count.max(write_index + 1);

        let direction_bit = match step.direction {
            Direction::Left => Column::LEFT,
            Direction::Right => Column::RIGHT,
        };
        let write_bits = (write_index as u32) << Column::STATE_BITS;
        self.entries[state as usize] = direction_bit | write_bits | step.next;
        true
    }

    /// The step in `entry`, whose `direction` the caller has read from the entry already.
    #[inline(always)]
    fn unpack(&self, entry: u32, direction: Direction) -> CachedStep {
        // The remainder drops the two direction bits.
        let write = self.writes[(entry >> Column::STATE_BITS) as usize % Column::MOST_WRITES];
        CachedStep { next: entry % (1 << Column::STATE_BITS), write, direction }
    }
}

/// The hot loop: takes steps on `tape` for as long as `columns` has them, the head is on the tape,
/// and there is `fuel`, which is the number of steps that may still be taken. `columns` is indexed
/// by a symbol's code.
///
/// Returns the new head and the remaining fuel.
#[inline(never)]
pub(super) fn run_on_columns(
    columns: &[Column],
    tape: &mut [TapeCell],
    mut head: Head,
    mut fuel: u64,
) -> (Head, u64) {
    while fuel != 0
        && let Some(cell) = tape.get_mut(head.index)
        && let Some(column) = columns.get(cell.symbol.0 as usize)
        && let Some(&entry) = column.entries.get(head.state as usize)
    {
        // The new index could be computed from the entry without a branch. But the processor
        // predicts a branch, and so can run ahead through a sweep without waiting for each entry.
        if entry & Column::RIGHT != 0 {
            column.unpack(entry, Direction::Right).apply(cell, &mut head);
        } else if entry & Column::LEFT != 0 {
            column.unpack(entry, Direction::Left).apply(cell, &mut head);
        } else {
            break;
        }
        fuel -= 1;
    }
    (head, fuel)
}
