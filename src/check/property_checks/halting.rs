//! The property `halting`: every run ends.
//!
//! The property fails only if the runner has proved that a run goes on for ever. A run that is
//! *given up*, because its steps or its time ran out, proves nothing either way.
//!
//! A search gives such a run a second try with more steps, unless there is an
//! [explanation](crate::check::checked_run::CheckedRun::is_long_run_explained) for its length: the
//! machine is one of the paper's, whose cost is known, or it is proved to halt. The claims of an
//! outside machine explain nothing, since they are what is being tested.
//!
//! Weight reduction does not imply halting, so this needs a check of its own. On the empty word,
//! the head can bounce between the end-markers ⊢ and ⊣ for ever and rewrite nothing.

use crate::check::checklist::PropertyOutcome;
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::check::reference::Expectation;
use crate::model::Run;

/// What `run` shows of halting, where `expectation.halts` says whether the machine must halt on
/// this word. A run that was given up comes out as held, and the checklist then records it as
/// inconclusive, which counts neither for nor against the property.
pub(in crate::check) fn on_run(run: &Run, expectation: &Expectation) -> PropertyOutcome {
    if !expectation.halts {
        PropertyOutcome::Unclaimed
    } else if run.endless().is_some() {
        let failure = Failure::new(Property::Halting, "a halt", "a run that goes on for ever");
        PropertyOutcome::Failed(failure)
    } else {
        PropertyOutcome::Held
    }
}
