//! A proof for all words, from the machine's steps alone.
//!
//! A machine that visits no cell more than k times accepts a regular language, so whether it agrees
//! with an automaton can be decided. The prover knows nothing of how the machine was built.
//!
//! | stage | file |
//! |---|---|
//! | A method turns the machine into an NFA in which each word has one path. | `graph`; `frames`, `crossing`, `determinized` |
//! | The product with the automaton's DFA closes, or leads to a shortest suspect. | `product` |
//! | If it closes, the most visits to a cell are a longest path. | `visits` |
//! | The methods take turns, and an ordinary run confirms each suspect. | `attempt`, `meter` |
//! | If none closes, words are tried. | `sample` |

mod attempt;
mod crossing;
mod determinized;
mod explored_nfa;
mod frames;
mod meter;
mod product;
mod sample;
#[cfg(test)]
mod tests;
mod visits;
mod word_paths;

use super::checker::Checker;
use super::checklist::Obstacle;
use super::failure::Failure;
pub use super::proof::Proof;
use super::proof::ProofAttemptResult;
pub(crate) use super::proof::{Decision, ProofMethod};
use super::property::Property;
use crate::construction::Built;
use crate::model::Deadline;
use crate::oracle::Language;
use crate::tuning::Budget;
pub(crate) use attempt::attempt;

/// Decides `built`, which is on `trial` and has these `flaws` that need no word. If no proof closes
/// within `budget` and by the deadline `for_the_proof`, words are sampled.
pub(super) fn decide(
    trial: &mut dyn Checker,
    built: &Built,
    flaws: Vec<Failure>,
    language: &Language,
    budget: Budget,
    for_the_proof: &Deadline,
) -> Decision {
    let ProofAttemptResult { mut proof, steps, .. } =
        for_the_proof.enforce(|| attempt(trial, built, language, budget));
    if matches!(proof, Proof::Undecided { .. }) {
        let agrees_from = built.claims_without_counters.agrees_from;
        proof = sample::refutation(trial, language, agrees_from, budget.steps).unwrap_or(proof);
    }
    proof = match (proof, flaws.into_iter().next()) {
        (Proof::Refuted { failure, .. }, Some(flaw)) if failure.property.is_cumulative() => {
            Proof::refuted_without_word(flaw)
        }
        (Proof::Refuted { word, failure, is_shortest: false }, _)
            if !failure.property.is_cumulative() =>
        {
            sample::shortened(trial, language, budget.steps, word, failure)
        }
        // What is written down can also be wrong in rows that no run uses.
        (Proof::Proved { .. } | Proof::Undecided { .. }, Some(failure)) => {
            Proof::refuted_without_word(failure)
        }
        (proof, _) => proof,
    };
    let ledger = trial.checklist();
    // These two have proofs of their own.
    for property in [Property::Size, Property::Halting] {
        let open = if ledger.is_proved(property) {
            None
        } else {
            ledger.leave_undecided_if_inconclusive(property)
        };
        if let (Some(why), Proof::Proved { .. }) = (open, &proof) {
            proof = Proof::Undecided { reason: why.to_string() };
        }
    }
    if let Proof::Undecided { reason } = &proof {
        for &property in Property::ALL {
            if ledger.is_claimed(property) && !ledger.is_proved(property) {
                ledger.leave_undecided(property, Obstacle::OpenProof { why: reason.clone() });
            }
        }
    }
    Decision { proof, claims: built.claims(), steps, evidence: ledger.evidence.clone() }
}
