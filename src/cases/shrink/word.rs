//! Shrinks the word of a case, and leaves its input, such as its automaton, as it is.
//!
//! Each edit makes the word shorter, or replaces a letter by an earlier one. So these edits cannot
//! go on for ever, and need no check that they lower the case's *rank*, which is the measure of
//! simplicity that makes the shrinking of an input end.

use super::lists::{ranges_to_delete, without};
use super::shrinker::SmallerCases;
use crate::model::{Case, Word};

/// A letter is only replaced by one of this many first letters of the alphabet, so that a large
/// alphabet does not multiply the edits.
const REPLACEMENT_LETTERS: usize = 3;

/// The cases with the same input and a shorter word, and then those in which one letter is replaced
/// by one that comes earlier in the alphabet.
pub(crate) fn smaller<I: Clone + 'static>(case: &Case<I>) -> SmallerCases<I> {
    let input = case.input.clone();
    let words = deletions(case.word.clone()).chain(with_an_earlier_letter(case.word.clone()));
    Box::new(words.map(move |word| Case { input: input.clone(), word }))
}

/// Copies of `word` that each lack one stretch of letters, with the longest stretches first.
pub(crate) fn deletions(word: Word) -> impl Iterator<Item = Word> {
    ranges_to_delete(word.len()).map(move |range| without(&word, range))
}

/// Copies of `word` that each have one letter replaced by a letter that comes earlier in the
/// alphabet.
pub(super) fn with_an_earlier_letter(word: Word) -> impl Iterator<Item = Word> {
    let mut replacements = Vec::new();
    for (index, &letter) in word.iter().enumerate() {
        for earlier in 0..letter.min(REPLACEMENT_LETTERS) {
            replacements.push((index, earlier));
        }
    }
    replacements.into_iter().map(move |(index, earlier)| {
        let mut edited = word.clone();
        edited[index] = earlier;
        edited
    })
}
