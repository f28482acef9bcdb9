//! Checking a machine on one word.
//!
//! 1. The machine runs without Lemma 1's counters, and each row that it is the first to use is
//!    checked.
//! 2. The reference says what the run should have been like.
//! 3. Each property says what the run showed of it, and the checklist records that.
//! 4. If the run halted and nothing failed, the reference may make a further check of its own, and
//!    the run may be repeated with the counters.
//!
//! A run is *given up* if it reaches its limits or the deadline before it ends. It can still break
//! a property, but it is evidence for none.

use super::machine_checker::MachineChecker;
use super::new_rows::{NewRowChecks, NewRowResults};
use crate::check::case_outcome::CaseOutcome;
use crate::check::catch_panic::catch_panic;
use crate::check::checked_run::{CheckedRun, first_of_each_property};
use crate::check::checklist::{ComparedCases, Obstacle, PropertyOutcome};
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::check::property_checks::counted_runs::CountedRunOutcome;
use crate::check::property_checks::{
    agreement, blank_cells, end_markers, endless_run, halting, visit_bound,
};
use crate::check::reference::Expectation;
use crate::model::{
    ClaimedShape, Ending, FalseWalk, Letter, Machine, Run, RunLimits, Runner, Symbol, Word,
    must_stop, was_cut_short,
};
use crate::tuning::Budget;

impl MachineChecker {
    /// Runs the machine on `word` for at most `max_steps` steps, and checks that run. This is for
    /// showing a run, so every call also reports the failures that need no word, which are those of
    /// the table's size and rows.
    pub fn run(&mut self, word: &[Letter], max_steps: u64) -> CheckedRun {
        let checked = self.run_catching_panics(word, RunLimits::of_steps(max_steps));
        checked.with_earlier_failures(self.failures_without_word.clone())
    }

    /// Checks `word` as one case. The limit is on the run's [effort](Run::effort), in which a walk
    /// that is taken in bulk counts as only a few steps.
    pub(super) fn check_word(&mut self, word: &[Letter], mut max_effort: u64) -> CaseOutcome {
        // Theorem 4 and Section 5 decide short words by a recursion, whose cost can be vast. A word
        // that is expected to take too long in that way gets only a short run, which can still show
        // a fault.
        let expected_steps = self.built.recursion_steps(word.len());
        if expected_steps.is_some_and(|steps| steps > self.budget.most_expected_steps) {
            max_effort = max_effort.min(Budget::SHORT_RUN);
        }

        let checked = if must_stop() {
            self.record_word_not_run(word.len(), &Obstacle::OutOfTime);
            CheckedRun::default()
        } else {
            let rows_before = self.runner.rows_used();
            let checked = self.run_catching_panics(word, RunLimits::of_effort(max_effort));
            CheckedRun { new_rows: self.runner.rows_used().saturating_sub(rows_before), ..checked }
        };
        // The failures of the table are taken away, so that only the first case reports them.
        checked.with_earlier_failures(self.take_failures_without_word()).into()
    }

    /// As [`MachineChecker::run_and_check`], but a panic becomes a failure, and the checker is left
    /// ready for the next word.
    fn run_catching_panics(&mut self, word: &[Letter], limits: RunLimits) -> CheckedRun {
        let checked =
            catch_panic(|| self.run_and_check(word, limits)).unwrap_or_else(CheckedRun::failed);
        self.record_failures(&checked.failures);
        if was_cut_short() {
            // A step whose computation the deadline cut short may be wrong, and must not stay
            // cached.
            self.forget_rows();
        }
        checked
    }

