//! What a proof may spend, and the limits at which a search stops short.
//!
//! One [`ProofBudgetMeter`] goes with an attempt at a proof, through all of its searches. A
//! *search* here is one exploration of the machine's runs on all words. Code that takes machine
//! steps adds them to the meter. Each loop that may run for long asks the meter whether it may go
//! on, and passes a [`ProofLimit`] up as an error if it may not.

use crate::model::{must_stop, step_count};
use crate::tuning::Budget;

/// The limit at which a search had to stop. The texts become part of the reason why a proof is
/// undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum ProofLimit {
    /// The head went further back than the cells that the method of [frames](super::frames) keeps.
    /// A *frame* is the machine's state with the last few cells behind the head, as the head steps
    /// onto a new letter. This limit is no part of the budget: the search starts again, and keeps
    /// more cells.
    #[error("the head left its frame")]
    LookBack,
    #[error("out of memory")]
    Memory,
    #[error("out of steps")]
    Steps,
    /// The thread's deadline has come, or the work was interrupted.
    #[error("out of time")]
    Time,
}

/// Counts the steps of an attempt at a proof, and holds the attempt to a budget.
pub(super) struct ProofBudgetMeter {
    /// The machine steps of all the attempt's searches so far. The count is never reset.
    pub steps: u64,
    /// The budget of the current search. The meter uses only its `steps` and its `proof_memory`.
    /// The limit on steps is compared with the count above, so it must allow for the earlier
    /// searches too.
    pub budget: Budget,
    /// How often [`Self::check`] has been called. The count may wrap around.
    checks: u32,
}

impl ProofBudgetMeter {
    /// Reading the clock is slow, so only one check in this many reads it, starting with the first.
    const CHECKS_PER_CLOCK_READING: u32 = 16;

    pub fn new(budget: Budget) -> Self {
        ProofBudgetMeter { steps: 0, budget, checks: 0 }
    }

    /// Records that the machine has taken `steps` more steps, here and in the thread's count of all
    /// machine steps, which reports show.
    pub fn add(&mut self, steps: u64) {
        self.steps += steps;
        step_count::add(steps);
    }

    /// Checks that the search may go on. The meter keeps no count of memory, so the caller passes
    /// the `bytes_in_use` that it holds in all.
    pub fn check(&mut self, bytes_in_use: usize) -> Result<(), ProofLimit> {
        self.checks = self.checks.wrapping_add(1);
        if bytes_in_use > self.budget.proof_memory {
            return Err(ProofLimit::Memory);
        }
        if self.steps > self.budget.steps {
            return Err(ProofLimit::Steps);
        }
        if self.checks % Self::CHECKS_PER_CLOCK_READING == 1 && must_stop() {
            return Err(ProofLimit::Time);
        }
        Ok(())
    }
}
