//! What a proof may spend, and why a search stopped short.

use crate::model::{must_stop, step_count};
use crate::tuning::Budget;

/// Why a search could not go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum ProofLimit {
    #[error("the head left its frame")]
    LookBack,
    #[error("out of memory")]
    Memory,
    #[error("out of steps")]
    Steps,
    #[error("out of time")]
    Time,
}

/// The steps taken so far, against the budget of the current search.
pub(super) struct ProofBudgetMeter {
    pub steps: u64,
    pub budget: Budget,
    /// Reading the clock is slow, so only some checks do.
    checks: u32,
}

impl ProofBudgetMeter {
    pub fn new(budget: Budget) -> Self {
        ProofBudgetMeter { steps: 0, budget, checks: 0 }
    }

    pub fn add(&mut self, steps: u64) {
        self.steps += steps;
        step_count::add(steps);
    }

    /// `memory` is what the caller holds.
    pub fn check(&mut self, memory: usize) -> Result<(), ProofLimit> {
        self.checks = self.checks.wrapping_add(1);
        match () {
            () if memory > self.budget.proof_memory => Err(ProofLimit::Memory),
            () if self.steps > self.budget.steps => Err(ProofLimit::Steps),
            () if self.checks % 16 == 1 && must_stop() => Err(ProofLimit::Time),
            () => Ok(()),
        }
    }
}
