//! Running a machine on a single cell, for the [method of crossing sequences](super).
//!
//! That method never has a whole tape. It follows what the machine does on one cell, over all the
//! times that the head comes there. A [`CellRun`] is such a run in progress. It takes steps until
//! the head leaves the cell, and its caller then says in which state the head comes back.
//!
//! All the blanks on one side of the word count as one *wide cell*. The head moves about freely
//! inside a wide cell, and can leave it only towards the word. It may also drift outwards for
//! ever, which is the one way in which a weight-reducing machine without end-markers fails to halt.

use super::limits::CrossingLimits;
use super::table::{CrossingTable, CrossingTableEntry};
use crate::check::prove::explored_nfa::NfaRunEnd;
use crate::check::prove::meter::ProofBudgetMeter;
use crate::model::{
    ConfigurationView, Direction, EndlessRun, LoopDetector, Symbol, SymbolCode, TapeCell,
};

/// A run in progress on one cell, or on the blanks of one side.
#[derive(Clone)]
pub(super) struct CellRun {
    /// For a wide cell, the direction away from the word, which is also the side of the word that
    /// its blanks are on. It is `None` for a cell with a letter or a marker.
    pub outwards: Option<Direction>,
    /// The cell itself, or the blank that is next to the word.
    nearest: TapeCell,
    /// The other blanks that the head has reached, going away from the word. Only a wide cell has
    /// any.
    further: Vec<TapeCell>,
    /// Where the head is: 0 for `nearest`, and i + 1 for `further[i]`.
    head: usize,
    /// The machine's state.
    pub state: u32,
    /// How often the head has crossed the cell's left boundary so far, in either direction. The
    /// caller keeps this count.
    pub left_crossings: usize,
    /// How often the head has crossed the cell's right boundary so far, in either direction. The
    /// caller keeps this count.
    pub right_crossings: usize,
}

/// Why a [`CellRun`] cannot take another step.
pub(super) enum CellRunStop {
    /// The head has stepped off the cell in this direction.
    Leaves(Direction),
    /// The machine's whole run ends on this cell, or is followed no further. `NfaRunEnd` is so
    /// called because the method sees that run as a path of an NFA.
    Over(NfaRunEnd),
}

impl CellRun {
    /// The run on a cell with `symbol`, which the head has just entered from the left in `state`.
    /// The blank stands for the wide cell after the word.
    pub fn entering(symbol: Symbol<u32>, state: u32) -> Self {
        CellRun {
            outwards: if symbol == Symbol::Blank { Some(Direction::Right) } else { None },
            nearest: TapeCell::holding(SymbolCode::of(symbol)),
            further: Vec::new(),
            head: 0,
            state,
            // Entering the cell is the first crossing of its left boundary.
            left_crossings: 1,
            right_crossings: 0,
        }
    }

    /// The run on the wide cell before the word, with the machine in `state` and no step taken.
    pub fn on_blanks_before_the_word(state: u32) -> Self {
        CellRun {
            outwards: Some(Direction::Left),
            left_crossings: 0,
            ..CellRun::entering(Symbol::Blank, state)
        }
    }

    /// A copy of this run, in which the head has come back to the cell in `state`.
    pub fn resumed_in(&self, state: u32) -> Self {
        CellRun { state, ..self.clone() }
    }

    /// The visits to the cell so far. For a wide cell, it is the most visits to any one blank.
    pub fn most_visits(&self) -> u64 {
        self.visits().max().unwrap_or(0)
    }

    /// The blanks overwritten so far, which is 0 unless the cell is a wide one.
    pub fn blanks_overwritten(&self) -> u64 {
        if self.outwards.is_none() {
            return 0;
        }
        // A row that writes a blank breaks a rule, and `advance` never takes it, so each visited
        // blank has been overwritten.
        self.visits().filter(|&visits| visits > 0).count() as u64
    }

    /// The visits to `nearest`, and then to each of `further`.
    fn visits(&self) -> impl Iterator<Item = u64> {
        std::iter::once(&self.nearest).chain(&self.further).map(|cell| cell.visits)
    }

