//! The trial of a subject that gave nothing to check: it panicked, refused the input or was too slow.

use crate::check::examination::{Brief, Examination};
use crate::check::prove::{Decision, Proof};
use crate::check::trial::{CheckedRun, Outcome, Trial};
use crate::check::{AnySubject, Failure, Ledger, Obstacle, Property, Reference, guarded};
use crate::model::{Claims, Deadline, Document, Letter, Word, was_cut_short};
use crate::oracle::Language;
use crate::paper::{BuildError, Built};
use crate::tuning;

/// Why there is no machine to put in a [`Harness`](super::Harness).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoMachine {
    /// The subject gave an error.
    #[error(transparent)]
    Refused(BuildError),
    /// It panicked or crashed, which is a counterexample.
    #[error("{0}")]
    Panicked(Failure),
}

/// What `subject` builds from `input`, and what that is held to.
pub(crate) fn result_of(
    subject: &AnySubject,
    input: &Document,
) -> Result<(Built, Box<dyn Reference>), NoMachine> {
    let build = || Ok((subject.build(input)?, subject.builder_for(input)?.reference(input)));
    guarded(build).map_err(NoMachine::Panicked)?.map_err(|error| match error {
        BuildError::Crashed { what, last_lines } => {
            // In a traceback, the last line is the one that names the error.
            let observed = match last_lines.last() {
                Some(last) => format!("{what}: {}", last.trim()),
                None => what,
            };
            NoMachine::Panicked(Failure::new(Property::Panic, "an answer", observed))
        }
        error => NoMachine::Refused(error),
    })
}

pub(super) struct NoResult {
    why: NoMachine,
    ledger: Ledger,
}

impl NoResult {
    pub fn new(input: &Document, why: NoMachine) -> Self {
        let mut ledger = Ledger::of_one_input(input.states());
        ledger.note_no_result(match &why {
            NoMachine::Panicked(_) => {
                Obstacle::NoMachine { why: "the construction panicked".into() }
            }
            NoMachine::Refused(BuildError::TooLarge(_)) if was_cut_short() => Obstacle::OutOfTime,
            NoMachine::Refused(error) => Obstacle::of_refusal(error),
        });
        if matches!(why, NoMachine::Panicked(_)) {
            ledger.fail(Property::Panic);
        }
        NoResult { why, ledger }
    }
}

impl Trial for NoResult {
    fn check(&mut self, _: &[Letter], _: u64) -> Outcome {
        match self.why.clone() {
            NoMachine::Panicked(failure) => Outcome::Failed(CheckedRun::failed(failure)),
            NoMachine::Refused(BuildError::TooLarge(_)) if was_cut_short() => {
                Outcome::Cancelled(CheckedRun::default())
            }
            NoMachine::Refused(error) => Outcome::NotTaken(error),
        }
    }

    /// The words that a machine would have been run on count as skipped.
    fn examine(
        &mut self,
        mut brief: Brief,
        examination: &mut Examination,
    ) -> Result<(), BuildError> {
        let words = brief.words(examination, Claims::NONE, &[], usize::MAX).others;
        let input = &examination.input;
        match self.check(&[], 0) {
            outcome @ Outcome::Failed(_) => {
                let shortest: Word = words.into_iter().min_by_key(Vec::len).unwrap_or_default();
                examination.record(&shortest, &[], outcome);
                return Ok(());
            }
            Outcome::NotTaken(error @ BuildError::Failed(_)) => return Err(error),
            // On a large input, a construction may just be exponential.
            Outcome::NotTaken(BuildError::TooSlow(why)) if tuning::timeout_means_a_hang(input) => {
                self.ledger.doubt(Property::Halting, Obstacle::NoAnswer);
                examination.hang = Some(Failure::new(Property::Halting, "an answer", why));
            }
            _ => {}
        }
        self.ledger.tally.skipped = words.len() as u64;
        Ok(())
    }

    fn decide(&mut self, _: &Language, _: &Deadline) -> Result<Decision, BuildError> {
        let proof = match self.why.clone() {
            NoMachine::Panicked(failure) => Proof::of_the_table(failure),
            NoMachine::Refused(error) if error.is_a_skip() => {
                let reason = error.to_string();
                self.ledger.doubt(Property::Agreement, Obstacle::OpenProof { why: reason.clone() });
                Proof::Undecided { reason }
            }
            NoMachine::Refused(error) => return Err(error),
        };
        Ok(Decision::of(proof, &self.ledger, Claims::NONE))
    }

    fn ledger(&mut self) -> &mut Ledger {
        &mut self.ledger
    }
}
