//! The one way to cancel work: a deadline that is set for the thread.
//!
//! `--time` has to hold inside a construction, a generator and the oracle as well as between runs.
//! Some of those are the user's own code, behind traits that know nothing of time. So a search or a
//! proof sets a [`Deadline`] for the thread, and anything that may take long asks [`must_stop`].

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A time to stop at, and a flag for stopping before it.
#[derive(Clone, Default)]
pub(crate) struct Deadline {
    pub at: Option<Instant>,
    pub interrupted: Arc<AtomicBool>,
}

thread_local! {
    /// The deadlines in force, innermost last, each with whether it has cut some work short.
    static IN_FORCE: RefCell<Vec<(Deadline, bool)>> = const { RefCell::new(Vec::new()) };
    /// The units of work that [`must_stop_after`] has counted since it last looked at the clock.
    static WORK: Cell<usize> = const { Cell::new(0) };
}

/// A unit of work is about one hash lookup, so these take a millisecond or less.
const WORK_BETWEEN_LOOKS: usize = 10_000;

impl Deadline {
    /// This long from now, or never.
    pub fn after(time: Option<Duration>) -> Self {
        Deadline { at: time.and_then(|time| Instant::now().checked_add(time)), ..Self::default() }
    }

    pub fn is_reached(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed) || self.at.is_some_and(|at| Instant::now() >= at)
    }

    /// Does `work` under this deadline, and under those that are already in force.
    pub fn enforce<T>(&self, work: impl FnOnce() -> T) -> T {
        IN_FORCE.with_borrow_mut(|all| all.push((self.clone(), false)));
        let _lift = PopDeadlineGuard;
        work()
    }
}

/// Lifts the innermost deadline, even if the work panics.
struct PopDeadlineGuard;

impl Drop for PopDeadlineGuard {
    fn drop(&mut self) {
        IN_FORCE.with_borrow_mut(Vec::pop);
    }
}

/// Whether the search or the proof that this thread works for is out of time, or has been
/// interrupted. Work that may take long asks now and then. Outside of any, the answer is no.
pub(crate) fn must_stop() -> bool {
    IN_FORCE.with_borrow_mut(|all| {
        all.iter_mut().for_each(|(deadline, has_cut)| *has_cut |= deadline.is_reached());
    });
    was_cut_short()
}

/// As [`must_stop`], for a loop whose rounds are too short to read the clock in each. It counts these
/// `units` of work, and answers no until some thousands have added up.
#[inline]
pub(crate) fn must_stop_after(units: usize) -> bool {
    let work = WORK.get().saturating_add(units);
    if work < WORK_BETWEEN_LOOKS {
        WORK.set(work);
        return false;
    }
    WORK.set(0);
    must_stop()
}

/// Sets the count of [`must_stop_after`] back to 0, so that a small task which starts now is never
/// cut, whatever the thread did before.
pub(crate) fn restart_work_count() {
    WORK.set(0);
}

/// Does `work` to its end, whatever deadlines are in force.
///
/// This is for work whose caller would take a cut for a result. The user's own code is such a caller,
/// since it knows nothing of deadlines.
pub(crate) fn without_deadline<T>(work: impl FnOnce() -> T) -> T {
    let _restore = RestoreDeadlinesGuard(IN_FORCE.take());
    work()
}

/// Puts these deadlines back in force, even if the work panics.
struct RestoreDeadlinesGuard(Vec<(Deadline, bool)>);

impl Drop for RestoreDeadlinesGuard {
    fn drop(&mut self) {
        IN_FORCE.set(std::mem::take(&mut self.0));
    }
}

/// Whether [`must_stop`] has answered yes. If it has not, no work so far is incomplete.
pub(crate) fn was_cut_short() -> bool {
    IN_FORCE.with_borrow(|all| all.iter().any(|(_, has_cut)| *has_cut))
}
