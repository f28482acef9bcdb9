//! The checks of the [properties](super::property::Property).
//!
//! A check here does not decide what to run. A checker runs the machine or computes the rows of its
//! table, shows the check a run or a row, and writes the answer into its checklist. A function
//! called `on_run` says what one run shows of a property. A function called `on_row` gives the
//! failure of one row.
//!
//! | property | files |
//! |---|---|
//! | `agreement` | [`agreement`] |
//! | `weight-reducing` | [`weight_reducing`]; with Lemma 1's counters, [`counters`] for the rows and [`counted_runs`] for whole runs |
//! | `end-markers` | [`end_markers`] |
//! | `visit-bound` | [`visit_bound`] |
//! | `halting` | [`halting`] |
//! | `blank-cells` | [`blank_cells`] |
//! | `size` | [`size`] |
//!
//! [`endless_run`] holds a run that may go on for ever to its visits and its blanks. [`shapes`]
//! has the further checks of a result that is an automaton and not a machine.
//!
//! Three properties have no file, since the checkers learn of their failures directly. `panic` is
//! that the subject never panics, `walks` is that each declared walk matches the machine's single
//! steps, and `invariant` is that a proof step ends in the configuration which the proof describes.
//!
//! Three properties are *rules about rows*: `end-markers`, `blank-cells` and `weight-reducing`.
//! They ask that a row keeps a marker and moves inwards from it, writes no blank, and writes a
//! lower symbol than it reads, in one fixed order. A single row of the table can break one, whether
//! or not any run uses that row. So they are checked on as much of the table as can be listed, and
//! on each further row that a run uses.

pub(super) mod agreement;
pub(super) mod blank_cells;
pub(super) mod counted_runs;
pub(super) mod counters;
pub(super) mod end_markers;
pub(super) mod endless_run;
pub(super) mod halting;
pub(super) mod shapes;
pub(super) mod size;
pub(super) mod visit_bound;
pub(super) mod weight_reducing;

use super::failure::Failure;
use crate::model::{Claims, Machine, RowOf};
pub(crate) use agreement::wrong_output;

/// The failure of the first rule about rows that this `row` of `machine` breaks, if any. Weight
/// reduction is checked only if `claims` has it. `alphabet` has the letters' names, for the
/// message.
pub(crate) fn broken_rule<M: Machine>(
    machine: &M,
    row: &RowOf<M>,
    claims: &Claims,
    alphabet: &[String],
) -> Option<Failure> {
    if let Some(failure) = end_markers::on_row(machine, row, alphabet) {
        return Some(failure);
    }
    if let Some(failure) = blank_cells::on_row(machine, row, alphabet) {
        return Some(failure);
    }
    if claims.weight_reducing { weight_reducing::on_row(machine, row, alphabet) } else { None }
}
