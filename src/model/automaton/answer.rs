//! The results that the code under test can give in place of a Turing machine.
//!
//! A construction or a library's [`Routine`](crate::Routine) may give an automaton or a regular
//! expression, which is an [`Answer`]. A routine that decides a question, such as whether a
//! language is empty, gives a [`QuestionAnswer`].

use std::sync::OnceLock;

use super::checked::Automaton;
use super::error::AutomatonError;
use super::operand::Operand;
use super::operands::Operands;
use super::operation::Operation;
use super::transition::Word;

/// A routine's answer to a question about languages, such as [`Operation::IsEmpty`].
#[derive(Clone, Debug)]
pub(crate) enum QuestionAnswer {
    Yes,
    /// The answer is no. The word, if the routine gave one, is its *witness*: a word that shows
    /// why, such as an accepted word for a language that is not empty.
    No(Option<Word>),
}

/// The size and the shape of an automaton as its author wrote it, before the reader of its file
/// converted it. The *shape* is whether it is deterministic.
#[derive(Clone, Debug)]
pub(crate) struct AsWritten {
    /// The states of the original, or for an expression its occurrences of letters, as in
    /// [`Operand::n`].
    pub states: usize,
    /// The transitions of the original, as [`Operand::transition_count`] counts them.
    pub transitions: usize,
    /// A phrase that says what made the original nondeterministic, such as "an ε-move", or `None`
    /// if nothing did. The conversion may have removed that cause.
    pub nondeterminism: Option<String>,
}

/// An automaton or an expression that the code under test gave in place of a machine.
///
/// The answer is not converted to one of the paper's automata for checking, since removing its
/// ε-moves could square its size, and would hide an endless run of such moves.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    /// The automaton or expression that the code under test gave. It is stored as the only operand
    /// of [`Operation::Identity`], since the oracle can decide which words [`Operands`] accept.
    pub output: Operands,
    /// The size and the shape that claims about the answer are checked against. They differ from
    /// those of `output` only for a two-way automaton, since the reader of its file removes every
    /// move that leaves the head where it is.
    pub as_written: AsWritten,
    /// The answer as one of the paper's automata, filled in when that is first asked for. It holds
    /// `None` if that automaton would have too many transitions.
    pub converted: OnceLock<Option<Automaton>>,
}

impl Answer {
    /// Makes an answer of `operand`.
    ///
    /// # Errors
    /// As for [`Operands::of`].
    pub fn of(operand: Operand) -> Result<Self, AutomatonError> {
        Ok(Answer::of_operands(Operands::of(Operation::Identity, vec![operand])?))
    }

    /// Makes an answer of the only operand in `output`, whose operation must be
    /// [`Operation::Identity`].
    pub fn of_operands(output: Operands) -> Self {
        let operand = &output.list[0];
        let as_written = AsWritten {
            states: operand.n(),
            transitions: operand.transition_count(),
            nondeterminism: operand.nondeterminism(),
        };
        Answer { output, as_written, converted: OnceLock::new() }
    }

    /// The same answer, with the size and the shape that it had before a reader converted it. If
    /// `written` names no cause of nondeterminism, any cause that the converted automaton has is
    /// kept.
    pub fn with_size_as_written(self, written: AsWritten) -> Self {
        let nondeterminism = written.nondeterminism.or(self.as_written.nondeterminism);
        Answer { as_written: AsWritten { nondeterminism, ..written }, ..self }
    }

    /// The automaton or expression.
    pub fn operand(&self) -> &Operand {
        &self.output.list[0]
    }

    /// The automaton or the expression as its author would know it. That differs from
    /// [`Answer::operand`] only for an expression from JFLAP, which gets JFLAP's text back. So the
    /// result is only for showing.
    pub fn as_its_author_wrote_it(&self) -> Operand {
        let mut operand = self.operand().clone();
        if let Operand::Expression(expression) = &mut operand
            && let Some(jflap_text) = expression.jflap_text.take()
        {
            expression.text = jflap_text;
        }
        operand
    }

    /// An answer with the same language, whose alphabet starts with `alphabet`. See
    /// [`Operand::with_letters`].
    pub fn with_letters(self, alphabet: &[String]) -> Self {
        if self.output.alphabet().starts_with(alphabet) {
            return self;
        }
        let output = self.output.with_operands(vec![self.operand().with_letters(alphabet)]);
        Answer { output: output.expect("adding letters leaves an operand valid"), ..self }
    }
}

impl From<&Automaton> for Answer {
    fn from(automaton: &Automaton) -> Self {
        Answer::of(automaton.clone().into()).expect("the identity takes one operand")
    }
}
