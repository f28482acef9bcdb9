//! From an attempt at a proof to the final answer about one machine.
//!
//! An [attempt](mod@super::attempt) sees only what the runs of the machine do, and may well stay
//! undecided. [`decide`] adds the rest: it tries single words if the attempt is undecided, looks
//! for a shorter failing word, and takes in what the checker has found out by other means. The
//! checker's *checklist* records which properties are claimed and which are proved, and `decide`
//! leaves it in line with the answer.

use super::attempt::attempt;
use super::sample;
use crate::check::checker::Checker;
use crate::check::checklist::Checklist;
use crate::check::failure::Failure;
use crate::check::proof::{Decision, Proof, ProofAttemptResult};
use crate::check::property::Property;
use crate::construction::Built;
use crate::model::Deadline;
use crate::oracle::Language;
use crate::tuning::Budget;

/// Decides whether `built` accepts `language` and keeps its claims, on all words. If no proof
/// is found within `budget` and by `proof_deadline`, single words are tried instead.
///
/// `checker` is the checker of `built`, and runs those words. `table_failures` are the failures
/// that the checker has found in the machine's table itself, with no word, such as too many states.
pub(in crate::check) fn decide(
    checker: &mut dyn Checker,
    built: &Built,
    table_failures: Vec<Failure>,
    language: &Language,
    budget: Budget,
    proof_deadline: &Deadline,
) -> Decision {
    let ProofAttemptResult { mut proof, steps, survey, .. } =
        proof_deadline.enforce(|| attempt(checker, built, language, budget));

    if matches!(proof, Proof::Undecided { .. }) {
        let agrees_from = built.claims_without_counters.agrees_from;
        if let Some(refuted) = sample::refutation(checker, language, agrees_from, budget.steps) {
            proof = refuted;
        }
    }

    let table_failure = table_failures.into_iter().next();
    proof = match (proof, table_failure) {
        // A cumulative property, which is `weight-reducing`, can fail on a word because of rows
        // that earlier words used. That word might not fail on its own, so a failure of the table
        // is the better one to report.
        (Proof::Refuted { failure, .. }, Some(table_failure))
            if failure.property.is_cumulative() =>
        {
            Proof::refuted_without_word(table_failure)
        }
        (Proof::Refuted { word, failure, is_shortest: false }, _)
            if !failure.property.is_cumulative() =>
        {
            sample::shortened(checker, language, budget.steps, word, failure)
        }
        // A table can be wrong although every run is right, such as in rows that no run uses.
        (Proof::Proved { .. } | Proof::Undecided { .. }, Some(table_failure)) => {
            Proof::refuted_without_word(table_failure)
        }
        (proof, _) => proof,
    };

    let checklist = checker.checklist();
    let proof = account_for_size_and_halting(proof, checklist);
    if let Proof::Undecided { reason } = &proof {
        checklist.leave_unproved_claims_undecided(Property::ALL, reason);
    }
    // The claims that are reported are those of the whole machine, with any counters of Lemma 1.
    Decision { proof, claims: built.claims(), steps, evidence: checklist.evidence.clone(), survey }
}

/// Gives `proof` back, unless it says "proved" while the check of size or of halting was
/// *inconclusive*, which means that it could not have shown a failure. The answer is then
/// "undecided". Either way, the checklist leaves such a property undecided.
///
/// The checker has checks of its own for these two, which can run out of budget although the
/// attempt succeeds: it counts the size of the machine's table, and if the result is an automaton
/// that claims to halt, it searches that for an endless run.
fn account_for_size_and_halting(mut proof: Proof, checklist: &mut Checklist) -> Proof {
    for property in [Property::Size, Property::Halting] {
        if checklist.is_proved(property) {
            continue;
        }
        let obstacle = checklist.leave_undecided_if_inconclusive(property);
        if let Some(obstacle) = obstacle
            && matches!(proof, Proof::Proved { .. })
        {
            proof = Proof::Undecided { reason: obstacle.to_string() };
        }
    }
    proof
}
