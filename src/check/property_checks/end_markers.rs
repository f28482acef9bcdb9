//! `end-markers`: on ⊢ a machine writes ⊢ and moves right, and on ⊣ it writes ⊣ and moves left.

use crate::check::checklist::{Obstacle, PropertyOutcome};
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::model::{Direction, Machine, RowOf, Run, Symbol, show_row};

pub(super) fn on_row<M: Machine>(
    machine: &M,
    row: &RowOf<M>,
    alphabet: &[String],
) -> Option<Failure> {
    let (inwards, expected) = match row.read {
        Symbol::LeftMarker => (Direction::Right, "every row on ⊢ to write ⊢ and move right"),
        Symbol::RightMarker => (Direction::Left, "every row on ⊣ to write ⊣ and move left"),
        _ => return None,
    };
    let is_broken = row.step.write != row.read || row.step.direction != inwards;
    (is_broken && machine.end_marked()).then(|| {
        Failure::new(
            Property::EndMarkers,
            expected,
            format!("`{}`", show_row(machine, row, alphabet)),
        )
    })
}

/// For a run whose rows have all passed [`on_row`]. Its first step, if it takes one, is on ⊢.
pub(in crate::check) fn on_run(run: &Run, end_marked: bool) -> PropertyOutcome {
    match (end_marked, run.steps) {
        (false, _) => PropertyOutcome::Unclaimed,
        (true, 0) => PropertyOutcome::Inconclusive(Obstacle::NoStep),
        (true, _) => PropertyOutcome::Held,
    }
}
