//! What a construction gives in place of a machine: an automaton, or the answer to a question.

use std::sync::OnceLock;

use super::checked::Automaton;
use super::error::AutomatonError;
use super::operand::Operand;
use super::operation::{Operands, Operation};
use super::transition::Word;

/// The answer to a question.
#[derive(Clone, Debug)]
pub(crate) enum QuestionAnswer {
    Yes,
    /// With a witness, if it gives one.
    No(Option<Word>),
}

/// The size and the shape of an automaton as its author wrote it, before any conversion.
#[derive(Clone, Debug)]
pub(crate) struct AsWritten {
    pub states: usize,
    pub transitions: usize,
    /// In words: something that made it nondeterministic, and that the conversion may hide.
    pub choice: Option<String>,
}

/// An automaton or an expression that a construction gave in place of a machine.
///
/// It is not converted to one of the paper's automata, since removing its ε-moves could square its
/// size and hide a loop.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    /// The automaton or expression, as the operand of the identity, which the oracle can search.
    pub given: Operands,
    /// What its claims are checked against. This differs from `given` only for a two-way automaton,
    /// which does lose its ε-moves and stay moves when it is read.
    pub as_written: AsWritten,
    /// As one of the paper's automata, once that has been asked for.
    pub converted: OnceLock<Option<Automaton>>,
}

impl Answer {
    pub fn of(operand: Operand) -> Result<Self, AutomatonError> {
        Ok(Answer::given_as(Operands::of(Operation::Identity, vec![operand])?))
    }

    /// `given` is the one operand of the identity.
    pub fn given_as(given: Operands) -> Self {
        let operand = &given.list[0];
        let as_written = AsWritten {
            states: operand.n(),
            transitions: operand.transition_count(),
            choice: operand.choice(),
        };
        Answer { given, as_written, converted: OnceLock::new() }
    }

    /// The same answer, with the size and the shape that its author gave it.
    pub fn written_as(self, written: AsWritten) -> Self {
        let choice = written.choice.or(self.as_written.choice);
        Answer { as_written: AsWritten { choice, ..written }, ..self }
    }

    pub fn operand(&self) -> &Operand {
        &self.given.list[0]
    }

    /// The same, with the letters of `alphabet` first, and then its own further ones.
    pub fn with_letters(self, alphabet: &[String]) -> Self {
        if self.given.alphabet().starts_with(alphabet) {
            return self;
        }
        let widened = self.operand().with_letters(alphabet).ok();
        let given = widened.and_then(|operand| self.given.with_operands(vec![operand]));
        Answer { given: given.expect("it was whole"), ..self }
    }
}

impl From<&Automaton> for Answer {
    fn from(automaton: &Automaton) -> Self {
        Answer::of(automaton.clone().into()).expect("an automaton is whole")
    }
}
