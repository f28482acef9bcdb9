//! A *trial* is one subject on one input: what can be asked of it, and the ways in which a case can end.
//!
//! The search, the prover, the shrinker, replay and the fuzzers all get an [`Outcome`] and must match
//! on it. So none can take a run that was cancelled for one that never halts, or an input that was
//! not taken for one that passes.

use super::case_outcome::CaseOutcome;
use super::checklist::Checklist;
use super::draw::InputOrigin;
use super::input_results::{CaseSource, InputResults};
use super::proof::{Decision, ProofAttemptResult};
use crate::construction::BuildError;
use crate::model::{Deadline, Letter};
use crate::oracle::Language;
use crate::tuning;

/// A machine, an automaton or a step of a proof, ready to be checked. All that it shows goes into
/// its ledger.
pub(crate) trait Checker {
    /// Checks one case within `steps`. What is wrong with no case at all goes with the first one.
    fn check(&mut self, word: &[Letter], steps: u64) -> CaseOutcome;

    /// Checks the cases that a search has for this input.
    fn check_cases(
        &mut self,
        brief: CaseSource,
        examination: &mut InputResults,
    ) -> Result<(), BuildError>;

    /// Decides whether it has `language`. Words are tried if no proof closes by `for_the_proof`.
    fn decide(
        &mut self,
        language: &Language,
        for_the_proof: &Deadline,
    ) -> Result<Decision, BuildError>;

    /// A proof, if it is so cheap that the shrinker can ask for one after each edit.
    fn try_quick_proof(&mut self, _language: &Language) -> Option<ProofAttemptResult> {
        None
    }

    /// Owes what a search of inputs of this `origin` must meet, so that one fixed verdict cannot pass.
    fn require_both_verdicts(&mut self, language: &Language, origin: InputOrigin) {
        let memory = match origin {
            InputOrigin::Given => tuning::MISSING_VERDICT_MEMORY_IF_GIVEN,
            _ => tuning::MISSING_VERDICT_MEMORY_IF_DRAWN,
        };
        self.checklist().require_both_verdicts(|accepted, least| {
            language.has_no_word_with_verdict(accepted, least, memory)
        });
    }

    fn checklist(&mut self) -> &mut Checklist;
}
