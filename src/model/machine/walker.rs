//! Taking a machine's walks in one go, and checking them against its real steps.
//!
//! A [`Walk`] is a machine's declaration that its next steps only carry the head over some cells.
//! Its *lane* is a number that selects which symbols it passes, and it stops early at any other.
//! The walker makes a walk cost about the same however long it is, in two ways.
//!
//! - For each lane it keeps one range of cells that the lane is known to pass, so only cells
//!   outside that range are looked at. The ranges are dropped when a step writes a symbol that
//!   could stop a walk.
//! - It does not add a visit to each cell. It notes +1 at the walk's left end and −1 just past
//!   its right end, and a running sum of those notes gives the visits when they are needed.
//!
//! A declared walk is not trusted. Its states form a [chain](super::walk_check), with one state for
//! each *distance*, which is the number of cells still to pass. All walks with the same direction
//! and the same last state, their `arrival`, share a chain. Each state of a chain is checked when a
//! walk first needs it, on the symbol that lies there at the time. Other symbols will lie there
//! later, so now and then one row of a walk is picked at random and checked again.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cell::{Head, TapeCell};
use super::numbered::{NumberedMachine, is_temporary};
use super::symbol_code::SymbolCode;
use super::walk::{LANES, Lanes, Walk};
use super::walk_check::FalseWalk;
use crate::model::automaton::Direction;

/// The totals over the walks of one run.
#[derive(Clone, Copy, Default)]
pub(super) struct WalkTotals {
    /// The machine's steps that were taken as part of a walk.
    pub steps: u64,
    /// The [effort](crate::Run::effort) of taking and checking the walks.
    pub effort: u64,
}

/// What a runner knows about its machine's walks. The first three fields are kept from run to run,
/// and the others describe the present run.
#[derive(Default)]
pub(super) struct Walker {
    /// For each symbol's code, the lanes that pass the symbol, or `None` until that is needed.
    lanes_by_symbol: Vec<Option<Lanes>>,
    /// The walks that have been checked, by the number of the state that they start in. That is
    /// never a *temporary* number, which a state in the middle of a walk has for only a step or
    /// two.
    checked_walks: FxHashMap<u32, Walk<u32>>,
    /// For the hash of each chain, the distance up to which its states have been checked.
    checked_distances: FxHashMap<u64, usize>,
    /// For each lane, the indices of some neighbouring cells that it is known to pass.
    passable: [Range<usize>; LANES],
    /// The visits that have not been added to the cells yet, as a difference array: item i is the
    /// number of walks that passed cell i, minus the number that passed cell i − 1.
    visit_differences: Vec<i64>,
    /// The steps walked since the last random check.
    steps_since_check: usize,
    /// The state of the pseudorandom generator that picks the rows to check.
    random_state: u64,
    pub totals: WalkTotals,
}

/// The cells that a walk really passes, which are fewer than it declares if it stops early.
#[derive(Clone, Copy)]
struct WalkedSpan {
    /// The index of the cell on which the walk starts.
    start: usize,
    /// How many cells are passed, which is at least 1.
    length: usize,
    direction: Direction,
}

impl WalkedSpan {
    /// The index of the head after this many `steps`. Left of cell 0, it wraps to `usize::MAX`.
    #[inline(always)]
    fn index_after(self, steps: usize) -> usize {
        match self.direction {
            Direction::Left => self.start.wrapping_sub(steps),
            Direction::Right => self.start + steps,
        }
    }

    /// The symbol on which to check the row that the walk claims to use after this many `steps`.
    /// That is the symbol which the head scans then. If the span is over by then, its first symbol
    /// is used, since the walk is known to pass that.
    #[inline(always)]
    fn symbol_to_check(self, cells: &[TapeCell], steps: usize) -> SymbolCode {
        let index = if steps < self.length { self.index_after(steps) } else { self.start };
        cells[index].symbol
    }

    /// The index of the leftmost cell that is passed.
    #[inline(always)]
    fn leftmost(self) -> usize {
        match self.direction {
            Direction::Left => self.start + 1 - self.length,
            Direction::Right => self.start,
        }
    }
}

impl Walker {
    /// Taking a walk takes about as long as this many cached steps.
    const EFFORT_OF_A_WALK: u64 = 8;
    /// Checking one row of a walk takes about as long as this many cached steps.
    const EFFORT_OF_A_CHECK: u64 = 4;
    /// The steps walked between two random checks. A longer walk still gets only one check.
    const STEPS_BETWEEN_RANDOM_CHECKS: usize = 256;
    /// The most chains that are remembered as checked. Beyond that, the walker forgets them all,
    /// and checks each again when it is next used.
    const MOST_CHAINS: usize = 1 << 20;