    /// Runs the machine on `word` and checks the run, in the four stages that the top of this file
    /// lists.
    fn run_and_check(&mut self, word: &[Letter], limits: RunLimits) -> CheckedRun {
        let claims = self.built.claims_without_counters;
        let (mut run, NewRowResults { mut failures, phase_changes, .. }) =
            self.run_checking_new_rows(word, limits);

        // A caller limits either the steps or the effort, and leaves the other at its maximum.
        let max_steps = limits.steps.min(limits.effort);
        let mut expectation = self.reference.expect(word, &run, claims, max_steps);
        // The reference may have replaced some claims by those that apply to this word, but the
        // bounds that the user added, such as with `--claim`, still apply.
        expectation.claims = expectation.claims.lowered_to(self.built.added_claims);
        expectation.halts |= claims.has_shape(ClaimedShape::Halting);
        if was_cut_short() {
            // The reference may have been cut short too, and then it expects the wrong thing.
            run.ending = Ending::Unfinished;
        }

        let outcomes = self.property_outcomes(&run, word.len(), &expectation);
        let mut checked = self.checklist.record_run(&self.input, word, run, &expectation, outcomes);
        failures.append(&mut checked.failures);
        if run.halted()
            && let Some(branch) = run.branch()
        {
            self.checklist.note_branch(branch);
        }

        if run.halted() && failures.is_empty() {
            // The audit looks at more of the machine's work than its verdict. Lemma 3's reference,
            // for example, compares the tables after each letter.
            failures.extend(self.reference.audit(word));
            // A branch is one of the methods among which a machine picks by the word's length. Each
            // gets only one run with counters, so that run goes to a word on which the machine is
            // held to its reference.
            if checked.compared {
                failures.extend(self.repeat_with_counters(word, &run));
            }
        }

        let visit_bound = expectation.claims.visits_on(word.len());
        self.note_nearness_to_visit_bound(&run, visit_bound);
        // A machine may have a separate visit bound for the words below some length.
        let has_bound_for_short_words =
            claims.short_words.is_some_and(|(length_limit, _bound)| word.len() < length_limit);
        CheckedRun {
            failures: first_of_each_property(failures),
            output: if expectation.output.is_some() { self.letters_on_the_tape() } else { None },
            // The declared bound is the subject's polynomial in n for the visits. Only a run that
            // it is about counts in a report's most visits for each n.
            counts_toward_declared_bound: expectation.counts_toward_declared_bound
                && !has_bound_for_short_words,
            visit_bound,
            // A long run is no sign of a hang if the machine need not halt on this word, has a
            // model of its cost, as only the paper's machines do, or is proved to halt.
            is_long_run_explained: !expectation.halts
                || self.built.cost.is_some()
                || self.checklist.is_proved(Property::Halting),
            phase_changes,
            ..checked
        }
    }

    /// Runs the machine on `word`. Gives the run, and what its new rows showed. The failures there
    /// include any [walk](crate::Walk) that is not what the machine really does. They also include
    /// any cycle that those rows have closed among the
    /// [rewrites](super::machine_checker::MachineChecker::rewrites), which lead from the symbol
    /// that a row reads to the one that it writes.
    fn run_checking_new_rows(
        &mut self,
        word: &[Letter],
        mut limits: RunLimits,
    ) -> (Run, NewRowResults) {
        let mut results = NewRowResults::default();
        // A table that is written down may lack some of the input's letters. It rejects every word
        // with such a letter.
        if self.built.first_missing_letter(word).is_some() {
            return (Run::REJECTED_WITHOUT_STEPS, results);
        }

        let claims = self.built.claims_without_counters;
        let alphabet = self.built.alphabet(&self.input);
        // A run that is past the claimed visits or blank cells has failed already, and need not go
        // on.
        if self.budget.stops_early {
            limits.visits = claims.visits_on(word.len());
            limits.blank_cells = claims.blank_cells;
        }
        let looks_for_cycles =
            claims.weight_reducing && !self.checklist.is_proved(Property::WeightReducing);
        let mut checks = NewRowChecks {
            claims,
            alphabet,
            // A phase is a group of states, such as those of one sweep. The rows that change the
            // phase become features, which guide a fuzzer.
            notes_phases: self.budget.notes_phases,
            rewrites: if looks_for_cycles { Some(&mut self.rewrites) } else { None },
        };
        let run = self.runner.run_inspecting(word, limits, &mut |machine, row| {
            checks.check_row(machine, &row, &mut results)
        });

        // The runner checks the walks that it takes in bulk, and the new rows have checked the
        // others.
        let false_walk = self.runner.take_false_walk().or(results.false_walk.take());
        if let Some(FalseWalk { claimed, found }) = false_walk {
            results.failures.push(Failure::new(Property::Walks, claimed, found));
        } else if results.has_met_a_walk || run.walked > 0 {
            self.checklist.record(Property::Walks, &PropertyOutcome::Held);
        }
        results.failures.extend(self.rewrites.find_new_cycle(self.runner.machine(), alphabet));

        // Beyond this many rows, the runner's count would depend on how much memory it was given.
        let rows_checked = self.runner.rows_used().min(Runner::ROWS_ALWAYS_CACHED);
        self.checklist.note_rows_of(&self.built, rows_checked);
        (run, results)
    }

