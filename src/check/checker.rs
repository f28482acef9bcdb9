//! The trait [`Checker`]: all that can be asked about one subject on one input.
//!
//! The search, the prover, the shrinker, replay and the fuzzers all go through this trait, so they
//! cannot disagree about what passes. [`checker_for`](super::checkers::checker_for) builds the
//! subject's result for an input, and gives the right kind of checker for it.
//!
//! | method | which words it checks | who calls it |
//! |---|---|---|
//! | [`Checker::check`] | one given word | everyone |
//! | [`Checker::check_cases`] | those that a search draws | the search |
//! | [`Checker::decide`] | all words, by a proof | `hennie prove`, and a search that must prove |
//! | [`Checker::try_quick_proof`] | all words, if that is cheap | the shrinker |

use super::case_outcome::CaseOutcome;
use super::case_source::CaseSource;
use super::checklist::Checklist;
use super::draw::InputOrigin;
use super::input_results::InputResults;
use super::proof::{Decision, ProofAttemptResult};
use crate::construction::BuildError;
use crate::model::{Deadline, Letter};
use crate::oracle::Language;
use crate::tuning;

/// The result of one subject on one input, ready to be checked. That result may be a machine, an
/// automaton, an answer of yes or no, a step of a proof, or nothing at all.
///
/// An implementation must write all that it establishes into its [checklist](Checker::checklist),
/// since verdicts are read only from there. It must stop soon after the thread's deadline, and must
/// not count work that was cut short as a pass.
pub(crate) trait Checker {
    /// Checks the one case of this input with `word`, within about this many machine `steps`.
    ///
    /// Some failures need no word, such as a table that is too large. Those are reported with the
    /// first case that is checked, and not with the later ones.
    fn check(&mut self, word: &[Letter], steps: u64) -> CaseOutcome;

    /// Draws this input's cases from `source`, checks them, and records each in `results`. A
    /// checker may record a cheap proof as well, or instead, if the subject names the `language`
    /// that the result must have. Call it at most once.
    ///
    /// # Errors
    /// If the subject gave an error that must end the search. A failing case is no error. Neither
    /// is an input that is [left out](BuildError::is_a_skip), such as one that is too large.
    fn check_cases(
        &mut self,
        source: CaseSource,
        language: Option<&Language>,
        results: &mut InputResults,
    ) -> Result<(), BuildError>;

    /// Decides whether the result accepts exactly `language`, which is the right one for its input,
    /// and whether it keeps its claims on all words. If no proof is complete by `proof_deadline`,
    /// words are tried instead, which can still refute the result.
    ///
    /// # Errors
    /// If there is no result that could have a language. But an input that is
    /// [left out](BuildError::is_a_skip) is no error, and comes out as undecided.
    fn decide(
        &mut self,
        language: &Language,
        proof_deadline: &Deadline,
    ) -> Result<Decision, BuildError>;

    /// An attempt at a proof that is so cheap that the shrinker can ask for one after each edit. It
    /// is `None`, the default, if this kind of checker has no such proof.
    ///
    /// `find_language` gives the language that the result must have. It is called only if that is
    /// needed, since finding the language of a machine takes a proof of its own.
    fn try_quick_proof(
        &mut self,
        _find_language: &dyn Fn() -> Option<Language>,
    ) -> Option<ProofAttemptResult> {
        None
    }

    /// Adds the requirement that the search compares both an accepted and a rejected word, so that
    /// a machine with one fixed verdict cannot pass. Call it after the input has been checked.
    ///
    /// An accepted word is not required if `language` can be shown to have none, and likewise for a
    /// rejected word. An input of the user's gets more memory for showing that, which is why its
    /// `origin` matters.
    fn require_both_verdicts(&mut self, language: &Language, origin: InputOrigin) {
        let memory = match origin {
            InputOrigin::Given => tuning::MISSING_VERDICT_MEMORY_IF_GIVEN,
            _ => tuning::MISSING_VERDICT_MEMORY_IF_DRAWN,
        };
        // The checklist asks about each verdict that it has not met. `least_length` is the length
        // from which the result claims to agree, so no shorter word can meet the requirement.
        self.checklist().require_both_verdicts(|accepted, least_length| {
            language.has_no_word_with_verdict(accepted, least_length, memory)
        });
    }

    /// What is required of this input, and what has been established so far.
    fn checklist(&mut self) -> &mut Checklist;
}
