//! Estimates the visits to a cell in a run that is too long to make, from the work for single
//! letters.
//!
//! Theorem 1's machine keeps its tables γ and τ in a *window* of cells, which slides one cell to
//! the right for each letter. The proof step for that window can start the real machine at any
//! letter of a word, with the right tables, and run it for that one letter. It counts the visits at
//! each *place*, which is a cell's position relative to the window. The places are numbered from
//! the left. They are the cells of the proof step's tape, which has a few cells on either side of
//! the window.
//!
//! On a periodic word the tables soon repeat, and so does the work for each letter. So only the
//! letters of one period need to be run. A cell passes through each place once, from right to left.
//! Its visits are therefore a sum over the places: at each, the visits that are made there for the
//! letter which the machine is processing while the cell is at that place. Cells that are a whole
//! number of periods apart have the same sum, and are said to have the same *phase*.
//!
//! That sum is one cell's true count, and the most visited cell of the whole run has at least as
//! many visits. So the estimate is a lower bound.

use crate::construction::Built;
use crate::model::induction::{Bench, ProofStep};
use crate::model::{Automaton, Letter};

/// After this many letters the tables are periodic, on every built-in costly family.
const LETTERS_BEFORE_TABLES_REPEAT: usize = 4;

/// The longest period that is looked for. The words of the built-in families repeat one letter or
/// two.
const MAX_PERIOD: usize = 2;

/// How many of the word's next letters a start holds: the letter that the proof step processes, and
/// the one on which it stops. A *start* is the configuration from which a proof step is run.
const NEXT_LETTERS_IN_A_START: usize = 2;

/// What the letters of one period show about the whole run.
pub(super) struct SingleLetterEstimate {
    /// A lower bound on the most visits to a cell.
    pub visits: u64,
    /// About how many steps the whole run would take.
    pub steps: u64,
}

/// Estimates the run on `word` of the machine that was `built` from `automaton`. `window_step` is
/// the proof step for that machine's window.
///
/// The result is `None` if the tables are not seen to repeat, if the proof step fails, or if one
/// letter takes over `max_steps`.
pub(super) fn estimate(
    window_step: &dyn ProofStep,
    built: &Built,
    automaton: &Automaton,
    word: &[Letter],
    max_steps: u64,
) -> Option<SingleLetterEstimate> {
    let period = find_period(window_step, automaton, word)?;

    let mut visits_by_letter = Vec::new();
    let mut steps_of_a_period = 0;
    for offset in 0..period {
        // Start where the run on `word` stands after this many letters.
        let letters_read = LETTERS_BEFORE_TABLES_REPEAT + offset;
        let start = window_step.along(automaton, word, letters_read)?;
        let mut bench = Bench::new(max_steps);
        // A proof step that fails is for `verify` to report, and its visits mean nothing.
        window_step.check(automaton, &start, &mut bench).ok()?;
        steps_of_a_period += bench.steps;
        visits_by_letter.push(bench.visits);
    }

    let places = visits_by_letter[0].len();
    // Only a machine that folds its blanks onto the word, as Theorem 2's does, needs the word to
    // have some least length before it uses the window.
    let is_folded = built.window_cost()?.min_length > 0;
    let visits = if is_folded {
        // The first letter's cell also holds the blank before it, so it gets the visits of two
        // cells. Both pass their first places before the tables repeat, and the work for those
        // early letters was not run. So one of the rightmost places is left out for each early
        // letter. That does not cover them all, since the letter's cell starts at the third place
        // from the right, and the blank at the fourth. For their last two and three places during
        // the early letters, the sum takes the work of the period instead.
        let known_places = places - LETTERS_BEFORE_TABLES_REPEAT;
        // Each of the two cells has at least the visits of the least visited phase.
        2 * (0..period).map(|phase| visits_to_cell(&visits_by_letter, phase, known_places)).min()?
    } else {
        // The word has a cell of each phase, so the most visited phase counts.
        (0..period).map(|phase| visits_to_cell(&visits_by_letter, phase, places)).max()?
    };

    let steps_per_letter = steps_of_a_period / period as u64;
    Some(SingleLetterEstimate { visits, steps: steps_per_letter.saturating_mul(word.len() as u64) })
}

/// The least number of letters after which the run on `word` has the same tables and the same next
/// letters again. It is `None` if that is over [`MAX_PERIOD`], or the word is too short to tell.
fn find_period(
    window_step: &dyn ProofStep,
    automaton: &Automaton,
    word: &[Letter],
) -> Option<usize> {
    // This gives the start, with its tables and next letters, that a correct run on `word` reaches.
    let start_after = |letters_read| window_step.along(automaton, word, letters_read);
    (1..=MAX_PERIOD).find(|period| {
        // The word must go on for two periods, and then fill a start.
        word.len() >= LETTERS_BEFORE_TABLES_REPEAT + 2 * period + NEXT_LETTERS_IN_A_START
            && start_after(LETTERS_BEFORE_TABLES_REPEAT)
                == start_after(LETTERS_BEFORE_TABLES_REPEAT + period)
    })
}

/// The visits that one cell gets while it passes through the leftmost `places` places.
///
/// `visits_by_letter[letter][place]` is the number of visits at a place, for each letter of the
/// period. `phase` picks the cell: it is the letter that is being processed when the cell is at
/// place 0.
fn visits_to_cell(visits_by_letter: &[Vec<u64>], phase: usize, places: usize) -> u64 {
    let period = visits_by_letter.len();
    // The cell is at `place` that many letters before it reaches place 0.
    let letter_at = |place: usize| (phase + period - place % period) % period;
    (0..places).map(|place| visits_by_letter[letter_at(place)][place]).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cases::generate::costly;
    use crate::construction::construction;
    use crate::model::Runner;
    use crate::subjects::proof_step;

    #[test]
    fn single_letters_give_nearly_the_visits_of_a_whole_run_and_never_more() {
        // The list of proof steps opens with the window for `PaperUpdate` and that for
        // `LeanUpdate`.
        let steps = proof_step::all();
        let paper_window = &**steps[0].step().unwrap();
        let lean_window = &**steps[1].step().unwrap();

        for (name, window_step) in [
            ("2nfa-wrdtm", paper_window),
            ("2nfa-wrdtm-lean", lean_window),
            ("2nfa-wrdhm-long", paper_window),
            ("unary-wrdhm-lean", lean_window),
            ("2nfa-dhm", paper_window),
        ] {
            let theorem = construction(name).unwrap();
            for member in [5, 6].into_iter().flat_map(|n| costly::automata(theorem.kind(), n)) {
                let automaton = &member.case.input;
                let word = &member.case.word;
                let built = theorem.build(automaton).unwrap();

                let whole = Runner::of(built.machine_without_counters.fresh()).run(word, u64::MAX);
                let estimated = estimate(window_step, &built, automaton, word, u64::MAX).unwrap();
                let share = estimated.visits as f64 / whole.max_visits as f64;
                assert!((0.85..=1.0).contains(&share), "{name}, {}: {share}", member.family);
            }
        }
    }
}
