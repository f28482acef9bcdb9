//! Checking a machine's table, apart from any run.

use super::MachineChecker;
use crate::check::checklist::PropertyOutcome;
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::check::property_checks::{agreement, broken_rule, counters, weight_reducing};
use crate::model::{Claims, Listing, Machine, RowOf, Table};

impl MachineChecker {
    pub(super) fn check_rows(&mut self) -> Vec<Failure> {
        let mut failures = match self.built.table().cloned() {
            Some(table) => self.check_listed(&table),
            None => self.check_computed(),
        };
        if let Some(k) = self.built.counter_limit {
            if k <= self.budget.most_counters_to_check
                && let Ok(failure) = counters::on_every_value(k)
            {
                failures.extend(failure);
                self.checklist.note_whole_table(Property::WeightReducing);
                self.checklist.prove(Property::WeightReducing);
            } else {
                failures.extend(counters::on_sampled_values(k));
                self.checklist.record(Property::WeightReducing, &PropertyOutcome::Held);
                self.checklist.note_sampled_counters();
            }
        }
        failures
    }

    fn check_listed(&mut self, table: &Table) -> Vec<Failure> {
        let mut failures = broken_rules(
            table,
            table.rows(),
            &self.built.claims_without_counters,
            table.alphabet(),
        );
        failures.extend(agreement::on_table(table));
        self.note_listing(table.rows().len(), true);
        failures
    }

    fn check_computed(&mut self) -> Vec<Failure> {
        let alphabet = self.built.alphabet(&self.input);
        let Listing { machine, rows, complete } = Listing::closure(
            &self.built.machine_without_counters,
            alphabet.len(),
            self.budget.entries_to_list,
        );
        let failures = broken_rules(&machine, &rows, &self.built.claims_without_counters, alphabet);
        if self.built.claims_without_counters.weight_reducing && !complete {
            // Keep these rewrites, since a run may meet others that close a cycle with them.
            rows.iter().for_each(|row| self.rewrites.add(&machine, row));
        }
        self.note_listing(rows.len(), complete);
        failures
    }

    /// A whole table settles the rules about rows for every word.
    fn note_listing(&mut self, rows: usize, is_whole: bool) {
        self.checklist.note_rows_of(&self.built, rows);
        if !is_whole {
            return;
        }
        for property in Property::rules_about_rows(&self.built) {
            if self.checklist.is_claimed(property) {
                self.checklist.note_whole_table(property);
            }
            // How many blanks are overwritten depends on the run, unless the markers keep the head off them.
            if property != Property::BlankCells || self.built.machine_without_counters.end_marked()
            {
                self.checklist.prove(property);
            }
        }
    }
}

/// The rules that `rows` break, the most telling failure of each first.
fn broken_rules<M: Machine>(
    machine: &M,
    rows: &[RowOf<M>],
    claims: &Claims,
    alphabet: &[String],
) -> Vec<Failure> {
    let mut failures = Vec::new();
    if claims.weight_reducing {
        let rewrites = rows.iter().map(|row| (row.read, row.step.write));
        failures.extend(weight_reducing::cycle_among(machine, rewrites, alphabet));
    }
    for failure in rows.iter().filter_map(|row| broken_rule(machine, row, claims, alphabet)) {
        if failures.iter().all(|known: &Failure| known.property != failure.property) {
            failures.push(failure);
        }
    }
    failures
}
