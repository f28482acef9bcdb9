//! Which stretches of a list to try deleting, while a case is shrunk.
//!
//! The list may be a word, an automaton's transitions, or any other. Long stretches are tried
//! first, so that a long list shrinks in few attempts. That method is known as delta debugging.

use std::ops::Range;

/// A stretch of at most this many items is tried at every place.
pub(super) const LONGEST_SHORT_RANGE: usize = 6;

/// The ranges to try deleting from a list of `length` items, longest first.
///
/// The long ranges are the whole list, its halves, its quarters and so on, and each starts at a
/// multiple of its size. The short ranges have every size and start anywhere. A piece that repeats,
/// such as ab in the word cababab, seldom starts at a multiple of its size.
pub(super) fn ranges_to_delete(length: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let long_sizes = std::iter::successors(Some(length), |size| Some(size / 2))
        .take_while(|&size| size > LONGEST_SHORT_RANGE);
    let short_sizes = (1..=length.min(LONGEST_SHORT_RANGE)).rev();

    let long_ranges = long_sizes.flat_map(move |size| ranges_of_size(length, size, size));
    let short_ranges = short_sizes.flat_map(move |size| ranges_of_size(length, size, 1));
    long_ranges.chain(short_ranges)
}

/// The ranges of `size` items within a list of `length` items that start at a multiple of `stride`.
fn ranges_of_size(
    length: usize,
    size: usize,
    stride: usize,
) -> impl Iterator<Item = Range<usize>> + Clone {
    (0..=length - size).step_by(stride).map(move |start| start..start + size)
}

/// A copy of `items` without those in `range`.
pub(super) fn without<T: Clone>(items: &[T], range: Range<usize>) -> Vec<T> {
    [&items[..range.start], &items[range.end..]].concat()
}

/// A copy of `items` with `item` in place of the one at `index`.
pub(super) fn with_replaced<T: Clone>(items: &[T], index: usize, item: T) -> Vec<T> {
    [&items[..index], &[item], &items[index + 1..]].concat()
}
