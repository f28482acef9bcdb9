//! What a routine in Rust gives.

use crate::construction::{BuildError, Built, ResultForm};
use crate::model::{Answer, Automaton, Document, Expression, Nfa, Operand, QuestionAnswer, Word};

/// The result of a [`Routine`](crate::Routine). Each of its forms converts to it with `into`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Response {
    /// A one-way automaton, whose letters are matched by name.
    Nfa(Nfa),
    /// One of the paper's automata, as for [`Built::from_automaton`].
    Automaton(Automaton),
    /// A regular expression.
    Expression(Expression),
    /// The answer to a question is yes.
    Yes,
    /// It is no, perhaps with a [witness](crate::Operation).
    No(Option<Word>),
}

impl Response {
    pub(super) fn built(self, input: &Document) -> Result<Built, BuildError> {
        let of_operand = |operand| {
            let answer = Answer::of(operand).map_err(BuildError::malformed)?;
            Ok::<_, BuildError>(Built::from_answer(answer, input.alphabet()))
        };
        let saying = |answer| {
            let nothing = of_operand(Nfa::new(&[], 0).to_draft()?.into())?;
            Ok::<_, BuildError>(Built { form: ResultForm::YesOrNo(answer), ..nothing })
        };
        match self {
            Response::Automaton(answer) => {
                Ok(Built::from_automaton_over(&answer, input.alphabet()))
            }
            Response::Nfa(nfa) => of_operand(nfa.to_draft()?.into()),
            Response::Expression(expression) => of_operand(Operand::of_expression(expression, &[])),
            Response::Yes => saying(QuestionAnswer::Yes),
            Response::No(word) => {
                input
                    .validate_word(word.as_deref().unwrap_or_default())
                    .map_err(BuildError::malformed)?;
                saying(QuestionAnswer::No(word))
            }
        }
    }
}

impl Built {
    /// Itself, if it is yes or no just where `input` asks a question.
    pub(super) fn in_answer_to(self, input: &Document) -> Result<Self, BuildError> {
        let is_asked = input.as_operands().is_some_and(|it| it.operation().is_a_question());
        match (is_asked, self.yes_or_no()) {
            (true, None) => {
                Err(BuildError::malformed("the operation is a question, and this is not yes or no"))
            }
            (false, Some(_)) => {
                Err(BuildError::malformed("this is yes or no, and the operation is no question"))
            }
            _ => Ok(self),
        }
    }
}

impl From<bool> for Response {
    fn from(answer: bool) -> Self {
        if answer { Response::Yes } else { Response::No(None) }
    }
}

impl From<Nfa> for Response {
    fn from(nfa: Nfa) -> Self {
        Response::Nfa(nfa)
    }
}

impl From<Automaton> for Response {
    fn from(automaton: Automaton) -> Self {
        Response::Automaton(automaton)
    }
}

impl From<Expression> for Response {
    fn from(expression: Expression) -> Self {
        Response::Expression(expression)
    }
}
