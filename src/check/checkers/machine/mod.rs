//! The trial of a machine: its table once, and then word after word.
//!
//! The harness owns the runner, so steps that one word met are cached for the next. It asks each
//! property what a run showed, and enters that in its ledger.

mod sample;
mod schedule;
mod table;
mod word;

use std::rc::Rc;

use super::no_result::{NoMachineReason, build_with_reference};
use crate::check::any_subject::AnySubject;
use crate::check::case_outcome::CaseOutcome;
use crate::check::catch_panic::catch_panic;
use crate::check::checked_run::{CheckedRun, first_of_each_property};
use crate::check::checker::Checker;
use crate::check::checklist::{Checklist, Obstacle, PropertyOutcome};
use crate::check::failure::Failure;
use crate::check::case_source::CaseSource;
use crate::check::input_results::InputResults;
use crate::check::proof::{Decision, Proof, ProofAttemptResult};
use crate::check::property::Property;
use crate::check::property_checks::counted_runs::CountedRuns;
use crate::check::property_checks::size;
use crate::check::property_checks::weight_reducing::Rewrites;
use crate::check::prove;
use crate::check::reference::ClaimsOnlyReference;
use crate::check::reference::Reference;
use crate::construction::{BuildError, Built};
use crate::model::{
    Deadline, Document, Letter, RunLimits, Runner, Table, must_stop, was_cut_short,
};
use crate::oracle::Language;
use crate::tuning::Budget;

/// Runs one machine on words, and holds each run to the machine's model, its claims and its reference.
pub(crate) struct MachineChecker {
    input: Document,
    pub(crate) built: Rc<Built>,
    reference: Box<dyn Reference>,
    budget: Budget,
    /// The failures of its table, until they have been reported.
    flaws: Vec<Failure>,
    runner: Runner,
    rewrites: Rewrites,
    counters: Option<CountedRuns>,
    checklist: Checklist,
}

impl MachineChecker {
    /// For the machine that `subject` builds from `input`.
    ///
    /// # Errors
    /// If it builds none.
    pub fn new(subject: &AnySubject, input: &Document) -> Result<Self, NoMachineReason> {
        let (built, reference) = build_with_reference(subject, input)?;
        Ok(MachineChecker::assemble(input, built, reference, Budget::JUST_RUN))
    }

    /// For a listed machine with nothing to agree with.
    pub fn of_table(table: &Table) -> Self {
        let built = Built::listed(table.clone(), Vec::new());
        MachineChecker::assemble(
            &table.clone().into(),
            built,
            Box::new(ClaimsOnlyReference),
            Budget::JUST_RUN,
        )
    }

    /// Checks every row of a listed table, or some of a computed one.
    pub(super) fn with_its_table_checked(mut self) -> Self {
        let failures = catch_panic(|| self.check_rows()).unwrap_or_else(|panic| vec![panic]);
        self.take_in(&failures);
        MachineChecker { flaws: first_of_each_property([failures, self.flaws].concat()), ..self }
    }

    pub(super) fn assemble(
        input: &Document,
        built: Built,
        reference: Box<dyn Reference>,
        budget: Budget,
    ) -> Self {
        let claims =
            Property::ALL.iter().copied().filter(|property| property.is_claimed_by(&built));
        let mut ledger = Checklist::of_one_result(input.states(), claims);
        ledger.evidence.agrees_from = built.claims_without_counters.agrees_from;
        // A host's size is that of another subject.
        let count = || {
            (!built.is_enclosing_machine)
                .then(|| size::check(&built, input, budget, &mut ledger))?
        };
        let oversize = catch_panic(count).unwrap_or_else(Some);
        oversize.iter().for_each(|failure| ledger.fail(failure.property));
        let counters = built
            .machine_with_counters()
            .map(|machine| CountedRuns::new(machine, budget.steps_with_counters));
        MachineChecker {
            runner: budget.runner(built.machine_without_counters.fresh(), &built, input),
            input: input.clone(),
            reference,
            budget,
            flaws: oversize.into_iter().collect(),
            rewrites: Rewrites::default(),
            counters,
            checklist: ledger,
            built: Rc::new(built),
        }
    }

