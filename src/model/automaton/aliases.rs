//! Other names for an automaton's letters, where a letter stands for a whole class of symbols.

use std::panic::RefUnwindSafe;

use super::Letter;

type Find = dyn Fn(&str) -> Option<Letter> + Send + Sync + RefUnwindSafe;

/// They only help to read words, so two automata that differ in nothing else are equal.
#[derive(Default)]
pub(super) struct Aliases(pub Option<Box<Find>>);

impl PartialEq for Aliases {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Aliases {}
