//! `end-markers`: on ⊢ a machine writes ⊢ and moves right, and on ⊣ it writes ⊣ and moves left.

use super::{Failure, Property};
use crate::automaton::Direction;
use crate::machine::{Machine, RowOf, Symbol, show_row};

pub(super) fn on_row<M: Machine>(
    machine: &M,
    row: &RowOf<M>,
    alphabet: &[String],
) -> Option<Failure> {
    let (inwards, expected) = match row.read {
        _ if !machine.end_marked() => return None,
        Symbol::LeftMarker => (Direction::Right, "every row on ⊢ to write ⊢ and move right"),
        Symbol::RightMarker => (Direction::Left, "every row on ⊣ to write ⊣ and move left"),
        _ => return None,
    };
    (row.step.write != row.read || row.step.direction != inwards).then(|| {
        Failure::new(
            Property::EndMarkers,
            expected,
            format!("`{}`", show_row(machine, row, alphabet)),
        )
    })
}
