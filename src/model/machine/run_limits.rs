//! The limits at which a [`Runner`](crate::Runner) gives a run up.
//!
//! A machine under test may never halt, so every run needs some limit. The limits on steps and
//! effort are a budget. The limits on visits and blanks are the machine's own claims: once a run
//! has broken one, there is no need to finish it.

use super::run::Run;

/// When to give a run up. Visits and blanks are checked only now and then, so a run may go well
/// past their limits.
#[derive(Clone, Copy)]
pub(crate) struct RunLimits {
    /// The most steps.
    pub steps: u64,
    /// The most [effort](Run::effort), which measures time in cached steps.
    pub effort: u64,
    /// The most visits to one cell, or `None` for no limit.
    pub visits: Option<u64>,
    /// The most blanks overwritten, or `None` for no limit.
    pub blank_cells: Option<u64>,
}

impl RunLimits {
    /// A limit on the steps, and on nothing else.
    pub fn of_steps(steps: u64) -> Self {
        RunLimits { steps, effort: u64::MAX, visits: None, blank_cells: None }
    }

    /// A limit on the effort, and on nothing else.
    pub fn of_effort(effort: u64) -> Self {
        RunLimits { effort, ..RunLimits::of_steps(u64::MAX) }
    }

    /// Whether `run` has gone past the limit on visits or the limit on blanks.
    pub(super) fn visits_or_blanks_exceeded_by(&self, run: &Run) -> bool {
        self.visits.is_some_and(|most| run.max_visits > most)
            || self.blank_cells.is_some_and(|most| run.blank_cells > most)
    }
}
