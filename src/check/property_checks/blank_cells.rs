//! The property `blank-cells`: no row writes a blank, and no run overwrites more blanks than
//! claimed.
//!
//! The two parts belong together. If no blank is ever written, then a blank is a cell that has
//! never been visited. The blanks that a run overwrites then measure the tape that it uses beyond
//! its word.

use crate::check::checklist::{Obstacle, PropertyOutcome};
use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::model::{Claims, Machine, Resource, RowOf, Run, Symbol, show_row};

/// This is added to the failure of a row that writes a blank, since many other models allow that.
const ADVICE_ON_WRITING_A_BLANK: &str = "In this model a blank is a cell that has never been visited, which is how the \
    tape in use is measured. Write a new symbol in its place, and give that symbol a copy of each row \
    that reads the blank";

/// The failure of a `row` that writes a blank. Every machine is held to this, whatever it claims.
pub(super) fn on_row<M: Machine>(
    machine: &M,
    row: &RowOf<M>,
    alphabet: &[String],
) -> Option<Failure> {
    if row.step.write != Symbol::Blank {
        return None;
    }
    Some(Failure::new(
        Property::BlankCells,
        "no row that writes a blank",
        format!("`{}`. {ADVICE_ON_WRITING_A_BLANK}", show_row(machine, row, alphabet)),
    ))
}

/// Whether `run` overwrote no more blanks than `claims` allow. Those may bound just the total, or
/// may also say how many of that total are for the right of the word, with the rest for its left.
pub(in crate::check) fn on_run(run: &Run, claims: &Claims) -> PropertyOutcome {
    let most_in_all = match claims.blank_cells {
        None => return PropertyOutcome::Unclaimed,
        // `u64::MAX` stands for a bound that is too large for a `u64`, which no run could exceed.
        Some(u64::MAX) => return PropertyOutcome::Inconclusive(Obstacle::BoundTooLarge),
        Some(most) => most,
    };
    if run.blank_cells > most_in_all {
        let fault = Fault::TooMany {
            resource: Resource::Blanks,
            bound: most_in_all,
            found: run.blank_cells,
            // The count of blanks did not stop early, so `found` is not just a lower bound.
            is_exact: true,
        };
        return PropertyOutcome::Failed(Failure::of_fault(Property::BlankCells, fault));
    }

    let Some(most_on_the_right) = claims.right_blank_cells else { return PropertyOutcome::Held };
    let used_on_the_left = run.blank_cells - run.right_blank_cells;
    let right = too_many_on_one_side("right", run.right_blank_cells, most_on_the_right);
    let left = too_many_on_one_side("left", used_on_the_left, most_in_all - most_on_the_right);
    PropertyOutcome::failed_or_held(right.or(left))
}

/// The failure, if a run `used` more than the `most` blanks on this `side` of its word.
fn too_many_on_one_side(side: &str, used: u64, most: u64) -> Option<Failure> {
    if used <= most {
        return None;
    }
    let expected = format!("at most {most} blanks overwritten on the {side}");
    Some(Failure::new(Property::BlankCells, expected, used))
}
