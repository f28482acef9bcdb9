//! Checking inputs in parallel, and taking the results in as if one worker had checked them in order.
//!
//! Work goes in *batches* of a second or a few. Between two of them no input is half done, so that
//! is when failures are shrunk and a campaign is saved.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once};
use std::time::{Duration, Instant, SystemTime};

use itertools::Itertools;

use super::check_input::{ExtrasToRecord, check_input};
use super::error::SearchError;
use super::findings::EnumerationProgress;
use super::gather::read_archive;
use super::observer::{Observer, StderrObserver};
use super::open_work::OpenWork;
use super::progress::{Progress, SubjectProgress};
use super::replay_archive;
use super::report::Report;
use super::supply::InputSupply;
use super::workers;
use crate::check::{AnySubject, InputResults};
use crate::counterexample::{Archive, Counterexample, Minimizer};
use crate::format::{FormatError, Limits, Reader};
use crate::model::{Deadline, Runner, was_cut_short};
use crate::tuning::{self, Budget};

/// Cargo takes its profiles from the user's crate alone, so only the user can mend this.
const UNOPTIMIZED: &str = "hennie is not optimized for speed, which makes a search several \
    times slower. Add these lines to your Cargo.toml:\n\n\
    [profile.dev.package.hennie]\nopt-level = 2\ndebug = false\ndebug-assertions = false\n";

/// How a search is carried out.
pub(crate) struct Driver<'a> {
    pub jobs: usize,
    pub time: Option<Duration>,
    pub until_quiet: Option<Duration>,
    pub interrupted: Arc<AtomicBool>,
    pub archive: Option<Archive>,
    /// The limits on the inputs that are drawn, and on the files of the archive.
    pub limits: Limits,
    /// How many edits the shrinker may try on one failure.
    pub attempts: u64,
    /// The bytes that each worker may fill with remembered steps.
    pub memory: usize,
    pub fail_fast: bool,
    pub observer: &'a dyn Observer,
}

impl Default for Driver<'_> {
    fn default() -> Self {
        Driver {
            jobs: 1,
            time: None,
            until_quiet: None,
            interrupted: Arc::default(),
            archive: None,
            limits: Limits::DEFAULT,
            attempts: Minimizer::ATTEMPTS,
            memory: Runner::MEMORY,
            fail_fast: true,
            observer: &StderrObserver,
        }
    }
}

/// Stores the progress of a search that can be resumed.
pub(crate) type SaveCallback<'a> = &'a (dyn Fn(&Progress) -> Result<(), SearchError> + Sync);

impl Driver<'_> {
    /// Goes on from `progress` until the inputs or the time are used up, or until interrupted.
    pub fn drive(
        &self,
        progress: &mut Progress,
        subjects: Vec<AnySubject>,
        save: Option<SaveCallback>,
    ) -> Result<Report, SearchError> {
        let started = SystemTime::now();
        let supply = |subject| InputSupply::new(subject, Arc::clone(&progress.plan));
        let supplies = subjects.into_iter().map(supply).collect::<Result<Vec<_>, _>>()?;
        let counts_features = save.is_some() || self.until_quiet.is_some();
        if counts_features {
            progress.start_counting_features();
        }
        for (subject, supply) in progress.subjects.iter_mut().zip(&supplies) {
            let total = if counts_features || self.time.is_some() {
                supply.open_ended_total(progress.requested_inputs)
            } else {
                Some(supply.finite_total(progress.requested_inputs))
            };
            subject.total = total.map(|total| progress.shard.share_of(total));
            let due = supply.planned_inputs(progress.requested_inputs, save.is_some());
            subject.findings.checklist.set_planned_inputs(progress.shard.share_of(due));
            subject.findings.is_resumable = save.is_some();
            subject.findings.enumeration = supply
                .enumeration_size()
                .map(|inputs| EnumerationProgress { taken: subject.done, inputs });
        }
        let deadline =
            Deadline { interrupted: Arc::clone(&self.interrupted), ..Deadline::after(self.time) };
        let drive = DriverRun { driver: self, supplies, deadline, save, started: Instant::now() };
        progress.bookmark.iter().for_each(|bookmark| self.observer.resume_from(bookmark));
        self.observer.started(progress.reported_inputs_left())?;
        drive.checkpoint(progress)?;

        let (stored, unreadable) = self.stored_cases();
        let ended = drive.run(progress, &stored).and(drive.checkpoint(progress));
        let mut report = Report::of(std::slice::from_ref(progress));
        report.started = started;
        for error in unreadable {
            report.leave_open(OpenWork::Unreadable(error));
        }
        if self.is_interrupted() {
            // A campaign with no time set runs until it is interrupted, so that is its proper end.
            let had_time_left =
                self.time.or(self.until_quiet).is_some() && progress.all_inputs_left() != Some(0);
            if save.is_none() {
                report.leave_open(OpenWork::Interrupted);
            } else if had_time_left {
                report.leave_open(OpenWork::StoppedEarly);
            }
        }
        if let Err(error) = ended {
            if report.counterexamples().next().is_none() {
                return Err(error);
            }
            report.leave_open(OpenWork::Error(error.to_string()));
        }
        Ok(report)
    }

    /// The cases in the archive, and the files there that cannot be read.
    fn stored_cases(&self) -> (Vec<Counterexample>, Vec<FormatError>) {
        // A limit that was lowered for the user's files must not refuse the cases that a search stored.
        let reader = Reader { limits: self.limits.at_least_the_defaults(), ..Reader::default() };
        let contents = self.archive.iter().flat_map(|archive| read_archive(archive, &reader));
        contents.map(|(_, content)| content).partition_result()
    }

    fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }
}

