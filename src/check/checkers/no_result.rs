//! The trial of a subject that gave nothing to check: it panicked, refused the input or was too slow.

use crate::check::any_subject::AnySubject;
use crate::check::case_outcome::CaseOutcome;
use crate::check::catch_panic::catch_panic;
use crate::check::checked_run::CheckedRun;
use crate::check::checker::Checker;
use crate::check::checklist::{Checklist, Obstacle};
use crate::check::failure::Failure;
use crate::check::case_source::CaseSource;
use crate::check::input_results::InputResults;
use crate::check::proof::{Decision, Proof};
use crate::check::property::Property;
use crate::check::reference::Reference;
use crate::construction::{BuildError, Built};
use crate::model::{Claims, Deadline, Document, Letter, Word, was_cut_short};
use crate::oracle::Language;
use crate::tuning;

/// Why there is no machine to put in a [`Harness`](super::Harness).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoMachineReason {
    /// The subject gave an error.
    #[error(transparent)]
    Refused(BuildError),
    /// It panicked or crashed, which is a counterexample.
    #[error("{0}")]
    Panicked(Failure),
}

/// What `subject` builds from `input`, and what that is held to.
pub(crate) fn build_with_reference(
    subject: &AnySubject,
    input: &Document,
) -> Result<(Built, Box<dyn Reference>), NoMachineReason> {
    let build = || Ok((subject.build(input)?, subject.builder_for(input)?.reference(input)));
    catch_panic(build).map_err(NoMachineReason::Panicked)?.map_err(|error| match error {
        BuildError::Crashed { what, last_lines } => {
            // In a traceback, the last line is the one that names the error.
            let observed = match last_lines.last() {
                Some(last) => format!("{what}: {}", last.trim()),
                None => what,
            };
            NoMachineReason::Panicked(Failure::new(Property::Panic, "an answer", observed))
        }
        error => NoMachineReason::Refused(error),
    })
}

pub(super) struct NoResultChecker {
    why: NoMachineReason,
    checklist: Checklist,
}

impl NoResultChecker {
    pub fn new(input: &Document, why: NoMachineReason) -> Self {
        let mut ledger = Checklist::of_one_input(input.states());
        ledger.note_no_result(match &why {
            NoMachineReason::Panicked(_) => {
                Obstacle::NoMachine { why: "the construction panicked".into() }
            }
            NoMachineReason::Refused(BuildError::TooLarge(_)) if was_cut_short() => {
                Obstacle::OutOfTime
            }
            NoMachineReason::Refused(error) => Obstacle::of_refusal(error),
        });
        if matches!(why, NoMachineReason::Panicked(_)) {
            ledger.fail(Property::Panic);
        }
        NoResultChecker { why, checklist: ledger }
    }
}

impl Checker for NoResultChecker {
    fn check(&mut self, _: &[Letter], _: u64) -> CaseOutcome {
        match self.why.clone() {
            NoMachineReason::Panicked(failure) => CaseOutcome::Failed(CheckedRun::failed(failure)),
            NoMachineReason::Refused(BuildError::TooLarge(_)) if was_cut_short() => {
                CaseOutcome::Cancelled(CheckedRun::default())
            }
            NoMachineReason::Refused(error) => CaseOutcome::NotBuilt(error),
        }
    }

    /// The words that a machine would have been run on count as skipped.
    fn check_cases(
        &mut self,
        mut brief: CaseSource,
        examination: &mut InputResults,
    ) -> Result<(), BuildError> {
        let words = brief.words(examination, Claims::NONE, &[], usize::MAX).others;
        let input = &examination.input;
        match self.check(&[], 0) {
            outcome @ CaseOutcome::Failed(_) => {
                let shortest: Word = words.into_iter().min_by_key(Vec::len).unwrap_or_default();
                examination.record(&shortest, &[], outcome);
                return Ok(());
            }
            CaseOutcome::NotBuilt(error @ BuildError::Failed(_)) => return Err(error),
            // On a large input, a construction may just be exponential.
            CaseOutcome::NotBuilt(BuildError::TooSlow(why))
                if tuning::timeout_means_a_hang(input) =>
            {
                self.checklist.leave_undecided(Property::Halting, Obstacle::NoAnswer);
                examination.possible_hang = Some(Failure::new(Property::Halting, "an answer", why));
            }
            _ => {}
        }
        self.checklist.tally.skipped = words.len() as u64;
        Ok(())
    }

    fn decide(&mut self, _: &Language, _: &Deadline) -> Result<Decision, BuildError> {
        let proof = match self.why.clone() {
            NoMachineReason::Panicked(failure) => Proof::refuted_without_word(failure),
            NoMachineReason::Refused(error) if error.is_a_skip() => {
                let reason = error.to_string();
                self.checklist.leave_undecided(
                    Property::Agreement,
                    Obstacle::OpenProof { why: reason.clone() },
                );
                Proof::Undecided { reason }
            }
            NoMachineReason::Refused(error) => return Err(error),
        };
        Ok(Decision::without_steps(proof, &self.checklist, Claims::NONE))
    }

    fn checklist(&mut self) -> &mut Checklist {
        &mut self.checklist
    }
}
