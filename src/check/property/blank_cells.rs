//! `blank-cells`: no blank is written, and few are overwritten.

use super::{Failure, Property};
use crate::check::evidence::{Obstacle, Test};
use crate::machine::{Claims, Machine, RowOf, Run, Symbol, show_row};

const WHY_NOT: &str = "In this model a blank is a cell that has never been visited, which is how the \
    tape in use is measured. Write a new symbol in its place, and give that symbol a copy of each row \
    that reads the blank";

pub(super) fn on_row<M: Machine>(
    machine: &M,
    row: &RowOf<M>,
    alphabet: &[String],
) -> Option<Failure> {
    (row.step.write == Symbol::Blank).then(|| {
        Failure::new(
            Property::BlankCells,
            "no row that writes a blank",
            format!("`{}`. {WHY_NOT}", show_row(machine, row, alphabet)),
        )
    })
}

pub(in crate::check) fn on_run(run: &Run, claims: &Claims) -> Test {
    let total = match claims.blank_cells {
        None => return Test::Unclaimed,
        Some(u64::MAX) => return Test::Blind(Obstacle::BeyondReach),
        Some(total) => total,
    };
    let over = |used: u64, most: u64, place: &str| {
        let expected = || format!("at most {most} blanks overwritten{place}");
        (used > most).then(|| Failure::new(Property::BlankCells, expected(), used))
    };
    let on_one_side = |right: u64| {
        let left_blank_cells = run.blank_cells - run.right_blank_cells;
        over(run.right_blank_cells, right, " on the right")
            .or_else(|| over(left_blank_cells, total - right, " on the left"))
    };
    Test::of(over(run.blank_cells, total, "").or_else(|| on_one_side(claims.right_blank_cells?)))
}
