//! Locking a mutex that a panic may have poisoned.
//!
//! A panic in the code under test is reported as a counterexample, and the search goes on after it.
//! So a mutex must stay usable even if a thread panicked while holding it.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks `mutex`, whether or not it is poisoned.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
