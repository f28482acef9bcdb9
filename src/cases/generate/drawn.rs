//! What a generator gives: an input, together with the words that it was built around.

use crate::model::{Automaton, Word};

/// An input, and the words that it was built around.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawn<I = Automaton> {
    /// What a machine is to be built from.
    pub input: I,
    /// Words on which the input was made to do something hard, such as a long run with many turns.
    /// A search runs them. The input need not accept them.
    pub witnesses: Vec<Word>,
}

impl<I> Drawn<I> {
    /// An input with no witnesses.
    pub fn new(input: I) -> Self {
        Drawn { input, witnesses: Vec::new() }
    }
}