    /// Forgets the last run. The random generator starts afresh too, so that a failure shows again
    /// when its word is run alone.
    pub fn start_run(&mut self) {
        self.forget_passable_cells();
        self.visit_differences.clear();
        self.steps_since_check = 0;
        self.random_state = 0;
        self.totals = WalkTotals::default();
    }

    /// Forgets all that is stored by the number of a state or a symbol. Call this when the runner
    /// has given them new numbers, as it does when it empties its cache to save memory.
    pub fn forget_numbers(&mut self) {
        self.lanes_by_symbol = Vec::new();
        self.checked_walks = FxHashMap::default();
    }

    /// Forgets which cells each lane is known to pass. Call this when the cells get new indices.
    #[inline]
    pub fn forget_passable_cells(&mut self) {
        self.passable = Default::default();
    }

    /// Tells the walker that a step is overwriting the symbol `read` with `write`.
    ///
    /// If some lane passes `read` and not `write`, the cell may stop a walk from now on. Then the
    /// passable ranges are dropped and the result is true, which means that the runner must call
    /// this method each time that it takes this step, even once the step is cached.
    pub fn note_rewrite(
        &mut self,
        machine: &NumberedMachine,
        read: SymbolCode,
        write: SymbolCode,
    ) -> bool {
        if read == write {
            return false;
        }
        let blocked_lanes = self.lanes_passing(machine, read) & !self.lanes_passing(machine, write);
        if blocked_lanes == 0 {
            return false;
        }
        self.forget_passable_cells();
        true
    }

    /// Adds to `cells` the visits of the walks taken since the last call. Call this before the
    /// visits are read, and before the tape grows.
    pub fn flush_visits(&mut self, cells: &mut [TapeCell]) {
        let mut walks_over_cell = 0;
        for (cell, difference) in cells.iter_mut().zip(self.visit_differences.drain(..)) {
            walks_over_cell += difference;
            cell.visits += walks_over_cell as u64;
        }
    }

    /// Takes the walk that starts in the head's state, as far as the cells and `fuel` allow. `fuel`
    /// is the number of steps that may still be taken, and is lowered by the steps of the walk.
    ///
    /// Returns false, with no step taken, if the state has no walk that is long enough to be worth
    /// taking in one go, or if the walk does not pass the scanned symbol.
    ///
    /// # Errors
    /// If a check shows that the machine's real steps differ from the walk.
    pub fn take_walk(
        &mut self,
        machine: &NumberedMachine,
        cells: &[TapeCell],
        head: &mut Head,
        fuel: &mut u64,
    ) -> Result<bool, FalseWalk> {
        // Find the walk, and how far it gets.
        let checked_walk = self.checked_walks.get(&head.state).copied();
        let Some(walk) = checked_walk.or_else(|| machine.long_walk(head.state)) else {
            return Ok(false);
        };
        let most_cells = walk.cells.min(usize::try_from(*fuel).unwrap_or(usize::MAX));
        let length = self.count_passable_cells(machine, cells, head.index, &walk, most_cells);
        if length == 0 {
            return Ok(false);
        }
        let span = WalkedSpan { start: head.index, length, direction: walk.direction };

        // Check the walk against the real steps.
        let symbol_at = |distance: usize| span.symbol_to_check(cells, walk.cells - distance);
        if checked_walk.is_none() {
            self.check_new_rows(machine, head.state, &walk, &symbol_at)?;
        }
        if let Some(steps) = self.pick_random_check(length) {
            let distance = walk.cells - steps;
            machine.check_walk_rows(&walk, distance..distance + 1, &symbol_at)?;
        }

        // Take the walk. The list has one item more than the tape, for the end of a walk that
        // passes the last cell.
        self.visit_differences.resize(cells.len() + 1, 0);
        self.visit_differences[span.leftmost()] += 1;
        self.visit_differences[span.leftmost() + length] -= 1;
        head.index = span.index_after(length);
        head.state = match walk.cells - length {
            0 => walk.arrival,
            // The walk has stopped early, in the state of its chain at this distance. That state
            // gets a temporary number.
            cells_to_go => machine.temporary_short_of(&walk, cells_to_go),
        };
        *fuel -= length as u64;
        self.totals.steps += length as u64;
        self.totals.effort += Walker::EFFORT_OF_A_WALK;
        Ok(true)
    }

