//! The property `end-markers`: on ⊢ a machine writes ⊢ and moves right, and on ⊣ it writes ⊣ and
//! moves left.
//!
//! So the head of an end-marked machine never leaves the word and its two markers. Each row can be
//! checked for this on its own. A machine without markers does not claim the property.

use crate::check::checklist::{Obstacle, PropertyOutcome};
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::model::{Direction, Machine, RowOf, Run, Symbol, show_row};

/// The failure of a `row` of an end-marked machine that overwrites a marker or moves outwards from
/// it.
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
    let keeps_the_rule = row.step.write == row.read && row.step.direction == inwards;
    if keeps_the_rule || !machine.end_marked() {
        return None;
    }
    let observed = format!("`{}`", show_row(machine, row, alphabet));
    Some(Failure::new(Property::EndMarkers, expected, observed))
}

/// Whether `run` counts as evidence for the property. The outcome is never a failure, since the
/// caller shows the run's rows to [`on_row`] as well.
///
/// A run starts on ⊢. So if it took any step at all, it used a row that could have broken the rule.
pub(in crate::check) fn on_run(run: &Run, is_end_marked: bool) -> PropertyOutcome {
    if !is_end_marked {
        PropertyOutcome::Unclaimed
    } else if run.steps == 0 {
        PropertyOutcome::Inconclusive(Obstacle::NoStep)
    } else {
        PropertyOutcome::Held
    }
}
