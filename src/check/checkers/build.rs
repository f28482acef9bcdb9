//! Asking a subject for its result on one input, in a way that survives the subject's crashes.
//!
//! There are two ways to get nothing, and they mean different things. A subject that panics or
//! whose process crashes is wrong, so that is a counterexample. A subject that gives an error or
//! times out has shown nothing either way.

use crate::check::any_subject::AnySubject;
use crate::check::catch_panic::catch_panic;
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::check::reference::Reference;
use crate::construction::{BuildError, Built};
use crate::model::Document;

/// Why a subject gave no machine, or no other result, for an input.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoMachineReason {
    /// The subject gave an error, or timed out.
    #[error(transparent)]
    Refused(BuildError),
    /// The subject panicked or crashed, which is a counterexample.
    #[error("{0}")]
    Panicked(Failure),
}

/// What `subject` builds from `input`, and the reference that this result is compared with.
pub(crate) fn build_with_reference(
    subject: &AnySubject,
    input: &Document,
) -> Result<(Built, Box<dyn Reference>), NoMachineReason> {
    let result = catch_panic(|| {
        let built = subject.build(input)?;
        let reference = subject.builder_for(input)?.reference(input);
        Ok((built, reference))
    });
    match result {
        Ok(Ok(built_with_reference)) => Ok(built_with_reference),
        Ok(Err(BuildError::Crashed { what, last_lines })) => {
            Err(NoMachineReason::Panicked(failure_of_crash(what, &last_lines)))
        }
        Ok(Err(error)) => Err(NoMachineReason::Refused(error)),
        Err(panic) => Err(NoMachineReason::Panicked(panic)),
    }
}

/// The failure of an outside program. `what` says how it crashed, and `last_lines` are the end of
/// what it wrote to standard error.
fn failure_of_crash(what: String, last_lines: &[String]) -> Failure {
    // In a traceback, the last line is the one that names the error.
    let observed = match last_lines.last() {
        Some(last) => format!("{what}: {}", last.trim()),
        None => what,
    };
    Failure::new(Property::Panic, "an answer", observed)
}
