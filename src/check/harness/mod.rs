//! One machine in the harness: its table once, then word after word.
//!
//! The harness owns the runner, so steps that one word met are cached for the next. It asks each
//! property what a run showed, and keeps the sum as this machine's [`Evidence`].

mod table;
mod word;

use super::erased::AnySubject;
use super::evidence::{Evidence, Obstacle, Test};
use super::guard::guarded;
use super::property::counters::Counters;
use super::property::size::Sizes;
use super::property::weight_reducing::Rewrites;
use super::property::{Failure, Property};
use super::reference::{OnlyItsClaims, Reference};
use crate::automaton::{Letter, Word};
use crate::construction::{BuildError, Built};
use crate::document::Document;
use crate::machine::{Run, Runner, Table};

/// How much goes into the checks that are far slower than a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Effort {
    /// How many entries of a computed table are listed.
    listing: usize,
    /// The steps repeated with Lemma 1's real counters: on any words, and on the first that is compared.
    counted_ration: u64,
    counted_reserve: u64,
    /// Whether a run that is past its claims may be cut short.
    stops_early: bool,
    /// Whether it is a fuzzer's, which has no time for a costly word and wants to know what a run did.
    pub is_hasty: bool,
}

impl Effort {
    pub const JUST_RUN: Effort = Effort {
        listing: 0,
        counted_ration: 0,
        counted_reserve: 0,
        stops_early: false,
        is_hasty: false,
    };
    pub const QUICK: Effort = Effort {
        listing: 1_000,
        counted_ration: 1_000,
        counted_reserve: 100_000,
        stops_early: true,
        is_hasty: false,
    };
    pub const THOROUGH: Effort = Effort {
        listing: 200_000,
        counted_ration: 20_000,
        counted_reserve: 2_000_000,
        ..Effort::QUICK
    };
    pub const HASTY: Effort = Effort { stops_early: true, is_hasty: true, ..Effort::JUST_RUN };
    pub const HASTY_WITH_COUNTERS: Effort =
        Effort { counted_ration: 500, counted_reserve: 1_000, ..Effort::HASTY };
}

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
    /// Whether it was given up, with nothing to say that it would have ended.
    pub(crate) is_suspect: bool,
    /// For a fuzzer: a hash for each new row that changes the phase, of both phases and the kind of cell.
    pub(crate) phase_changes: Vec<u64>,
}

impl CheckedRun {
    pub(crate) fn failed(failure: Failure) -> Self {
        CheckedRun { failures: vec![failure], ..CheckedRun::default() }
    }

    /// Whether the case was checked to the end, or to a failure.
    pub(crate) fn is_decided(&self) -> bool {
        !self.failures.is_empty() || self.run.is_some_and(|run| run.accepted().is_some())
    }

    pub(crate) fn steps(&self) -> u64 {
        self.run.map_or(0, |run| run.steps)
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
    reference: Box<dyn Reference>,
    effort: Effort,
    runner: Runner,
    memory: usize,
    rewrites: Rewrites,
    sizes: Sizes,
    counters: Option<Counters>,
    evidence: Evidence,
}

impl Harness {
    /// For the machine that `subject` builds from `input`.
    ///
    /// # Errors
    /// If it builds none.
    pub fn new(subject: &AnySubject, input: &Document) -> Result<Self, NoMachine> {
        Harness::with_effort(subject, input, Effort::JUST_RUN)
    }

    /// For a listed machine with nothing to agree with.
    pub fn of_table(table: &Table) -> Self {
        let built = Built::listed(table.clone());
        Harness::assemble(table.clone().into(), built, Box::new(OnlyItsClaims), Effort::JUST_RUN)
    }

    pub(crate) fn with_effort(
        subject: &AnySubject,
        input: &Document,
        effort: Effort,
    ) -> Result<Self, NoMachine> {
        let assemble = || {
            let built = subject.build(input)?;
            Ok(Harness::assemble(input.clone(), built, subject.erased.reference(input), effort))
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
        effort: Effort,
    ) -> Self {
        let mut evidence = Evidence::of_one_machine();
        for &property in Property::ALL.iter().filter(|property| property.is_claimed_by(&built)) {
            evidence.claim(property);
        }
        let counters = built
            .counted()
            .map(|machine| Counters::new(machine, effort.counted_ration, effort.counted_reserve));
        Harness {
            input,
            reference,
            effort,
            runner: Runner::of(built.machine.fresh()),
            memory: Runner::MEMORY,
            rewrites: Rewrites::default(),
            sizes: Sizes::default(),
            counters,
            evidence,
            built,
        }
    }

    /// See [`Runner::with_memory`].
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Harness { runner: self.runner.with_memory(bytes), memory: bytes, ..self }
    }

    /// The machine and its claims.
    pub fn built(&self) -> &Built {
        &self.built
    }

    /// Runs the machine on `word` for at most `max_steps` steps, and checks that run.
    pub fn run(&mut self, word: &[Letter], max_steps: u64) -> CheckedRun {
        let checked =
            guarded(|| self.check_word(word, max_steps)).unwrap_or_else(CheckedRun::failed);
        self.take_in(&checked.failures);
        checked
    }

    /// Checks every row of a listed table, and as many as the effort allows of a computed one.
    pub(crate) fn check_table(&mut self) -> Vec<Failure> {
        let failures = guarded(|| self.check_rows()).unwrap_or_else(|panic| vec![panic]);
        self.take_in(&failures);
        one_of_each(failures)
    }

    fn take_in(&mut self, failures: &[Failure]) {
        for &Failure { property, .. } in failures {
            self.evidence.fail(property);
            if property == Property::Panic {
                self.evidence.claim(Property::Halting);
            }
            // A row is inspected only when it is first met, and the next word must meet it anew.
            if property.is_about_rows() || property.is_cumulative() {
                if self.runner.rows_used() > 0 {
                    self.runner = Runner::of(self.built.machine.fresh()).with_memory(self.memory);
                }
                (self.rewrites, self.sizes) = Default::default();
            }
        }
    }

    /// Notes that a word of this length was wanted and not run.
    pub(crate) fn pass_over(&mut self, length: usize, obstacle: &Obstacle) {
        self.evidence.claim(Property::Halting);
        for &property in Property::ALL {
            let is_free = property == Property::Agreement && length < self.built.claims.agrees_from;
            if self.evidence.is_claimed(property) && !is_free {
                self.evidence.record(property, &Test::Blind(obstacle.clone()));
            }
        }
    }

    /// How many distinct rows the runs have used.
    pub(crate) fn rows_used(&self) -> usize {
        self.runner.rows_used()
    }

    /// What has been established so far.
    pub(crate) fn evidence(&mut self) -> &mut Evidence {
        &mut self.evidence
    }

    pub(crate) fn into_evidence(self) -> Evidence {
        self.evidence
    }
}
