//! What a routine in Rust gives.

use crate::model::{Answer, Automaton, Expression, Nfa, Operand, Operands};
use crate::paper::{BuildError, Built};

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
}

impl Response {
    pub(super) fn built(self, operands: &Operands) -> Result<Built, BuildError> {
        let operand = match self {
            Response::Automaton(answer) => return Ok(Built::over(&answer, operands.alphabet())),
            Response::Nfa(nfa) => Operand::OneWay(nfa),
            Response::Expression(expression) => Operand::of_expression(expression, &[]),
        };
        let answer = Answer::of(operand).map_err(BuildError::malformed)?;
        Ok(Built::from_answer(answer, operands.alphabet()))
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
