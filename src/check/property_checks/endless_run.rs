//! Holding a run that is allowed to go on for ever to the bounds on its visits and its blanks.
//!
//! The runner stops a run once it has proved it endless, so the counts of such a run are only those
//! of its beginning. The rest of the run may still exceed a bound, and how it goes on tells whether
//! it does.

use crate::check::checklist::{Obstacle, PropertyOutcome};
use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::model::{EndlessRun, Resource};

/// What an `endless` run shows of the `bound` on its visits, given that the steps which were
/// simulated stayed within that bound.
pub(in crate::check) fn visits(endless: EndlessRun, bound: u64) -> PropertyOutcome {
    match endless {
        EndlessRun::Cycle => exceeded(Property::VisitBound, Resource::Visits, bound),
        // The last cells of a drift may yet get more visits. Only the prover follows it that far.
        EndlessRun::Drift | EndlessRun::Unclassified => unknown(),
    }
}

/// What an `endless` run shows of the `bound` on its blanks, given that the steps which were
/// simulated stayed within that bound.
pub(in crate::check) fn blanks(endless: EndlessRun, bound: u64) -> PropertyOutcome {
    match endless {
        EndlessRun::Cycle => PropertyOutcome::Held,
        EndlessRun::Drift => exceeded(Property::BlankCells, Resource::Blanks, bound),
        EndlessRun::Unclassified => unknown(),
    }
}

fn exceeded(property: Property, resource: Resource, bound: u64) -> PropertyOutcome {
    PropertyOutcome::Failed(Failure::of_fault(property, Fault::Unbounded { resource, bound }))
}

fn unknown() -> PropertyOutcome {
    let why = "a run goes on for ever, and it is not known what it uses".to_owned();
    PropertyOutcome::Inconclusive(Obstacle::OpenProof { why })
}
