//! One type for every kind of input, and the test cases that are made of inputs.
//!
//! An *input* is what a machine is built from: usually an automaton, but for a lemma it may be
//! another machine. Each [`Subject`](crate::Subject), which is a thing under test, has an input
//! type of its own. Between subjects, and on the way to and from the disk, every input travels as a
//! [`Document`]. So the search, the archive and the reports need not know what they carry, and a
//! replayed input is the very value that was checked.
//!
//! A [`Case`] is an input together with one word to run its machine on.

use std::fmt;
use std::sync::LazyLock;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::model::automaton::{
    Automaton, Expression, Letter, Operand, Operands, Operation, Word, WrittenExpression,
};
use crate::model::induction::{Start, StartValues};
use crate::model::machine::Table;

/// An input of any type. Cloning an automaton or a machine is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Document {
    /// A 1NFA or a 2NFA.
    Automaton(Automaton),
    /// The input of Lemma 3, whose machine updates the tables γ and τ for one letter σ. It is a
    /// 2NFA whose only letter is σ. The word of a case is not over that letter: it holds the tables
    /// to be updated, as n + n² bits.
    Moves(Automaton),
    /// A Turing machine.
    Machine(Table),
    /// An automaton, and the configuration from which a [step of a proof](crate::induction) starts
    /// on that automaton.
    #[non_exhaustive]
    Start {
        /// The automaton.
        automaton: Automaton,
        /// The named values of the [`Start`], such as a set of states γ, from which the step builds
        /// its first configuration. The letters on its tape are the word of the [`Case`].
        values: StartValues,
    },
    /// What a [`Routine`](crate::Routine) is given: an operation with its automata or expressions.
    Operands(Operands),
    /// A value of a type of your own. See [`Document::custom`].
    #[non_exhaustive]
    Custom {
        /// The names of the letters of this input's words.
        alphabet: Vec<String>,
        /// The size that reports show as this input's n.
        size: usize,
        /// The value as JSON, which only its own subject understands.
        value: serde_json::Value,
    },
}

/// An input and one word.
#[derive(Clone, PartialEq, Eq)]
pub struct Case<I = Document> {
    /// What the machine is built from.
    pub input: I,
    /// The word that the machine is run on.
    pub word: Word,
}

impl Document {
    /// Wraps a `value` whose words are over `alphabet`. Reports show `size` as its n.
    ///
    /// # Panics
    /// If `value` has no JSON form, as when a map's keys are not strings.
    ///
    /// ```
    /// let modulus = hennie::Document::custom(&7_u32, vec!["a".to_owned()], 7);
    /// assert_eq!(modulus.custom_value::<u32>(), Some(7));
    /// ```
    pub fn custom(value: &impl Serialize, alphabet: Vec<String>, size: usize) -> Self {
        let value = serde_json::to_value(value).expect("an input has a JSON form");
        Document::Custom { alphabet, size, value }
    }

    /// The value that [`Document::custom`] wrapped, or `None` if this is another kind of document
    /// or the value is not a `T`.
    pub fn custom_value<T: DeserializeOwned>(&self) -> Option<T> {
        let Document::Custom { value, .. } = self else { return None };
        T::deserialize(value).ok()
    }

    /// The automaton of a [`Document::Automaton`], or `None` for any other variant.
    pub fn as_automaton(&self) -> Option<&Automaton> {
        if let Document::Automaton(automaton) = self { Some(automaton) } else { None }
    }

    /// As [`Document::as_automaton`], but also gives the automaton inside a [`Document::Start`].
    pub(crate) fn underlying_automaton(&self) -> Option<&Automaton> {
        if let Document::Start { automaton, .. } = self {
            Some(automaton)
        } else {
            self.as_automaton()
        }
    }

    /// The operands of a [`Document::Operands`], or `None` for any other variant.
    pub fn as_operands(&self) -> Option<&Operands> {
        if let Document::Operands(operands) = self { Some(operands) } else { None }
    }

    /// The machine of a [`Document::Machine`], or `None` for any other variant.
    pub fn as_machine(&self) -> Option<&Table> {
        if let Document::Machine(table) = self { Some(table) } else { None }
    }

