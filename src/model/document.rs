//! What a machine is built from, in the form in which files hold it.
//!
//! Each [`Subject`](crate::Subject) has an input type of its own. Between subjects, and on the way
//! to and from the disk, every input travels as a [`Document`]. So the driver, the archive and the
//! reports need not know what they carry, and a replayed input is the very value that was checked.

use std::fmt;
use std::sync::LazyLock;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::model::automaton::{Automaton, Expression, Letter, Operand, Operands, Operation, Word};
use crate::model::induction::{Start, StartValues};
use crate::model::machine::Table;

/// An input of any type. Cloning an automaton or a machine is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Document {
    /// A 1NFA or a 2NFA.
    Automaton(Automaton),
    /// For Lemma 3: a 2NFA whose one letter is σ. Its words are tables (γ, τ), as n + n² bits.
    Moves(Automaton),
    /// A Turing machine.
    Machine(Table),
    /// An automaton, and where a [step of a proof](crate::induction) starts on it.
    #[non_exhaustive]
    Start {
        /// The automaton.
        automaton: Automaton,
        /// The values of the [`Start`]. A [`Case`] adds its letters.
        values: StartValues,
    },
    /// What a [`Routine`](crate::Routine) is given.
    Operands(Operands),
    /// A value of a type of your own. See [`Document::custom`].
    #[non_exhaustive]
    Custom {
        /// The letters of its words.
        alphabet: Vec<String>,
        /// What reports show as its n.
        size: usize,
        /// The value, which only its own subject understands.
        value: serde_json::Value,
    },
}

/// An input and one word.
#[derive(Clone, PartialEq, Eq)]
pub struct Case<I = Document> {
    /// What the machine is built from.
    pub input: I,
    /// What it is run on.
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

    /// The value that [`Document::custom`] wrapped, if it is a `T`.
    pub fn custom_value<T: DeserializeOwned>(&self) -> Option<T> {
        let Document::Custom { value, .. } = self else { return None };
        T::deserialize(value).ok()
    }

    /// The automaton, if that is what this is.
    pub fn as_automaton(&self) -> Option<&Automaton> {
        if let Document::Automaton(automaton) = self { Some(automaton) } else { None }
    }

    /// The automaton, alone or with the start of a step.
    pub(crate) fn automaton(&self) -> Option<&Automaton> {
        if let Document::Start { automaton, .. } = self {
            Some(automaton)
        } else {
            self.as_automaton()
        }
    }

    /// The operands, if that is what this is.
    pub fn as_operands(&self) -> Option<&Operands> {
        if let Document::Operands(operands) = self { Some(operands) } else { None }
    }

    /// The machine, if that is what this is.
    pub fn as_machine(&self) -> Option<&Table> {
        if let Document::Machine(table) = self { Some(table) } else { None }
    }

    /// The letters of this input's words.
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

    /// The number of states, n. Of two operands, it is that of the larger. Of an expression, it is
    /// the number of places where that has a letter.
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

    /// The number of transitions, or of an expression's operators.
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

    /// Whether `word` is one of this input's words. Lemma 3's tables have one length only.
    ///
    /// # Errors
    /// If it is not.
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

/// Why a word is not one of an input's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum InvalidWord {
    /// One of its letters is out of range.
    #[error("the word has a letter outside the automaton's alphabet")]
    Letter,
    /// It stands for Lemma 3's tables, and has the wrong length.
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

/// It is the one operand of [`Operation::Identity`], over the letters that it has.
impl From<Expression> for Document {
    fn from(expression: Expression) -> Self {
        let list = vec![Operand::of_expression(expression, &[])];
        Operands::of(Operation::Identity, list).expect("it has its own letters").into()
    }
}

impl From<Table> for Document {
    fn from(table: Table) -> Self {
        Document::Machine(table)
    }
}

/// The word stays on one line, even in the form `{:#?}` that proptest prints.
impl<I: fmt::Debug> fmt::Debug for Case<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = format_args!("{:?}", self.word);
        f.debug_struct("Case").field("input", &self.input).field("word", &word).finish()
    }
}

impl<I> Case<I> {
    /// The same word, with the input in another form.
    pub fn map<J>(self, convert: impl FnOnce(I) -> J) -> Case<J> {
        Case { input: convert(self.input), word: self.word }
    }
}

impl Case {
    /// The case in which a step of a proof has this `start`.
    pub(crate) fn of_step(automaton: &Automaton, Start { word, values }: Start) -> Self {
        Case { input: Document::Start { automaton: automaton.clone(), values }, word }
    }
}