    /// Takes steps until the head leaves the cell or the run is over. The run ends as one that
    /// needs confirming if its next step would go beyond `limits`, or would break a
    /// [rule about rows](crate::check::property_checks). Its word must then be run on the real
    /// machine, to tell whether the machine is wrong or the limits are too low.
    #[inline]
    pub fn advance(
        &mut self,
        table: &CrossingTable,
        limits: CrossingLimits,
        meter: &mut ProofBudgetMeter,
    ) -> CellRunStop {
        if self.outwards.is_some() {
            return self.advance_on_blanks(table, limits, meter);
        }
        self.step(table, limits, meter).expect("any step leaves a single cell")
    }

    /// As [`CellRun::advance`] for a wide cell, in which the run may turn out to be endless.
    fn advance_on_blanks(
        &mut self,
        table: &CrossingTable,
        limits: CrossingLimits,
        meter: &mut ProofBudgetMeter,
    ) -> CellRunStop {
        let mut detector = LoopDetector::default();
        let endless = loop {
            let position = self.position();
            let scanned = self.symbol(position);
            detector.before_step(self);
            if let Some(stop) = self.step(table, limits, meter) {
                return stop;
            }
            if let Some(endless) = detector.after_step(position, scanned, self) {
                break endless;
            }
        };

        if endless == EndlessRun::Drift {
            // The blanks of the drift's last period may get more visits in later periods. One
            // period's advance and its furthest retreat add up to at most `head`. So those visits
            // are complete once the head is twice as far out, and any later blank only repeats
            // them.
            let twice_as_far = 2 * self.head;
            let limits = CrossingLimits { blanks: u64::MAX, ..limits };
            while self.head <= twice_as_far {
                if let Some(stop) = self.step(table, limits, meter) {
                    return stop;
                }
            }
        }
        CellRunStop::Over(NfaRunEnd::Endless(endless))
    }

    /// Takes one step. The result is `None` if the head is still in the cell after it.
    #[inline]
    fn step(
        &mut self,
        table: &CrossingTable,
        limits: CrossingLimits,
        meter: &mut ProofBudgetMeter,
    ) -> Option<CellRunStop> {
        meter.add(1);
        if self.further.len() < self.head {
            // The head has reached a new blank.
            self.further.resize(self.head, TapeCell::default());
        }
        let cell = match self.head {
            0 => &mut self.nearest,
            head => &mut self.further[head - 1],
        };

        // `head` is also the number of blanks between the head and the word, all overwritten.
        let is_at_a_limit = cell.visits == limits.visits || self.head as u64 == limits.blanks;
        let direction = match table.entry(self.state, cell.symbol) {
            CrossingTableEntry::Halts { accepted } => {
                return Some(CellRunStop::Over(NfaRunEnd::Halted { accepted }));
            }
            CrossingTableEntry::Steps { next, write, direction } if !is_at_a_limit => {
                cell.symbol = write;
                cell.visits += 1;
                self.state = next;
                direction
            }
            CrossingTableEntry::Steps { .. } | CrossingTableEntry::BreaksARule => {
                return Some(CellRunStop::Over(NfaRunEnd::NeedsConfirming));
            }
        };

        if self.outwards == Some(direction) {
            self.head += 1;
        } else if self.head > 0 {
            self.head -= 1;
        } else {
            return Some(CellRunStop::Leaves(direction));
        }
        None
    }

    /// The blank at this distance from the word, which is unvisited if the head has not been there.
    fn cell_at(&self, distance: usize) -> TapeCell {
        match distance {
            0 => self.nearest,
            _ => self.further.get(distance - 1).copied().unwrap_or_default(),
        }
    }
}

/// A wide cell, as the loop detector sees it. A position is a distance from the word, so the blanks
/// on either side of the word look like blanks on its right.
impl ConfigurationView for CellRun {
    fn state(&self) -> u32 {
        self.state
    }

    fn position(&self) -> i64 {
        self.head as i64
    }

    /// The detector asks only about positions that the head has been on, or that lie further out.
    fn symbol(&self, position: i64) -> SymbolCode {
        self.cell_at(position as usize).symbol
    }

    fn frontier(&self) -> Option<Direction> {
        let is_unvisited = self.cell_at(self.head).visits == 0;
        is_unvisited.then_some(Direction::Right)
    }
}
