//! Why the check of a step did not pass.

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
    /// A [`StepError::Broken`].
    pub fn broken(expected: impl ToString, observed: impl ToString) -> Self {
        StepError::Broken { expected: expected.to_string(), observed: observed.to_string() }
    }

    /// For a start that must meet `condition`.
    ///
    /// # Errors
    /// [`StepError::NotAllowed`], unless it does.
    pub fn allows(condition: bool) -> Result<(), Self> {
        condition.then_some(()).ok_or(StepError::NotAllowed)
    }
}
