//! The operations on languages that a library's routine can be checked against.
//!
//! Each [`Operation`] defines a *result*, which is a set of words, from the languages of its one or
//! two operands. Most operations ask for an automaton that accepts the result. A *question* asks
//! for yes or no. Its result is the set of words which show that the answer is no, so the answer is
//! yes exactly if the result is empty. That lets one definition serve both kinds.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What a [`Routine`](crate::Routine) must do to the languages of its operands, or say about them.
///
/// The last four are *questions*. A *witness* is a word which shows that the answer is no.
// The doc comments of the variants are shown by `--help`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Operation {
    /// The automaton's own language.
    #[default]
    Identity,
    /// All the other words over its alphabet.
    Complement,
    /// Each of its words backwards.
    Reverse,
    /// Any number of its words in a row.
    Star,
    /// The words of either.
    Union,
    /// The words of both.
    Intersection,
    /// The words of the first that the second lacks.
    Difference,
    /// A word of the first, and then one of the second.
    Concatenation,
    /// Does it accept no word?
    IsEmpty,
    /// Does it accept every word over its alphabet?
    IsUniversal,
    /// Does the second accept every word that the first does?
    IsSubset,
    /// Do the two accept the same words?
    IsEqual,
}

impl Operation {
    /// How many operands this operation takes, which is 1 or 2.
    pub fn arity(self) -> usize {
        use Operation::{Complement, Identity, IsEmpty, IsUniversal, Reverse, Star};
        if matches!(self, Identity | Complement | Reverse | Star | IsEmpty | IsUniversal) {
            1
        } else {
            2
        }
    }

    /// Whether this operation is answered by yes or no, and not by an automaton.
    pub(crate) fn is_a_question(self) -> bool {
        use Operation::{IsEmpty, IsEqual, IsSubset, IsUniversal};
        matches!(self, IsEmpty | IsUniversal | IsSubset | IsEqual)
    }

    /// Whether a word is in the result of this operation, where `accepts(i)` says whether operand i
    /// accepts that word. The result of a question is the set of its witnesses.
    ///
    /// Returns `None` for reversal, star and concatenation, where the answer depends on other
    /// words.
    pub(crate) fn combine_verdicts(self, accepts: impl Fn(usize) -> bool) -> Option<bool> {
        Some(match self {
            Operation::Identity | Operation::IsEmpty => accepts(0),
            Operation::Complement | Operation::IsUniversal => !accepts(0),
            Operation::Union => accepts(0) || accepts(1),
            Operation::Intersection => accepts(0) && accepts(1),
            Operation::Difference | Operation::IsSubset => accepts(0) && !accepts(1),
            Operation::IsEqual => accepts(0) != accepts(1),
            Operation::Reverse | Operation::Star | Operation::Concatenation => return None,
        })
    }
}

/// Writes the operation's name in files and options, such as `is-empty`.
impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A formatter is a serde serializer, which writes a variant under its serde name.
        self.serialize(f)
    }
}
