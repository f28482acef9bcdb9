//! The properties, one file each. Each says when a machine claims it, and what a run shows of it.
//!
//! Three are *rules about rows*: they hold of a table and not of a run, so they are checked on as
//! much of the table as can be listed, and on each further row that a run uses.

pub(super) mod agreement;
pub(super) mod blank_cells;
pub(super) mod counted_runs;
pub(super) mod counters;
pub(super) mod end_markers;
pub(super) mod halting;
pub(super) mod shapes;
pub(super) mod size;
pub(super) mod visit_bound;
pub(super) mod weight_reducing;

use super::failure::Failure;
use crate::model::{Claims, Machine, RowOf};
pub(crate) use agreement::wrong_output;

/// The first rule that one row of a table breaks.
pub(crate) fn broken_rule<M: Machine>(
    machine: &M,
    row: &RowOf<M>,
    claims: &Claims,
    alphabet: &[String],
) -> Option<Failure> {
    let unlowered = || weight_reducing::on_row(machine, row, alphabet);
    end_markers::on_row(machine, row, alphabet)
        .or_else(|| blank_cells::on_row(machine, row, alphabet))
        .or_else(|| if claims.weight_reducing { unlowered() } else { None })
}
