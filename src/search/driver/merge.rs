//! Adding results to the progress of a search: those of the archive's stored cases, and those of
//! each batch of inputs that the workers have checked.
//!
//! A *task* is one input of one subject. Its `nth` counts that subject's inputs within the shard,
//! from 0. A *supply* is a subject with the inputs that the plan has for it. The *observer* is told
//! of what happens, since a search prints nothing itself.
//!
//! This runs on the calling thread, between batches, and takes the inputs of each subject strictly
//! in order. So whatever depends on earlier inputs comes out the same with any number of workers:
//! which failures are shrunk and kept, and which runs that did not end within their budget get a
//! [second try](crate::search::possible_hang) with a far larger one.
//!
//! An input that a deadline cut short is treated in one of two ways. A campaign drops it, and
//! checks it whole when it is resumed. Any other search has no later chance, so it counts what the
//! input showed.

use std::ops::ControlFlow;

use super::batch::FinishedTask;
use super::context::DriverRun;
use crate::check::{AnySubject, InputResults};
use crate::counterexample::{Counterexample, Minimizer};
use crate::model::was_cut_short;
use crate::search::error::SearchError;
use crate::search::progress::Progress;
use crate::search::replay_archive;
use crate::search::supply::InputSupply;
use crate::tuning::Budget;

