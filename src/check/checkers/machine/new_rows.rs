//! Checking the rows of the table as a run meets them.
//!
//! The runner caches each row that it computes, and shows it to a callback just once, at that
//! moment. So each row costs one check, however many steps use it. [`NewRowChecks`] is what that
//! callback does during one run. For each new row, it:
//!
//! - holds the row to three *rules*: it must not overwrite an end-marker or move outwards from one,
//!   must not write a blank, and must lower the weight if the machine claims that;
//! - compares the row with any *walk* that the machine declares for its state. A
//!   [walk](crate::Walk) is a promise that the head just passes over some cells, which lets the
//!   runner take those steps in bulk;
//! - notes the row's change of phase for a fuzzer, and its rewrite for the check of weight
//!   reduction, if those are wanted. A *phase* is a group of states that do one job, such as the
//!   states of one sweep.

use std::mem::discriminant;

use crate::check::failure::Failure;
use crate::check::property_checks::broken_rule;
use crate::check::property_checks::weight_reducing::Rewrites;
use crate::model::{Claims, FalseWalk, Machine, NumberedMachine, Row, phase};

/// How to check the new rows of one run.
pub(super) struct NewRowChecks<'a> {
    /// The claims of the machine without Lemma 1's counters.
    pub claims: Claims,
    /// The names of the letters, for messages.
    pub alphabet: &'a [String],
    /// Whether to fill in [`NewRowResults::phase_changes`].
    pub notes_phases: bool,
    /// Where to add each row's *rewrite*, which is the symbol read and the symbol written. It is
    /// `None` unless the rewrites are to be searched for a cycle.
    pub rewrites: Option<&'a mut Rewrites>,
}

/// What the new rows of one run have shown.
#[derive(Default)]
pub(super) struct NewRowResults {
    /// The first failure of each rule that a row broke.
    pub failures: Vec<Failure>,
    /// Whether some row was compared with a walk.
    pub has_met_a_walk: bool,
    /// The first walk that a row contradicted.
    pub false_walk: Option<FalseWalk>,
    /// A hash for each row that takes the machine from one [phase](Machine::phase) to another.
    /// These become features, which guide a fuzzer.
    pub phase_changes: Vec<u64>,
}

impl NewRowChecks<'_> {
    /// Checks one new `row` of `machine`, and adds what it shows to `results`. The row gives its
    /// states and working symbols by their numbers.
    pub fn check_row(
        &mut self,
        machine: &NumberedMachine,
        row: &Row<u32, u32>,
        results: &mut NewRowResults,
    ) {
        if results.false_walk.is_none()
            && let Some(comparison) = machine.check_row_against_walk(row)
        {
            results.has_met_a_walk = true;
            results.false_walk = comparison.err();
        }

        if let Some(failure) = broken_rule(machine, row, &self.claims, self.alphabet)
            && results.failures.iter().all(|known| known.property != failure.property)
        {
            results.failures.push(failure);
        }

        if self.notes_phases {
            let before = machine.phase(row.state);
            let after = machine.phase(row.step.next);
            if before != after {
                // `phase` just hashes these facts. The discriminant is the kind of symbol read.
                let facts = ((before, after), discriminant(&row.read), row.step.direction);
                results.phase_changes.push(phase(facts));
            }
        }

        if let Some(rewrites) = &mut self.rewrites {
            rewrites.add(machine, row);
        }
    }
}
