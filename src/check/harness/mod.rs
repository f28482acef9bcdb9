//! One machine in the harness: its table once, then word after word.
//!
//! The harness owns the runner, so steps that one word met are cached for the next. It asks each
//! property what a run showed, and keeps the sum as this machine's [`Ledger`].

mod table;
mod word;

use super::budget::Budget;
use super::erased::AnySubject;
use super::failure::Failure;
use super::guard::guarded;
use super::ledger::{Ledger, Obstacle, Test};
use super::property::Property;
use super::property::counted_runs::CountedRuns;
use super::property::size::Sizes;
use super::property::weight_reducing::Rewrites;
use super::reference::{OnlyItsClaims, Reference};
use crate::automaton::{Letter, Word};
use crate::clock::was_cut_short;
use crate::construction::{BuildError, Built};
use crate::document::Document;
use crate::machine::{GiveUp, Run, Runner, Table};

/// Why there is no machine to put in a [`Harness`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoMachine {
    /// The subject gave an error.
    #[error(transparent)]
    Refused(BuildError),
    /// It panicked or crashed, which is a counterexample.
    #[error("{0}")]
    Panicked(Failure),
}

/// A run on one word, and what the checks made of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckedRun {
    /// `None` after a panic.
    pub run: Option<Run>,
    /// At most one for each property.
    pub failures: Vec<Failure>,
    /// The letters left where the word was, for a machine whose job is to compute them.
    pub output: Option<Word>,
    /// The reference's verdict, if it has one, and whether the machine was held to the reference.
    pub(crate) verdict: Option<bool>,
    pub(crate) compared: bool,
    /// Whether its visits are those that the subject's declared polynomial is about.
    pub(crate) shows_growth: bool,
    /// The most visits that the machine claims on this word.
    pub(crate) visit_bound: Option<u64>,
    /// If it was given up: whether there is reason to think that it would have ended.
    pub(crate) is_explained: bool,
    /// As features: a hash for each new row that changes the phase, of both phases and the kind of cell.
    pub(crate) phase_changes: Vec<u64>,
}

impl CheckedRun {
    pub(crate) fn failed(failure: Failure) -> Self {
        CheckedRun { failures: vec![failure], ..CheckedRun::default() }
    }

    /// The failure of `property`, or else the first. It must have one.
    pub(crate) fn failure_like(mut self, property: Property) -> Failure {
        let place = self.failures.iter().position(|failure| failure.property == property);
        self.failures.swap_remove(place.unwrap_or(0))
    }

    /// With the table's failures too. They explain more, so they take the place of the run's.
    pub(crate) fn after(mut self, on_table: Vec<Failure>) -> Self {
        self.failures = one_of_each([on_table, self.failures].concat());
        self
    }
}

/// The first failure of each property, in the order of the properties.
fn one_of_each(mut failures: Vec<Failure>) -> Vec<Failure> {
    failures.sort_by_key(|failure| failure.property);
    failures.dedup_by_key(|failure| failure.property);
    failures
}

/// Runs one machine on words, and holds each run to the machine's model, its claims and its reference.
///
/// ```
/// use hennie::{Harness, Property, Table};
///
/// let rewrites_nothing = Table::from_json(
///     r#"{"kind": "dtm", "end_marked": false, "alphabet": ["a"], "blank": "_", "initial": "s",
///         "final": [], "claims": {"weight_reducing": true}, "transitions": [["s", "a", "s", "a", "R"]]}"#,
/// )?;
/// let checked = Harness::of_table(&rewrites_nothing).run(&[0], 100);
/// assert_eq!(checked.failures[0].property, Property::WeightReducing);
/// # Ok::<(), hennie::FormatError>(())
/// ```
pub struct Harness {
    input: Document,
    built: Built,
    pub(super) reference: Box<dyn Reference>,
    pub(super) budget: Budget,
    /// The table's failures, until a case has been given them.
    pub(crate) on_table: Vec<Failure>,
    runner: Runner,
    rewrites: Rewrites,
    sizes: Sizes,
    counters: Option<CountedRuns>,
    ledger: Ledger,
}

