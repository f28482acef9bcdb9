//! The answers to the question whether a machine is right on all words.
//!
//! The prover in [`prove`](super::prove) works these answers out. A [`Proof`] is the answer itself:
//! proved, refuted or undecided. The two other results wrap it. A [`ProofAttemptResult`] comes from
//! the prover's methods alone. A [`Decision`] is final, and comes after words have been tried where
//! no method succeeded.

use super::checklist::{Checklist, Evidence};
use super::failure::Failure;
use super::survey::MachineSurvey;
use crate::model::{Claims, Word};

/// Whether a machine is right on all words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// On every word the machine halts, neither overwrites nor passes an end-marker, keeps to its
    /// claimed visits and blanks, and from its claimed length on agrees with the automaton. A
    /// machine that is built from another machine need not halt where that one does not.
    #[non_exhaustive]
    Proved {
        /// The most steps that any run takes on one cell. It is `u64::MAX` if some run is allowed
        /// to go round in a cycle for ever, and does.
        max_visits: u64,
        /// A word whose run takes `max_visits` steps on one cell.
        word: Word,
        /// How far the head ever goes back from the furthest cell that it has reached. It is 0
        /// unless `method` is `"frames"`.
        look_back: usize,
        /// How many frames occur. A *frame* is a state together with the last `look_back` cells.
        /// The number is 0 unless `method` is `"frames"`.
        frames: usize,
        /// The name of the method that made the proof. For a machine it is `"frames"` or
        /// `"crossing-sequences"`. It is `"automata"` if the construction gave no machine.
        method: &'static str,
    },
    /// Running the machine on `word` shows `failure`, with no need of the prover.
    #[non_exhaustive]
    Refuted {
        /// The word that fails. It is ε if no word shows the failure. That is so for a table that
        /// is larger than claimed, or whose rows break a rule although no single run uses all the
        /// rows at fault.
        word: Word,
        /// Whether it is known that no shorter word fails the same property.
        is_shortest: bool,
        /// What goes wrong.
        failure: Failure,
    },
    /// The machine was neither proved nor refuted.
    #[non_exhaustive]
    Undecided {
        /// What stopped the proof.
        reason: String,
    },
}

impl Proof {
    /// The `max_visits` of a machine that has no bound on its visits, because some run goes round
    /// in a cycle for ever.
    pub(crate) const UNBOUNDED_VISITS: u64 = u64::MAX;

    /// The proof of a result that is an automaton or an answer of yes or no, and so has no visits.
    pub(crate) fn proved_without_machine() -> Self {
        let method = ProofMethod::Automata.name();
        Proof::Proved { max_visits: 0, word: Word::new(), look_back: 0, frames: 0, method }
    }

    /// The refutation by a failure that needs no word.
    pub(crate) fn refuted_without_word(failure: Failure) -> Self {
        Proof::Refuted { word: Word::new(), is_shortest: true, failure }
    }
}

/// How a proof was made. The prover chooses the method, and the user cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProofMethod {
    /// The head stays near the furthest cell that it has reached, so a state and a few cells decide
    /// all that follows.
    Frames,
    /// A run is described by the lists of states in which the head crosses from each cell to the
    /// next.
    CrossingSequences,
    /// The result under test is an automaton, so two DFAs are compared. There are no visits to
    /// count.
    Automata,
}

impl ProofMethod {
    /// The method's name in a [`Proof`] and in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            ProofMethod::Frames => "frames",
            ProofMethod::CrossingSequences => "crossing-sequences",
            ProofMethod::Automata => "automata",
        }
    }
}

/// The result of one attempt at a proof, before any words are sampled.
pub(crate) struct ProofAttemptResult {
    pub proof: Proof,
    /// The machine steps that the attempt took.
    pub steps: u64,
    /// A word on which the machine seemed to be wrong, but whose run did not end. The caller may
    /// want to run it again with more steps.
    pub unfinished_word: Option<Word>,
    /// What the machine does on all words, if it was proved and was held to no language but its
    /// [own](crate::oracle::Language::Own).
    pub survey: Option<MachineSurvey>,
}

impl ProofAttemptResult {
    /// For a `proof` that took no step of a machine.
    pub(super) fn without_machine_steps(proof: Proof) -> Self {
        ProofAttemptResult { proof, steps: 0, unfinished_word: None, survey: None }
    }
}

/// The final answer about one input: a [`Proof`], with what it took and what it covers.
#[derive(Clone, Debug)]
pub(crate) struct Decision {
    pub proof: Proof,
    /// Which properties are proved, and which were only sampled on the way.
    pub evidence: Evidence,
    /// What the machine claims.
    pub claims: Claims,
    /// The machine steps that the proof took.
    pub steps: u64,
    /// What the machine does on all words, if the attempt at a proof
    /// [found that out](ProofAttemptResult::survey).
    pub survey: Option<MachineSurvey>,
}

impl Decision {
    /// For a `proof` that took no step of a machine. The evidence is copied from `checklist`.
    pub(super) fn without_machine_steps(
        proof: Proof,
        checklist: &Checklist,
        claims: Claims,
    ) -> Self {
        Decision { proof, evidence: checklist.evidence.clone(), claims, steps: 0, survey: None }
    }
}
