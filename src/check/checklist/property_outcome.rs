//! What one check says about one property.
//!
//! "It did not fail" is not enough, because many cases could not have failed. For example, a
//! machine may claim to agree with its automaton only from some length on, and no shorter word can
//! refute that. Only a case that could have failed and did not is evidence, so each check must say
//! which of the two it was.

use super::obstacle::Obstacle;
use crate::check::failure::Failure;

/// What one check of one property showed.
#[derive(Clone, Debug)]
pub(crate) enum PropertyOutcome {
    /// The subject does not promise the property here, so there was nothing to check.
    Unclaimed,
    /// The property is claimed, but this check could not have shown it to fail, for this reason.
    Inconclusive(Obstacle),
    /// The property could have failed, and did not.
    Held,
    /// The property is broken.
    Failed(Failure),
}

impl PropertyOutcome {
    /// The outcome of a check that could have failed, from the `failure` that it found, if any.
    pub fn failed_or_held(failure: Option<Failure>) -> Self {
        failure.map_or(PropertyOutcome::Held, PropertyOutcome::Failed)
    }
}
