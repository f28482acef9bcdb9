//! The input of a library's routine: an [`Operation`] with its one or two operands.
//!
//! A [`Routine`](crate::Routine) is a function of an automata library that is under test. Its
//! operands are all one-way automata, all two-way automata or all regular expressions. [`Operands`]
//! converts them once into the forms that the routine and the oracle read.
//!
//! The operation is over the *common alphabet*, which has the letters of the first operand and then
//! the further letters of the second. The oracle always sees both operands over that. So does the
//! routine, unless it takes [two alphabets](crate::Routine::two_alphabets).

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

/// An operation with its one or two operands. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operands {
    operation: Operation,
    /// The operands over the common alphabet. All are of the same variant.
    pub(crate) list: Arc<[Operand]>,
    /// The operands as the routine gets them, and as they are stored and shown. They differ from
    /// `list` only if each has kept an alphabet of its own.
    pub(crate) as_sent: Arc<[Operand]>,
    /// If the operands are expressions, an NFA for each of `list` by Thompson's construction.
    /// Otherwise this is empty.
    of_expressions: Arc<[Draft]>,
    /// Each operand of `as_sent` as a public [`Nfa`]. This list is empty if the operands are
    /// two-way.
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

    /// As [`Operands::new`], for operands of any form.
    ///
    /// # Errors
    /// If the operands are not as many as `operation` takes, or are not all of the same variant.
    pub(crate) fn of(operation: Operation, list: Vec<Operand>) -> Result<Self, AutomatonError> {
        Operands::with_own_alphabets(operation, over_the_common_alphabet(list.into()))
    }

    /// As [`Operands::of`], but the routine gets each operand with its own alphabet.
    pub(crate) fn with_own_alphabets(
        operation: Operation,
        operands: impl Into<Arc<[Operand]>>,
    ) -> Result<Self, AutomatonError> {
        let as_sent = operands.into();
        if as_sent.len() != operation.arity() {
            return Err(AutomatonError::Arity);
        }
        if !as_sent.iter().map(std::mem::discriminant).all_equal() {
            return Err(AutomatonError::MixedOperands);
        }

        let list = over_the_common_alphabet(as_sent.clone());
        let mut of_expressions = Vec::new();
        let mut automata = Vec::new();
        for (sent, widened) in as_sent.iter().zip(list.iter()) {
            match sent {
                Operand::OneWay(draft) => automata.push(Nfa::of_draft(draft)),
                Operand::TwoWay(_) => {}
                Operand::Expression(expression) => {
                    let draft = expression.tree.to_draft(sent.alphabet());
                    automata.push(Nfa::of_draft(&draft));
                    of_expressions.push(if sent.alphabet() == widened.alphabet() {
                        draft
                    } else {
                        expression.tree.to_draft(widened.alphabet())
                    });
                }
            }
        }

        let lists_initial = automata.iter().any(|nfa| nfa.initial.len() != 1);
        Ok(Operands {
            operation,
            list,
            as_sent,
            of_expressions: of_expressions.into(),
            automata: automata.into(),
            lists_initial,
        })
    }

    /// The operand with this `index` as a [tidy](Draft::tidied) draft over the common alphabet. An
    /// expression gives its NFA by Thompson's construction.
    pub(crate) fn draft(&self, index: usize) -> &Draft {
        self.list[index].as_draft().unwrap_or_else(|| &self.of_expressions[index])
    }

    /// The same operation on the operands in `list`, or `None` if they do not suit it. Each keeps
    /// its own alphabet. If these operands write `initial` as a list, so do the new ones.
    pub(crate) fn with_operands(&self, list: Vec<Operand>) -> Option<Self> {
        let operands = Operands::with_own_alphabets(self.operation, list).ok()?;
        Some(operands.with_initial_as_list(self.lists_initial))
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
        self.as_sent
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
        self.as_sent.iter().filter_map(Operand::as_expression)
    }

    /// The names of the letters: those of the first operand, and then the further ones of the
    /// second. A witness is a word over these.
    pub fn alphabet(&self) -> &[String] {
        self.list[0].alphabet()
    }

    /// Sets [`Operands::lists_initial`] if `always` is true. The flag is never cleared, since an
    /// automaton with several initial states, or none, can only be written with a list.
    pub(crate) fn with_initial_as_list(self, always: bool) -> Self {
        Operands { lists_initial: self.lists_initial || always, ..self }
    }

    /// Whether the routine gets two operands whose letters differ, or are in another order.
    pub(crate) fn has_two_alphabets(&self) -> bool {
        !self.as_sent.iter().map(Operand::alphabet).all_equal()
    }

    /// Whether an operand is an expression that has ∅.
    pub(crate) fn has_the_empty_set(&self) -> bool {
        self.written_expressions().any(|expression| expression.tree.has_the_empty_set())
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

/// Gives each of `operands` the letters of the other too.
fn over_the_common_alphabet(operands: Arc<[Operand]>) -> Arc<[Operand]> {
    if operands.iter().map(Operand::alphabet).all_equal() {
        return operands;
    }
    // A letter that both operands have is listed twice here, and `with_letters` keeps it once.
    let alphabet = operands.iter().flat_map(Operand::alphabet).cloned().collect_vec();
    operands.iter().map(|operand| operand.with_letters(&alphabet)).collect()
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
