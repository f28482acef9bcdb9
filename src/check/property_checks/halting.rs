//! `halting`: it fails only on a proof that the run goes on for ever.
//!
//! A run that is given up proves nothing either way. It is *explained* only if the machine is one of the
//! paper's, whose cost is known, or is proved to halt. What an outside machine claims explains nothing.
//!
//! Weight reduction does not imply halting: on ε the head can bounce between the markers, rewriting nothing.

use crate::check::checklist::PropertyOutcome;
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::check::reference::Expectation;
use crate::model::{Ending, Run};

pub(in crate::check) fn on_run(run: &Run, expectation: &Expectation) -> PropertyOutcome {
    if !expectation.halts {
        return PropertyOutcome::Unclaimed;
    }
    let repeats = || Failure::new(Property::Halting, "a halt", "a run that goes on for ever");
    PropertyOutcome::failed_or_held((run.ending == Ending::NeverHalts).then(repeats))
}
