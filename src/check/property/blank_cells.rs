//! `blank-cells`: no blank is written, and few are overwritten.

use super::{Failure, Property};
use crate::machine::{Claims, Machine, RowOf, Run, Symbol, show_row};

pub(super) fn on_row<M: Machine>(
    machine: &M,
    row: &RowOf<M>,
    alphabet: &[String],
) -> Option<Failure> {
    (row.step.write == Symbol::Blank).then(|| {
        Failure::new(
            Property::BlankCells,
            "no row that writes a blank",
            format!("`{}`", show_row(machine, row, alphabet)),
        )
    })
}

pub(super) fn on_run(run: &Run, claims: &Claims) -> Option<Failure> {
    let over = |used: u64, most: u64, place: &str| {
        (used > most).then(|| {
            Failure::new(
                Property::BlankCells,
                format!("at most {most} blanks overwritten{place}"),
                used,
            )
        })
    };
    let total = claims.blank_cells?;
    over(run.blank_cells, total, "").or_else(|| {
        let right = claims.right_blank_cells?;
        over(run.right_blank_cells, right, " on the right").or_else(|| {
            over(run.blank_cells - run.right_blank_cells, total - right, " on the left")
        })
    })
}
