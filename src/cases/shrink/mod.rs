//! Proposes smaller versions of a failing case, so that a counterexample is easy to read.
//!
//! A case is shrunk by editing the value itself, whatever produced it. The edits come in numbered
//! *passes*, and those that are cheap to try or remove much come first. Nothing here runs a
//! machine: whoever drives the [`Shrinker`] says which proposals still fail.
//!
//! Every edit has to make the case simpler, so that shrinking ends. The edits of a word alone, and
//! those of the values from which a part of a proof starts, do so by their nature. All others are
//! kept only if they lower the case's [`Rank`](rank::Rank), which compares the states first, then
//! the word's length, the transitions and further counts. The rank also orders cases of equal size,
//! so cases with the same fault tend to end as the same smallest case.
//!
//! Each type of input has a file whose function `smaller` lists its edits:
//!
//! | file | shrinks |
//! |---|---|
//! | [`word`] | the word of any case |
//! | [`automaton`] | an automaton |
//! | [`operands`] | the automata or regular expressions that a user's routine takes |
//! | [`machine`] | a Turing machine, which is the input of Lemmas 1 and 2 |
//! | [`moves`] | the moves and the tables that are the input of Lemma 3 |
//! | [`start`] | the values from which a part of a proof starts, with their automaton |
//!
//! Those files share the edits in [`draft`], [`expression`] and [`expression_text`], and the
//! helpers in [`lists`] and [`index_mapping`]. The order of all edits decides which counterexample
//! a search with a given seed reports.

pub(crate) mod automaton;
mod draft;
mod expression;
mod expression_text;
mod index_mapping;
mod lists;
pub(crate) mod machine;
pub(crate) mod moves;
pub(crate) mod operands;
mod rank;
mod shrinker;
pub(crate) mod start;
pub(crate) mod word;

pub(crate) use shrinker::{Shrinker, SmallerCases};
