//! `blank-cells`: no blank is written, and few are overwritten.

use crate::check::checklist::{Obstacle, PropertyOutcome};
use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::model::{Claims, Machine, Resource, RowOf, Run, Symbol, show_row};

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

pub(in crate::check) fn on_run(run: &Run, claims: &Claims) -> PropertyOutcome {
    let total = match claims.blank_cells {
        None => return PropertyOutcome::Unclaimed,
        Some(u64::MAX) => return PropertyOutcome::Inconclusive(Obstacle::BeyondReach),
        Some(total) => total,
    };
    if run.blank_cells > total {
        let (resource, met) = (Resource::Blanks, run.blank_cells);
        let fault = Fault::TooMany { resource, bound: total, found: met, is_exact: true };
        return PropertyOutcome::Failed(Failure::of_fault(Property::BlankCells, fault));
    }
    let over = |used: u64, most: u64, side: &str| {
        let expected = || format!("at most {most} blanks overwritten on the {side}");
        (used > most).then(|| Failure::new(Property::BlankCells, expected(), used))
    };
    PropertyOutcome::failed_or_held(claims.right_blank_cells.and_then(|right| {
        let on_the_left = run.blank_cells - run.right_blank_cells;
        over(run.right_blank_cells, right, "right").or(over(on_the_left, total - right, "left"))
    }))
}
