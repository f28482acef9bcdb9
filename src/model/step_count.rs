//! A count of every step that any machine has taken on this thread.
//!
//! A search reports how many machine steps it took. Those are not only the runs on the words under
//! test: a check also runs machines to measure them, to prove them right and to repeat a run with
//! Lemma 1's counters. The user's own code may run machines too, and does not pass a count back. So
//! each loop that takes steps calls [`add`], and a caller reads the total with [`count_steps_of`].

use std::cell::Cell;

thread_local! {
    /// The steps taken on this thread so far. The count may wrap around, since only differences
    /// between two readings are used.
    static STEPS: Cell<u64> = const { Cell::new(0) };
}

/// Records that a machine has taken `steps` more steps on this thread.
#[inline]
pub(crate) fn add(steps: u64) {
    STEPS.set(STEPS.get().wrapping_add(steps));
}

/// Does `work`. Returns its result, and the machine steps that it took on this thread.
pub(crate) fn count_steps_of<T>(work: impl FnOnce() -> T) -> (T, u64) {
    let before = STEPS.get();
    let result = work();
    (result, STEPS.get().wrapping_sub(before))
}
