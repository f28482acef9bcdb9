//! Taking a machine's walks at once, and holding them to its real steps.
//!
//! A walk costs the same however long it is. Each lane keeps a range of cells that it is known to
//! pass, and the visits are noted at the two ends of the walk and added up later.
//!
//! Each row of a walk is checked when the walk is new, on the symbol that lies there. Afterwards
//! rows are checked at random, since other symbols will lie there.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::numbered::is_temporary;
use super::walk::{LANES, Lanes, Walk};
use super::walk_check::FalseWalk;
use super::{Head, NumberedMachine, SymbolCode, TapeCell};
use crate::model::automaton::Direction;

/// What the walks of one run came to.
#[derive(Clone, Copy, Default)]
pub(super) struct WalkTotals {
    /// The steps of the walks.
    pub steps: u64,
    /// What the walks cost, in steps taken one by one.
    pub effort: u64,
}

#[derive(Default)]
pub(super) struct Walker {
    /// By the number of a symbol: the lanes that pass it, once they have been asked for.
    lanes: Vec<Option<Lanes>>,
    /// By the number of a state: its walk, which has been checked.
    walks: FxHashMap<u32, Walk<u32>>,
    /// By the fingerprint of a chain: the distance up to which it has been checked.
    checked: FxHashMap<u64, usize>,
    /// For each lane, cells that it passes.
    clear: [Range<usize>; LANES],
    /// For each cell: how many more walks have passed it than the cell before, since the last settling.
    passes: Vec<i64>,
    /// The steps since the last random check, and the source of chance.
    unchecked: usize,
    chance: u64,
    pub tally: WalkTotals,
}

impl Walker {
    /// A walk takes about as long as this many remembered steps, and checking one row as long as this many.
    const EFFORT_OF_A_WALK: u64 = 8;
    const EFFORT_OF_A_CHECK: u64 = 4;
    /// The steps between two random checks. No walk gets more than one.
    const CHECK_EVERY: usize = 256;
    /// Past this many chains it forgets which were checked, and so checks them again.
    const MOST_CHAINS: usize = 1 << 20;

    /// Each run makes the same random choices, so that a failure shows again on its word alone.
    pub fn start_a_run(&mut self) {
        (self.clear, self.unchecked, self.chance, self.tally) = Default::default();
        self.passes.clear();
    }

    /// For when the machine's states and symbols have got new numbers.
    pub fn forget_numbers(&mut self) {
        (self.lanes, self.walks) = Default::default();
    }

    /// Whether a step that rewrites `read` as `write` can end a lane's clear range.
    pub fn is_blocked_by(
        &mut self,
        machine: &NumberedMachine,
        read: SymbolCode,
        write: SymbolCode,
    ) -> bool {
        let is_blocked =
            read != write && self.lanes_of(machine, read) & !self.lanes_of(machine, write) != 0;
        if is_blocked {
            self.clear = Default::default();
        }
        is_blocked
    }

    /// Adds the walks' visits to the cells. Call it before they are read, and before the tape grows.
    pub fn settle(&mut self, cells: &mut [TapeCell]) {
        let mut passes = 0;
        for (cell, change) in cells.iter_mut().zip(self.passes.drain(..)) {
            passes += change;
            cell.visits += passes as u64;
        }
    }

    /// For when the cells have moved.
    pub fn forget_places(&mut self) {
        self.clear = Default::default();
    }

