//! What a construction or a lemma is tried on.

use std::sync::LazyLock;

use crate::automaton::{Automaton, Letter, Word};
use crate::machine::Table;

/// What a machine is built from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Automaton(Automaton),
    /// For Lemma 3: a unary 2NFA whose one letter is σ. Its words are tables (γ, τ), as n + n² bits.
    Moves(Automaton),
    /// For Lemmas 1 and 2. Lemma 1 takes its k from the machine's claims.
    Machine(Table),
}

impl Input {
    /// The letters of this input's words.
    pub fn alphabet(&self) -> &[String] {
        static BITS: LazyLock<[String; 2]> = LazyLock::new(|| ["0", "1"].map(String::from));
        match self {
            Input::Automaton(automaton) => automaton.alphabet(),
            Input::Moves(_) => &*BITS,
            Input::Machine(table) => table.alphabet(),
        }
    }

    pub fn states(&self) -> usize {
        match self {
            Input::Automaton(automaton) | Input::Moves(automaton) => automaton.n(),
            Input::Machine(table) => table.parts().states.len(),
        }
    }

    pub fn transitions(&self) -> usize {
        match self {
            Input::Automaton(automaton) | Input::Moves(automaton) => automaton.transitions().len(),
            Input::Machine(table) => table.rows().len(),
        }
    }

    /// Tables have one length only.
    pub fn admits(&self, word: &[Letter]) -> Result<(), String> {
        let (n, bits) = (self.states(), word.len());
        if matches!(self, Input::Moves(_)) && bits != n + n * n {
            return Err(format!("the tables of {n} states have {} bits, not {bits}", n + n * n));
        }
        Ok(())
    }
}

/// An input and one word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Case {
    pub input: Input,
    pub word: Word,
}
