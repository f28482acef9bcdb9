//! The time and the memory that all the threads of a proof share.
//!
//! Each large structure, such as a circuit or a solver's clauses, has a [`MemoryClaim`], which it
//! updates as it grows. The sizes are estimates. An update fails once all the claims together pass
//! the limit, or the time is up, and the work that made it then stops. The deadline is passed along
//! here, since the one that is in force on a thread would not follow the work to other threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::model::Deadline;

/// What a proof has run out of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exhausted {
    Time,
    Memory,
    /// The user has stopped the proof.
    Interrupted,
}

/// The limits of a proof, and the memory that it has in use.
pub(crate) struct Resources {
    deadline: Deadline,
    most_bytes: usize,
    claimed_bytes: AtomicUsize,
}

impl Resources {
    pub fn new(deadline: Deadline, most_bytes: usize) -> Self {
        Resources { deadline, most_bytes, claimed_bytes: AtomicUsize::new(0) }
    }

    /// Fails if the time is up, or the user has stopped the proof.
    pub fn check_time(&self) -> Result<(), Exhausted> {
        if self.deadline.interrupted.load(Ordering::Relaxed) {
            return Err(Exhausted::Interrupted);
        }
        if self.deadline.is_reached() { Err(Exhausted::Time) } else { Ok(()) }
    }

    /// Starts a claim of no bytes.
    pub fn claim(&self) -> MemoryClaim<'_> {
        MemoryClaim { resources: self, bytes: 0 }
    }
}

/// The memory of one structure, which is given back when the claim is dropped.
pub(crate) struct MemoryClaim<'a> {
    resources: &'a Resources,
    bytes: usize,
}

impl MemoryClaim<'_> {
    /// Notes that the structure now takes this many `bytes`. Fails if the work must stop.
    pub fn update(&mut self, bytes: usize) -> Result<(), Exhausted> {
        let claimed_bytes = &self.resources.claimed_bytes;
        if bytes > self.bytes {
            claimed_bytes.fetch_add(bytes - self.bytes, Ordering::Relaxed);
        } else if bytes < self.bytes {
            claimed_bytes.fetch_sub(self.bytes - bytes, Ordering::Relaxed);
        }
        self.bytes = bytes;
        if claimed_bytes.load(Ordering::Relaxed) > self.resources.most_bytes {
            return Err(Exhausted::Memory);
        }
        self.resources.check_time()
    }
}

impl Drop for MemoryClaim<'_> {
    fn drop(&mut self) {
        self.resources.claimed_bytes.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}
