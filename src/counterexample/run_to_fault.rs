//! Finding the step at which a counterexample's machine goes wrong.

use super::Counterexample;
use crate::check::{Property, broken_rule};
use crate::construction::Built;
use crate::format::text::{format_count, format_number};
use crate::model::{Claims, Execution, Machine, NumberedMachine, RowOf, Symbol, must_stop};

/// The run of a counterexample, up to the step at which its property first fails, or else to the end.
pub(crate) struct RunToFault<'a> {
    /// It has Lemma 1's counters only if they bear on the property.
    pub machine: NumberedMachine,
    pub alphabet: &'a [String],
    counterexample: &'a Counterexample,
    claims: Claims,
}

impl<'a> RunToFault<'a> {
    pub fn new(built: &'a Built, counterexample: &'a Counterexample) -> Self {
        let weight_reducing = counterexample.failure().property == Property::WeightReducing;
        RunToFault {
            machine: if weight_reducing {
                built.whole_machine()
            } else {
                built.machine_without_counters.fresh()
            },
            alphabet: built.alphabet(&counterexample.case.input),
            counterexample,
            claims: Claims { weight_reducing, ..built.claims_without_counters },
        }
    }

    /// Tells `on_step` each row that is used, and on which cell. Gives the last configuration, and a
    /// sentence on how the run ended.
    pub fn run(
        &self,
        mut on_step: impl FnMut(i64, RowOf<NumberedMachine>),
    ) -> (Execution<'_, NumberedMachine>, String) {
        let (property, word) = (self.counterexample.failure().property, self.counterexample.word());
        let limit = if property == Property::Halting { 200 } else { 2_000_000 };
        let (mut execution, mut blanks) = (Execution::new(&self.machine, word), 0);
        let ending = loop {
            let position = execution.position();
            let Some(row) = execution.step() else {
                let accepts = self.machine.is_final(execution.state);
                let verdict = if accepts { "accepts" } else { "rejects" };
                break format!(
                    "The machine {verdict} after {}.",
                    format_count(execution.steps, "step")
                );
            };
            on_step(position, row);
            blanks += u64::from(row.read == Symbol::Blank);
            let steps = execution.steps;
            if self.is_at_fault(&row, execution.visits(position), blanks) {
                break format!("The fault is in the machine's step {}.", format_number(steps));
            }
            if steps == limit || (steps.is_multiple_of(1 << 14) && must_stop()) {
                break format!(
                    "The machine is still running after {} steps.",
                    format_number(steps)
                );
            }
        };
        (execution, ending)
    }

    /// `visits` are those to the cell on which `row` was used, and `blanks` those overwritten so far.
    fn is_at_fault(&self, row: &RowOf<NumberedMachine>, visits: u64, blanks: u64) -> bool {
        let (property, claims) = (self.counterexample.failure().property, &self.claims);
        let length = self.counterexample.word().len();
        match property {
            Property::VisitBound => claims.visits_on(length).is_some_and(|most| visits > most),
            Property::BlankCells if claims.blank_cells.is_some_and(|most| blanks > most) => true,
            _ => {
                property.is_about_rows()
                    && broken_rule(&self.machine, row, claims, self.alphabet)
                        .is_some_and(|failure| failure.property == property)
            }
        }
    }
}
