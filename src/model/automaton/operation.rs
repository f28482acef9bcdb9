//! The operations on languages that a routine can be held to, and what it is given for one.

use std::fmt;
use std::sync::Arc;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::{AutomatonError, Nfa};

/// What a [`Routine`](crate::Routine) must do to the languages of its operands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Operation {
    /// The automaton's own language.
    #[default]
    Identity,
    /// All the other words over its alphabet.
    Complement,
    /// Each of its words backwards.
    Reverse,
    /// Any number of its words in a row.
    Star,
    /// The words of either.
    Union,
    /// The words of both.
    Intersection,
    /// The words of the first that the second lacks.
    Difference,
    /// A word of the first, and then one of the second.
    Concatenation,
}

impl Operation {
    /// How many automata it takes.
    pub fn arity(self) -> usize {
        use Operation::{Complement, Identity, Reverse, Star};
        if matches!(self, Identity | Complement | Reverse | Star) { 1 } else { 2 }
    }
}

/// Its name in files and options.
impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// An operation with its one or two automata, which have one alphabet. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operands {
    operation: Operation,
    automata: Arc<[Nfa]>,
    /// Whether JSON has each `initial` as a list even where there is just one.
    pub(crate) lists_initial: bool,
}

impl Operands {
    /// Each of `automata` gets the letters of the other too, matched by name.
    ///
    /// # Errors
    /// If they are not as many as `operation` takes, or a state or a letter is out of range.
    pub fn new(operation: Operation, automata: Vec<Nfa>) -> Result<Self, AutomatonError> {
        if automata.len() != operation.arity() {
            return Err(AutomatonError::Arity);
        }
        let alphabet: IndexSet<String> =
            automata.iter().flat_map(|nfa| &nfa.alphabet).cloned().collect();
        let widened = |nfa: Nfa| {
            let mut nfa = nfa.tidied()?;
            let image: Vec<_> =
                nfa.alphabet.iter().map(|name| alphabet.get_index_of(name)).collect();
            nfa.map_letters(&image, alphabet.len());
            Nfa { alphabet: alphabet.iter().cloned().collect(), ..nfa }.tidied()
        };
        let automata: Arc<[Nfa]> = automata.into_iter().map(widened).collect::<Result<_, _>>()?;
        let lists_initial = automata.iter().any(|nfa| nfa.initial.len() != 1);
        Ok(Operands { operation, automata, lists_initial })
    }

    /// The operation.
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// The automata, in order.
    pub fn automata(&self) -> &[Nfa] {
        &self.automata
    }

    /// These operands, with each `initial` written as a list if `always`.
    pub(crate) fn listing_initial(self, always: bool) -> Self {
        Operands { lists_initial: self.lists_initial || always, ..self }
    }

    pub(crate) fn alphabet(&self) -> &[String] {
        &self.automata[0].alphabet
    }

    /// The states of the larger one.
    pub(crate) fn n(&self) -> usize {
        self.automata.iter().map(Nfa::n).max().unwrap_or(0)
    }
}
