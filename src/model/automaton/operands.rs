//! The input of a library's routine: an [`Operation`] with its one or two operands.
//!
//! A [`Routine`](crate::Routine) is a function of an automata library that is under test. Its
//! operands are all one-way automata, all two-way automata or all regular expressions. [`Operands`]
//! gives them one common alphabet, and converts them once into the forms that the routine and the
//! oracle read.

use std::sync::Arc;

use itertools::Itertools;

use super::checked::Automaton;
use super::draft::Draft;
use super::error::AutomatonError;
use super::expression::Expression;
use super::kind::Kind;
use super::names::is_marker_name;
use super::nfa::Nfa;
use super::operand::Operand;
use super::operation::Operation;
use super::written_expression::WrittenExpression;

/// An operation with its one or two operands, which have one alphabet. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operands {
    operation: Operation,
    /// The operands in the form in which they were given. All are of the same variant.
    pub(crate) list: Arc<[Operand]>,
    /// If the operands are expressions, an NFA for each by Thompson's construction. Otherwise this
    /// list is empty.
    of_expressions: Arc<[Draft]>,
    /// Each operand as a public [`Nfa`]. This list is empty if the operands are two-way.
    automata: Arc<[Nfa]>,
    /// Whether each automaton's field `initial` is written to JSON as a list, even if it has just
    /// one state. Otherwise a lone initial state is written as a plain name.
    ///
    /// This is part of the input, since a routine that allows several initial states must always
    /// get a list, and any other routine must never get one.
    pub(crate) lists_initial: bool,
}

impl Operands {
    /// Makes the operands of `operation` from one-way `automata`. Each of them gets the letters of
    /// the other too, matched by name.
    ///
    /// # Errors
    /// If the automata are not as many as `operation` takes, or a state or a letter is out of
    /// range.
    pub fn new(operation: Operation, automata: Vec<Nfa>) -> Result<Self, AutomatonError> {
        let list = automata.iter().map(|nfa| nfa.to_draft().map(Operand::OneWay)).try_collect()?;
        Operands::of(operation, list)
    }

    /// As [`Operands::new`], for operands of any form. The common alphabet has the letters of the
    /// first operand, and then the further letters of the second.
    ///
    /// # Errors
    /// If the operands are not as many as `operation` takes, or are not all of the same variant.
    pub(crate) fn of(operation: Operation, list: Vec<Operand>) -> Result<Self, AutomatonError> {
        if list.len() != operation.arity() {
            return Err(AutomatonError::Arity);
        }
        if !list.iter().map(std::mem::discriminant).all_equal() {
            return Err(AutomatonError::MixedOperands);
        }

        // A letter that both operands have is listed twice here, and `with_letters` keeps it once.
        let alphabet = list.iter().flat_map(Operand::alphabet).cloned().collect_vec();
        let list: Arc<[_]> = list.iter().map(|operand| operand.with_letters(&alphabet)).collect();

        let mut of_expressions = Vec::new();
        let mut automata = Vec::new();
        for operand in list.iter() {
            match operand {
                Operand::OneWay(draft) => automata.push(Nfa::of_draft(draft)),
                Operand::TwoWay(_) => {}
                Operand::Expression(expression) => {
                    let draft = expression.tree.to_draft(&expression.alphabet);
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

    /// The operand with this `index` as a [tidy](Draft::tidied) draft. An expression gives its NFA
    /// by Thompson's construction.
    pub(crate) fn draft(&self, index: usize) -> &Draft {
        self.list[index].as_draft().unwrap_or_else(|| &self.of_expressions[index])
    }

    /// The same operation on the operands in `list`, or `None` if they do not suit it. If these
    /// operands write `initial` as a list, so do the new ones.
    pub(crate) fn with_operands(&self, list: Vec<Operand>) -> Option<Self> {
        Some(Operands::of(self.operation, list).ok()?.with_initial_as_list(self.lists_initial))
    }

    /// The operation.
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// The one-way automata, in order. For expressions, they are NFAs with the same languages. For
    /// two-way operands, the list is empty.
    pub fn automata(&self) -> &[Nfa] {
        &self.automata
    }

    /// The two-way automata, in order. For other operands, the list is empty.
    pub fn two_way(&self) -> Vec<&Automaton> {
        self.list
            .iter()
            .filter_map(|operand| match operand {
                Operand::TwoWay(automaton) => Some(automaton),
                _ => None,
            })
            .collect()
    }

    /// The regular expressions, in order. For other operands, the list is empty.
    pub fn expressions(&self) -> Vec<&Expression> {
        self.written_expressions().map(|expression| &expression.tree).collect()
    }

    /// The text of each regular expression, as a command would be sent it. A drawn text may have
    /// needless brackets, and that of a given file is as the file has it.
    pub fn texts(&self) -> Vec<&str> {
        self.written_expressions().map(|expression| expression.text.as_str()).collect()
    }

    /// The regular expressions with their texts. For other operands, there are none.
    pub(crate) fn written_expressions(&self) -> impl Iterator<Item = &WrittenExpression> {
        self.list.iter().filter_map(Operand::as_expression)
    }

    /// The names of the letters.
    pub fn alphabet(&self) -> &[String] {
        self.list[0].alphabet()
    }

    /// Sets [`Operands::lists_initial`] if `always` is true. The flag is never cleared, since an
    /// automaton with several initial states, or none, can only be written with a list.
    pub(crate) fn with_initial_as_list(self, always: bool) -> Self {
        Operands { lists_initial: self.lists_initial || always, ..self }
    }

    /// Whether an operand is an automaton with an ε-move. The NFAs of expressions do not count.
    pub(crate) fn has_epsilon_moves(&self) -> bool {
        self.list.iter().filter_map(Operand::as_draft).any(|draft| !draft.epsilon_moves.is_empty())
    }

    /// The [size](Operand::n) of the larger operand: its states, or for an expression its
    /// occurrences of letters.
    pub(crate) fn n(&self) -> usize {
        self.list.iter().map(Operand::n).max().unwrap_or(0)
    }
}

impl Kind {
    /// Whether all of `operands` belong to this class, or can be converted to automata that do.
    ///
    /// The class [`Kind::Regex`] has only those expressions in whose alphabet each name is one
    /// character, since a text can spell no other letter.
    pub(crate) fn includes_all(self, operands: &Operands) -> bool {
        operands.list.iter().all(|operand| self.includes_operand(operand))
    }

    fn includes_operand(self, operand: &Operand) -> bool {
        match (self, operand) {
            (_, Operand::TwoWay(automaton)) => self.includes(automaton),
            (Kind::Regex, Operand::Expression(expression)) => {
                let mut names = expression.alphabet.iter();
                names.all(|name| name.chars().count() == 1 && !is_marker_name(name))
            }
            (Kind::Regex | Kind::WeightReducing, _) => false,
            // In the remaining cases the operand is a one-way automaton or an expression, either of
            // which converts to a 1NFA.
            (Kind::Unary, _) => operand.alphabet().len() == 1,
            _ => !self.is_deterministic() || operand.nondeterminism().is_none(),
        }
    }
}