    /// Takes the walk that starts here, as far as the tape and `fuel` allow. False if there is none.
    pub fn walk(
        &mut self,
        machine: &NumberedMachine,
        cells: &[TapeCell],
        head: &mut Head,
        fuel: &mut u64,
    ) -> Result<bool, FalseWalk> {
        let known = self.walks.get(&head.state).copied();
        let Some(walk) = known.or_else(|| machine.long_walk(head.state)) else { return Ok(false) };
        let most = usize::try_from(*fuel).map_or(walk.cells, |fuel| fuel.min(walk.cells));
        let (start, length) = (head.index, self.passable(machine, cells, head.index, &walk, most));
        if length == 0 {
            return Ok(false);
        }
        let index_after = |steps: usize| match walk.direction {
            Direction::Left => start.wrapping_sub(steps),
            Direction::Right => start + steps,
        };
        // Beyond where this walk stops short, the chain is checked on the first symbol.
        let symbol_at = |distance: usize| {
            let steps = Some(walk.cells - distance).filter(|&steps| steps < length);
            cells[index_after(steps.unwrap_or(0))].symbol
        };
        if known.is_none() {
            self.check_if_new(machine, head.state, &walk, &symbol_at)?;
        }
        if let Some(steps) = self.random_check(length) {
            let distance = walk.cells - steps;
            machine.check_walk_rows(&walk, distance..distance + 1, &symbol_at)?;
        }

        let first = if walk.direction == Direction::Left { start + 1 - length } else { start };
        self.passes.resize(cells.len() + 1, 0);
        self.passes[first] += 1;
        self.passes[first + length] -= 1;
        head.index = index_after(length);
        head.state = match walk.cells - length {
            0 => walk.arrival,
            to_go => machine.temporary_short_of(&walk, to_go),
        };
        *fuel -= length as u64;
        self.tally.steps += length as u64;
        self.tally.effort += Walker::EFFORT_OF_A_WALK;
        Ok(true)
    }

    /// Checks the rows of `walk` that no earlier walk to its arrival has had.
    fn check_if_new(
        &mut self,
        machine: &NumberedMachine,
        start: u32,
        walk: &Walk<u32>,
        symbol_at: &dyn Fn(usize) -> SymbolCode,
    ) -> Result<(), FalseWalk> {
        let chain = machine.check_start_and_hash_chain(start, walk)?;
        let checked = self.checked.get(&chain).copied().unwrap_or(0);
        if checked < walk.cells {
            machine.check_walk_rows(walk, checked + 1..walk.cells + 1, symbol_at)?;
            self.tally.effort += Walker::EFFORT_OF_A_CHECK * (walk.cells - checked) as u64;
            if self.checked.len() == Walker::MOST_CHAINS {
                (self.checked, self.walks) = Default::default();
            }
            self.checked.insert(chain, walk.cells);
        }
        if !is_temporary(start) {
            self.walks.insert(start, *walk);
        }
        Ok(())
    }

    /// If a random check is due: after how many of this walk's steps.
    fn random_check(&mut self, length: usize) -> Option<usize> {
        self.unchecked += length;
        (self.unchecked >= Walker::CHECK_EVERY).then(|| {
            // Knuth's linear congruential generator, whose high bits are good enough for this.
            self.chance = self
                .chance
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            self.unchecked = 0;
            (self.chance >> 32) as usize % length
        })
    }

    /// How many cells `walk` passes from `start` on, up to `most`.
    fn passable(
        &mut self,
        machine: &NumberedMachine,
        cells: &[TapeCell],
        start: usize,
        walk: &Walk<u32>,
        most: usize,
    ) -> usize {
        let mut clear = self.clear[walk.lane].clone();
        let mut passes =
            |cell: &&TapeCell| self.lanes_of(machine, cell.symbol) >> walk.lane & 1 == 1;
        if !clear.contains(&start) {
            if !passes(&&cells[start]) {
                return 0;
            }
            let is_beside = start + 1 == clear.start || start == clear.end;
            clear = if is_beside {
                clear.start.min(start)..clear.end.max(start + 1)
            } else {
                start..start + 1
            };
        }
        let length = match walk.direction {
            Direction::Left => {
                let unseen =
                    cells.get((start + 1).saturating_sub(most)..clear.start).unwrap_or_default();
                clear.start -= unseen.iter().rev().take_while(passes).count();
                start + 1 - clear.start
            }
            Direction::Right => {
                let unseen = cells
                    .get(clear.end..cells.len().min(start.saturating_add(most)))
                    .unwrap_or_default();
                clear.end += unseen.iter().take_while(passes).count();
                clear.end - start
            }
        };
        self.clear[walk.lane] = clear;
        length.min(most)
    }

    #[inline(always)]
    fn lanes_of(&mut self, machine: &NumberedMachine, code: SymbolCode) -> Lanes {
        let number = code.0 as usize;
        if self.lanes.len() <= number {
            self.lanes.resize(number + 1, None);
        }
        *self.lanes[number].get_or_insert_with(|| machine.lanes_passing(code.symbol()))
    }
}
