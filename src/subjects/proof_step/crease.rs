//! Checks the extra fold in the proof of Theorem 2, one transition at a time.
//!
//! Theorem 1's machine uses n² + n − 1 blanks left of the first letter, and Theorem 2 has room for
//! only n². So [`Crease`] wraps that *inner* machine, and turns the blanks beyond a distance d = n²
//! back onto a second track of the nearer blanks. The cell at distance d, where the tape turns, is
//! the *crease*. Here the inner machine is a [`OneRowMachine`], which has at most one transition,
//! or *row*. `Crease` is the *wrapper*.
//!
//! ```text
//! unfolded:  | d − 1 far cells | crease | d − 1 near cells | word |
//! creased:                     | crease | near and far     | word |
//! ```
//!
//! **The invariant.** The creased configuration stands for the inner machine's unfolded one, in the
//! layout of [`Crease::snapshot_for`]. The head stays on the cells of the picture or on the blanks
//! to their right, and no letter is written left of the word.
//!
//! **Where a run starts.** It starts in the creased form of any such configuration, with any row,
//! or with none so that the inner machine halts. The *base* of the induction starts instead in the
//! wrapper's initial state, with only blanks to the left. It runs no row, and must mark the crease
//! and come back to the first letter.
//!
//! **Where it stops.** It stops when the wrapper is about to simulate the next transition.
//!
//! **What it is compared with.** The result must be the creased form of the inner machine's
//! configuration after the row. A cell may get one visit, or two in the base. If the inner machine
//! halts, the wrapper must halt with the same verdict.

use itertools::chain;

use super::compare::{compare_configurations, compare_verdicts, run_to_verdict};
use super::one_row::{
    OneRowMachine, ROW_WRITES_A_LETTER, ROW_WRITES_A_NEW_SYMBOL, RowStartValues, UnfoldedTransition,
};
use crate::model::induction::{Bench, ProofStep, Start, StepError};
use crate::model::{Automaton, Choices, Kind, Machine, Symbol, enumerate_choices};
use crate::paper::theorem2_long::Crease;

/// The name of a start's flag, which is 1 if the head has just come from the far cells. It matters
/// only if the head is on the crease, where the wrapper's state remembers that. Stored
/// counterexamples have this text, so it must not change.
const CAME_FROM_FAR: &str = "from far";

/// The name of a start's flag, which is 1 if the word is followed by ⊣, as it is inside Theorem 2's
/// fold. If it is 0 or missing, a blank follows. Stored counterexamples have this text too.
const ENDS_IN_MARKER: &str = "⊣ in view";

/// An n above this counts as this for the distance of the crease, which keeps a start affordable.
const MAX_N_FOR_DISTANCE: usize = 128;

/// The subject `crease-step`.
pub(super) struct CreaseProofStep;

impl ProofStep for CreaseProofStep {
    fn name(&self) -> &str {
        "crease-step"
    }

    fn kind(&self) -> Kind {
        Kind::TwoWay
    }

    /// A default search tries every n up to this number, which is just past a power of two so as to
    /// catch a number kept in too few bits.
    fn most_states(&self) -> usize {
        17
    }

