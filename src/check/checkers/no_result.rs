//! The checker for an input of which the subject made nothing: it panicked, gave an error or timed
//! out.
//!
//! Having a checker for this spares every caller a special case, and makes sure that the input is
//! never taken for one that passed. What becomes of the input depends on the reason:
//!
//! | reason | effect |
//! |---|---|
//! | a panic or a crash | Every case fails the property `panic`. |
//! | [`BuildError::Failed`] | The error is passed on, and ends a search. |
//! | a *skip*: the input is too large, the subject is too slow on it, or the subject declines it | The search goes on without this input, and counts its words as skipped. |
//!
//! If the input is so small that even an exponential construction would be quick on it, a timeout
//! is also shown to the user as a *possible hang*. That is no counterexample, but leaves the
//! property `halting` undecided.

use super::build::NoMachineReason;
use crate::check::case_outcome::CaseOutcome;
use crate::check::case_source::CaseSource;
use crate::check::checked_run::CheckedRun;
use crate::check::checker::Checker;
use crate::check::checklist::{Checklist, Obstacle};
use crate::check::failure::Failure;
use crate::check::input_results::InputResults;
use crate::check::proof::{Decision, Proof};
use crate::check::property::Property;
use crate::construction::BuildError;
use crate::model::{Claims, Deadline, Document, Letter, Word, was_cut_short};
use crate::oracle::Language;
use crate::tuning;

/// Answers every request with the reason why there is nothing to check.
pub(super) struct NoResultChecker {
    why: NoMachineReason,
    checklist: Checklist,
}

impl NoResultChecker {
    pub fn new(input: &Document, why: NoMachineReason) -> Self {
        let mut checklist = Checklist::of_one_input(input.states());
        match &why {
            NoMachineReason::Panicked(_) => {
                let why = "the construction panicked".into();
                checklist.note_no_result(Obstacle::NoMachine { why });
                checklist.fail(Property::Panic);
            }
            NoMachineReason::Refused(error) if is_due_to_the_deadline(error) => {
                checklist.note_no_result(Obstacle::OutOfTime);
            }
            NoMachineReason::Refused(error) => {
                checklist.note_no_result(Obstacle::of_build_error(error));
            }
        }
        NoResultChecker { why, checklist }
    }

    /// The outcome of any case of this input, whatever its word.
    fn outcome(&self) -> CaseOutcome {
        match self.why.clone() {
            NoMachineReason::Panicked(failure) => CaseOutcome::Failed(CheckedRun::failed(failure)),
            NoMachineReason::Refused(error) if is_due_to_the_deadline(&error) => {
                CaseOutcome::Cancelled(CheckedRun::default())
            }
            NoMachineReason::Refused(error) => CaseOutcome::NotBuilt(error),
        }
    }
}

/// Whether `error` is put down to the deadline. A build that the deadline cuts short says that its
/// input was too large.
fn is_due_to_the_deadline(error: &BuildError) -> bool {
    matches!(error, BuildError::TooLarge(_)) && was_cut_short()
}

impl Checker for NoResultChecker {
    fn check(&mut self, _word: &[Letter], _steps: u64) -> CaseOutcome {
        self.outcome()
    }

    fn check_cases(
        &mut self,
        mut source: CaseSource,
        _: Option<&Language>,
        results: &mut InputResults,
    ) -> Result<(), BuildError> {
        // Draw words as if for a machine, so that there are cases to count. `others` has all of
        // them but the few needed words, which are left out.
        let needed_lengths = [];
        let any_length = usize::MAX;
        let words =
            source.words(results, Claims::ONLY_AGREEMENT, &needed_lengths, any_length).others;
        match self.outcome() {
            // A panic fails every word alike, so one case is enough.
            outcome @ CaseOutcome::Failed(_) => {
                let shortest: Word = words.into_iter().min_by_key(Vec::len).unwrap_or_default();
                let words_run_before = [];
                results.record(&shortest, &words_run_before, outcome);
                return Ok(());
            }
            CaseOutcome::NotBuilt(error @ BuildError::Failed(_)) => return Err(error),
            // A timeout suggests a hang only on a small input. On a large one, the construction may
            // just be taking exponential time.
            CaseOutcome::NotBuilt(BuildError::TooSlow(why))
                if tuning::timeout_means_a_hang(&results.input) =>
            {
                self.checklist.leave_undecided(Property::Halting, Obstacle::NoAnswer);
                results.possible_hang = Some(Failure::new(Property::Halting, "an answer", why));
            }
            _ => {}
        }
        self.checklist.tally.skipped = words.len() as u64;
        if let NoMachineReason::Refused(error) = &self.why {
            results.record_input_left_out(&error.to_string());
            // The words of an input that the deadline stopped count as runs that were given up, so
            // that the report advises more time for them.
            if !is_due_to_the_deadline(error) {
                self.checklist.tally.skipped_without_a_run = words.len() as u64;
            }
        }
        Ok(())
    }

    /// Stands in for a proof on all words. A panic refutes the subject, and a skip leaves it
    /// undecided.
    fn decide(&mut self, _: &Language, _: &Deadline) -> Result<Decision, BuildError> {
        let proof = match self.why.clone() {
            NoMachineReason::Panicked(failure) => Proof::refuted_without_word(failure),
            NoMachineReason::Refused(error) if error.is_a_skip() => {
                let reason = error.to_string();
                let obstacle = Obstacle::OpenProof { why: reason.clone() };
                self.checklist.leave_undecided(Property::Agreement, obstacle);
                Proof::Undecided { reason }
            }
            NoMachineReason::Refused(error) => return Err(error),
        };
        Ok(Decision::without_machine_steps(proof, &self.checklist, Claims::ONLY_AGREEMENT))
    }

    fn checklist(&mut self) -> &mut Checklist {
        &mut self.checklist
    }
}
