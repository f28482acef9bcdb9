//! Small random Turing machines, as inputs for Lemmas 1 and 2.
//!
//! Lemma 1 adds a counter of visits to each cell of a machine, and Lemma 2 folds the blanks that a
//! machine uses back onto its word. So a good input comes back to cells often, and goes out onto
//! the blanks on both sides.

use crate::cases::generate::machine_style::RandomMachineStyle;
use crate::model::{Choices, Execution, Table};

/// [`busy_machine`] draws a few *candidates* to choose from, and runs each on a word of this many
/// letters.
const TEST_WORD_LENGTH: usize = 3;

/// A candidate that has not halted within this many steps counts as one that never halts.
const TEST_STEPS: usize = 100;

/// A candidate's score gains nothing from reaching more than this many cells beyond one end of the
/// word.
const USEFUL_CELLS_PER_SIDE: i64 = 2;

/// Draws a few [`machine`]s, and gives the one that does most on a short word. Most random machines
/// halt at once, or never go past both ends of the word.
///
/// Two calls in three prefer a machine that halts, and the third prefers one that does not.
pub(crate) fn busy_machine(choices: &mut dyn Choices, n: usize, for_lemma_1: bool) -> Table {
    let should_halt = !choices.one_in(3);
    let count = choices.between(1, 12);
    let candidates = (0..count).map(|_| machine(choices, n, for_lemma_1));
    candidates
        .max_by_key(|table| CandidateScore::of(table, should_halt))
        .expect("there is at least one")
}

/// How much a machine does on the test word. Scores compare field by field, and greater is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CandidateScore {
    halts_as_wanted: bool,
    /// The cells that the head has reached outside the word, up to [`USEFUL_CELLS_PER_SIDE`] on
    /// each side.
    cells_outside_the_word: i64,
    steps: u64,
}

impl CandidateScore {
    fn of(table: &Table, should_halt: bool) -> Self {
        let first_letter = 0;
        let mut execution = Execution::new(table, &[first_letter; TEST_WORD_LENGTH]);
        let halts = (0..TEST_STEPS).any(|_| execution.step().is_none());

        // `word` and `reached` are ranges of positions, with the first letter at 1. The word's own
        // cells always count as reached.
        let word = 1..TEST_WORD_LENGTH as i64 + 1;
        let reached = execution.extent();
        let on_the_left = (word.start - reached.start).min(USEFUL_CELLS_PER_SIDE);
        let on_the_right = (reached.end - word.end).min(USEFUL_CELLS_PER_SIDE);
        CandidateScore {
            halts_as_wanted: halts == should_halt,
            cells_outside_the_word: on_the_left + on_the_right,
            steps: execution.steps,
        }
    }
}

/// Draws a DTM with `n` states. It may well not halt.
///
/// A machine `for_lemma_1` may have end-markers instead of blanks, which Lemma 2 does not allow. It
/// also claims a bound on the visits to a cell, from which Lemma 1's counters count down. The claim
/// need not be true.
pub(crate) fn machine(choices: &mut dyn Choices, n: usize, for_lemma_1: bool) -> Table {
    // The fields are drawn in the order in which they are written here.
    let style = RandomMachineStyle {
        letters: choices.between(1, 2),
        working_symbols: choices.between(1, 4) as u32,
        is_weight_reducing: !choices.one_in(4),
        is_end_marked: for_lemma_1 && choices.one_in(3),
        missing_tenths: choices.between(0, 3),
        state_change_quarters: choices.between(1, 4),
        usual_directions: RandomMachineStyle::draw_directions(choices, n),
    };
    let mut parts = style.draw_machine(choices);
    if for_lemma_1 {
        parts.claims.visits = Some(choices.between(1, 6) as u64);
    }
    Table::new(parts)
}
