//! `visit-bound`: no cell, marker or blank gets more steps than claimed.
//!
//! Runs are made without Lemma 1's counters, which would stop the machine at the bound and so hide
//! the overrun. A run over the bound is one in which a counter would have been spent.

use crate::check::checklist::{Obstacle, PropertyOutcome};
use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::model::Run;

pub(in crate::check) fn on_run(run: &Run, bound: Option<u64>) -> PropertyOutcome {
    match bound {
        None => PropertyOutcome::Unclaimed,
        Some(u64::MAX) => PropertyOutcome::Inconclusive(Obstacle::BeyondReach),
        Some(bound) if run.max_visits <= bound => PropertyOutcome::Held,
        Some(bound) => {
            let fault = Fault::Visits { bound, visits: run.max_visits, position: run.busiest };
            PropertyOutcome::Failed(Failure::of_fault(Property::VisitBound, fault))
        }
    }
}
