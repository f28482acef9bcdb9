//! The one way to cancel work: a deadline that is set for the thread.
//!
//! The user's limit on time, `--time`, has to hold inside a construction, a generator and the
//! oracle as well as between runs. Some of those are the user's own code, behind traits that know
//! nothing of time, so a deadline cannot be passed down as an argument. Cancelling is cooperative,
//! and has three parts:
//!
//! 1. A search or a proof puts a [`Deadline`] in force on its thread, with [`Deadline::enforce`].
//!    Deadlines nest, and any of them can stop the work.
//! 2. Code that may take long calls [`must_stop`] now and then, and returns early if told to. Its
//!    work is then *cut short*.
//! 3. Code that draws a conclusion from such work first calls [`was_cut_short`], so that an
//!    unfinished result never becomes a verdict.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A time to stop at, and a flag for stopping before that time. The default has no time limit.
#[derive(Clone, Default)]
pub(crate) struct Deadline {
    /// The time to stop at, or `None` for no time limit.
    pub at: Option<Instant>,
    /// Any thread may set this flag to stop the work early. Clones of the deadline share the flag.
    pub interrupted: Arc<AtomicBool>,
}

/// A deadline that is in force on this thread.
struct EnforcedDeadline {
    deadline: Deadline,
    /// Whether [`must_stop`] has found this deadline reached, and so has told some work to stop.
    has_stopped_work: bool,
}

thread_local! {
    /// The deadlines in force, innermost last.
    static IN_FORCE: RefCell<Vec<EnforcedDeadline>> = const { RefCell::new(Vec::new()) };
    /// The units of work that [`must_stop_after`] has counted since it last read the clock.
    static COUNTED_WORK: Cell<usize> = const { Cell::new(0) };
}

/// The units of work between two readings of the clock by [`must_stop_after`]. A unit is about one
/// hash lookup, so this many take a millisecond or less.
const WORK_BETWEEN_CLOCK_READINGS: usize = 10_000;

impl Deadline {
    /// A deadline that is `time` from now. There is no time limit if `time` is `None`, or is too
    /// long to be added to the present time.
    pub fn after(time: Option<Duration>) -> Self {
        Deadline { at: time.and_then(|time| Instant::now().checked_add(time)), ..Self::default() }
    }

    /// Whether the time is up or the work has been interrupted.
    pub fn is_reached(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed) || self.at.is_some_and(|at| Instant::now() >= at)
    }

    /// Does `work` under this deadline, and under the deadlines that are already in force.
    pub fn enforce<T>(&self, work: impl FnOnce() -> T) -> T {
        let enforced = EnforcedDeadline { deadline: self.clone(), has_stopped_work: false };
        IN_FORCE.with_borrow_mut(|in_force| in_force.push(enforced));
        let _guard = PopDeadlineGuard;
        work()
    }
}

/// A guard that removes the innermost deadline when it is dropped, even if the work panics.
struct PopDeadlineGuard;

impl Drop for PopDeadlineGuard {
    fn drop(&mut self) {
        IN_FORCE.with_borrow_mut(Vec::pop);
    }
}

/// Whether the search or the proof that this thread works for is out of time, or has been
/// interrupted. With no deadline in force, the answer is false.
///
/// An answer of true is remembered for [`was_cut_short`].
pub(crate) fn must_stop() -> bool {
    IN_FORCE.with_borrow_mut(|in_force| {
        for enforced in in_force {
            enforced.has_stopped_work |= enforced.deadline.is_reached();
        }
    });
    was_cut_short()
}

/// As [`must_stop`], for a loop whose rounds are too short to read the clock in each.
///
/// The caller reports the `work_done` since its last call, in units of one hash lookup or the like.
/// The clock is read only when [`WORK_BETWEEN_CLOCK_READINGS`] units have added up. Until then, the
/// answer is false.
#[inline]
pub(crate) fn must_stop_after(work_done: usize) -> bool {
    let work = COUNTED_WORK.get().saturating_add(work_done);
    if work < WORK_BETWEEN_CLOCK_READINGS {
        COUNTED_WORK.set(work);
        return false;
    }
    COUNTED_WORK.set(0);
    must_stop()
}

/// Sets the count of [`must_stop_after`] back to 0, so that it stops no task which starts now and
/// has fewer than `WORK_BETWEEN_CLOCK_READINGS` units of work, whatever the thread did before.
pub(crate) fn restart_work_count() {
    COUNTED_WORK.set(0);
}

/// Does `work` to its end, whatever deadlines are in force.
///
/// Use this where the caller would mistake an unfinished result for a real one. The user's own code
/// is such a caller, since it knows nothing of deadlines.
pub(crate) fn without_deadline<T>(work: impl FnOnce() -> T) -> T {
    let _guard = RestoreDeadlinesGuard(IN_FORCE.take());
    work()
}

/// A guard that puts its deadlines back in force when it is dropped, even if the work panics.
struct RestoreDeadlinesGuard(Vec<EnforcedDeadline>);

impl Drop for RestoreDeadlinesGuard {
    fn drop(&mut self) {
        IN_FORCE.set(std::mem::take(&mut self.0));
    }
}

/// Whether [`must_stop`] has answered true for a deadline that is still in force. If it has not, no
/// work so far is incomplete. This function does not read the clock.
pub(crate) fn was_cut_short() -> bool {
    IN_FORCE.with_borrow(|in_force| in_force.iter().any(|enforced| enforced.has_stopped_work))
}
