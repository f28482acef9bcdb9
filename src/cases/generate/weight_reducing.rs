//! Small weight-reducing machines, as inputs for a user's construction that starts from a machine.
//!
//! Most random machines halt at once, or give every word the same verdict. So several *candidates*
//! are drawn and run on a few words, and the one that does most is kept. Some draws prefer a
//! candidate that runs for ever on some of those words. A weight-reducing machine can do that in
//! two ways: it drifts off over the blanks, or it bounces between the end-markers of the empty
//! word.

use rustc_hash::FxHashSet;

use super::machine_style::RandomMachineStyle;
use crate::model::{Choices, Execution, Machine, Table, Word};

/// The most candidates that one machine is picked from.
const MOST_CANDIDATES: usize = 24;

/// The lengths of the words on which each candidate is run.
const TEST_WORD_LENGTHS: [usize; 9] = [0, 1, 1, 2, 2, 3, 3, 4, 6];

/// A run that has not halted within this many steps counts as endless.
const TEST_STEPS: usize = 200;

/// The most working symbols. Each visit lowers a cell's symbol, so this also bounds the visits to a
/// letter or a blank.
const MOST_WORKING_SYMBOLS: usize = 5;

/// Draws a machine with `n` states and this many `letters`, which claims to reduce weight and does.
/// One in three has end-markers.
pub(crate) fn machine(choices: &mut dyn Choices, n: usize, letters: usize) -> Table {
    let is_end_marked = choices.one_in(3);
    let should_be_endless = choices.one_in(3);
    let words = TEST_WORD_LENGTHS.map(|length| choices.word(letters, length));

    let candidate_count = choices.between(1, MOST_CANDIDATES);
    let candidates = (0..candidate_count).map(|_| candidate(choices, n, letters, is_end_marked));
    candidates
        .max_by_key(|table| Activity::of(table, &words, should_be_endless))
        .expect("there is at least one")
}

/// Draws a single candidate, which has end-markers half of the time. This is the baseline of
/// `--uniform`.
pub(crate) fn any_machine(choices: &mut dyn Choices, n: usize, letters: usize) -> Table {
    let is_end_marked = choices.one_in(2);
    candidate(choices, n, letters, is_end_marked)
}

fn candidate(choices: &mut dyn Choices, n: usize, letters: usize, is_end_marked: bool) -> Table {
    // The fields are drawn in the order in which they are written here.
    let style = RandomMachineStyle {
        letters,
        is_weight_reducing: true,
        is_end_marked,
        working_symbols: choices.between(1, MOST_WORKING_SYMBOLS) as u32,
        missing_tenths: choices.between(0, 2),
        state_change_quarters: choices.between(1, 4),
        usual_directions: RandomMachineStyle::draw_directions(choices, n),
    };
    let mut parts = style.draw_machine(choices);
    parts.claims.weight_reducing = true;
    // Saving a machine drops its unused symbols, and a stored case must equal the one that failed.
    parts.drop_unused_working_symbols();
    Table::new(parts.with_standard_names())
}

/// How much a candidate does on the test words. Values compare field by field, and greater is
/// better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Activity {
    /// Whether some run is endless just if the draw wants one to be.
    is_endless_as_wanted: bool,
    /// Whether some word is accepted and some word is not.
    has_both_verdicts: bool,
    /// How many of the three outcomes occur, which are acceptance, rejection and an endless run.
    outcomes: usize,
    /// How many different rows the runs use.
    rows_used: usize,
}

impl Activity {
    fn of(table: &Table, words: &[Word], should_be_endless: bool) -> Self {
        // An outcome is the verdict of a run, or `None` for an endless one.
        let mut outcomes = FxHashSet::default();
        let mut rows_used = FxHashSet::default();
        for word in words {
            let mut execution = Execution::new(table, word);
            let mut verdict = None;
            for _ in 0..TEST_STEPS {
                let Some(row) = execution.step() else {
                    verdict = Some(table.is_final(execution.state));
                    break;
                };
                rows_used.insert((row.state, row.read));
            }
            outcomes.insert(verdict);
        }
        Activity {
            is_endless_as_wanted: outcomes.contains(&None) == should_be_endless,
            has_both_verdicts: outcomes.contains(&Some(true)) && outcomes.len() > 1,
            outcomes: outcomes.len(),
            rows_used: rows_used.len(),
        }
    }
}
