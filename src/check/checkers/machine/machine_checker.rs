//! The state that all the checks of one machine share.
//!
//! A [`MachineChecker`] owns the machine's [`Runner`], so the steps that one word has met are
//! cached for the next. The runner shows each row of the table to the checks only once, when it
//! first computes that row. This file makes the checker, and says how a failure affects its runner
//! and its checklist. The other files of this folder add the checks themselves, as further methods.
//!
//! A property is *claimed* once the checklist requires it of the machine. It must then hold or
//! fail, or else it shows as undecided.

use std::rc::Rc;

use crate::check::any_subject::AnySubject;
use crate::check::catch_panic::catch_panic;
use crate::check::checkers::build::{NoMachineReason, build_with_reference};
use crate::check::checklist::{Checklist, Obstacle, PropertyOutcome};
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::check::property_checks::counted_runs::CountedRuns;
use crate::check::property_checks::size;
use crate::check::property_checks::weight_reducing::Rewrites;
use crate::check::reference::{ClaimsOnlyReference, Reference};
use crate::construction::Built;
use crate::model::{Document, Runner, Table};
use crate::tuning::Budget;

/// Runs one machine on words, and holds each run to the rules of its kind of machine, to its claims
/// and to its reference.
pub(crate) struct MachineChecker {
    /// What the machine was built from.
    pub(super) input: Document,
    /// The machine with its claims. It is shared so that the prover can have both it and this
    /// checker.
    pub(crate) built: Rc<Built>,
    /// What knows the right behaviour on each word.
    pub(super) reference: Box<dyn Reference>,
    pub(super) budget: Budget,
    /// The failures of the table's size and rows. They wait here until a check takes them to add to
    /// its own results, so that each is reported only once.
    pub(super) failures_without_word: Vec<Failure>,
    /// Runs the machine without Lemma 1's counters.
    pub(super) runner: Runner,
    /// The *rewrites* met so far, each of which is the symbol that a row reads and the symbol that
    /// it writes. They are searched for a cycle, and so are kept only if the machine claims to
    /// reduce weight without counters, and that is not yet proved.
    pub(super) rewrites: Rewrites,
    /// What repeats a few runs with Lemma 1's counters, if the machine has them.
    pub(super) counted_runs: Option<CountedRuns>,
    pub(super) checklist: Checklist,
}

impl MachineChecker {
    /// A checker for showing runs of the machine that `subject` builds from `input`. Unlike the one
    /// from [`checker_for`](crate::check::checkers::checker_for), it checks only the rows that its
    /// runs use, and lets a run go on even after it has used more visits or blanks than claimed.
    ///
    /// # Errors
    /// If the subject builds no machine.
    pub fn new(subject: &AnySubject, input: &Document) -> Result<Self, NoMachineReason> {
        let (built, reference) = build_with_reference(subject, input)?;
        Ok(MachineChecker::of_built(input, built, reference, Budget::JUST_RUN))
    }

    /// As [`MachineChecker::new`], for a `table` that stands alone and has nothing to agree with.
    pub fn of_table(table: &Table) -> Self {
        // The table is its own input, so it lacks none of the input's letters.
        let missing_letters = Vec::new();
        let built = Built::listed(table.clone(), missing_letters);
        let input = table.clone().into();
        MachineChecker::of_built(&input, built, Box::new(ClaimsOnlyReference), Budget::JUST_RUN)
    }

    /// A checker for the machine `built` from `input`. This checks the machine's size, but none of
    /// its rows yet.
    pub(in crate::check::checkers) fn of_built(
        input: &Document,
        built: Built,
        reference: Box<dyn Reference>,
        budget: Budget,
    ) -> Self {
        // Other properties, such as the size and halting, become claimed later, as they are
        // checked.
        let claimed = Property::ALL
            .iter()
            .copied()
            .filter(|property| property.is_claimed_from_the_start_by(&built));
        let mut checklist = Checklist::of_one_result(input.states(), claimed);
        // The machine claims to be right only on words of at least this length.
        checklist.evidence.agrees_from = built.claims_without_counters.agrees_from;

        // A lemma may be tried inside a larger, enclosing machine, whose size is not the lemma's.
        let mut failures_without_word = Vec::new();
        if !built.is_enclosing_machine {
            match catch_panic(|| size::check(&built, input, budget, &mut checklist)) {
                Ok(None) => {}
                // The size is over its bound, or the check has panicked.
                Ok(Some(failure)) | Err(failure) => {
                    checklist.fail(failure.property);
                    failures_without_word.push(failure);
                }
            }
        }

        let counted_runs = built
            .machine_with_counters()
            .map(|machine| CountedRuns::new(machine, budget.steps_with_counters));
        MachineChecker {
            runner: budget.runner(built.machine_without_counters.fresh(), &built, input),
            input: input.clone(),
            built: Rc::new(built),
            reference,
            budget,
            failures_without_word,
            rewrites: Rewrites::default(),
            counted_runs,
            checklist,
        }
    }

    /// This checker, with this many `bytes` for its runner's cache of steps.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        MachineChecker {
            runner: self.runner.with_memory(bytes),
            budget: Budget { memory: bytes, ..self.budget },
            ..self
        }
    }

    /// This checker, with the machine's [walks](crate::Walk) taken step by step and not in bulk.
    /// The checker of an input with [few states](crate::tuning::MOST_STATES_OF_A_SMALL_INPUT) takes
    /// every step even without this.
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

    /// The failures of the table that have not been reported yet. The caller must report them.
    pub(super) fn take_failures_without_word(&mut self) -> Vec<Failure> {
        std::mem::take(&mut self.failures_without_word)
    }

    /// Marks the property of each of `failures` as failed, and prepares for further words.
    pub(super) fn record_failures(&mut self, failures: &[Failure]) {
        for &Failure { property, .. } in failures {
            self.checklist.fail(property);
            // A panic came before the reference could say that the machine must halt. Halting must
            // then show as undecided, and not as unclaimed.
            if property == Property::Panic {
                self.checklist.require(Property::Halting);
            }
            // These failures are seen only when a row is first computed. So the cache must go, or a
            // later word that uses the same row would seem to hold. A *cumulative* check, that of
            // weight reduction, uses the rows of all the runs so far.
            if property.is_about_rows() || property.is_cumulative() || property == Property::Walks {
                self.forget_rows();
            }
        }
    }

    /// Forgets all the rows that have been met, so that each is computed and checked again.
    pub(super) fn forget_rows(&mut self) {
        if self.runner.rows_used() > 0 {
            let machine = self.built.machine_without_counters.fresh();
            self.runner = self.budget.runner(machine, &self.built, &self.input);
        }
        self.rewrites = Rewrites::default();
    }

    /// Records that a word of this `length` was wanted, and was not run because of `obstacle`. Each
    /// claimed property that the word could have broken gets an inconclusive check.
    pub(super) fn record_word_not_run(&mut self, length: usize, obstacle: &Obstacle) {
        // Halting usually becomes claimed after a run, when the reference says that the machine
        // must halt. There is no run here, and halting must show as undecided and not as unclaimed.
        self.checklist.require(Property::Halting);
        for &property in Property::ALL {
            let could_have_failed = match property {
                Property::Agreement => length >= self.built.claims_without_counters.agrees_from,
                Property::Size => false,
                _ => true,
            };
            if could_have_failed && self.checklist.is_claimed(property) {
                self.checklist.record(property, &PropertyOutcome::Inconclusive(obstacle.clone()));
            }
        }
    }
}
