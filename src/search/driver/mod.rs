//! The main loop of a search. It checks inputs in parallel, and adds up their results as if one
//! worker had checked them in order.
//!
//! After replaying the cases in the archive, the loop alternates between two phases. In a *batch*,
//! the workers check inputs for a second or a few. Then the calling thread merges their results
//! into the [`Progress`]. Between two batches no input is half done, so that is when failures are
//! shrunk and a campaign is saved. The price is that workers wait at the end of each batch.
//!
//! A *campaign* is a search that is given a function to save its progress, and so can be resumed.
//! The *observer* shows or records a search's progress, as a progress bar does. A subject's
//! *supply* has the inputs that the plan has for it.
//!
//! | file | its job |
//! |---|---|
//! | `settings` | It has [`Driver`], with the workers, the time limits, the archive and the observer. |
//! | `context` | It has what stays fixed during one call of [`Driver::drive`]. |
//! | `batch` | It chooses the next inputs, and runs them on the threads of `workers`. |
//! | `check_input` | It checks one subject on one input. |
//! | `merge` | It adds results to the progress, and shrinks and archives failures. |

mod batch;
mod check_input;
mod context;
mod merge;
mod settings;
mod workers;

use std::sync::Arc;
use std::time::{Instant, SystemTime};

use itertools::Itertools;

use super::error::SearchError;
use super::findings::EnumerationProgress;
use super::gather::read_archive;
use super::open_work::OpenWork;
use super::overtime::Overtime;
use super::progress::Progress;
use super::report::Report;
use super::supply::InputSupply;
use crate::check::AnySubject;
use crate::counterexample::Counterexample;
use crate::format::{FormatError, Reader};
use crate::model::Deadline;
use crate::tuning;
use context::{DriverRun, SaveCallback};
pub(crate) use settings::Driver;

impl Driver<'_> {
    /// Goes on from `progress` until the inputs or the time are used up, a failure ends the search,
    /// or it is interrupted. `subjects` must be in the order of [`Progress::subjects`].
    ///
    /// A campaign passes `save`, which is called at the start, between batches and at the end.
    ///
    /// # Errors
    /// If the search cannot start or go on. If it has a counterexample by then, the error goes into
    /// the report instead, so that the counterexample is not lost.
    pub fn drive(
        &self,
        progress: &mut Progress,
        subjects: Vec<AnySubject>,
        save: Option<SaveCallback>,
    ) -> Result<Report, SearchError> {
        let start_time = SystemTime::now();
        let mut supplies = Vec::new();
        for subject in subjects {
            supplies.push(InputSupply::new(subject, Arc::clone(&progress.plan))?);
        }
        let deadline =
            Deadline { interrupted: Arc::clone(&self.interrupted), ..Deadline::after(self.time) };
        let overtime = Overtime::after(&deadline);
        let run =
            DriverRun { driver: self, supplies, deadline, overtime, save, started: Instant::now() };

        run.set_goals(progress);
        // A *bookmark* says how far the observer had written its own output at the last save.
        if let Some(bookmark) = &progress.bookmark {
            self.observer.resume_from(bookmark);
        }
        // The observer's total covers only the *reported* subjects, which have entries of their own
        // in the report. It leaves out those that are checked only as parts of a proof.
        self.observer.started(progress.reported_inputs_left())?;
        run.checkpoint(progress)?;

        let (stored_cases, unreadable_files) = self.read_stored_cases();
        let search_result = run.search(progress, &stored_cases);
        // What was done is saved even if the search ended in an error.
        let checkpoint_result = run.checkpoint(progress);

        let mut report = Report::of(std::slice::from_ref(progress));
        report.started = start_time;
        for error in unreadable_files {
            report.leave_open(OpenWork::Unreadable(error));
        }
        if let Some(work) = run.work_left_by_an_interrupt(progress) {
            report.leave_open(work);
        }
        if let Err(error) = search_result.and(checkpoint_result) {
            if report.counterexamples().next().is_none() {
                return Err(error);
            }
            report.leave_open(OpenWork::Error(error.to_string()));
        }
        Ok(report)
    }

    /// The cases in the archive, and the errors of the files there that cannot be read.
    fn read_stored_cases(&self) -> (Vec<Counterexample>, Vec<FormatError>) {
        let Some(archive) = &self.archive else { return (Vec::new(), Vec::new()) };
        // A limit that was lowered for the user's files must not refuse what a search has stored.
        let reader = Reader { limits: self.limits.at_least_the_defaults(), ..Reader::default() };
        read_archive(archive, &reader).into_iter().map(|(_, content)| content).partition_result()
    }
}

