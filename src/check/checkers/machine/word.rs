//! Checking the run on one word.

use std::mem::discriminant;

use super::MachineChecker;
use crate::check::checked_run::{CheckedRun, first_of_each_property};
use crate::check::checklist::{ComparedCases, Obstacle, PropertyOutcome};
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::check::property_checks::counted_runs::CountedRunOutcome;
use crate::check::property_checks::{
    agreement, blank_cells, broken_rule, end_markers, halting, visit_bound,
};
use crate::check::reference::Expectation;
use crate::model::{
    Ending, FalseWalk, Letter, Machine, NumberedMachine, Row, Run, RunLimits, Runner, Symbol, Word,
    phase, was_cut_short,
};

impl MachineChecker {
    pub(super) fn check_word(&mut self, word: &[Letter], give_up: RunLimits) -> CheckedRun {
        let max_steps = give_up.steps.min(give_up.effort);
        let mut phase_changes = Vec::new();
        let (mut run, mut failures) = match self.built.first_missing_letter(word) {
            Some(_) => (Run::REJECTED_WITHOUT_STEPS, Vec::new()),
            None => self.run_inspecting_rows(word, give_up, &mut phase_changes),
        };
        let mut expectation =
            self.reference.expect(word, &run, self.built.claims_without_counters, max_steps);
        expectation.claims = expectation.claims.lowered_to(self.built.added_claims);
        if was_cut_short() {
            // The reference may have been cut short too, and then it expects the wrong thing.
            run.ending = Ending::Unfinished;
        }
        let tests = self.tests(&run, word.len(), &expectation);
        let mut checked = self.checklist.record_run(&self.input, word, run, &expectation, tests);
        failures.append(&mut checked.failures);
        if run.halted() {
            run.branch().inspect(|branch| self.checklist.note_branch(branch));
        }
        if run.halted() && failures.is_empty() {
            failures.extend(self.reference.audit(word));
            failures.extend(self.repeat_with_counters(word, &run, checked.compared));
        }
        if let Some(bound) =
            expectation.claims.visits_on(word.len()).filter(|_| !self.built.is_enclosing_machine)
        {
            self.checklist.note_nearness(
                Property::VisitBound,
                self.input.states(),
                run.max_visits,
                bound,
                "visits",
            );
        }
        let is_long = self
            .built
            .claims_without_counters
            .short_words
            .is_none_or(|(below, _)| word.len() >= below);
        CheckedRun {
            is_long_run_explained: !expectation.halts
                || self.built.cost.is_some()
                || self.checklist.is_proved(Property::Halting),
            visit_bound: expectation.claims.visits_on(word.len()),
            failures: first_of_each_property(failures),
            output: expectation.output.and_then(|_| self.output()),
            counts_toward_declared_bound: expectation.counts_toward_declared_bound && is_long,
            phase_changes,
            ..checked
        }
    }

    /// The run, and the rules broken by the rows that it was the first to use.
    fn run_inspecting_rows(
        &mut self,
        word: &[Letter],
        mut give_up: RunLimits,
        phase_changes: &mut Vec<u64>,
    ) -> (Run, Vec<Failure>) {
        let (claims, alphabet) =
            (self.built.claims_without_counters, self.built.alphabet(&self.input));
        if self.budget.stops_early {
            give_up.visits = claims.visits_on(word.len());
            give_up.blank_cells = claims.blank_cells;
        }
        let seeks_cycles =
            claims.weight_reducing && !self.checklist.is_proved(Property::WeightReducing);
        let mut failures: Vec<Failure> = Vec::new();
        let mut on_walks = None;
        let inspect = &mut |machine: &NumberedMachine, row: Row<u32, u32>| {
            if !matches!(on_walks, Some(Err(_)))
                && let Some(checked) = machine.check_row_against_walk(&row)
            {
                on_walks = Some(checked);
            }
            let broken = broken_rule(machine, &row, &claims, alphabet);
            let is_new = |new: &Failure| failures.iter().all(|old| old.property != new.property);
            failures.extend(broken.filter(is_new));
            if self.budget.notes_phases {
                let phases = (machine.phase(row.state), machine.phase(row.step.next));
                let change = || phase((phases, discriminant(&row.read), row.step.direction));
                phase_changes.extend((phases.0 != phases.1).then(change));
            }
            if seeks_cycles {
                self.rewrites.add(machine, &row);
            }
        };
        let run = self.runner.run_inspecting(word, give_up, inspect);
        match self
            .runner
            .take_false_walk()
            .map(Err)
            .or(on_walks)
            .or((run.walked > 0).then_some(Ok(())))
        {
            Some(Err(FalseWalk { claimed, found })) => {
                failures.push(Failure::new(Property::Walks, claimed, found))
            }
            Some(Ok(())) => self.checklist.record(Property::Walks, &PropertyOutcome::Held),
            None => {}
        }
        failures.extend(self.rewrites.find_new_cycle(self.runner.machine(), alphabet));
        self.checklist
            .note_rows_of(&self.built, self.runner.rows_used().min(Runner::ROWS_ALWAYS_CACHED));
        (run, failures)
    }

    /// What `run` shows of each property, beyond the rules that its rows broke.
    fn tests(
        &self,
        run: &Run,
        length: usize,
        expected: &Expectation,
    ) -> [(Property, PropertyOutcome); 7] {
        let (claims, machine) = (expected.claims, self.runner.machine());
        // A machine with counters is tested only when it is run with them. A run that was given up
        // counts as held here, and is then recorded as out of steps like all its other tests.
        let lowers_weights = match (self.built.claims_without_counters.weight_reducing, run.steps) {
            (false, _) if self.counters.is_none() => PropertyOutcome::Unclaimed,
            (true, 1..) => PropertyOutcome::Held,
            _ if run.accepted().is_none() => PropertyOutcome::Held,
            _ => PropertyOutcome::Inconclusive(Obstacle::NoStep),
        };
        [
            (Property::Agreement, agreement::on_run(run, length, self.runner.output(), expected)),
            (Property::WeightReducing, lowers_weights),
            (Property::EndMarkers, end_markers::on_run(run, machine.end_marked())),
            (Property::VisitBound, visit_bound::on_run(run, claims.visits_on(length))),
            (Property::Halting, halting::on_run(run, expected)),
            (Property::BlankCells, blank_cells::on_run(run, &claims)),
            (Property::Panic, PropertyOutcome::Held),
        ]
    }

    fn repeat_with_counters(
        &mut self,
        word: &[Letter],
        run: &Run,
        is_compared: bool,
    ) -> Option<Failure> {
        let counters = self.counters.as_mut()?;
        let alphabet = self.built.alphabet(&self.input);
        if !is_compared {
            return None;
        }
        let repeated = counters.repeat_if_first_of_its_branch(word, run, alphabet)?;
        self.checklist.note_rows(Property::WeightReducing, counters.rows());
        match repeated {
            CountedRunOutcome::Failed(failure) => return Some(failure),
            CountedRunOutcome::ToTheEnd if is_compared => {
                self.checklist
                    .note_compared(ComparedCases { with_counters: 1, ..ComparedCases::default() });
            }
            CountedRunOutcome::ToTheEnd | CountedRunOutcome::InPart => {}
        }
        self.checklist.record(Property::WeightReducing, &PropertyOutcome::Held);
        None
    }

    /// What the last run left where the word was, if that is all letters.
    fn output(&self) -> Option<Word> {
        let letter = |symbol| if let Symbol::Input(letter) = symbol { Some(letter) } else { None };
        self.runner.output().map(letter).collect()
    }
}
