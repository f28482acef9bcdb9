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

use crate::check::{Checker, Checklist, Evidence, Failure, Obstacle, Property};
use crate::construction::Built;
use crate::model::{Claims, Deadline, Word};
use crate::oracle::Language;
use crate::tuning::Budget;
pub(crate) use attempt::{ProofAttemptResult, attempt};

/// A [`Proof`], with what it took and what it covers.
#[derive(Clone, Debug)]
pub(crate) struct Decision {
    /// The answer.
    pub proof: Proof,
    /// Which properties are proved, and which were only sampled on the way.
    pub evidence: Evidence,
    /// What the machine claims.
    pub claims: Claims,
    /// The machine steps taken.
    pub steps: u64,
}

impl Decision {
    /// For a `proof` that took no step of a machine.
    pub(super) fn without_steps(proof: Proof, ledger: &Checklist, claims: Claims) -> Self {
        Decision { proof, evidence: ledger.evidence.clone(), claims, steps: 0 }
    }
}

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

/// The answer about all words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// On every word the machine halts, keeps to its markers and to its claimed visits and blanks,
    /// and from its claimed length on agrees with the automaton.
    #[non_exhaustive]
    Proved {
        /// The most steps that any run takes on one cell.
        max_visits: u64,
        /// A word whose run takes that many.
        word: Word,
        /// How far the head ever goes back from the furthest cell that it has reached. It is 0
        /// unless the method is that of frames.
        look_back: usize,
        /// How many frames occur, each a state with that many cells. It too is 0 for any other
        /// method.
        frames: usize,
        /// The name of the method that closed the proof. For a machine it is `"frames"` or
        /// `"crossing-sequences"`. It is `"automata"` if the construction gave no machine.
        method: &'static str,
    },
    /// An ordinary run on `word` shows `failure`.
    #[non_exhaustive]
    Refuted {
        /// A failure of size, or of rows that no one run uses, needs no word and has ε.
        word: Word,
        /// Whether it is known that no shorter word fails the same property.
        is_shortest: bool,
        /// What goes wrong.
        failure: Failure,
    },
    /// Neither.
    #[non_exhaustive]
    Undecided {
        /// Why not.
        reason: String,
    },
}

/// How a proof was made. The prover chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProofMethod {
    /// The head stays near the furthest cell reached, so a state and a few cells decide what follows.
    Frames,
    /// By the lists of states in which the head crosses from one cell to the next.
    CrossingSequences,
    /// An automaton was on trial, so two DFAs were compared. It makes no visits.
    Automata,
}

impl ProofMethod {
    /// Its name in a [`Proof`] and in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            ProofMethod::Frames => "frames",
            ProofMethod::CrossingSequences => "crossing-sequences",
            ProofMethod::Automata => "automata",
        }
    }
}

impl Proof {
    /// The proof of an answer that is no machine.
    pub(crate) fn proved_without_machine() -> Self {
        let method = ProofMethod::Automata.name();
        Proof::Proved { max_visits: 0, word: Word::new(), look_back: 0, frames: 0, method }
    }

    /// The refutation by a failure that needs no word.
    pub(crate) fn refuted_without_word(failure: Failure) -> Self {
        Proof::Refuted { word: Word::new(), is_shortest: true, failure }
    }
}
