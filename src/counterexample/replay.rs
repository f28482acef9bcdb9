//! Runs a stored counterexample again, as a regression test.
//!
//! What the test expects depends on the construction. Usually the fault has been fixed, and the
//! case must pass. But a construction may be *refuted*, which means that it is known to be wrong
//! and is kept to show that. Its case must go on failing the *recorded* property. A counterexample
//! records the property that failed, any claim of the user's that was broken, and any part of a
//! proof in which it failed.
//!
//! The methods form layers, each of which calls the one below:
//!
//! | method | what it adds |
//! |---|---|
//! | [`replay`](Counterexample::replay), [`replay_on`](Counterexample::replay_on) | They choose the subject. |
//! | [`replay_as`](Counterexample::replay_as) | It compares the result with what is expected, by [`compare_with_expected`](Counterexample::compare_with_expected). |
//! | [`replay_decision_on`](Counterexample::replay_decision_on) | It applies the recorded claim or picks the recorded part of the proof, and picks one failure. |
//! | [`check_on`](Counterexample::check_on) | It runs the checks on the case. |

use super::Counterexample;
use crate::check::{AnySubject, CaseOutcome, Failure, Obstacle, Property, check_case};
use crate::construction::{BuildError, Construction};
use crate::subjects;
use crate::tuning::Budget;

/// The result of running a stored counterexample again.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "a case that fails is no error: call `assert_as_expected`"]
#[non_exhaustive]
pub enum Replay {
    /// The case passes, as it must for any construction that is not known to be wrong.
    Passes,
    /// The construction is known to be wrong, and the case still fails in the recorded way.
    StillRefutes(Failure),
    /// The case fails, and should not.
    Fails(Failure),
    /// The construction is known to be wrong, but the recorded property now holds.
    NoLongerRefutes,
    /// The case could not be run to the end, for the reason that is given.
    Skipped(String),
}

impl Replay {
    /// Whether the result is what a regression test wants: the case passes, or it still refutes a
    /// construction that is known to be wrong.
    pub fn is_as_expected(&self) -> bool {
        matches!(self, Replay::Passes | Replay::StillRefutes(_))
    }

    /// Asserts that the result is as expected. Use this as the last line of a regression test.
    ///
    /// # Panics
    /// If the result of the replay is not [as expected](Replay::is_as_expected).
    ///
    /// ```
    /// let path = "regressions/1nfa-undirected-agreement-ec3eb43d5653b162.json";
    /// let stored = hennie::Counterexample::open(path)?;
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

    /// What `outcome` means for a construction that should be right. If the case fails in several
    /// ways, the failure of the `recorded` property is preferred. If none was recorded, a failure
    /// of [`Property::Panic`] is.
    ///
    /// # Errors
    /// If the construction could not be run at all.
    pub(crate) fn of(outcome: CaseOutcome, recorded: Option<Property>) -> Result<Self, BuildError> {
        Ok(match decide(outcome, recorded.unwrap_or(Property::Panic))? {
            Ok(None) => Replay::Passes,
            Ok(Some(failure)) => Replay::Fails(failure),
            Err(obstacle) => Replay::Skipped(obstacle.to_string()),
        })
    }
}

/// What the checks made of a case: `Ok(None)` if it passes, `Ok(Some(_))` if it fails, and `Err`
/// with the reason if it could not be checked to the end.
pub(crate) type ReplayDecision = Result<Option<Failure>, Obstacle>;

/// The decision that `outcome` amounts to. Of several failures, that of `preferred` is taken.
///
/// # Errors
/// If the construction could not be run at all. If it only skipped the input, as when the input is
/// too large, that is no error, and the case is undecided.
fn decide(outcome: CaseOutcome, preferred: Property) -> Result<ReplayDecision, BuildError> {
    match outcome {
        CaseOutcome::NotBuilt(error) if !error.is_a_skip() => Err(error),
        outcome => Ok(outcome.failure_or_obstacle(preferred)),
    }
}

