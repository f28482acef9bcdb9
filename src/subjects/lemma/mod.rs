//! The paper's three lemmas as subjects of their own.
//!
//! A theorem uses a lemma only on the few inputs that it needs. Here each lemma gets inputs of
//! every kind that its statement allows. The machines under test are in [`crate::paper`].
//!
//! Each file implements two traits. Its [`Builder`](crate::check::Builder) draws inputs and builds
//! the lemma's machine for each. Its [`Reference`](crate::check::Reference) says what that machine
//! must do on a word, and shares no code with the lemma's construction.
//!
//! | file | lemma | input | compared with |
//! |---|---|---|---|
//! | [`visit_counter`] | 1 | a Turing machine and a visit bound k | the machine as it is |
//! | [`tape_fold`] | 2 | a Turing machine | the machine on an unfolded tape |
//! | [`table_update`] | 3 | a 2NFA, or its moves on one symbol | the oracle's tables γ and τ |

pub(crate) mod table_update;
pub(crate) mod tape_fold;
pub(crate) mod visit_counter;

use crate::cases::generate::words::{self, DrawnWords};
use crate::check::{Draw, InputOrigin};
use crate::model::Table;

/// The step limit for one run of a Turing machine that was drawn at random. Such a machine is tiny,
/// so one that runs this long is not about to halt.
const MAX_STEPS_OF_A_DRAWN_MACHINE: u64 = 100_000;

/// The test words for Lemma 1 or Lemma 2, whose input is the Turing machine `table`.
///
/// A machine that the user gave may be of any size, so only the search's budget limits its steps.
fn words_for_machine(table: &Table, draw: &mut Draw) -> DrawnWords {
    let words = words::short_and_longer(draw.choices, table.alphabet().len());
    let max_steps =
        if draw.origin == InputOrigin::Given { None } else { Some(MAX_STEPS_OF_A_DRAWN_MACHINE) };
    DrawnWords { max_steps, ..DrawnWords::new(words) }
}