impl DriverRun<'_> {
    /// Replays the archive's `stored` cases for every subject, and adds what they show to
    /// `progress`. Gives `Break` if the search must end because one failed.
    pub fn replay_stored_cases(
        &self,
        stored: &[Counterexample],
        progress: &mut Progress,
    ) -> ControlFlow<()> {
        let Some(archive) = &self.driver.archive else { return ControlFlow::Continue(()) };
        let mut has_failed = false;
        for (subject_progress, supply) in progress.subjects.iter_mut().zip(&self.supplies) {
            let findings = &mut subject_progress.findings;
            let still_failing =
                replay_archive::replay(stored, archive, supply, &self.overtime, findings);
            for mut counterexample in still_failing {
                // A search stores each failure before it shrinks it. So the search that found this
                // one may have been stopped in between.
                if counterexample.is_unshrunk() {
                    counterexample = self.shrink_and_archive(&supply.subject, counterexample);
                    counterexample.is_replayed = true;
                }
                self.driver.observer.found(&counterexample);
                findings.add_failure_beyond_its_inputs(
                    counterexample.failure().property,
                    counterexample,
                );
                has_failed = true;
            }
        }
        self.end_if_failing_fast(has_failed)
    }

    /// Adds the tasks of `batch` to `progress`. They must be sorted in the order of `InputTask`,
    /// which compares `nth` first. Gives `Break` if the search must end at a failure. The tasks
    /// after that failure are then dropped.
    ///
    /// # Errors
    /// If a task ended in an error, or the observer gives one.
    pub fn merge_batch(
        &self,
        batch: Vec<FinishedTask>,
        progress: &mut Progress,
    ) -> Result<ControlFlow<()>, SearchError> {
        for finished in batch {
            // Second tries run machines, so they must obey the deadline too.
            let flow = self.deadline.enforce(|| self.merge_task(finished, progress))?;
            if flow.is_break() {
                return Ok(flow);
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Adds one task to the progress of its subject, or else drops it and leaves `progress` as it
    /// was. Gives `Break` if the search must end because this input failed.
    fn merge_task(
        &self,
        finished: FinishedTask,
        progress: &mut Progress,
    ) -> Result<ControlFlow<()>, SearchError> {
        let task = finished.task;
        let supply = &self.supplies[task.subject];
        let subject_progress = &mut progress.subjects[task.subject];
        let findings = &mut subject_progress.findings;

        // The findings must cover the first `done` inputs with no gap. So once an input of a
        // subject has been dropped, the later ones of that subject are dropped too.
        let follows_a_dropped_input = task.nth != subject_progress.done;
        if follows_a_dropped_input || (finished.was_cut_short && self.is_a_campaign()) {
            return Ok(ControlFlow::Continue(()));
        }
        let mut results = finished.results?;

        // The record of the second tries is changed in a copy, since the deadline may still make
        // this input be dropped. `finished.was_cut_short` is about the worker's check, and
        // `was_cut_short()` about the second tries on this thread.
        let mut second_tries = findings.second_tries.clone();
        second_tries.retry_unended_runs(&mut results, self.second_try_budget(supply));
        if self.is_a_campaign() && was_cut_short() {
            return Ok(ControlFlow::Continue(()));
        }
        findings.second_tries = second_tries;

        self.tell_observer_of_cases(&supply.subject, &results)?;
        // These are the cases and the proofs that came to an end.
        let finished_checks = results.checklist.tally.finished_checks();
        if let Some(features) = &results.features {
            subject_progress.seen_features.add(features, finished_checks);
        }

        // An input that was cut short before its first case ended does not count as checked.
        if finished_checks > 0 || !finished.was_cut_short {
            // The plan calls for the first `inputs_planned` inputs. A search may go on past them,
            // but a later input makes up for none of them.
            if task.nth < findings.checklist.inputs_planned {
                findings.checklist.count_input_as_checked();
            }
            // Each given input must be decided on its own, so that no other can make up for it.
            let number = progress.shard.input_number(task.nth);
            if let Some(input_use) = supply.given_input_use(number) {
                findings.record_given_input(input_use, &results.checklist);
            }
        }

        let has_failed = !results.failing_cases.is_empty();
        let earlier_counterexamples = findings.counterexamples().len();
        findings.add_input(results, |unshrunk| self.shrink_and_archive(&supply.subject, unshrunk));
        for counterexample in &findings.counterexamples()[earlier_counterexamples..] {
            self.driver.observer.found(counterexample);
        }
        findings.time = findings.time.saturating_add(finished.took);
        subject_progress.done += 1;
        Ok(self.end_if_failing_fast(has_failed))
    }

    /// The budget for running a word again that did not end within its share of an input's steps.
    fn second_try_budget(&self, supply: &InputSupply) -> Budget {
        let first_try = Budget {
            steps: supply.plan.checks.max_steps(),
            memory: self.driver.memory,
            every_step: supply.plan.checks.every_step,
            ..Budget::QUICK
        };
        first_try.second_try()
    }

    /// Tells the observer whether one input failed, and what became of each of its cases if that
    /// was recorded, as for `--observations`.
    fn tell_observer_of_cases(
        &self,
        subject: &AnySubject,
        results: &InputResults,
    ) -> Result<(), SearchError> {
        let observer = self.driver.observer;
        for observation in results.observations.iter().flatten() {
            observer.record_case(subject.name(), observation)?;
        }
        if !results.failing_cases.is_empty() {
            observer.failed();
        }
        Ok(())
    }

    /// Shrinks a counterexample of `subject`, and stores it if there is an archive. An error in
    /// storing it is only a warning, so that the counterexample is still reported.
    ///
    /// The work may go on past the search's deadline, into its [overtime](crate::search::overtime).
    fn shrink_and_archive(&self, subject: &AnySubject, unshrunk: Counterexample) -> Counterexample {
        let minimizer = Minimizer {
            // This is the most edits that shrinking may try.
            attempts: self.driver.attempts,
            archive: self.driver.archive.as_ref(),
            cancelled: &|| self.overtime.must_stop_shrinking(),
        };
        let (shrunk, archive_error) =
            self.overtime.enforce(|| minimizer.minimize(subject, unshrunk));
        if let Some(error) = archive_error {
            self.driver.observer.warn(&error.to_string());
        }
        shrunk
    }

    /// `Break` if something `has_failed` and the search stops at its first failure.
    fn end_if_failing_fast(&self, has_failed: bool) -> ControlFlow<()> {
        if has_failed && self.driver.fail_fast {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
