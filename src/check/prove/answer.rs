//! The three answers of a proof.

use serde::Serialize;

use crate::check::Failure;
use crate::model::Word;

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
        /// How many pairs of a state and that many cells occur, or likewise 0.
        frames: usize,
        /// How it was proved.
        method: ProofMethod,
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ProofMethod {
    /// The head stays near the furthest cell reached, so a state and a few cells decide what follows.
    Frames,
    /// By the lists of states in which the head crosses from one cell to the next.
    CrossingSequences,
    /// An automaton was on trial, so two DFAs were compared. It makes no visits.
    Automata,
}

impl Proof {
    /// For a failure that needs no word.
    pub(crate) fn of_the_table(failure: Failure) -> Self {
        Proof::Refuted { word: Word::new(), is_shortest: true, failure }
    }
}