impl Counterexample {
    /// Runs the case on the built-in construction or lemma that the counterexample names.
    ///
    /// # Errors
    /// If it names an outside construction, or the built-in one does not take this input.
    pub fn replay(&self) -> Result<Replay, BuildError> {
        if let Some(subject) = self.built_in() {
            return self.replay_as(subject);
        }
        let name = self.construction();
        let cause = match subjects::subject(name) {
            // An outside construction may have the name, or an alias, of a built-in one.
            Ok(_) => format!("the case is about {name:?}, an outside construction"),
            Err(unknown) => unknown.to_string(),
        };
        let advice = "give a construction of your own to `replay_on` or `replay_as`";
        Err(BuildError::Failed(format!("{cause}; {advice}")))
    }

    /// Runs the case on `construction`, whichever construction the counterexample names.
    ///
    /// # Errors
    /// If the construction gives no machine for this input.
    pub fn replay_on(&self, construction: &dyn Construction) -> Result<Replay, BuildError> {
        self.replay_as(&construction.into())
    }

    /// Runs the case on `subject`, whichever construction the counterexample names.
    ///
    /// # Errors
    /// If the subject gives no machine for this input.
    pub fn replay_as(&self, subject: &AnySubject) -> Result<Replay, BuildError> {
        Ok(match self.replay_decision_on(subject)? {
            Ok(failure) => self.compare_with_expected(subject, failure),
            Err(obstacle) => Replay::Skipped(obstacle.to_string()),
        })
    }

    /// Decides whether the case fails on `subject`. If the counterexample has a claim, the subject
    /// is held to that claim too. If it names a part of the subject's proof, only that part is run.
    ///
    /// # Errors
    /// If the subject cannot be run on this input, or its proof lacks the part that is named.
    pub(crate) fn replay_decision_on(
        &self,
        subject: &AnySubject,
    ) -> Result<ReplayDecision, BuildError> {
        // A subject that was made straight from a built-in construction lacks the parts of its
        // proof, so those are added first.
        let under_test = self.failing_part_or_subject(&subjects::with_proof_steps(subject));
        // `under_test` is now the part of the proof that `self.step()` names. If no such part is
        // named or found, it is `subject` with any recorded claim added.
        if let Some(step) = self.step()
            && step != under_test.name()
        {
            let cause = format!("the proof of {} has no step {step:?}", under_test.name());
            return Err(BuildError::Failed(cause));
        }
        decide(self.check_on(&under_test), self.property())
    }

    /// Checks the case on `subject`, with a budget that is large enough to show the recorded
    /// failure again. This neither adds the recorded claim to `subject` nor picks a part of its
    /// proof.
    pub(crate) fn check_on(&self, subject: &AnySubject) -> CaseOutcome {
        let budget = match self.failure().property {
            // A machine's size is counted by trying the entries of its table. This budget tries at
            // least as many as any command does.
            Property::Size => Budget::COUNTING,
            // A machine may panic on an entry of its table that only a count of its size tries.
            // So the table is counted, though less far than for a failure of size.
            Property::Panic => Budget { entries_to_count: Budget::LONG_COUNT, ..Budget::COUNTING },
            _ => Budget::THOROUGH,
        };
        // The case's own word comes last. Others come before it if the failure is a cycle of
        // rewrites that needs the rows of their runs too.
        let words = self.words();
        check_case(subject, &self.case().input, &words, budget)
    }

    /// What it means for the regression test that `subject` has shown `failure` on the case, or
    /// with `None` that the case has passed. Nothing is run.
    pub(crate) fn compare_with_expected(
        &self,
        subject: &AnySubject,
        failure: Option<Failure>,
    ) -> Replay {
        // The parts of a proof must hold even if the construction that rests on them is refuted.
        let is_expected_to_fail = self.step().is_none() && subject.profile().refuted;
        if is_expected_to_fail {
            return match failure {
                Some(failure) if failure.property == self.property() => {
                    Replay::StillRefutes(failure)
                }
                _ => Replay::NoLongerRefutes,
            };
        }
        match failure {
            Some(failure) => Replay::Fails(failure),
            None => Replay::Passes,
        }
    }
}
