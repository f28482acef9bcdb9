//! Checking the rows of a machine's table, before any word is run.
//!
//! Three properties are *rules about rows*, which a single row can break even if no run uses it:
//! `end-markers`, `blank-cells` and `weight-reducing`. A *listed* table, which is written down, is
//! checked whole. Of a table that is computed on demand, as many rows as the budget allows are
//! worked out now, and the rest are checked when runs meet them. A rule that the whole table keeps
//! is proved for every word.
//!
//! A *rewrite* is the pair of the symbol that a row reads and the symbol that it writes. A cycle of
//! rewrites shows that no order of the symbols makes the machine weight-reducing.
//!
//! All this is about the table without Lemma 1's counters. Those are checked on their own.

use super::machine_checker::MachineChecker;
use crate::check::catch_panic::catch_panic;
use crate::check::checked_run::first_of_each_property;
use crate::check::checklist::PropertyOutcome;
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::check::property_checks::{agreement, broken_rule, counters, weight_reducing};
use crate::model::{Claims, Listing, Machine, RowOf, Table};

impl MachineChecker {
    /// Checks the table. Its failures are kept, to be reported with the first case.
    pub(in crate::check::checkers) fn with_its_table_checked(mut self) -> Self {
        let mut failures = catch_panic(|| self.check_table()).unwrap_or_else(|panic| vec![panic]);
        self.record_failures(&failures);
        failures.append(&mut self.failures_without_word);
        self.failures_without_word = first_of_each_property(failures);
        self
    }

    fn check_table(&mut self) -> Vec<Failure> {
        let mut failures = match self.built.table().cloned() {
            Some(table) => self.check_listed_table(&table),
            None => self.check_computed_table(),
        };
        if let Some(k) = self.built.counter_limit {
            failures.extend(self.check_counters(k));
        }
        failures
    }

    /// Checks every row of a table that is written down, and that the table is deterministic.
    fn check_listed_table(&mut self, table: &Table) -> Vec<Failure> {
        let claims = &self.built.claims_without_counters;
        let mut failures = broken_rules(table, table.rows(), claims, table.alphabet());
        let nondeterminism = agreement::on_table(table);
        failures.extend(nondeterminism);
        self.checklist.note_rows_of(&self.built, table.rows().len());
        self.prove_rules_about_rows();
        failures
    }

    /// Checks the rules about rows for a machine that computes its rows on demand. Its table may be
    /// huge, so only as many rows as the budget allows are computed and checked.
    fn check_computed_table(&mut self) -> Vec<Failure> {
        let claims = self.built.claims_without_counters;
        let alphabet = self.built.alphabet(&self.input);
        // `Listing::closure` tries each state that it has met on each symbol that it has met. It is
        // `complete` if that leads to nothing new before the budget is spent.
        let Listing { machine, rows, complete } = Listing::closure(
            &self.built.machine_without_counters,
            alphabet.len(),
            self.budget.entries_to_list,
        );
        let failures = broken_rules(&machine, &rows, &claims, alphabet);
        if claims.weight_reducing && !complete {
            // Keep these rewrites, since a run may meet others that close a cycle with them.
            for row in &rows {
                self.rewrites.add(&machine, row);
            }
        }

        self.checklist.note_rows_of(&self.built, rows.len());
        if complete {
            self.prove_rules_about_rows();
        }
        failures
    }

    /// Notes that every row has been checked, which decides the rules about rows for every word.
    /// The failure of a rule overrides its proof.
    fn prove_rules_about_rows(&mut self) {
        for property in Property::rules_about_rows(&self.built) {
            // The checklist counts the tables that were checked whole, even where that is no proof.
            if self.checklist.is_claimed(property) {
                self.checklist.note_whole_table(property);
            }
            // `blank-cells` also bounds how many blanks a run overwrites. The rows cannot show
            // that, unless the markers keep the head off the blanks altogether.
            let depends_on_runs = property == Property::BlankCells
                && !self.built.machine_without_counters.end_marked();
            if !depends_on_runs {
                self.checklist.prove(property);
            }
        }
    }

    /// Checks that Lemma 1's counters, which start at `k`, reduce weight. Trying all their values
    /// proves it. If those are too many, or the time runs out, only a sample of them is tried.
    fn check_counters(&mut self, k: u64) -> Option<Failure> {
        if k <= self.budget.most_counters_to_check
            && let Ok(failure) = counters::on_every_value(k)
        {
            self.checklist.note_whole_table(Property::WeightReducing);
            self.checklist.prove(Property::WeightReducing);
            return failure;
        }
        let failure = counters::on_sampled_values(k);
        // The sample counts as one case. The caller records any failure, which overrides that.
        self.checklist.record(Property::WeightReducing, &PropertyOutcome::Held);
        self.checklist.note_sampled_counters();
        failure
    }
}

/// One failure for each rule that `rows` break. For weight reduction, a cycle of rewrites is
/// preferred to a single row, since it says more.
fn broken_rules<M: Machine>(
    machine: &M,
    rows: &[RowOf<M>],
    claims: &Claims,
    alphabet: &[String],
) -> Vec<Failure> {
    let mut failures: Vec<Failure> = Vec::new();
    if claims.weight_reducing {
        let rewrites = rows.iter().map(|row| (row.read, row.step.write));
        failures.extend(weight_reducing::cycle_among(machine, rewrites, alphabet));
    }
    for row in rows {
        if let Some(failure) = broken_rule(machine, row, claims, alphabet)
            && failures.iter().all(|known| known.property != failure.property)
        {
            failures.push(failure);
        }
    }
    failures
}
