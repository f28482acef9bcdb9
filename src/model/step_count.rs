//! A count of every step that any machine has taken on this thread.
//!
//! A check also runs machines to measure them, to audit them and to repeat them with counters, and
//! some of that is behind the user's traits. So the steps are counted where they are taken.

use std::cell::Cell;

thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
}

#[inline]
pub(crate) fn add(steps: u64) {
    STEPS.set(STEPS.get().wrapping_add(steps));
}

/// The result of `work`, and the steps that were taken for it.
pub(crate) fn count_steps_of<T>(work: impl FnOnce() -> T) -> (T, u64) {
    let before = STEPS.get();
    (work(), STEPS.get().wrapping_sub(before))
}
