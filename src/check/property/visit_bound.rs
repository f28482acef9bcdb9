//! `visit-bound`: no cell, marker or blank gets more steps than claimed.
//!
//! Runs are made without Lemma 1's counters, which would stop the machine at the bound and so hide
//! the overrun. A run over the bound is one in which a counter would have been spent.

use super::{Failure, Property};
use crate::machine::Run;

pub(super) fn on_run(run: &Run, bound: Option<u64>) -> Option<Failure> {
    let bound = bound.filter(|&bound| run.max_visits > bound)?;
    let observed = format!("{} on position {}", run.max_visits, run.busiest);
    Some(Failure::new(Property::VisitBound, format!("at most {bound} visits to a cell"), observed))
}
