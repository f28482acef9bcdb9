//! Checking inputs in parallel, and taking the results in as if one worker had checked them in order.

use std::cell::Cell;
use std::error::Error;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rayon::iter::{ParallelBridge, ParallelIterator};

use super::Campaign;
use crate::construction::BuildError;
use crate::counterexample::Archive;
use crate::search::{Checked, Observation, Task};

/// Whoever shows or stores a campaign's progress.
pub(crate) trait Listener: Sync {
    /// Called by a worker after each input.
    fn tick(&self);
    fn observe(
        &mut self,
        construction: &str,
        observations: Vec<Observation>,
    ) -> Result<(), Box<dyn Error>>;
    fn warn(&mut self, message: &str);
    /// Called between batches, when `campaign` is consistent.
    fn checkpoint(&mut self, campaign: &Campaign) -> Result<(), Box<dyn Error>>;
}

pub(crate) struct Workers<'a> {
    pub jobs: usize,
    pub time: Option<Duration>,
    pub interrupted: &'a AtomicBool,
    pub archive: Archive,
    /// How many edits the shrinker may try on one failure.
    pub attempts: u64,
    pub fail_fast: bool,
    pub observe: bool,
    /// If the run can be resumed, an input cut short is left for then. Otherwise what it showed counts.
    pub resumable: bool,
}

struct Finished {
    task: usize,
    nth: u64,
    cut_short: bool,
    checked: Result<Checked, BuildError>,
}

impl Workers<'_> {
    /// Runs until the inputs or the time are used up, or until interrupted.
    pub fn run(
        &self,
        campaign: &mut Campaign,
        tasks: &[Task],
        listener: &mut dyn Listener,
    ) -> Result<(), Box<dyn Error>> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.jobs).build()?;
        let deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        while !self.must_stop(deadline) {
            let mut batch = pool.install(|| self.batch(campaign, tasks, deadline, listener));
            if batch.is_empty() {
                break;
            }
            batch.sort_by_key(|finished| (finished.nth, finished.task));
            let go_on = self.take_in(batch, campaign, tasks, listener);
            listener.checkpoint(campaign)?;
            if !go_on? {
                break;
            }
        }
        Ok(())
    }

    fn must_stop(&self, deadline: Option<Instant>) -> bool {
        self.interrupted.load(Ordering::Relaxed)
            || deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The next inputs of each task in turn, for a second or a few, or until there is something to shrink.
    fn batch(
        &self,
        campaign: &Campaign,
        tasks: &[Task],
        deadline: Option<Instant>,
        listener: &dyn Listener,
    ) -> Vec<Finished> {
        let end = Instant::now() + Duration::from_secs(if self.resumable { 1 } else { 4 });
        let urgent = AtomicBool::new(false);
        let mut cursors: Vec<u64> =
            campaign.subjects.iter().map(|progress| progress.done).collect();
        let inputs = std::iter::from_fn(|| {
            let open = (0..tasks.len()).filter(|&task| {
                campaign.subjects[task].total.is_none_or(|total| cursors[task] < total)
            });
            let task = open.min_by_key(|&task| cursors[task])?;
            cursors[task] += 1;
            Some((task, cursors[task] - 1))
        });
        let in_time = |_: &_| {
            !urgent.load(Ordering::Relaxed) && Instant::now() < end && !self.must_stop(deadline)
        };
        let check = |(task, nth): (usize, u64)| {
            let (deadline, cut_short) =
                (self.deadline_for_one_input(deadline, tasks.len()), Cell::new(false));
            let cancelled = || {
                cut_short.set(cut_short.get() || self.must_stop(deadline));
                cut_short.get()
            };
            let checked = tasks[task].check(campaign.shard.input(nth), self.observe, &cancelled);
            let news = |checked: &Checked| {
                !checked.failures.is_empty()
                    && campaign.subjects[task].findings.counterexamples.is_empty()
            };
            urgent.fetch_or(checked.as_ref().map_or(true, news), Ordering::Relaxed);
            listener.tick();
            Finished {
                task,
                nth,
                cut_short: cut_short.get() || self.interrupted.load(Ordering::Relaxed),
                checked,
            }
        };
        inputs
            .take(if self.observe { 256 } else { 8192 })
            .take_while(in_time)
            .par_bridge()
            .map(check)
            .collect()
    }

    /// One large automaton must not use up the time of the constructions behind it.
    fn deadline_for_one_input(&self, deadline: Option<Instant>, tasks: usize) -> Option<Instant> {
        let share = self
            .time
            .filter(|_| !self.resumable && tasks > self.jobs)
            .map(|time| time / tasks as u32 * self.jobs as u32);
        share
            .and_then(|share| Instant::now().checked_add(share))
            .map_or(deadline, |own| deadline.min(Some(own)))
    }

    /// False if the run should end here.
    fn take_in(
        &self,
        batch: Vec<Finished>,
        campaign: &mut Campaign,
        tasks: &[Task],
        listener: &mut dyn Listener,
    ) -> Result<bool, Box<dyn Error>> {
        for Finished { task, nth, cut_short, checked } in batch {
            let (progress, subject) = (&mut campaign.subjects[task], tasks[task].subject);
            if nth != progress.done || (cut_short && self.resumable) {
                continue;
            }
            let mut checked = checked?;
            let failed = !checked.failures.is_empty();
            listener.observe(subject.name(), std::mem::take(&mut checked.observations))?;
            let troubles = progress.findings.add(
                subject,
                checked,
                Some(&self.archive),
                self.attempts,
                &|| self.must_stop(None),
            );
            troubles.iter().for_each(|trouble| listener.warn(trouble));
            progress.done += 1;
            if failed && self.fail_fast {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