/// One invocation of the driver.
struct DriverRun<'a> {
    driver: &'a Driver<'a>,
    supplies: Vec<InputSupply<'a>>,
    deadline: Deadline,
    /// If the search is saved, an input that is cut short is left for the next invocation. Otherwise
    /// what it showed counts.
    save: Option<SaveCallback<'a>>,
    started: Instant,
}

/// The `nth` input of the shard, for one of the subjects.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct InputTask {
    nth: u64,
    /// The steps of a proof go first, since a whole run on a large file may take all the time.
    is_listed: bool,
    subject: usize,
}

struct FinishedTask<'a> {
    turn: InputTask,
    cut_short: bool,
    took: Duration,
    results: Result<InputResults<'a>, SearchError>,
}

impl<'a> DriverRun<'a> {
    fn run(&self, progress: &mut Progress, stored: &[Counterexample]) -> Result<(), SearchError> {
        if self.deadline.enforce(|| self.replay(progress, stored)) && self.driver.fail_fast {
            return Ok(());
        }
        let mut saved = Instant::now();
        while !self.deadline.is_reached() && !self.is_quiet(progress) {
            let (start, mut batch) = (Instant::now(), self.batch(progress)?);
            if batch.is_empty() {
                break;
            }
            batch.sort_by_key(|finished| finished.turn);
            // Shrinking looks for no features, so its time is left out.
            let took = start.elapsed();
            let must_end = self.take_all_in(batch, progress);
            progress.add_running_time(took);
            if must_end? {
                break;
            }
            if saved.elapsed() >= tuning::SAVE_EVERY {
                saved = Instant::now();
                self.checkpoint(progress)?;
            }
        }
        Ok(())
    }

    fn is_quiet(&self, progress: &Progress) -> bool {
        let both = self.driver.until_quiet.zip(progress.timeline.as_ref());
        both.is_some_and(|(enough, timeline)| timeline.quiet_for() >= enough)
    }

    /// Tells whether the search must end, at a failure.
    fn take_all_in(
        &self,
        batch: Vec<FinishedTask>,
        progress: &mut Progress,
    ) -> Result<bool, SearchError> {
        for finished in batch {
            if self.deadline.enforce(|| self.take_in(finished, progress))? && self.driver.fail_fast
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Runs the `stored` cases of the archive again, and tells whether one failed.
    fn replay(&self, progress: &mut Progress, stored: &[Counterexample]) -> bool {
        let Driver { archive: Some(archive), observer, .. } = self.driver else { return false };
        let mut failed = false;
        for (so_far, supply) in progress.subjects.iter_mut().zip(&self.supplies) {
            for mut find in replay_archive::replay(stored, archive, supply, &mut so_far.findings) {
                if find.is_unshrunk() {
                    find = self.minimize(&supply.subject, find);
                    find.is_replayed = true;
                }
                observer.found(&find);
                so_far.findings.add_replayed(find.failure().property, find);
                failed = true;
            }
        }
        failed
    }

    fn checkpoint(&self, progress: &mut Progress) -> Result<(), SearchError> {
        self.driver.observer.flush()?;
        progress.bookmark = self.driver.observer.bookmark().or(progress.bookmark.take());
        self.save.map_or(Ok(()), |save| save(progress))
    }

    /// The next inputs of each subject in turn, until the batch's time is up or there is something to shrink.
    fn batch(&self, progress: &Progress) -> io::Result<Vec<FinishedTask<'a>>> {
        let counts_features = progress.timeline.is_some();
        let end = Instant::now()
            + if counts_features { tuning::BATCH_TIME_WITH_FEATURES } else { tuning::BATCH_TIME };
        let is_urgent = AtomicBool::new(false);
        let most = if self.driver.observer.wants_cases() {
            tuning::BATCH_INPUTS_WITH_CASES
        } else {
            tuning::BATCH_INPUTS
        };
        let turns = turns(&progress.subjects).take(most).take_while(|_| {
            !is_urgent.load(Ordering::Relaxed)
                && Instant::now() < end
                && !self.deadline.is_reached()
        });
        let work = |turn: InputTask| {
            let finished = self.work(turn, progress.shard.input_number(turn.nth), counts_features);
            let is_first_find = |examination: &InputResults| {
                let earlier = progress.subjects[turn.subject].findings.counterexamples();
                !examination.failing_cases.is_empty() && earlier.is_empty()
            };
            if finished.results.as_ref().map_or(true, is_first_find) {
                is_urgent.store(true, Ordering::Relaxed);
            }
            finished
        };
        workers::map(self.driver.jobs, turns, work)
    }

    fn work(&self, turn: InputTask, number: u64, features: bool) -> FinishedTask<'a> {
        let (supply, observer) = (&self.supplies[turn.subject], self.driver.observer);
        let notes =
            ExtrasToRecord { observations: observer.wants_cases() && turn.is_listed, features };
        let examine = || (check_input(supply, number, self.driver.memory, notes), was_cut_short());
        let start = Instant::now();
        let (examination, cut_short) =
            self.deadline.enforce(|| self.deadline_for_one_input(turn).enforce(examine));
        if turn.is_listed {
            observer.tick()
        } else {
            observer.tick_for_proof_part()
        }
        if cfg!(unoptimized) && self.started.elapsed() > tuning::SLOW_SEARCH {
            static ONCE: Once = Once::new();
            ONCE.call_once(|| observer.warn(UNOPTIMIZED));
        }
        let cut_short = cut_short || self.driver.is_interrupted();
        FinishedTask { turn, cut_short, took: start.elapsed(), results: examination }
    }

