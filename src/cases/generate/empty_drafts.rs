//! The drafts that a generator starts from when it always builds a 1NFA, or always a 2NFA.
//!
//! Each has `n` states and this many `letters`, with standard names such as `q0` and `a`.
//! State 0 is initial, no state is final, and there is no move.

use crate::model::Draft;

pub(super) fn one_way_draft(n: usize, letters: usize) -> Draft {
    let two_way = false;
    Draft::new(two_way, n, letters)
}

pub(super) fn two_way_draft(n: usize, letters: usize) -> Draft {
    let two_way = true;
    Draft::new(two_way, n, letters)
}
