//! Running a stored counterexample again.

use super::Counterexample;
use crate::check::{Effort, Failure, STEPS_FOR_ONE_CASE, Subject, judge};
use crate::construction::{BuildError, Construction};

/// What a stored counterexample does today.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Replay {
    /// It passes, as it must for any construction that is not known to be wrong.
    Passes,
    /// Its construction is known to be wrong, and it still fails in the recorded way.
    StillRefutes(Failure),
    /// It fails, and should not.
    Fails(Failure),
    /// Its construction is known to be wrong, but the recorded property now holds.
    NoLongerRefutes,
    /// It could not be run to the end.
    Skipped(String),
}

impl Replay {
    /// Whether it did what a regression test wants.
    pub fn is_as_expected(&self) -> bool {
        matches!(self, Replay::Passes | Replay::StillRefutes(_))
    }
}

impl Counterexample {
    /// Runs it on the built-in construction or lemma that it names.
    ///
    /// # Errors
    /// If there is none of that name, or it does not take this input.
    pub fn replay(&self) -> Result<Replay, BuildError> {
        self.replay_as(Subject::named(&self.construction).map_err(BuildError::Failed)?)
    }

    /// Runs it on `construction`, whatever it names.
    ///
    /// # Errors
    /// If the construction gives no machine for this input.
    pub fn replay_on(&self, construction: &dyn Construction) -> Result<Replay, BuildError> {
        self.replay_as(Subject::of(construction))
    }

    pub(crate) fn replay_as(&self, subject: Subject) -> Result<Replay, BuildError> {
        let outcome = match judge(
            subject,
            &self.case.input,
            self.word(),
            Effort::THOROUGH,
            STEPS_FOR_ONE_CASE,
        ) {
            Err(BuildError::TooLarge(reason)) => return Ok(Replay::Skipped(reason)),
            outcome => outcome?,
        };
        if !outcome.is_decided() {
            return Ok(Replay::Skipped(format!(
                "the run was given up after {} steps",
                outcome.steps()
            )));
        }
        let recorded =
            outcome.failures.iter().find(|failure| failure.property == self.property()).cloned();
        Ok(match (subject.is_refuted(), recorded) {
            (true, Some(failure)) => Replay::StillRefutes(failure),
            (true, None) => Replay::NoLongerRefutes,
            (false, recorded) => recorded
                .or(outcome.failures.into_iter().next())
                .map_or(Replay::Passes, Replay::Fails),
        })
    }
}
