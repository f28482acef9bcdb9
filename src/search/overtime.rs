//! The time that a search has past its time limit, to shrink and explain what it has found.
//!
//! A failure that turns up just before the limit would otherwise be reported as large as it was
//! drawn. So the limit ends only the search for failures, and the work on a failure has two later
//! deadlines: one for shrinking, and after it one for explaining. All the failures of a search
//! share those two, so the search ends within a fixed time of its limit, however many it has.

use std::sync::Arc;
use std::time::Duration;

use crate::model::{Deadline, without_deadline};
use crate::tuning;

/// The deadlines for the work on the failures of one search. An interrupt ends both at once.
pub(super) struct Overtime {
    shrinking: Deadline,
    explaining: Deadline,
}

impl Overtime {
    /// The overtime of a search that ends at `deadline`. It has no end if the search has none.
    pub fn after(deadline: &Deadline) -> Self {
        let shrinking = postponed(deadline, tuning::SHRINKING_OVERTIME);
        let explaining = postponed(&shrinking, tuning::EXPLAINING_OVERTIME);
        Overtime { shrinking, explaining }
    }

    /// Whether the shrinker must try no further edit.
    pub fn must_stop_shrinking(&self) -> bool {
        self.shrinking.is_reached()
    }

    /// Does `work` on a failure until the overtime ends, whatever deadlines are in force.
    pub fn enforce<T>(&self, work: impl FnOnce() -> T) -> T {
        without_deadline(|| self.explaining.enforce(work))
    }
}

/// A deadline that is `delay` later than `deadline`, and that the same interrupt ends.
fn postponed(deadline: &Deadline, delay: Duration) -> Deadline {
    Deadline {
        at: deadline.at.and_then(|at| at.checked_add(delay)),
        interrupted: Arc::clone(&deadline.interrupted),
    }
}
