//! Running one *batch*: the workers check inputs in parallel for a second or a few.
//!
//! A *task* is one input of one subject. Tasks are handed out so that all the subjects advance
//! together: the next task is always for the subject that is furthest behind. A batch only collects
//! results, and `merge` adds them to the findings afterwards.
//!
//! A subject is either *reported*, which means that it has an entry of its own in the report, or it
//! is a lemma or a step that is checked only as a *part* of a reported subject's proof.

use std::io;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::check_input::{ExtrasToRecord, check_input};
use super::context::DriverRun;
use super::workers;
use crate::check::InputResults;
use crate::model::{Deadline, was_cut_short};
use crate::search::error::SearchError;
use crate::search::progress::{Progress, SubjectProgress};
use crate::tuning;

/// The warning for a slow search in a build without optimization. Cargo takes its profiles from the
/// user's crate alone, so only the user can fix that.
const UNOPTIMIZED: &str = "hennie is not optimized for speed, which makes a search several \
    times slower. Add these lines to your Cargo.toml:\n\n\
    [profile.dev.package.hennie]\nopt-level = 2\ndebug = false\ndebug-assertions = false\n";

/// One input of one subject.
///
/// Tasks are handed out and merged in increasing order by `Ord`. That is derived, and so compares
/// the fields from the first to the last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct InputTask {
    /// The index of the input within this shard, from 0.
    pub nth: u64,
    /// Whether the subject is a reported one. Since `false` sorts first, the parts of proofs go
    /// first. That is wanted, because one run of a whole machine for a large given automaton may
    /// take all the time there is.
    is_reported: bool,
    /// The index of the subject in [`Progress::subjects`].
    pub subject: usize,
}

/// A task that a worker has finished, and that has not been merged yet.
pub(super) struct FinishedTask<'a> {
    pub task: InputTask,
    /// Whether a deadline or an interrupt may have left the check incomplete.
    pub was_cut_short: bool,
    /// The time that the worker spent on the task.
    pub took: Duration,
    pub results: Result<InputResults<'a>, SearchError>,
}

impl FinishedTask<'_> {
    /// Whether the batch should end now, so that this task is merged without delay. That is so for
    /// an error, and for a failure of a subject that has no counterexample yet.
    fn must_end_the_batch(&self, progress: &Progress) -> bool {
        let Ok(results) = &self.results else { return true };
        let findings = &progress.subjects[self.task.subject].findings;
        !results.failing_cases.is_empty() && findings.counterexamples().is_empty()
    }
}

impl<'a> DriverRun<'a> {
    /// Checks the next inputs, until the batch has used up its time or its number of tasks, the
    /// deadline is reached, or a task [ends it](FinishedTask::must_end_the_batch).
    ///
    /// The tasks come back sorted. There are none if no input or no time is left.
    ///
    /// # Errors
    /// If a worker thread cannot be started.
    pub fn run_batch(&self, progress: &Progress) -> io::Result<Vec<FinishedTask<'a>>> {
        // A search that counts features has a timeline of when each new one came. That is written
        // only between batches, so such a search has short batches.
        let counts_features = progress.timeline.is_some();
        let duration =
            if counts_features { tuning::BATCH_TIME_WITH_FEATURES } else { tuning::BATCH_TIME };
        let end = Instant::now() + duration;
        // The *observer* shows or logs the search's progress. If it wants to be told of each case,
        // the cases wait in memory until the batch ends, so the batch has fewer tasks.
        let max_tasks = if self.driver.observer.wants_cases() {
            tuning::BATCH_INPUTS_WITH_CASES
        } else {
            tuning::BATCH_INPUTS
        };

        // The iterator is lazy, so these conditions are tested whenever a worker wants a task.
        let must_end = AtomicBool::new(false);
        let tasks = remaining_tasks(&progress.subjects).take(max_tasks).take_while(|_| {
            !must_end.load(Ordering::Relaxed) && Instant::now() < end && !self.deadline.is_reached()
        });
        let mut finished_tasks = workers::map(self.driver.jobs, tasks, |task| {
            let finished = self.run_task(task, progress);
            if finished.must_end_the_batch(progress) {
                must_end.store(true, Ordering::Relaxed);
            }
            finished
        })?;

