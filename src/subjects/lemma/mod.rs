//! The lemmas as subjects of their own, one file each.
//!
//! A theorem uses a lemma on the few inputs that it needs. Here each gets inputs of every kind that
//! its statement allows, and a reference that says what its machine must do with them. The machines
//! themselves are in `paper`.

pub(crate) mod table_update;
pub(crate) mod tape_fold;
pub(crate) mod visit_counter;

use crate::cases::generate::words::{self, DrawnWords};
use crate::check::{Draw, InputOrigin};
use crate::model::Table;

/// The words for a machine that a lemma wraps.
fn words_for_machine(table: &Table, draw: &mut Draw) -> DrawnWords {
    // A drawn machine is tiny, so one that runs this long is not about to halt.
    let max_steps = (draw.origin != InputOrigin::Given).then_some(100_000);
    DrawnWords {
        max_steps,
        ..DrawnWords::new(words::short_and_longer(draw.choices, table.alphabet().len()))
    }
}
