//! Random inputs for Lemma 3, whose machine brings the tables γ and τ up to date for one more
//! letter.
//!
//! The machine is built from a 2NFA's moves on that letter, and is run on the old tables. Those are
//! written as a word of bits: the n bits of the set γ, and then the n rows of n bits of the
//! relation τ.

use crate::cases::generate::empty_drafts::two_way_draft;
use crate::model::{Automaton, Choices, Direction, Scanned, Word};

/// Draws a 2NFA with `n` states that has moves on its one letter, and nothing else. Its left moves
/// and its right moves are each a random [`relation`].
pub(crate) fn moves(choices: &mut dyn Choices, n: usize) -> Automaton {
    let letters = 1;
    let mut draft = two_way_draft(n, letters);
    for direction in [Direction::Left, Direction::Right] {
        for (index, bit) in relation(choices, n).into_iter().enumerate() {
            if bit == 1 {
                draft.add(index / n, Scanned::Letter(0), direction, index % n);
            }
        }
    }
    draft.finish()
}

/// Draws any tables (γ, τ) for `n` states, whether or not some prefix of a word has them.
pub(crate) fn tables(choices: &mut dyn Choices, n: usize) -> Word {
    let bit_values = 2;
    let mut gamma = if choices.one_in(2) { choices.word(bit_values, n) } else { vec![0; n] };
    // One bit is nearly always set, so that γ is seldom empty.
    let bit = if choices.one_in(8) { 0 } else { 1 };
    let state = choices.below(n);
    gamma[state] = bit;

    let tau = relation(choices, n);
    [gamma, tau].concat()
}

/// Draws a relation on `n` states, as n rows of n bits.
///
/// Half of these relations are permutations, with which the 2NFA goes through many states on one
/// letter, by turns moving left and coming back as τ says. The others have about 0, 1, 2 or n bits
/// set in each row.
fn relation(choices: &mut dyn Choices, n: usize) -> Word {
    let mut bits = vec![0; n * n];
    if choices.one_in(2) {
        for (from, to) in choices.permutation(n).into_iter().enumerate() {
            bits[from * n + to] = 1;
        }
    } else {
        let bits_per_row = choices.pick(&[1, 1, 1, 2, 0, n]);
        for bit in &mut bits {
            if choices.chance(bits_per_row, n) {
                *bit = 1;
            }
        }
    }
    bits
}