    /// One large automaton must not use up the time of the subjects behind it.
    fn deadline_for_one_input(&self, turn: InputTask) -> Deadline {
        let is_a_rival =
            |supply: &&InputSupply| !turn.is_listed || supply.subject.part_of.is_none();
        let (subjects, jobs) =
            (self.supplies.iter().filter(is_a_rival).count() as u32, self.driver.jobs as u32);
        let time = self.driver.time.filter(|_| self.save.is_none() && subjects > jobs);
        Deadline::after(time.map(|time| time / subjects * jobs))
    }

    /// Adds one input's result to the findings, and tells whether it failed.
    fn take_in(
        &self,
        finished: FinishedTask,
        progress: &mut Progress,
    ) -> Result<bool, SearchError> {
        let FinishedTask { turn, cut_short, took, results: examination } = finished;
        let (so_far, supply) = (&mut progress.subjects[turn.subject], &self.supplies[turn.subject]);
        let is_resumable = self.save.is_some();
        if turn.nth != so_far.done || (cut_short && is_resumable) {
            return Ok(false);
        }
        let mut examination = examination?;
        let mut second_tries = so_far.findings.second_tries.clone();
        let budget = Budget {
            steps: supply.plan.checks.max_steps(),
            memory: self.driver.memory,
            every_step: supply.plan.checks.every_step,
            ..Budget::QUICK
        };
        second_tries.retry_unended_runs(&mut examination, budget.second_try());
        if is_resumable && was_cut_short() {
            return Ok(false);
        }
        so_far.findings.second_tries = second_tries;
        for observation in examination.observations.iter().flatten() {
            self.driver.observer.record_case(supply.subject.name(), observation)?;
        }
        let failed = !examination.failing_cases.is_empty();
        if failed {
            self.driver.observer.failed();
        }
        let checked = examination.checklist.tally.finished_checks();
        if let Some(features) = &examination.features {
            so_far.seen.add(features, checked);
        }
        // An input that the clock cut off before its first case was not reached.
        if checked > 0 || !cut_short {
            if turn.nth < so_far.findings.checklist.inputs_planned {
                so_far.findings.checklist.count_input_as_checked();
            }
            let number = progress.shard.input_number(turn.nth);
            if let Some(input_use) = supply.given_input_use(number) {
                so_far.findings.record_given_input(input_use, &examination.checklist);
            }
        }
        let known = so_far.findings.counterexamples().len();
        so_far.findings.add_input(examination, |find| self.minimize(&supply.subject, find));
        so_far.findings.counterexamples()[known..]
            .iter()
            .for_each(|new| self.driver.observer.found(new));
        so_far.findings.time = so_far.findings.time.saturating_add(took);
        so_far.done += 1;
        Ok(failed)
    }

    fn minimize(&self, subject: &AnySubject, find: Counterexample) -> Counterexample {
        let (attempts, archive) = (self.driver.attempts, self.driver.archive.as_ref());
        let minimizer = Minimizer { attempts, archive, ..Minimizer::default() };
        let (small, trouble) = minimizer.minimize(subject, find);
        if let Some(trouble) = trouble {
            self.driver.observer.warn(&trouble.to_string());
        }
        small
    }
}

/// The inputs that are not done yet, always for the subject that is furthest behind.
fn turns(subjects: &[SubjectProgress]) -> impl Iterator<Item = InputTask> + Send + '_ {
    let mut next: Vec<u64> = subjects.iter().map(|subject| subject.done).collect();
    std::iter::from_fn(move || {
        let all = next.iter().enumerate().map(|(subject, &nth)| InputTask {
            nth,
            is_listed: !subjects[subject].is_only_a_part,
            subject,
        });
        let is_left =
            |turn: &InputTask| subjects[turn.subject].total.is_none_or(|all| turn.nth < all);
        let turn = all.filter(is_left).min()?;
        next[turn.subject] += 1;
        Some(turn)
    })
}