    /// Checks the `walk` that the state `start` declares, at the distances that no earlier walk on
    /// its chain has reached. `symbol_at` gives the symbol to try at each distance.
    fn check_new_rows(
        &mut self,
        machine: &NumberedMachine,
        start: u32,
        walk: &Walk<u32>,
        symbol_at: &dyn Fn(usize) -> SymbolCode,
    ) -> Result<(), FalseWalk> {
        let chain = machine.check_start_and_hash_chain(start, walk)?;
        let checked_up_to = self.checked_distances.get(&chain).copied().unwrap_or(0);
        if checked_up_to < walk.cells {
            machine.check_walk_rows(walk, checked_up_to + 1..walk.cells + 1, symbol_at)?;
            self.totals.effort += Walker::EFFORT_OF_A_CHECK * (walk.cells - checked_up_to) as u64;
            if self.checked_distances.len() == Walker::MOST_CHAINS {
                self.checked_distances = FxHashMap::default();
                self.checked_walks = FxHashMap::default();
            }
            self.checked_distances.insert(chain, walk.cells);
        }
        // A temporary number will soon stand for another state.
        if !is_temporary(start) {
            self.checked_walks.insert(start, *walk);
        }
        Ok(())
    }

    /// Counts a walk of `length` steps towards the next random check. If it is time for that check,
    /// returns after how many of those steps to make it, which is less than `length`.
    fn pick_random_check(&mut self, length: usize) -> Option<usize> {
        // Knuth's linear congruential generator, whose high bits are good enough for this.
        const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
        const INCREMENT: u64 = 1_442_695_040_888_963_407;

        self.steps_since_check += length;
        if self.steps_since_check < Walker::STEPS_BETWEEN_RANDOM_CHECKS {
            return None;
        }
        self.steps_since_check = 0;
        self.random_state = self.random_state.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT);
        Some((self.random_state >> 32) as usize % length)
    }

    /// How many cells in a row `walk` can pass, beginning with the cell `start`, up to
    /// `most_cells`. The lane's passable range is updated with what this finds out.
    fn count_passable_cells(
        &mut self,
        machine: &NumberedMachine,
        cells: &[TapeCell],
        start: usize,
        walk: &Walk<u32>,
        most_cells: usize,
    ) -> usize {
        let lane = walk.lane;

        // Make the known range include `start`. A range that does not touch it is given up.
        let mut known = self.passable[lane].clone();
        if !known.contains(&start) {
            if !self.passes(machine, lane, &cells[start]) {
                return 0;
            }
            let touches_start = start + 1 == known.start || start == known.end;
            known = if touches_start {
                known.start.min(start)..known.end.max(start + 1)
            } else {
                start..start + 1
            };
        }

        // Extend the range in the walk's direction, up to `most_cells` from `start`. If the range
        // goes that far already, no cells are unknown.
        let length = match walk.direction {
            Direction::Left => {
                let leftmost = (start + 1).saturating_sub(most_cells);
                let unknown = cells.get(leftmost..known.start).unwrap_or_default().iter().rev();
                known.start -= unknown.take_while(|cell| self.passes(machine, lane, cell)).count();
                start + 1 - known.start
            }
            Direction::Right => {
                let right_end = cells.len().min(start.saturating_add(most_cells));
                let unknown = cells.get(known.end..right_end).unwrap_or_default().iter();
                known.end += unknown.take_while(|cell| self.passes(machine, lane, cell)).count();
                known.end - start
            }
        };
        self.passable[lane] = known;
        length.min(most_cells)
    }

    /// Whether the walks in `lane` pass over `cell`.
    #[inline(always)]
    fn passes(&mut self, machine: &NumberedMachine, lane: usize, cell: &TapeCell) -> bool {
        (self.lanes_passing(machine, cell.symbol) >> lane) & 1 == 1
    }

    /// The lanes that pass over `symbol`, with bit i for lane i. The machine is asked only once for
    /// each symbol.
    #[inline(always)]
    fn lanes_passing(&mut self, machine: &NumberedMachine, symbol: SymbolCode) -> Lanes {
        let index = symbol.0 as usize;
        if self.lanes_by_symbol.len() <= index {
            self.lanes_by_symbol.resize(index + 1, None);
        }
        *self.lanes_by_symbol[index].get_or_insert_with(|| machine.lanes_passing(symbol.symbol()))
    }
}
