//! The words that a machine or an answer must accept, in the form that a proof needs.

use super::dfa::Dfa;
use super::subsets::Subsets;
use crate::automaton::{Automaton, Letter, Operands};

/// A state of a [`LazyDfa`], numbered in the order met. The initial one is 0.
pub(crate) type DfaState = usize;

/// A DFA that is built as far as it is asked for.
pub(crate) trait LazyDfa {
    fn accepts(&self, state: DfaState) -> bool;

    /// If it [must stop](crate::must_stop) meanwhile, the answer means nothing and is not remembered.
    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState;

    /// About how many bytes it takes.
    fn memory(&self) -> usize;
}

pub(crate) enum Language {
    Of(Automaton),
    ResultOf(Operands),
}

impl Language {
    pub fn alphabet(&self) -> &[String] {
        match self {
            Language::Of(automaton) => automaton.alphabet(),
            Language::ResultOf(operands) => operands.alphabet(),
        }
    }

    pub fn letters(&self) -> usize {
        self.alphabet().len()
    }

    /// The states of its automaton, or of the larger operand.
    pub fn n(&self) -> usize {
        match self {
            Language::Of(automaton) => automaton.n(),
            Language::ResultOf(operands) => operands.n(),
        }
    }

    pub fn dfa(&self) -> Box<dyn LazyDfa> {
        match self {
            Language::Of(automaton) => Box::new(Dfa::new(automaton)),
            Language::ResultOf(operands) => Box::new(Subsets::new(operands)),
        }
    }
}
