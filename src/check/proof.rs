//! What the prover answers.

use super::checklist::{Checklist, Evidence};
use super::failure::Failure;
use crate::model::{Claims, Word};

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

/// What an attempt came to.
pub(crate) struct ProofAttemptResult {
    pub proof: Proof,
    pub steps: u64,
    /// A word that seemed wrong, and whose run did not end.
    pub unfinished_word: Option<Word>,
}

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
