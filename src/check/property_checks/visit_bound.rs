//! The property `visit-bound`: no cell gets more visits than claimed.
//!
//! A *visit* is one step taken with the head on a cell. The markers and the blanks count as cells.
//!
//! Runs are made without Lemma 1's counters. Those would stop the machine at the bound, and so hide
//! that it wanted to go on. A run over the bound is one in which a counter would have run out.

use crate::check::checklist::{Obstacle, PropertyOutcome};
use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::model::Run;

/// Whether `run` kept to the `bound` that the machine claims on its word, if it claims one.
pub(in crate::check) fn on_run(run: &Run, bound: Option<u64>) -> PropertyOutcome {
    match bound {
        None => PropertyOutcome::Unclaimed,
        // `u64::MAX` stands for any bound that does not fit in 64 bits, and no run could exceed it.
        Some(u64::MAX) => PropertyOutcome::Inconclusive(Obstacle::BoundTooLarge),
        Some(bound) if run.max_visits <= bound => PropertyOutcome::Held,
        Some(bound) => {
            let most_visited_cell = run.most_visited_position;
            let fault =
                Fault::Visits { bound, visits: run.max_visits, position: most_visited_cell };
            PropertyOutcome::Failed(Failure::of_fault(Property::VisitBound, fault))
        }
    }
}
