//! Adds up the visits that the proof steps allow, to give a bound for a theorem's whole run.
//!
//! Each proof step checks that one piece of a run, such as the update for one letter, keeps to a
//! limit on the visits to a cell. That limit is the step's *share*. A *step* in this file is such a
//! piece, and not one move of the head. Each function here counts the steps that one cell can be
//! in, and gives the sum of their shares: the most visits that any cell gets in a whole run, if
//! every step keeps to its share.
//!
//! The [check of the seams](super::seams_step) requires that sum to be within the bound that the
//! theorem claims. The sums do not cover the short words that Theorem 4 and section 5 decide by a
//! recursion, since those have a separate, larger bound.
//!
//! A proof for all automata holds the machines to the same shares, and starts from the same sums
//! for the two machines that slide a window.

use num_bigint::BigUint;

use crate::model::Automaton;
use crate::paper::N;
use crate::paper::lemma3_update::{PaperUpdate, TableUpdater};
use crate::paper::theorem1_window::visits_for_a_letter;
use crate::paper::theorem5_powerset::Powerset;

/// The visits that it takes to pick a branch by the word's length: one sweep each way.
pub(crate) const VISITS_TO_PICK_A_BRANCH: u64 = 2;

/// The visits that it takes Theorem 5's machine to write its first γ: one sweep each way.
pub(crate) const VISITS_TO_WRITE_THE_FIRST_GAMMA: u64 = 2;

/// How many more visits an end-marker can get than the cell beside it.
const EXTRA_VISITS_TO_A_MARKER: u64 = 1;

/// The share of one letter in Theorem 1's machine with the update `U`, for `n` states.
pub(crate) fn share_for_a_letter<U: TableUpdater>(n: usize) -> u64 {
    // The share is a polynomial in n alone, so any size of the alphabet will do.
    let alphabet_size = 0;
    visits_for_a_letter::<U>(N).at(n, alphabet_size)
}

/// The total for Theorem 1's machine with the update `U`, which slides a window of n² + n cells.
///
/// A cell is in the step of the letter that brings it into the window, of each letter that keeps it
/// there, and of the letter that leaves it behind. Those are n² + n + 1 steps. The step at the end
/// of the word can take the place of one of them, and makes one sweep more, which adds one visit.
pub(crate) fn window_machine<U: TableUpdater>(n: usize) -> BigUint {
    let steps = n * n + n + 1;
    BigUint::from(share_for_a_letter::<U>(n)) * steps + 1_u8
}

/// The total for Theorem 5's machine before it is folded. That machine slides a *working segment*
/// of n + 1 cells: its window, and the cell of the next letter.
///
/// Each position in the segment has a share of its own, and a cell is at each position once.
pub(crate) fn powerset_machine(n: usize) -> BigUint {
    let visits_in_segment: BigUint = Powerset::visits_for_a_letter(n).into_iter().sum();
    visits_in_segment + VISITS_TO_WRITE_THE_FIRST_GAMMA
}

/// The total for Theorem 1, or `u64::MAX` if that is less.
pub(super) fn theorem_1<U: TableUpdater>(automaton: &Automaton) -> u64 {
    window_machine::<U>(automaton.n()).try_into().unwrap_or(u64::MAX)
}

/// The total for Theorem 2, which folds Theorem 1's tape twice.
///
/// The blanks on the left are first turned back on themselves at a cell called the *crease*, and
/// then folded onto the word. So a cell stands for three of Theorem 1's: a letter, and a blank on
/// each side of the crease.
pub(super) fn theorem_2<U: TableUpdater>(automaton: &Automaton) -> u64 {
    // On its trip to mark the crease, the head visits the letter once, and the nearer blank twice.
    const VISITS_TO_MARK_THE_CREASE: u64 = 3;
    let simulated_visits = theorem_1::<U>(automaton).saturating_mul(3);
    simulated_visits.saturating_add(VISITS_TO_MARK_THE_CREASE + EXTRA_VISITS_TO_A_MARKER)
}

/// The total for Theorem 3, which picks a branch and then runs Theorem 2 on long words.
pub(super) fn theorem_3<U: TableUpdater>(automaton: &Automaton) -> u64 {
    VISITS_TO_PICK_A_BRANCH + theorem_2::<U>(automaton)
}

/// The total for Theorem 4, which picks a branch and then runs Theorem 2 on long words.
pub(super) fn theorem_4(automaton: &Automaton) -> u64 {
    VISITS_TO_PICK_A_BRANCH + theorem_2::<PaperUpdate>(automaton)
}

/// The total for Theorem 5. Lemma 2 folds the tape, so that a cell stands for two.
pub(super) fn theorem_5(automaton: &Automaton) -> u64 {
    let total = powerset_machine(automaton.n()) * 2_u8 + EXTRA_VISITS_TO_A_MARKER;
    total.try_into().unwrap_or(u64::MAX)
}

/// The total for section 5, which picks a branch and then runs Theorem 5 on long words.
pub(super) fn section_5(automaton: &Automaton) -> u64 {
    VISITS_TO_PICK_A_BRANCH + theorem_5(automaton)
}
