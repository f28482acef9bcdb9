//! `halting`: it fails only on a proof that the run repeats. A run that is merely long is skipped.
//!
//! Weight reduction does not imply it: on ε the head can bounce between the markers, rewriting nothing.

use super::{Expectation, Failure, Property};
use crate::machine::{Ending, Run};

pub(super) fn on_run(run: &Run, expectation: &Expectation) -> Option<Failure> {
    (expectation.halts && run.ending == Ending::NeverHalts)
        .then(|| Failure::new(Property::Halting, "a halt", "a run that repeats itself for ever"))
}