    /// The names of the letters of this input's words.
    pub fn alphabet(&self) -> &[String] {
        static BITS: LazyLock<[String; 2]> = LazyLock::new(|| ["0", "1"].map(String::from));
        match self {
            Document::Automaton(automaton) | Document::Start { automaton, .. } => {
                automaton.alphabet()
            }
            Document::Moves(_) => &*BITS,
            Document::Machine(table) => table.alphabet(),
            Document::Operands(operands) => operands.alphabet(),
            Document::Custom { alphabet, .. } => alphabet,
        }
    }

    /// The input's size n, which is its number of states. For two operands, n is the size of the
    /// larger one. For an expression, n counts the occurrences of letters.
    pub fn states(&self) -> usize {
        match self {
            Document::Automaton(automaton)
            | Document::Moves(automaton)
            | Document::Start { automaton, .. } => automaton.n(),
            Document::Machine(table) => table.parts().states.len(),
            Document::Operands(operands) => operands.n(),
            Document::Custom { size, .. } => *size,
        }
    }

    /// The number of transitions, summed over the operands if there are two. For an expression, the
    /// operators are counted. A custom value has 0.
    pub fn transitions(&self) -> usize {
        match self {
            Document::Automaton(automaton)
            | Document::Moves(automaton)
            | Document::Start { automaton, .. } => automaton.transitions().len(),
            Document::Machine(table) => table.rows().len(),
            Document::Operands(operands) => {
                operands.list.iter().map(Operand::transition_count).sum()
            }
            Document::Custom { .. } => 0,
        }
    }

    /// Checks that `word` is well formed for this input, whether or not it is accepted.
    ///
    /// # Errors
    /// If a letter is outside the alphabet, or if the word stands for Lemma 3's tables and does not
    /// have n + n² bits.
    pub(crate) fn validate_word(&self, word: &[Letter]) -> Result<(), InvalidWord> {
        if word.iter().any(|&letter| letter >= self.alphabet().len()) {
            return Err(InvalidWord::Letter);
        }
        let n = self.states();
        match self {
            Document::Moves(_) if word.len() != n + n * n => {
                Err(InvalidWord::TableLength { states: n, bits: word.len() })
            }
            _ => Ok(()),
        }
    }
}

/// Why a word is not well formed for an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum InvalidWord {
    /// A letter of the word is outside the input's alphabet.
    #[error("the word has a letter outside the automaton's alphabet")]
    Letter,
    /// The word stands for Lemma 3's tables, and has the wrong length.
    #[error("the tables of {states} states have {} bits, not {bits}", states + states * states)]
    TableLength {
        /// The number of states, n.
        states: usize,
        /// The word's length.
        bits: usize,
    },
}

impl From<Automaton> for Document {
    fn from(automaton: Automaton) -> Self {
        Document::Automaton(automaton)
    }
}

impl From<Operands> for Document {
    fn from(operands: Operands) -> Self {
        Document::Operands(operands)
    }
}

/// There is no variant for a lone expression. It is stored as the only operand of
/// [`Operation::Identity`], and its alphabet is the letters that occur in it.
impl From<Expression> for Document {
    fn from(expression: Expression) -> Self {
        let declared_letters = [];
        let list = vec![WrittenExpression::of_tree(&expression, &declared_letters).into()];
        Operands::of(Operation::Identity, list).expect("the identity takes one operand").into()
    }
}

impl From<Table> for Document {
    fn from(table: Table) -> Self {
        Document::Machine(table)
    }
}

/// As a derived `Debug`, but the word stays on one line, even in the form `{:#?}` that proptest
/// prints.
impl<I: fmt::Debug> fmt::Debug for Case<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = format_args!("{:?}", self.word);
        f.debug_struct("Case").field("input", &self.input).field("word", &word).finish()
    }
}

impl<I> Case<I> {
    /// Converts the input to another type, and keeps the word.
    pub fn map<J>(self, convert: impl FnOnce(I) -> J) -> Case<J> {
        Case { input: convert(self.input), word: self.word }
    }
}

impl Case {
    /// The case in which a step of a proof begins at `start` on `automaton`.
    pub(crate) fn of_proof_step(automaton: &Automaton, Start { word, values }: Start) -> Self {
        Case { input: Document::Start { automaton: automaton.clone(), values }, word }
    }
}
