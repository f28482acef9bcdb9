//! What a construction gives in place of a machine: an automaton, or the answer to a question.

use std::sync::OnceLock;

use super::{Automaton, AutomatonError, Operand, Operands, Operation, Word};

/// The answer to a question.
#[derive(Clone, Debug)]
pub(crate) enum QuestionAnswer {
    Yes,
    /// With a witness, if it gives one.
    No(Option<Word>),
}

/// What a two-way automaton was like before it was converted to the paper's model.
#[derive(Clone, Debug)]
pub(crate) struct AsWritten {
    pub states: usize,
    pub transitions: usize,
    /// In words: something that made it nondeterministic, and that the conversion may hide.
    pub choice: Option<String>,
}

/// It is kept as it was given, since removing its ε-moves could square its size and hide a loop.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    /// The one operand of the identity.
    pub given: Operands,
    /// A two-way one does lose its ε-moves, and these are as they were before.
    pub states: usize,
    pub transitions: usize,
    pub choice: Option<String>,
    /// As one of the paper's automata, once that has been asked for.
    pub converted: OnceLock<Option<Automaton>>,
}

impl Answer {
    pub fn of(operand: Operand) -> Result<Self, AutomatonError> {
        Ok(Answer::given_as(Operands::of(Operation::Identity, vec![operand])?))
    }

    /// `given` is the one operand of the identity.
    pub fn given_as(given: Operands) -> Self {
        let tidy = &given.list[0];
        let (states, transitions, choice) = (tidy.n(), tidy.transition_count(), tidy.choice());
        Answer { given, states, transitions, choice, converted: OnceLock::new() }
    }

    /// The same, with the size and the shape that its author gave it.
    pub fn judged(self, written: AsWritten) -> Self {
        let AsWritten { states, transitions, choice } = written;
        Answer { states, transitions, choice: choice.or(self.choice), ..self }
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