impl Harness {
    /// For the machine that `subject` builds from `input`.
    ///
    /// # Errors
    /// If it builds none.
    pub fn new(subject: &AnySubject, input: &Document) -> Result<Self, NoMachine> {
        Harness::build(subject, input, Budget::JUST_RUN)
    }

    /// For a listed machine with nothing to agree with.
    pub fn of_table(table: &Table) -> Self {
        let built = Built::listed(table.clone(), Vec::new());
        Harness::assemble(table.clone().into(), built, Box::new(OnlyItsClaims), Budget::JUST_RUN)
    }

    /// Builds the machine, and checks every row of a listed table or some of a computed one.
    pub(crate) fn open(
        subject: &AnySubject,
        input: &Document,
        budget: Budget,
    ) -> Result<Self, NoMachine> {
        let mut harness = Harness::build(subject, input, budget)?;
        let failures = guarded(|| harness.check_rows()).unwrap_or_else(|panic| vec![panic]);
        harness.take_in(&failures);
        Ok(Harness { on_table: one_of_each(failures), ..harness })
    }

    fn build(subject: &AnySubject, input: &Document, budget: Budget) -> Result<Self, NoMachine> {
        let assemble = || {
            let built = subject.build(input)?;
            Ok(Harness::assemble(input.clone(), built, subject.erased.reference(input), budget))
        };
        guarded(assemble).map_err(NoMachine::Panicked)?.map_err(|error| match error {
            BuildError::Crashed(crash) => {
                NoMachine::Panicked(Failure::new(Property::Panic, "an answer", crash.summary()))
            }
            error => NoMachine::Refused(error),
        })
    }

    fn assemble(
        input: Document,
        built: Built,
        reference: Box<dyn Reference>,
        budget: Budget,
    ) -> Self {
        let mut ledger = Ledger::of_one_input(input.states());
        ledger.note_result();
        for &property in Property::ALL.iter().filter(|property| property.is_claimed_by(&built)) {
            ledger.owe(property);
        }
        let counters =
            built.counted().map(|machine| CountedRuns::new(machine, budget.counted_reserve));
        Harness {
            runner: budget.runner(built.machine.fresh(), &built, &input),
            input,
            reference,
            budget,
            on_table: Vec::new(),
            rewrites: Rewrites::default(),
            sizes: Sizes::default(),
            counters,
            ledger,
            built,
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
        self.run_until(word, GiveUp::after(max_steps))
    }

    pub(super) fn run_until(&mut self, word: &[Letter], give_up: GiveUp) -> CheckedRun {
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
            self.runner = self.budget.runner(self.built.machine.fresh(), &self.built, &self.input);
        }
        (self.rewrites, self.sizes) = Default::default();
    }

    /// Notes that a word of this length was wanted and not run.
    pub(crate) fn pass_over(&mut self, length: usize, obstacle: &Obstacle) {
        self.ledger.owe(Property::Halting);
        for &property in Property::ALL {
            let is_free = property == Property::Agreement && length < self.built.claims.agrees_from;
            if self.ledger.is_claimed(property) && !is_free {
                self.ledger.record(property, &Test::Blind(obstacle.clone()));
            }
        }
    }

    pub(super) fn pass_over_for_time(&mut self, length: usize) -> CheckedRun {
        self.pass_over(length, &Obstacle::OutOfTime);
        CheckedRun::default()
    }

    /// Every word that the input has was run to its end, which is a proof of all that runs show.
    pub(crate) fn note_all_words_run(&mut self) {
        let was_run = |property: &&Property| match property {
            Property::WeightReducing => self.counters.is_none(),
            Property::Walks => false,
            _ => true,
        };
        Property::ALL.iter().filter(was_run).for_each(|&property| self.ledger.prove(property));
    }

    /// How many distinct rows the runs have used.
    pub(crate) fn rows_used(&self) -> usize {
        self.runner.rows_used()
    }

    /// What has been established so far.
    pub(crate) fn ledger(&mut self) -> &mut Ledger {
        &mut self.ledger
    }

    pub(crate) fn into_ledger(self) -> Ledger {
        self.ledger
    }
}
