//! The ways in which the check of one step of a proof can fail to pass.
//!
//! The check starts a machine from a configuration that the proof's invariant should allow, and
//! runs it to the next *checkpoint*, where the invariant should hold again. Only
//! [`StepError::Broken`] is a counterexample. The other two errors mean that the start showed
//! nothing.

/// Why [`ProofStep::check`](super::ProofStep::check) did not pass.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StepError {
    /// The invariant does not allow this start, so it shows nothing.
    #[error("the invariant does not allow this start")]
    NotAllowed,
    /// The machine had not reached a checkpoint when its steps or its time were used up.
    #[error("the machine did not reach a checkpoint within the budget")]
    GivenUp,
    /// The invariant does not hold afterwards.
    #[error("expected {expected}, but {observed}")]
    #[non_exhaustive]
    Broken {
        /// What the proof says.
        expected: String,
        /// What was found.
        observed: String,
    },
}

impl StepError {
    /// A [`StepError::Broken`], which displays as "expected `expected`, but `observed`".
    pub fn broken(expected: impl ToString, observed: impl ToString) -> Self {
        StepError::Broken { expected: expected.to_string(), observed: observed.to_string() }
    }

    /// States a precondition of a start. A check writes `StepError::allows(condition)?` to skip any
    /// start that does not meet `condition`.
    ///
    /// # Errors
    /// [`StepError::NotAllowed`], if `condition` is false.
    pub fn allows(condition: bool) -> Result<(), Self> {
        if condition { Ok(()) } else { Err(StepError::NotAllowed) }
    }
}
