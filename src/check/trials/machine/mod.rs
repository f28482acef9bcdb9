//! The trial of a machine: its table once, and then word after word.
//!
//! The harness owns the runner, so steps that one word met are cached for the next. It asks each
//! property what a run showed, and enters that in its ledger.

mod sample;
mod schedule;
mod table;
mod word;

use std::rc::Rc;

use super::no_result::{NoMachine, result_of};
use crate::check::examination::{Brief, Examination};
use crate::check::property::counted_runs::CountedRuns;
use crate::check::property::size;
use crate::check::property::weight_reducing::Rewrites;
use crate::check::prove::{self, Attempted, Decision, Proof};
use crate::check::reference::OnlyItsClaims;
use crate::check::trial::{CheckedRun, Outcome, Trial, one_of_each};
use crate::check::{AnySubject, Failure, Ledger, Obstacle, Property, Reference, Test, guarded};
use crate::model::{
    Deadline, Document, Letter, RunLimits, Runner, Table, must_stop, was_cut_short,
};
use crate::oracle::Language;
use crate::paper::{BuildError, Built};
use crate::tuning::Budget;

/// Runs one machine on words, and holds each run to the machine's model, its claims and its reference.
pub(crate) struct Harness {
    input: Document,
    pub(crate) built: Rc<Built>,
    reference: Box<dyn Reference>,
    budget: Budget,
    /// The failures of its table, until they have been reported.
    flaws: Vec<Failure>,
    runner: Runner,
    rewrites: Rewrites,
    counters: Option<CountedRuns>,
    ledger: Ledger,
}

impl Harness {
    /// For the machine that `subject` builds from `input`.
    ///
    /// # Errors
    /// If it builds none.
    pub fn new(subject: &AnySubject, input: &Document) -> Result<Self, NoMachine> {
        let (built, reference) = result_of(subject, input)?;
        Ok(Harness::assemble(input, built, reference, Budget::JUST_RUN))
    }

    /// For a listed machine with nothing to agree with.
    pub fn of_table(table: &Table) -> Self {
        let built = Built::listed(table.clone(), Vec::new());
        Harness::assemble(&table.clone().into(), built, Box::new(OnlyItsClaims), Budget::JUST_RUN)
    }

    /// Checks every row of a listed table, or some of a computed one.
    pub(super) fn with_its_table_checked(mut self) -> Self {
        let failures = guarded(|| self.check_rows()).unwrap_or_else(|panic| vec![panic]);
        self.take_in(&failures);
        Harness { flaws: one_of_each([failures, self.flaws].concat()), ..self }
    }

    pub(super) fn assemble(
        input: &Document,
        built: Built,
        reference: Box<dyn Reference>,
        budget: Budget,
    ) -> Self {
        let claims =
            Property::ALL.iter().copied().filter(|property| property.is_claimed_by(&built));
        let mut ledger = Ledger::of_one_result(input.states(), claims);
        ledger.evidence.agrees_from = built.claims_without_counters.agrees_from;
        // A host's size is that of another subject.
        let count = || {
            (!built.is_enclosing_machine)
                .then(|| size::check(&built, input, budget, &mut ledger))?
        };
        let oversize = guarded(count).unwrap_or_else(Some);
        oversize.iter().for_each(|failure| ledger.fail(failure.property));
        let counters = built
            .machine_with_counters()
            .map(|machine| CountedRuns::new(machine, budget.steps_with_counters));
        Harness {
            runner: budget.runner(built.machine_without_counters.fresh(), &built, input),
            input: input.clone(),
            reference,
            budget,
            flaws: oversize.into_iter().collect(),
            rewrites: Rewrites::default(),
            counters,
            ledger,
            built: Rc::new(built),
        }
    }

    /// See [`Runner::with_memory`].
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Harness {
            runner: self.runner.with_memory(bytes),
            budget: Budget { memory: bytes, ..self.budget },
            ..self
        }
    }

    /// See [`Runner::taking_every_step`]. A machine for an input of up to 8 states does so anyway.
    #[must_use]
    pub fn taking_every_step(self) -> Self {
        Harness {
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
        self.run_until(word, RunLimits::of_steps(max_steps)).after(self.flaws.clone())
    }

    fn run_until(&mut self, word: &[Letter], give_up: RunLimits) -> CheckedRun {
        let checked = guarded(|| self.check_word(word, give_up)).unwrap_or_else(CheckedRun::failed);
        self.take_in(&checked.failures);
        if was_cut_short() {
            // A step that was cut short may be wrong, and must not be remembered.
            self.start_afresh();
        }
        checked
    }

    fn take_in(&mut self, failures: &[Failure]) {
        for &Failure { property, .. } in failures {
            self.ledger.fail(property);
            if property == Property::Panic {
                self.ledger.owe(Property::Halting);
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
        self.ledger.owe(Property::Halting);
        for &property in Property::ALL {
            let is_free = property == Property::Agreement
                && length < self.built.claims_without_counters.agrees_from;
            if self.ledger.is_claimed(property) && !is_free && property != Property::Size {
                self.ledger.record(property, &Test::Blind(obstacle.clone()));
            }
        }
    }
}

impl Trial for Harness {
    fn check(&mut self, word: &[Letter], steps: u64) -> Outcome {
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
        checked.after(std::mem::take(&mut self.flaws)).into()
    }

    fn examine(
        &mut self,
        mut brief: Brief,
        examination: &mut Examination,
    ) -> Result<(), BuildError> {
        let (built, mut suspects) = (Rc::clone(&self.built), Vec::new());
        // A table that is written down is cheap to prove.
        if let Some(language) =
            built.table().and_then(|_| examination.subject.language(&self.input))
        {
            examination.fail_with_no_word(std::mem::take(&mut self.flaws));
            let budget = if brief.is_given() { self.budget } else { self.budget.quick_proof() };
            let Attempted { proof, steps, unended } =
                prove::attempt(self, &built, &language, budget);
            suspects.extend(unended);
            if !matches!(proof, Proof::Undecided { .. }) {
                examination.record_proof(proof, steps, built.claims_without_counters);
            }
        }
        if brief.is_given() {
            self.ledger.insist_on(Property::Size);
        }
        self.sample(&mut brief, suspects, examination);
        self.note_growth(&brief, examination);
        examination.fail_with_no_word(std::mem::take(&mut self.flaws));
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

    fn ledger(&mut self) -> &mut Ledger {
        &mut self.ledger
    }
}
