//! Running a stored counterexample again.

use super::Counterexample;
use crate::check::{AnySubject, CaseOutcome, Failure, Obstacle, Property, check_case};
use crate::construction::{BuildError, Construction};
use crate::subjects;
use crate::tuning::Budget;

/// What a stored counterexample does today.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "a case that fails is no error: call `assert_as_expected`"]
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

    /// For the last line of a regression test.
    ///
    /// # Panics
    /// Unless it [is as expected](Replay::is_as_expected).
    ///
    /// ```
    /// let stored = hennie::Counterexample::open("regressions/1nfa-undirected-agreement-ec3eb43d5653b162.json")?;
    /// stored.replay_on(hennie::construction("1nfa-dhm").unwrap())?.assert_as_expected();
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn assert_as_expected(&self) {
        match self {
            Replay::Passes | Replay::StillRefutes(_) => {}
            Replay::Fails(failure) => panic!("the stored case fails {failure}"),
            Replay::NoLongerRefutes => panic!("the stored case no longer refutes its construction"),
            Replay::Skipped(why) => panic!("the stored case was not checked: {why}"),
        }
    }

    /// For a construction that should be right. Among several failures, the `recorded` one is shown.
    pub(crate) fn of(outcome: CaseOutcome, recorded: Option<Property>) -> Result<Self, BuildError> {
        let decided =
            unless_an_error(outcome)?.failure_or_obstacle(recorded.unwrap_or(Property::Panic));
        Ok(match decided {
            Ok(None) => Replay::Passes,
            Ok(Some(failure)) => Replay::Fails(failure),
            Err(why) => Replay::Skipped(why.to_string()),
        })
    }
}

/// `outcome`, unless the construction could not be run at all.
fn unless_an_error(outcome: CaseOutcome) -> Result<CaseOutcome, BuildError> {
    match outcome {
        CaseOutcome::NotBuilt(error) if !error.is_a_skip() => Err(error),
        outcome => Ok(outcome),
    }
}

/// See [`Outcome::decided`].
pub(crate) type ReplayDecision = Result<Option<Failure>, Obstacle>;

impl Counterexample {
    /// Runs it on the built-in construction or lemma that it names.
    ///
    /// # Errors
    /// If it is about an outside construction, or the built-in one does not take this input.
    pub fn replay(&self) -> Result<Replay, BuildError> {
        let name = self.construction();
        let outside = || format!("the case is about {name:?}, an outside construction");
        let why =
            || subjects::subject(name).map_or_else(|unknown| unknown.to_string(), |_| outside());
        self.replay_as(self.built_in().ok_or_else(|| BuildError::Failed(why()))?)
    }

    /// Runs it on `construction`, whatever it names.
    ///
    /// # Errors
    /// If the construction gives no machine for this input.
    pub fn replay_on(&self, construction: &dyn Construction) -> Result<Replay, BuildError> {
        self.replay_as(&construction.into())
    }

    pub(crate) fn outcome_on(&self, subject: &AnySubject) -> CaseOutcome {
        let budget = match self.failure().property {
            Property::Size => Budget::COUNTING,
            // A machine may panic on an entry that only a count tries.
            Property::Panic => Budget { entries_to_count: Budget::LONG_COUNT, ..Budget::COUNTING },
            _ => Budget::THOROUGH,
        };
        check_case(subject, &self.case().input, &self.words(), budget)
    }

    /// Runs it on `subject`, whatever it names.
    ///
    /// # Errors
    /// If the subject gives no machine for this input.
    pub fn replay_as(&self, subject: &AnySubject) -> Result<Replay, BuildError> {
        Ok(match self.decided_on(subject)? {
            Ok(failure) => self.replay_status(subject, failure),
            Err(why) => Replay::Skipped(why.to_string()),
        })
    }

    /// Runs it on `subject`, with its own claim, or on the step of that subject which it names.
    ///
    /// # Errors
    /// If the subject cannot be run on this input.
    pub(crate) fn decided_on(&self, subject: &AnySubject) -> Result<ReplayDecision, BuildError> {
        let subject = &self.subject_under_test(&subjects::with_proof_steps(subject));
        if let Some(step) = self.step().filter(|&step| step != subject.name()) {
            let cause = format!("the proof of {} has no step {step:?}", subject.name());
            return Err(BuildError::Failed(cause));
        }
        Ok(unless_an_error(self.outcome_on(subject))?.failure_or_obstacle(self.property()))
    }

    /// What it means that `subject` shows this `failure` on the case, or shows none.
    pub(crate) fn replay_status(&self, subject: &AnySubject, failure: Option<Failure>) -> Replay {
        let is_refuted = self.step().is_none() && subject.profile().refuted;
        match failure {
            Some(failure) if is_refuted && failure.property == self.property() => {
                Replay::StillRefutes(failure)
            }
            _ if is_refuted => Replay::NoLongerRefutes,
            Some(failure) => Replay::Fails(failure),
            None => Replay::Passes,
        }
    }
}
