//! Several workers on one queue of tasks.

use std::sync::Mutex;
use std::{io, panic, thread};

use crate::model::locked;

/// The result of `work` on each of `tasks`, in no order. A single worker is the calling thread.
///
/// A task is taken only when a worker is free, so the iterator `tasks` can stop early because of an
/// earlier result. If a worker panics or cannot be started, the others still go on until it stops.
pub(super) fn map<T, R: Send>(
    workers: usize,
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
) -> io::Result<Vec<R>> {
    let tasks = Mutex::new(tasks.fuse());
    let next_task = || locked(&tasks).next();
    let work_to_the_end = || std::iter::from_fn(next_task).map(&work).collect::<Vec<R>>();
    if workers == 1 {
        return Ok(work_to_the_end());
    }
    thread::scope(|scope| {
        let start = |_| thread::Builder::new().spawn_scoped(scope, work_to_the_end);
        let threads = (0..workers).map(start).collect::<io::Result<Vec<_>>>()?;
        let mut results = Vec::new();
        for thread in threads {
            results.extend(thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)));
        }
        Ok(results)
    })
}