    /// What the `run` on a word of this `length` shows of each property, apart from any rules that
    /// its new rows broke.
    fn property_outcomes(
        &self,
        run: &Run,
        length: usize,
        expectation: &Expectation,
    ) -> [(Property, PropertyOutcome); 7] {
        let claims = expectation.claims;
        let visit_bound = claims.visits_on(length);
        let mut visits = visit_bound::on_run(run, visit_bound);
        let mut blanks = blank_cells::on_run(run, &claims);
        // An endless run of a machine that must halt fails `halting`, which says enough.
        if let Some(endless) = run.endless()
            && !expectation.halts
        {
            if let (PropertyOutcome::Held, Some(bound)) = (&visits, visit_bound) {
                visits = endless_run::visits(endless, bound);
            }
            if let (PropertyOutcome::Held, Some(bound)) = (&blanks, claims.blank_cells) {
                blanks = endless_run::blanks(endless, bound);
            }
        }

        let agreement = if self.built.claims_agreement {
            agreement::on_run(run, length, self.runner.output(), expectation)
        } else {
            PropertyOutcome::Unclaimed
        };
        [
            (Property::Agreement, agreement),
            (Property::WeightReducing, self.weight_reducing_outcome(run)),
            (Property::EndMarkers, end_markers::on_run(run, self.runner.machine().end_marked())),
            (Property::VisitBound, visits),
            (Property::Halting, halting::on_run(run, expectation)),
            (Property::BlankCells, blanks),
            (Property::Panic, PropertyOutcome::Held),
        ]
    }

    /// Whether `run` is evidence of weight reduction. It is if the machine claims that without
    /// counters and has taken a step. A machine that needs counters is tested only when it is run
    /// with them.
    fn weight_reducing_outcome(&self, run: &Run) -> PropertyOutcome {
        let is_claimed_without_counters = self.built.claims_without_counters.weight_reducing;
        if !is_claimed_without_counters && self.counted_runs.is_none() {
            return PropertyOutcome::Unclaimed;
        }
        let is_tested = is_claimed_without_counters && run.steps > 0;
        // For a run that was given up, the checklist turns `Held` into "out of steps" or "out of
        // time". That is the reason which its other properties get too.
        let is_given_up = run.accepted().is_none();
        if is_tested || is_given_up {
            PropertyOutcome::Held
        } else {
            // This run took no step that could have broken the property: it took none at all, or
            // the machine needs the counters, and only the repeat with them can show it.
            PropertyOutcome::Inconclusive(Obstacle::NoStep)
        }
    }

    /// Repeats the `run` on `word` with Lemma 1's counters, if the machine has them and the run is
    /// the first of its branch. Gives the failure of that repeat, if any.
    fn repeat_with_counters(&mut self, word: &[Letter], run: &Run) -> Option<Failure> {
        let counted_runs = self.counted_runs.as_mut()?;
        let alphabet = self.built.alphabet(&self.input);
        let outcome = counted_runs.repeat_if_first_of_its_branch(word, run, alphabet)?;
        self.checklist.note_rows(Property::WeightReducing, counted_runs.rows());
        match outcome {
            CountedRunOutcome::Failed(failure) => return Some(failure),
            CountedRunOutcome::ToTheEnd => {
                let one_word = ComparedCases { with_counters: 1, ..ComparedCases::default() };
                self.checklist.note_compared(one_word);
            }
            // Only the run's first steps were repeated. Their rows did reduce weight, which is
            // evidence for that property, but no verdict was compared.
            CountedRunOutcome::InPart => {}
        }
        self.checklist.record(Property::WeightReducing, &PropertyOutcome::Held);
        None
    }

    /// Notes how near `run` came to its `visit_bound`, for the report. A machine that only encloses
    /// the subject, as Theorem 1's does when Lemma 3's update is checked inside it, is left out
    /// because its bound is not the subject's.
    fn note_nearness_to_visit_bound(&mut self, run: &Run, visit_bound: Option<u64>) {
        if let Some(bound) = visit_bound
            && !self.built.is_enclosing_machine
        {
            let n = self.input.states();
            self.checklist.note_nearness(Property::VisitBound, n, run.max_visits, bound, "visits");
        }
    }

    /// What the last run left on the cells of its word, or `None` if that is not all letters.
    fn letters_on_the_tape(&self) -> Option<Word> {
        self.runner
            .output()
            .map(|symbol| if let Symbol::Input(letter) = symbol { Some(letter) } else { None })
            .collect()
    }
}