    /// See [`Runner::with_memory`].
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        MachineChecker {
            runner: self.runner.with_memory(bytes),
            budget: Budget { memory: bytes, ..self.budget },
            ..self
        }
    }

    /// See [`Runner::taking_every_step`]. A machine for an input of up to 8 states does so anyway.
    #[must_use]
    pub fn taking_every_step(self) -> Self {
        MachineChecker {
            runner: self.runner.taking_every_step(),
            budget: Budget { every_step: true, ..self.budget },
            ..self
        }
    }

    /// The machine and its claims.
    pub fn built(&self) -> &Built {
        &self.built
    }

    /// Runs the machine on `word` for at most `max_steps` steps, and checks that run.
    pub fn run(&mut self, word: &[Letter], max_steps: u64) -> CheckedRun {
        self.run_until(word, RunLimits::of_steps(max_steps))
            .with_earlier_failures(self.flaws.clone())
    }

    fn run_until(&mut self, word: &[Letter], give_up: RunLimits) -> CheckedRun {
        let checked =
            catch_panic(|| self.check_word(word, give_up)).unwrap_or_else(CheckedRun::failed);
        self.take_in(&checked.failures);
        if was_cut_short() {
            // A step that was cut short may be wrong, and must not be remembered.
            self.start_afresh();
        }
        checked
    }

    fn take_in(&mut self, failures: &[Failure]) {
        for &Failure { property, .. } in failures {
            self.checklist.fail(property);
            if property == Property::Panic {
                self.checklist.require(Property::Halting);
            }
            // The runner shows each row only once. It starts afresh, so that the next word fails too.
            if property.is_about_rows() || property.is_cumulative() || property == Property::Walks {
                self.start_afresh();
            }
        }
    }

    fn start_afresh(&mut self) {
        if self.runner.rows_used() > 0 {
            self.runner = self.budget.runner(
                self.built.machine_without_counters.fresh(),
                &self.built,
                &self.input,
            );
        }
        self.rewrites = Rewrites::default();
    }

    /// Notes that a word of this length was wanted and not run.
    fn pass_over(&mut self, length: usize, obstacle: &Obstacle) {
        self.checklist.require(Property::Halting);
        for &property in Property::ALL {
            let is_free = property == Property::Agreement
                && length < self.built.claims_without_counters.agrees_from;
            if self.checklist.is_claimed(property) && !is_free && property != Property::Size {
                self.checklist.record(property, &PropertyOutcome::Inconclusive(obstacle.clone()));
            }
        }
    }
}

impl Checker for MachineChecker {
    fn check(&mut self, word: &[Letter], steps: u64) -> CaseOutcome {
        let is_hopeless =
            self.built.recursion_steps(word.len()) > Some(self.budget.most_expected_steps);
        let steps = if is_hopeless { steps.min(Budget::SHORT_RUN) } else { steps };
        let (mut checked, rows) = (CheckedRun::default(), self.runner.rows_used());
        if must_stop() {
            self.pass_over(word.len(), &Obstacle::OutOfTime);
        } else {
            checked = self.run_until(word, RunLimits::of_effort(steps));
            checked.new_rows = self.runner.rows_used().saturating_sub(rows);
        }
        checked.with_earlier_failures(std::mem::take(&mut self.flaws)).into()
    }

    fn check_cases(
        &mut self,
        mut brief: CaseSource,
        examination: &mut InputResults,
    ) -> Result<(), BuildError> {
        let (built, mut suspects) = (Rc::clone(&self.built), Vec::new());
        // A table that is written down is cheap to prove.
        if let Some(language) =
            built.table().and_then(|_| examination.subject.language(&self.input))
        {
            examination.record_failures_without_word(std::mem::take(&mut self.flaws));
            let budget = if brief.is_given() { self.budget } else { self.budget.quick_proof() };
            let ProofAttemptResult { proof, steps, unfinished_word: unended } =
                prove::attempt(self, &built, &language, budget);
            suspects.extend(unended);
            if !matches!(proof, Proof::Undecided { .. }) {
                examination.record_proof(proof, steps, built.claims_without_counters);
            }
        }
        if brief.is_given() {
            self.checklist.leave_undecided_if_inconclusive(Property::Size);
        }
        self.sample(&mut brief, suspects, examination);
        self.note_growth(&brief, examination);
        examination.record_failures_without_word(std::mem::take(&mut self.flaws));
        Ok(())
    }

    fn decide(
        &mut self,
        language: &Language,
        for_the_proof: &Deadline,
    ) -> Result<Decision, BuildError> {
        let (built, flaws, budget) =
            (Rc::clone(&self.built), std::mem::take(&mut self.flaws), self.budget);
        Ok(prove::decide(self, &built, flaws, language, budget, for_the_proof))
    }

    fn checklist(&mut self) -> &mut Checklist {
        &mut self.checklist
    }
}
