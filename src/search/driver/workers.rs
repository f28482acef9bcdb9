//! A parallel `map`: several threads take tasks from one lazy iterator.

use std::sync::Mutex;
use std::{io, panic, thread};

use crate::model::locked;

/// The result of `work` on each of `tasks`, in no particular order. If `workers` is 1, no thread is
/// started and the calling thread does the work.
///
/// A task is taken only when a worker is free, so the iterator `tasks` can end early because of an
/// earlier result.
///
/// # Errors
/// If a thread cannot be started. The workers that did start still go on until `tasks` ends.
///
/// # Panics
/// If `work` panics. The other workers go on until `tasks` ends, and then the panic is passed on.
pub(super) fn map<T, R: Send>(
    workers: usize,
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
) -> io::Result<Vec<R>> {
    // After one worker has met the end of `tasks`, the others ask too. `fuse` makes sure that they
    // get no further task.
    let queue = Mutex::new(tasks.fuse());
    if workers == 1 {
        return Ok(work_until_empty(&queue, &work));
    }

    thread::scope(|scope| {
        let mut threads = Vec::new();
        for _ in 0..workers {
            let builder = thread::Builder::new();
            threads.push(builder.spawn_scoped(scope, || work_until_empty(&queue, &work))?);
        }
        let mut results = Vec::new();
        for thread in threads {
            results.extend(thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)));
        }
        Ok(results)
    })
}

/// The loop of one worker. Gives the results of the tasks that this worker took from `queue`.
fn work_until_empty<T, R>(
    queue: &Mutex<impl Iterator<Item = T>>,
    work: &impl Fn(T) -> R,
) -> Vec<R> {
    let mut results = Vec::new();
    loop {
        // The lock is released at the end of this statement. `while let` would hold it during the
        // work, and so let only one worker run at a time.
        let Some(task) = locked(queue).next() else { return results };
        results.push(work(task));
    }
}
