//! Edits of a word.

use std::ops::Range;

use super::SmallerCases;
use crate::model::{Case, Word};

/// The edits that leave the input alone.
pub(crate) fn smaller<I: Clone + 'static>(case: &Case<I>) -> SmallerCases<I> {
    let (input, words) = (
        case.input.clone(),
        deletions(case.word.clone()).chain(simplifications(case.word.clone())),
    );
    Box::new(words.map(move |word| Case { input: input.clone(), word }))
}

/// The ranges to delete from a list of `length` items: all, then halves, quarters and so on.
/// Short ranges start anywhere, since a period of two or three seldom starts at a multiple.
pub(super) fn chunks(length: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let halves =
        std::iter::successors(Some(length), |size| Some(size / 2)).take_while(|&size| size > 6);
    let aligned = halves.flat_map(move |size| {
        (0..=length - size).step_by(size).map(move |start| start..start + size)
    });
    let short = (1..=length.min(6))
        .rev()
        .flat_map(move |size| (0..=length - size).map(move |start| start..start + size));
    aligned.chain(short)
}

pub(super) fn without<T: Clone>(items: &[T], range: Range<usize>) -> Vec<T> {
    [&items[..range.start], &items[range.end..]].concat()
}

pub(crate) fn deletions(word: Word) -> impl Iterator<Item = Word> {
    chunks(word.len()).map(move |range| without(&word, range))
}

/// One letter replaced by an earlier one.
pub(super) fn simplifications(word: Word) -> impl Iterator<Item = Word> {
    let places: Vec<_> = word
        .iter()
        .enumerate()
        .flat_map(|(index, &letter)| (0..letter.min(3)).map(move |lower| (index, lower)))
        .collect();
    places.into_iter().map(move |(index, lower)| {
        let mut simpler = word.clone();
        simpler[index] = lower;
        simpler
    })
}
