//! When the search that is running on this thread must stop.
//!
//! `--time` has to hold inside a construction, a generator and the oracle as well as between runs.
//! Some of those are the user's own code, behind traits that know nothing of time. So the driver
//! sets the limit for the thread, and anything that may take long asks [`must_stop`].

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// A deadline, and a flag for stopping before it.
#[derive(Clone, Default)]
pub(crate) struct Limit {
    pub deadline: Option<Instant>,
    pub interrupted: Arc<AtomicBool>,
}

thread_local! {
    /// The limit in force, and whether anyone has been told that it is reached.
    static CURRENT: RefCell<Option<(Limit, bool)>> = const { RefCell::new(None) };
}

impl Limit {
    pub fn is_reached(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Does `work` under this limit, and tells whether it was cut short.
    pub fn enforce<T>(&self, work: impl FnOnce() -> T) -> (T, bool) {
        let outer = Restore(CURRENT.replace(Some((self.clone(), false))));
        let result = work();
        let was_cut_short = CURRENT.take().is_some_and(|(_, was_told)| was_told);
        drop(outer);
        (result, was_cut_short)
    }
}

/// Puts the earlier limit back, even if the work panics.
struct Restore(Option<(Limit, bool)>);

impl Drop for Restore {
    fn drop(&mut self) {
        CURRENT.set(self.0.take());
    }
}

/// Whether the [`Search`](crate::Search) that called you is out of time, or has been interrupted.
///
/// A construction that may take long can ask now and then, and give up with
/// [`BuildError::TooLarge`](crate::BuildError::TooLarge). Outside a search the answer is no.
///
/// ```
/// assert!(!hennie::must_stop());
/// ```
pub fn must_stop() -> bool {
    CURRENT.with_borrow_mut(|current| {
        let Some((limit, was_told)) = current else { return false };
        *was_told = *was_told || limit.is_reached();
        *was_told
    })
}
