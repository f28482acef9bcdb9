//! The order in which one case is simpler than another.
//!
//! Some edits, such as a swap of two states, do not make a case smaller, and could undo each other
//! for ever. Keeping only the edits that lower a case's [`Rank`] makes shrinking end. Each type of
//! input has its own function that gives the rank of a case.

use super::shrinker::SmallerCases;
use crate::model::{Case, Word};

/// How simple a case is, where lower is simpler. Ranks compare field by field, in the order below.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    /// The number of states of the input.
    pub states: usize,
    pub word_length: usize,
    /// The number of the input's transitions, or of a machine's rows.
    pub transitions: usize,
    /// Further sizes of the input, such as its numbers of letters and of final states, with the
    /// most important first. Each type of input has its own list.
    pub other_counts: Vec<usize>,
    /// The word itself, so that earlier letters are preferred.
    pub word: Word,
    /// The input written out as numbers. This decides between cases that are otherwise alike, in
    /// favour of the one that uses lower numbers.
    pub tie_breakers: Vec<usize>,
}

/// Keeps those `edits` of `case` that have a lower `rank` than it.
pub(super) fn ranked_lower<I: 'static>(
    rank: fn(&Case<I>) -> Rank,
    case: &Case<I>,
    edits: impl Iterator<Item = Case<I>> + 'static,
) -> SmallerCases<I> {
    let before = rank(case);
    Box::new(edits.filter(move |edit| rank(edit) < before))
}