    /// Draws start number `turn` for this automaton. The first is the base, on a word of two
    /// letters, and each later one describes a row or a halt.
    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        if turn == 0 {
            Start::on(choices.word(automaton.letters(), 2))
        } else {
            // The outermost cell stays blank, so that the head may be on it.
            let most_written = cells_left_of_word(crease_distance(automaton)) - 1;
            draw_start_with_row(automaton, most_written, choices)
        }
    }

    /// Lists the base on one letter, then every start with a row, and then each row on ⊣.
    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        let base = Start::on(vec![0]);
        let most_written = cells_left_of_word(crease_distance(automaton));
        let with_rows =
            enumerate_choices(move |choices| draw_start_with_row(automaton, most_written, choices));
        let on_marker = enumerate_choices(|choices| draw_start_on_marker(automaton, choices));
        Some(Box::new(chain!([base], with_rows, on_marker)))
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let distance = crease_distance(automaton);
        let ends_in_marker = start.flag(ENDS_IN_MARKER) == Ok(true);
        let right_of_word = if ends_in_marker { Symbol::RightMarker } else { Symbol::Blank };
        // `before` and `after` are the inner machine's configurations on either side of its row.
        let UnfoldedTransition { machine: inner, before, after, word_cells } =
            UnfoldedTransition::from_start(start, cells_left_of_word(distance), right_of_word)?;
        let has_letter_left_of_word =
            after.tape[..word_cells.start].iter().any(|cell| matches!(cell, Symbol::Input(_)));
        let head_stays_on_tape = after.head < after.tape.len();
        // A start is skipped if its word is empty, or if its row does not keep the invariant.
        StepError::allows(
            !word_cells.is_empty() && !has_letter_left_of_word && head_stays_on_tape,
        )?;

        let crease = Crease { inner, distance };
        let came_from_far = start.flag(CAME_FROM_FAR) == Ok(true);
        let mut now = crease.snapshot_for(&before, came_from_far);
        if start.is_base() {
            now.state = crease.initial();
            // The crease and the near cells are still plain blanks.
            now.tape[..distance].fill(Symbol::Blank);
            // Marking the crease takes a walk there and back.
            bench.hold_visits_to(2);
        } else {
            bench.hold_visits_to(1);
            // Without a row the inner machine halts.
            if inner.row.is_none() {
                return compare_verdicts(run_to_verdict(&crease, now, bench)?, inner.accepts);
            }
        }

        // After at least one step, the run stops where the inner machine would take its next.
        bench
            .run(&crease, &mut now, |state, _scanned| Crease::<OneRowMachine>::is_running(state))?;
        // The far cells are the first d − 1 of the unfolded tape.
        let was_on_far_cell = before.head + 1 < distance;
        let expected = crease.snapshot_for(&after, was_on_far_cell);
        compare_configurations(&crease, &now, &expected, automaton.alphabet())
    }
}

/// The distance d of the crease from the first letter.
fn crease_distance(automaton: &Automaton) -> usize {
    automaton.n().min(MAX_N_FOR_DISTANCE).pow(2)
}

/// How many unfolded cells lie left of the word: the far cells, the crease and the near cells.
fn cells_left_of_word(distance: usize) -> usize {
    2 * distance - 1
}

/// Draws a start whose row keeps the invariant, on a word of one to three letters. Up to
/// `most_written` of the cells left of the word have been overwritten.
fn draw_start_with_row(
    automaton: &Automaton,
    most_written: usize,
    choices: &mut dyn Choices,
) -> Start {
    let word_length = choices.between(1, 3);
    // These two count the blanks on each side of the word that have already been overwritten.
    let written_left = choices.between(0, most_written);
    let written_right = 0;
    let mut values =
        RowStartValues::draw(choices, automaton, word_length, written_left, written_right);

    // `values.head` is 0 on the blank just left of the written cells, if the tape has room for one.
    let cells = cells_left_of_word(crease_distance(automaton));
    if let Some(outermost_head) = (written_left + 1).checked_sub(cells)
        && values.head <= outermost_head
    {
        // The head must not leave the tape, so the row moves right. `moves_left` is a flag.
        values.head = outermost_head;
        values.moves_left = 0;
    }
    let is_left_of_word = values.head <= written_left;
    if is_left_of_word && values.row == ROW_WRITES_A_LETTER {
        values.row = ROW_WRITES_A_NEW_SYMBOL;
    }
    values.into_start().with(CAME_FROM_FAR, choices.below(2))
}

/// Draws a start with the head on the ⊣ after a word of one letter.
fn draw_start_on_marker(automaton: &Automaton, choices: &mut dyn Choices) -> Start {
    let word_length = 1;
    let written_blanks = 0;
    let mut values =
        RowStartValues::draw(choices, automaton, word_length, written_blanks, written_blanks);
    values.head = word_length + 1;
    values.into_start().with(ENDS_IN_MARKER, 1)
}
