//! The paper's tables γ and τ, computed from their definition by a [search](super::search).
//!
//! The tables say all that a 2NFA with n states can do on a prefix z of its tape. The prefix always
//! starts with ⊢. To *exit* z is to move right off its last cell.
//!
//! - γ is the set of states in which a run from the initial configuration can first exit z.
//! - τ is the set of pairs (p, q) such that a run which starts on the last cell of z in state p can
//!   first exit z in state q.
//!
//! The paper's machines keep these tables on their tape, and the checks compare them with the ones
//! from this file. Both have the paper's layout of n + n² bits, which is n + 1 *rows* of n bits.
//! Row 0 is γ, and row p + 1 has bit q set if (p, q) ∈ τ.

use itertools::Itertools;

use super::configuration::{Configuration, successors};
use super::search::exits;
use crate::model::{Automaton, Letter, Scanned};

/// The tables (γ, τ) of the prefix ⊢`prefix`, for a 2NFA. Each row takes one search.
pub(crate) fn tables_of_prefix(automaton: &Automaton, prefix: &[Letter]) -> Vec<bool> {
    let n = automaton.n();
    // ⊢ is at position 0.
    let last_cell = prefix.len();
    let exit_position = last_cell + 1;
    let start_of_gamma = Configuration { state: automaton.initial(), position: 0 };
    let starts_of_tau = (0..n).map(|state| Configuration { state, position: last_cell });

    let mut tables = vec![false; n + n * n];
    for (row, start) in [start_of_gamma].into_iter().chain(starts_of_tau).enumerate() {
        for exit in exits(n, exit_position, start, |at| successors(automaton, prefix, at)) {
            tables[row * n + exit.state] = true;
        }
    }
    tables
}

/// The position that stands for the whole old prefix z, on the short tape of [`tables_after`].
const OLD_PREFIX: usize = 0;
/// The position of the new symbol σ on that tape.
const NEW_CELL: usize = 1;
/// The position at which a run on that tape has exited zσ.
const PAST_THE_NEW_CELL: usize = 2;

/// The tables of zσ for a 2NFA, where `tables` are those of z, and σ is `sigma`. This is what
/// Lemma 3's machine must compute. The `tables` may be any bits, even if no prefix has them.
///
/// The search runs on a tape of two cells. The first cell stands for all of z: from state p there,
/// the head moves right in each state q with (p, q) ∈ τ. The second cell holds σ. An extra state,
/// with the number n, stands for the start of the run: from it, the head moves off the first cell
/// in each state of γ.
pub(crate) fn tables_after(automaton: &Automaton, tables: &[bool], sigma: Scanned) -> Vec<bool> {
    let n = automaton.n();
    let state_count = n + 1;
    let start_of_gamma = Configuration { state: n, position: OLD_PREFIX };
    let starts_of_tau = (0..n).map(|state| Configuration { state, position: NEW_CELL });

    let mut new_tables = vec![false; n + n * n];
    for (row, start) in [start_of_gamma].into_iter().chain(starts_of_tau).enumerate() {
        let edges = |at| successors_on_two_cells(automaton, tables, sigma, at);
        for exit in exits(state_count, PAST_THE_NEW_CELL, start, edges) {
            new_tables[row * n + exit.state] = true;
        }
    }
    new_tables
}

/// The configurations that follow `at` on the tape of two cells that [`tables_after`] describes.
fn successors_on_two_cells(
    automaton: &Automaton,
    tables: &[bool],
    sigma: Scanned,
    at: Configuration,
) -> impl Iterator<Item = Configuration> {
    let n = automaton.n();
    // One of these two slices stays empty, so that both cells give the same type of iterator.
    let mut transitions_on_sigma = &[][..];
    let mut exits_of_old_prefix = &[][..];
    if at.position == NEW_CELL {
        transitions_on_sigma = automaton.transitions_on(at.state, sigma);
    } else {
        // The extra state n exits as the row of γ says, and any other state as its row of τ says.
        let row = if at.state == n { 0 } else { at.state + 1 };
        exits_of_old_prefix = &tables[row * n..][..n];
    }

    let off_the_new_cell = transitions_on_sigma.iter().map(move |transition| at.after(transition));
    let onto_the_new_cell = exits_of_old_prefix
        .iter()
        .positions(|&bit| bit)
        .map(|state| Configuration { state, position: NEW_CELL });
    off_the_new_cell.chain(onto_the_new_cell)
}

/// The γ of a 1NFA after one more `letter`: the states that the letter leads to from those in
/// `gamma`. Both sets are n bits. A 1NFA needs no τ, since it never moves left.
pub(crate) fn gamma_after(automaton: &Automaton, gamma: &[bool], letter: Letter) -> Vec<bool> {
    let mut new_gamma = vec![false; automaton.n()];
    for state in gamma.iter().positions(|&bit| bit) {
        for transition in automaton.transitions_on(state, Scanned::Letter(letter)) {
            new_gamma[transition.to] = true;
        }
    }
    new_gamma
}
