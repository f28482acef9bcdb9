//! Cases from a fuzzer's bytes.

use arbitrary::Unstructured;

use super::{Choices, any_automaton, words};
use crate::automaton::{Automaton, Kind, Word};

/// Runs `draw` on two sources: all but the last bytes, and those last ones. A change to the
/// automaton's bytes then leaves the word's choices alone, and the other way round.
pub(crate) fn split<T>(
    bytes: &[u8],
    draw: impl FnOnce(&mut dyn Choices, &mut dyn Choices) -> T,
) -> T {
    let (front, back) = bytes.split_at(bytes.len() - (bytes.len() / 2).min(48));
    let back: Vec<_> = back.iter().rev().copied().collect();
    draw(&mut Unstructured::new(front), &mut Unstructured::new(&back))
}

pub(crate) fn decode(bytes: &[u8], kind: Kind, max_states: usize) -> (Automaton, Word) {
    split(bytes, |front, back| {
        let n = front.between(1, max_states);
        let drawn = any_automaton(front, kind, n);
        let word = words::single(back, &drawn);
        (drawn.input, word)
    })
}
