//! The list of fuzz targets.
//!
//! A fuzzer supplies only bytes, and a *target* says what those bytes stand for. Each target is one
//! program in the repository's folder `fuzz/fuzz_targets`. `hennie triage` is told the target too,
//! so that it reads a stored input as the fuzzer did.
//!
//! | target | where its bytes are read |
//! |---|---|
//! | `one_way`, `two_way`, `unary` | [`automaton_input`](super::automaton_input) |
//! | `lemmas` | [`lemma_input`](super::lemma_input) |
//! | `readers` | [`readers`](super::readers) |
//! | `steps` | [`steps`](super::steps) |

use crate::model::Kind;

/// What a fuzzer's bytes are taken for.
// The doc comments of the variants are shown by `--help`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum), clap(rename_all = "snake_case"))]
pub(crate) enum Target {
    /// A 1NFA and a word, for every construction that takes one.
    OneWay,
    /// A 2NFA and a word, for every construction that takes one.
    TwoWay,
    /// A unary 2NFA and a word, for every construction that takes one.
    Unary,
    /// An input and a word for one of the lemmas.
    Lemmas,
    /// A file, which must be refused with a message or else survive being written and read again.
    Readers,
    /// An automaton and a start, for one of the steps of the proofs.
    Steps,
}

impl Target {
    /// The target with this name in `fuzz/fuzz_targets`, if there is one.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "one_way" => Some(Target::OneWay),
            "two_way" => Some(Target::TwoWay),
            "unary" => Some(Target::Unary),
            "lemmas" => Some(Target::Lemmas),
            "readers" => Some(Target::Readers),
            "steps" => Some(Target::Steps),
            _ => None,
        }
    }

    /// The kind of automaton that this target's bytes stand for, or `None` if they stand for
    /// anything other than an automaton with a word.
    pub(super) fn kind(self) -> Option<Kind> {
        match self {
            Target::OneWay => Some(Kind::OneWay),
            Target::TwoWay => Some(Kind::TwoWay),
            Target::Unary => Some(Kind::Unary),
            Target::Lemmas | Target::Readers | Target::Steps => None,
        }
    }
}
