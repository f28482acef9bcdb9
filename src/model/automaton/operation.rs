//! The operations on languages that a routine can be held to, and what it is given for one.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::checked::Automaton;
use super::draft::Draft;
use super::error::AutomatonError;
use super::expression::Expression;
use super::kind::Kind;
use super::nfa::Nfa;
use super::operand::Operand;

/// What a [`Routine`](crate::Routine) must do to the languages of its operands, or say about them.
///
/// The last four are *questions*. A *witness* is a word which shows that the answer is no.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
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
    /// Does it accept no word?
    IsEmpty,
    /// Does it accept every word over its alphabet?
    IsUniversal,
    /// Does the second accept every word that the first does?
    IsSubset,
    /// Do the two accept the same words?
    IsEqual,
}

impl Operation {
    /// How many automata it takes.
    pub fn arity(self) -> usize {
        use Operation::{Complement, Identity, IsEmpty, IsUniversal, Reverse, Star};
        if matches!(self, Identity | Complement | Reverse | Star | IsEmpty | IsUniversal) {
            1
        } else {
            2
        }
    }

    /// Whether its answer is yes or no.
    pub(crate) fn is_a_question(self) -> bool {
        use Operation::{IsEmpty, IsEqual, IsSubset, IsUniversal};
        matches!(self, IsEmpty | IsUniversal | IsSubset | IsEqual)
    }

    /// Whether its result has a word, if that depends only on whether each operand `accepts` the word.
    /// The result of a question is the set of its witnesses.
    pub(crate) fn combine_verdicts(self, accepts: impl Fn(usize) -> bool) -> Option<bool> {
        Some(match self {
            Operation::Identity | Operation::IsEmpty => accepts(0),
            Operation::Complement | Operation::IsUniversal => !accepts(0),
            Operation::Union => accepts(0) || accepts(1),
            Operation::Intersection => accepts(0) && accepts(1),
            Operation::Difference | Operation::IsSubset => accepts(0) && !accepts(1),
            Operation::IsEqual => accepts(0) != accepts(1),
            Operation::Reverse | Operation::Star | Operation::Concatenation => return None,
        })
    }
}

/// Its name in files and options.
impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// An operation with its one or two operands, which have one alphabet. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operands {
    operation: Operation,
    /// All are of one form.
    pub(crate) list: Arc<[Operand]>,
    /// If the operands are expressions, Thompson's NFA for each.
    of_expressions: Arc<[Draft]>,
    /// The public form of each one-way operand or expression.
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
        let list = automata.iter().map(|nfa| nfa.to_draft().map(Operand::OneWay)).try_collect()?;
        Operands::of(operation, list)
    }

    pub(crate) fn of(operation: Operation, list: Vec<Operand>) -> Result<Self, AutomatonError> {
        if list.len() != operation.arity() {
            return Err(AutomatonError::Arity);
        }
        if !list.iter().map(std::mem::discriminant).all_equal() {
            return Err(AutomatonError::MixedOperands);
        }
        let alphabet = list.iter().flat_map(Operand::alphabet).cloned().collect_vec();
        let list: Arc<[_]> = list.iter().map(|one| one.with_letters(&alphabet)).try_collect()?;
        let mut of_expressions = Vec::new();
        let mut automata = Vec::new();
        for operand in list.iter() {
            match operand {
                Operand::OneWay(draft) => automata.push(Nfa::of_draft(draft)),
                Operand::TwoWay(_) => {}
                Operand::Expression(expression, alphabet) => {
                    let draft = expression.to_draft(alphabet);
                    automata.push(Nfa::of_draft(&draft));
                    of_expressions.push(draft);
                }
            }
        }
        let lists_initial = automata.iter().any(|nfa| nfa.initial.len() != 1);
        Ok(Operands {
            operation,
            list,
            of_expressions: of_expressions.into(),
            automata: automata.into(),
            lists_initial,
        })
    }

    /// The operand with this `index` as a tidy draft. For an expression, that is Thompson's NFA.
    pub(crate) fn draft(&self, index: usize) -> &Draft {
        self.list[index].as_draft().unwrap_or_else(|| &self.of_expressions[index])
    }

    /// Other operands for the same operation, to be written in the same way.
    pub(crate) fn with_operands(&self, list: Vec<Operand>) -> Option<Self> {
        Some(Operands::of(self.operation, list).ok()?.with_initial_as_list(self.lists_initial))
    }

    /// The operation.
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// The one-way automata, in order. For expressions, they are NFAs with the same languages.
    pub fn automata(&self) -> &[Nfa] {
        &self.automata
    }

    /// The two-way automata, in order.
    pub fn two_way(&self) -> Vec<&Automaton> {
        let list = self.list.iter();
        list.filter_map(|one| if let Operand::TwoWay(it) = one { Some(it) } else { None }).collect()
    }

    /// The regular expressions, in order.
    pub fn expressions(&self) -> Vec<&Expression> {
        let list = self.list.iter();
        list.filter_map(|one| if let Operand::Expression(it, _) = one { Some(it) } else { None })
            .collect()
    }

    /// The names of the letters.
    pub fn alphabet(&self) -> &[String] {
        self.list[0].alphabet()
    }

    /// These operands, with each `initial` written as a list if `always`.
    pub(crate) fn with_initial_as_list(self, always: bool) -> Self {
        Operands { lists_initial: self.lists_initial || always, ..self }
    }

    pub(crate) fn has_epsilon_moves(&self) -> bool {
        self.list.iter().filter_map(Operand::as_draft).any(|draft| !draft.epsilon_moves.is_empty())
    }

    /// The size of the larger one.
    pub(crate) fn n(&self) -> usize {
        self.list.iter().map(Operand::n).max().unwrap_or(0)
    }
}

impl Kind {
    /// Whether all of `operands` belong to this class, or can be converted to automata that do.
    pub(crate) fn includes_all(self, operands: &Operands) -> bool {
        let is_a_sign =
            |name: &String| matches!(name.as_bytes(), [sign] if sign.is_ascii_alphanumeric());
        operands.list.iter().all(|operand| match (self, operand) {
            (_, Operand::TwoWay(automaton)) => self.includes(automaton),
            (Kind::Regex, Operand::Expression(_, alphabet)) => alphabet.iter().all(is_a_sign),
            (Kind::Regex, _) => false,
            (Kind::Unary, _) => operand.alphabet().len() == 1,
            _ => !self.is_deterministic() || operand.choice().is_none(),
        })
    }
}
