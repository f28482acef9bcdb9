//! `halting`: it fails only on a proof that the run goes on for ever.
//!
//! A run that is given up proves nothing either way. It is *explained* if the machine's claims bound
//! its steps, or its construction declares that it is costly. Any other is a suspect.
//!
//! Weight reduction does not imply halting: on ε the head can bounce between the markers, rewriting nothing.

use super::{Failure, Property};
use crate::check::evidence::Test;
use crate::check::reference::Expectation;
use crate::construction::Built;
use crate::machine::{Ending, Machine, Run};

pub(in crate::check) fn on_run(run: &Run, expectation: &Expectation) -> Test {
    if !expectation.halts {
        return Test::Unclaimed;
    }
    let repeats = || Failure::new(Property::Halting, "a halt", "a run that goes on for ever");
    Test::of((run.ending == Ending::NeverHalts).then(repeats))
}

/// Whether there is reason to think that a run which kept to its claims would have ended.
pub(in crate::check) fn is_explained(built: &Built, length: usize, expected: &Expectation) -> bool {
    let claims = expected.claims;
    let bounded_visits = claims.visits_on(length).is_some_and(|visits| visits < u64::MAX);
    let bounded_tape = built.machine.end_marked() || claims.blank_cells.is_some();
    // The paper's bounds outgrow 64 bits from a few hundred states on, and are bounds all the same.
    let declares_its_cost = built.pace.is_some() || (built.cost)(length).is_some();
    !expected.halts || (bounded_visits && bounded_tape) || declares_its_cost
}