        finished_tasks.sort_by_key(|finished| finished.task);
        Ok(finished_tasks)
    }

    /// Checks the input of one task, on a worker's thread.
    fn run_task(&self, task: InputTask, progress: &Progress) -> FinishedTask<'a> {
        // A supply has one subject, and makes its input for each number.
        let supply = &self.supplies[task.subject];
        let observer = self.driver.observer;
        let number = progress.shard.input_number(task.nth);
        // An observation says what became of one case, for `--observations`.
        let extras = ExtrasToRecord {
            observations: observer.wants_cases() && task.is_reported,
            features: progress.timeline.is_some(),
        };

        let start = Instant::now();
        // A deadline is set for one thread, so each worker puts that of the search in force anew.
        let (results, met_a_deadline) = self.deadline.enforce(|| {
            self.deadline_of(task).enforce(|| {
                let results = check_input(supply, number, self.driver.memory, extras);
                (results, was_cut_short())
            })
        });

        // Either call tells the observer that an input is done. Its total of inputs, as on a
        // progress bar, covers only the reported subjects.
        if task.is_reported {
            observer.tick();
        } else {
            observer.tick_for_proof_part();
        }
        self.warn_if_slow_and_unoptimized();
        FinishedTask {
            task,
            was_cut_short: met_a_deadline || self.driver.is_interrupted(),
            took: start.elapsed(),
            results,
        }
    }

    /// A deadline for this task alone, so that one large automaton cannot use up the time of the
    /// subjects that wait behind it. The task gets one subject's share of all the workers' time.
    ///
    /// There is no such deadline if each subject can have a worker of its own. Nor is there one in
    /// a campaign, which drops an input that was cut short, and so could never get past it.
    fn deadline_of(&self, task: InputTask) -> Deadline {
        // A reported subject shares the time with the other reported subjects. A part of a proof
        // shares it with all the subjects, and so gets less.
        let sharing_subjects = if task.is_reported {
            let reported = self.supplies.iter().filter(|supply| supply.subject.part_of.is_none());
            reported.count() as u32
        } else {
            self.supplies.len() as u32
        };
        let jobs = self.driver.jobs as u32;
        if self.is_a_campaign() || sharing_subjects <= jobs {
            let no_time_limit = None;
            return Deadline::after(no_time_limit);
        }
        Deadline::after(self.driver.time.map(|time| time / sharing_subjects * jobs))
    }

    /// Gives the warning [`UNOPTIMIZED`] at most once in a process. `build.rs` sets the `cfg`.
    fn warn_if_slow_and_unoptimized(&self) {
        static ONCE: Once = Once::new();
        if cfg!(unoptimized) && self.started.elapsed() > tuning::SLOW_SEARCH {
            ONCE.call_once(|| self.driver.observer.warn(UNOPTIMIZED));
        }
    }
}

/// The tasks that are not done yet, in increasing order. There may be no end to them.
fn remaining_tasks(subjects: &[SubjectProgress]) -> impl Iterator<Item = InputTask> + Send + '_ {
    let mut next_input: Vec<u64> = subjects.iter().map(|subject| subject.done).collect();
    std::iter::from_fn(move || {
        let task = least_task(subjects, &next_input)?;
        next_input[task.subject] += 1;
        Some(task)
    })
}

/// The least of the subjects' next tasks, or `None` if no subject has an input left. `next_input`
/// has, for each subject, the index of its first input that has not been handed out.
fn least_task(subjects: &[SubjectProgress], next_input: &[u64]) -> Option<InputTask> {
    let next_tasks = next_input.iter().enumerate().map(|(subject, &nth)| InputTask {
        nth,
        is_reported: !subjects[subject].is_only_a_part,
        subject,
    });
    next_tasks.filter(|task| subjects[task.subject].total.is_none_or(|all| task.nth < all)).min()
}
