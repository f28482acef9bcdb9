//! Proving that a run never halts, by watching it repeat itself.
//!
//! Two patterns are recognized.
//!
//! - In a *cycle*, a whole configuration comes again.
//! - In a *drift*, the machine repeats itself further and further out on the blanks. The head is
//!   twice at the *frontier*, which is the first of the blanks that it has never visited. It is on
//!   the same side and in the same state both times. If it went back d cells in between, the d
//!   cells behind the head must also hold the same symbols both times. The machine will then do the
//!   same again for ever. The busy beaver project calls this a *translated cycler*.
//!
//! As in Brent's method for finding cycles, each configuration is compared with just one past
//! configuration, which is replaced whenever the count of steps is a power of two. So a loop of any
//! length is found soon after the gap between two replacements is that long.

use super::run::EndlessRun;
use super::symbol_code::SymbolCode;
use crate::model::automaton::Direction;

/// Read access to a configuration of a [numbered](super::numbered) machine, which is one whose
/// states and symbols have been replaced by numbers.
///
/// A cell's *position* must stay the same throughout the run. States and symbols are compared by
/// their numbers, so a state's number must not be [temporary](super::numbered::is_temporary).
/// The states in the middle of a walk have such numbers, which are soon reused for other states.
pub(crate) trait ConfigurationView {
    /// The number of the present state.
    fn state(&self) -> u32;

    /// The position of the head.
    fn position(&self) -> i64;

    /// The symbol at any `position`, however far out.
    fn symbol(&self, position: i64) -> SymbolCode;

    /// If the head is beyond both the input and every cell visited so far, the side on which it is.
    fn frontier(&self) -> Option<Direction>;
}

/// Watches consecutive steps of a run for a cycle or a drift. Every step must be reported to both
/// [`LoopDetector::before_step`] and [`LoopDetector::after_step`].
#[derive(Default)]
pub(crate) struct LoopDetector {
    /// The configuration that a cycle would come back to. It is `None` only before the first step.
    cycle_start: Option<PastConfiguration>,
    /// How many cells hold another symbol now than in `cycle_start`.
    changed_cells: usize,
    /// The configuration that a drift would repeat, with the side of its frontier. It is the first
    /// one since `cycle_start` in which the head was at a frontier, if there has been any.
    drift_start: Option<(Direction, PastConfiguration)>,
    /// The steps watched so far.
    steps: u64,
}

/// A past configuration, without a copy of the whole tape.
///
/// Only a cell that the head has visited since can have changed. So a cell's old symbol is saved
/// when the head first comes to it.
struct PastConfiguration {
    state: u32,
    /// The position of the head.
    position: i64,
    /// The old symbols at `position`, `position + 1`, …, as far as the head has been since.
    right: Vec<SymbolCode>,
    /// The old symbols at `position - 1`, `position - 2`, …, as far as the head has been since.
    left: Vec<SymbolCode>,
}

impl PastConfiguration {
    fn of(now: &impl ConfigurationView) -> Self {
        PastConfiguration {
            state: now.state(),
            position: now.position(),
            right: Vec::new(),
            left: Vec::new(),
        }
    }

    /// Records that a step found `scanned` at `position`, and returns the symbol which that cell
    /// held in this past configuration. On the first visit since then, the two are the same.
    fn record_visit(&mut self, position: i64, scanned: SymbolCode) -> SymbolCode {
        let (side, index) = match position - self.position {
            offset @ 0.. => (&mut self.right, offset as usize),
            offset => (&mut self.left, (-offset - 1) as usize),
        };
        // The head moves one cell at a time, so a new cell is always the next in its list.
        if index == side.len() {
            side.push(scanned);
        }
        side[index]
    }

    /// Whether `now` repeats this configuration, perhaps shifted: it has the same state, and each
    /// saved symbol lies as far from the head as it did then.
    fn recurs_around_head(&self, now: &impl ConfigurationView) -> bool {
        let head = now.position();
        now.state() == self.state
            && (0..).zip(&self.right).all(|(offset, &old)| now.symbol(head + offset) == old)
            && (1..).zip(&self.left).all(|(offset, &old)| now.symbol(head - offset) == old)
    }
}

impl LoopDetector {
    /// Call this before each step, with the configuration that the step starts from.
    pub fn before_step(&mut self, now: &impl ConfigurationView) {
        if self.steps == 0 || self.steps.is_power_of_two() {
            self.cycle_start = Some(PastConfiguration::of(now));
            self.changed_cells = 0;
            self.drift_start = None;
        }
        if self.drift_start.is_none()
            && let Some(side) = now.frontier()
        {
            self.drift_start = Some((side, PastConfiguration::of(now)));
        }
        self.steps += 1;
    }

    /// Call this after each step, which found `scanned` at `position` and led to `now`. Returns
    /// the pattern by which the run is now proved never to halt, if it is.
    pub fn after_step(
        &mut self,
        position: i64,
        scanned: SymbolCode,
        now: &impl ConfigurationView,
    ) -> Option<EndlessRun> {
        if let Some(start) = &mut self.cycle_start {
            let old = start.record_visit(position, scanned);
            let was_changed = scanned != old;
            let is_changed = now.symbol(position) != old;
            if is_changed && !was_changed {
                self.changed_cells += 1;
            } else if was_changed && !is_changed {
                self.changed_cells -= 1;
            }
            let is_back = now.state() == start.state && now.position() == start.position;
            if is_back && self.changed_cells == 0 {
                return Some(EndlessRun::Cycle);
            }
        }

        let (side, start) = self.drift_start.as_mut()?;
        start.record_visit(position, scanned);
        let is_a_drift = now.frontier() == Some(*side) && start.recurs_around_head(now);
        is_a_drift.then_some(EndlessRun::Drift)
    }
}
