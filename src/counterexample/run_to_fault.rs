//! Runs a counterexample's machine step by step, up to the step at which it goes wrong.
//!
//! The checks say that a property fails on a word. The explanation and the web page also want to
//! show the moment at which it does. For some properties there is one *faulty step*: the visit that
//! takes a cell over its bound, the overwriting of one blank too many, or the use of a row of the
//! table that is wrong in itself, such as one that overwrites an end-marker. For the others, such
//! as agreement, no single step is wrong, and the run goes on until the machine halts or a limit is
//! reached.

use super::Counterexample;
use crate::check::{Property, broken_rule};
use crate::construction::Built;
use crate::format::text::{format_count, format_number};
use crate::model::{Claims, Execution, Machine, NumberedMachine, RowOf, Symbol, must_stop};

/// The most steps that are taken in search of the faulty step. A longer run is shown as it stands
/// after this many. The limit affects only what is shown, and never a verdict.
const MAX_STEPS: u64 = 2_000_000;

/// The most steps for a failure of halting, whose run has no end to wait for. Only its start is
/// shown.
const MAX_STEPS_OF_AN_ENDLESS_RUN: u64 = 200;

/// The steps between two looks at the deadline.
const STEPS_BETWEEN_DEADLINE_CHECKS: u64 = 1 << 14;

/// A counterexample's machine, ready to be run up to its faulty step.
pub(crate) struct RunToFault<'a> {
    /// The machine to run. It has Lemma 1's visit counters only for a failure of weight reduction,
    /// since the counters are what makes a machine weight-reducing.
    pub machine: NumberedMachine,
    /// The names of the machine's letters.
    pub alphabet: &'a [String],
    counterexample: &'a Counterexample,
    /// What the run is held to.
    claims: Claims,
}

impl<'a> RunToFault<'a> {
    /// Prepares the run. `built` is what the subject made of the counterexample's input.
    pub fn new(built: &'a Built, counterexample: &'a Counterexample) -> Self {
        let weight_reducing = counterexample.failure().property == Property::WeightReducing;
        let machine = if weight_reducing {
            built.whole_machine()
        } else {
            // A machine numbers its states as it meets them. This copy has met only the initial
            // one.
            built.machine_without_counters.fresh()
        };
        RunToFault {
            machine,
            alphabet: built.alphabet(&counterexample.case.input),
            counterexample,
            claims: Claims { weight_reducing, ..built.claims_without_counters },
        }
    }

    /// Runs the machine on the counterexample's word. After each step, `on_step` is called with the
    /// position of the cell that was read and with the row that was used.
    ///
    /// Gives the execution as it stands after the last step, and a sentence on how the run ended.
    pub fn run(
        &self,
        mut on_step: impl FnMut(i64, RowOf<NumberedMachine>),
    ) -> (Execution<'_, NumberedMachine>, String) {
        let is_endless = self.counterexample.failure().property == Property::Halting;
        let max_steps = if is_endless { MAX_STEPS_OF_AN_ENDLESS_RUN } else { MAX_STEPS };
        let mut execution = Execution::new(&self.machine, self.counterexample.word());
        let mut blanks_overwritten = 0;

        let ending = loop {
            let position = execution.position();
            let Some(row) = execution.step() else {
                let accepts = self.machine.is_final(execution.state);
                let verdict = if accepts { "accepts" } else { "rejects" };
                let steps = format_count(execution.steps, "step");
                break format!("The machine {verdict} after {steps}.");
            };
            on_step(position, row);
            if row.read == Symbol::Blank {
                blanks_overwritten += 1;
            }

            let steps = execution.steps;
            if self.is_faulty_step(&row, execution.visits(position), blanks_overwritten) {
                break format!("The fault is in the machine's step {}.", format_number(steps));
            }
            let checks_deadline = steps.is_multiple_of(STEPS_BETWEEN_DEADLINE_CHECKS);
            if steps == max_steps || (checks_deadline && must_stop()) {
                let steps = format_number(steps);
                break format!("The machine is still running after {steps} steps.");
            }
        };
        (execution, ending)
    }

    /// Whether the step that has just used `row` breaks the counterexample's property. `visits`
    /// counts the visits to that step's cell, and both it and `blanks_overwritten` include the
    /// step.
    fn is_faulty_step(
        &self,
        row: &RowOf<NumberedMachine>,
        visits: u64,
        blanks_overwritten: u64,
    ) -> bool {
        let property = self.counterexample.failure().property;
        if property == Property::VisitBound {
            // A machine may claim a separate bound for short words.
            let bound = self.claims.visits_on(self.counterexample.word().len());
            return bound.is_some_and(|bound| visits > bound);
        }
        // `BlankCells` fails in two ways: by too many blanks, or by a row that writes a blank.
        if property == Property::BlankCells
            && self.claims.blank_cells.is_some_and(|bound| blanks_overwritten > bound)
        {
            return true;
        }
        property.is_about_rows()
            && broken_rule(&self.machine, row, &self.claims, self.alphabet)
                .is_some_and(|failure| failure.property == property)
    }
}