impl DriverRun<'_> {
    /// Writes into `progress` what this invocation is to do: whether it counts
    /// [features](super::feature_timeline), how many inputs it tries for each subject, and how many
    /// of those it must check to be finished.
    fn set_goals(&self, progress: &mut Progress) {
        let counts_features = self.is_a_campaign() || self.driver.until_quiet.is_some();
        if counts_features {
            progress.start_counting_features();
        }

        // A campaign or a search with a time limit can end without running out of inputs. So can
        // one with `until_quiet`, which stops once no new feature has been seen for that long. By
        // default, such a search has no last input.
        let is_open_ended = counts_features || self.driver.time.is_some();
        let requested = progress.requested_inputs;
        let shard = progress.shard;
        for (subject, supply) in progress.subjects.iter_mut().zip(&self.supplies) {
            let total = if is_open_ended {
                supply.open_ended_total(requested)
            } else {
                Some(supply.finite_total(requested))
            };
            subject.total = total.map(|total| shard.share_of(total));

            // The search tries up to `total` inputs, and is unfinished unless it checks `planned`.
            let planned = supply.planned_inputs(requested, self.is_a_campaign());
            subject.findings.checklist.set_planned_inputs(shard.share_of(planned));
            subject.findings.is_resumable = self.is_a_campaign();
            // Only an exhaustive search has an enumeration.
            subject.findings.enumeration = supply
                .enumeration_size()
                .map(|inputs| EnumerationProgress { taken: subject.done, inputs });
        }
    }

    /// Replays the archive's `stored_cases`, and then runs and merges batches until the search
    /// ends.
    fn search(
        &self,
        progress: &mut Progress,
        stored_cases: &[Counterexample],
    ) -> Result<(), SearchError> {
        // Replaying and merging both give `Break` if a failure must end the search.
        let replayed = self.deadline.enforce(|| self.replay_stored_cases(stored_cases, progress));
        if replayed.is_break() {
            return Ok(());
        }

        let mut last_checkpoint = Instant::now();
        while !self.deadline.is_reached() && !self.has_been_quiet_long_enough(progress) {
            let batch_start = Instant::now();
            let batch = self.run_batch(progress)?;
            if batch.is_empty() {
                break;
            }
            // The clock of `until_quiet` counts only the time in which new features could be seen.
            // So it leaves out the merging, whose shrinking may take long.
            let batch_time = batch_start.elapsed();

            let merged = self.merge_batch(batch, progress);
            progress.add_running_time(batch_time);
            if merged?.is_break() {
                break;
            }

            if last_checkpoint.elapsed() >= tuning::SAVE_EVERY {
                last_checkpoint = Instant::now();
                self.checkpoint(progress)?;
            }
        }
        Ok(())
    }

    /// Whether [`Driver::until_quiet`] is set, and no new feature has been seen for that long.
    fn has_been_quiet_long_enough(&self, progress: &Progress) -> bool {
        match (self.driver.until_quiet, &progress.timeline) {
            (Some(long_enough), Some(timeline)) => timeline.quiet_for() >= long_enough,
            _ => false,
        }
    }

    /// Has the observer flush its output, and then saves the progress if this is a campaign.
    fn checkpoint(&self, progress: &mut Progress) -> Result<(), SearchError> {
        self.driver.observer.flush()?;
        if let Some(bookmark) = self.driver.observer.bookmark() {
            progress.bookmark = Some(bookmark);
        }
        match self.save {
            Some(save) => save(progress),
            None => Ok(()),
        }
    }

    /// What the report must list as unfinished because the user interrupted the search, if
    /// anything.
    fn work_left_by_an_interrupt(&self, progress: &Progress) -> Option<OpenWork> {
        if !self.driver.is_interrupted() {
            return None;
        }
        if !self.is_a_campaign() {
            return Some(OpenWork::Interrupted);
        }
        // A campaign with no time set runs until it is interrupted, so that is its proper end.
        let has_a_time_set = self.driver.time.is_some() || self.driver.until_quiet.is_some();
        // Unlike the observer's total, this count includes the inputs of the parts of proofs.
        let has_inputs_left = progress.all_inputs_left() != Some(0);
        if has_a_time_set && has_inputs_left { Some(OpenWork::StoppedEarly) } else { None }
    }
}
