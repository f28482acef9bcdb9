//! Proofs that a run never halts.
//!
//! Two patterns are recognized. A *cycle* repeats a whole configuration. A *drift* is twice on new
//! blank tape, on the same side and in the same state, with the same symbols on all the cells that
//! it looked back on in between: it will do the same again, further out, for ever.

use super::SymbolCode;
use crate::model::automaton::Direction;

/// Read access to a configuration, by position.
pub(super) trait ConfigurationView {
    fn state(&self) -> u32;
    fn position(&self) -> i64;
    fn symbol(&self, position: i64) -> SymbolCode;
    /// The side on which the head is beyond both the input and every cell visited, if it is.
    fn frontier(&self) -> Option<Direction>;
}

/// Watches consecutive steps for a cycle or a drift.
#[derive(Default)]
pub(super) struct LoopDetector {
    cycle: Option<PastConfiguration>,
    /// How many cells differ from `cycle`.
    changed: usize,
    drift: Option<(Direction, PastConfiguration)>,
    steps: u64,
}

/// A past configuration, known by what the cells visited since then held.
struct PastConfiguration {
    state: u32,
    position: i64,
    /// The old symbols at `position`, `position + 1`, … and at `position - 1`, `position - 2`, …
    right: Vec<SymbolCode>,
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

    /// The old symbol at `position`, which is about to be or has just been overwritten.
    /// `scanned` is what the head found there.
    fn remember(&mut self, position: i64, scanned: SymbolCode) -> SymbolCode {
        let (side, index) = match position - self.position {
            offset @ 0.. => (&mut self.right, offset as usize),
            offset => (&mut self.left, (-offset - 1) as usize),
        };
        if index == side.len() {
            side.push(scanned);
        }
        side[index]
    }

    /// Whether the cells visited since stand around the head as they stood around it then.
    fn recurs(&self, now: &impl ConfigurationView) -> bool {
        let same = |offset: i64, old: SymbolCode| now.symbol(now.position() + offset) == old;
        now.state() == self.state
            && (0..).zip(&self.right).all(|(offset, &old)| same(offset, old))
            && (1..).zip(&self.left).all(|(offset, &old)| same(-offset, old))
    }
}

impl LoopDetector {
    /// Call before each step. Snapshots are renewed at powers of two, as in Brent's method.
    pub fn before_step(&mut self, now: &impl ConfigurationView) {
        if self.steps == 0 || self.steps.is_power_of_two() {
            (self.cycle, self.changed, self.drift) = (Some(PastConfiguration::of(now)), 0, None);
        }
        if self.drift.is_none() {
            self.drift = now.frontier().map(|side| (side, PastConfiguration::of(now)));
        }
        self.steps += 1;
    }

    /// Call after each step, which found `scanned` at `position`. True if the run never halts.
    pub fn after_step(
        &mut self,
        position: i64,
        scanned: SymbolCode,
        now: &impl ConfigurationView,
    ) -> bool {
        if let Some(cycle) = &mut self.cycle {
            let old = cycle.remember(position, scanned);
            self.changed += usize::from(now.symbol(position) != old);
            self.changed -= usize::from(scanned != old);
            if self.changed == 0 && (now.state(), now.position()) == (cycle.state, cycle.position) {
                return true;
            }
        }
        self.drift.as_mut().is_some_and(|(side, drift)| {
            drift.remember(position, scanned);
            now.frontier() == Some(*side) && drift.recurs(now)
        })
    }
}
