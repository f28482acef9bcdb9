//! The result of a user's routine, and its conversion to the [`Built`] that the checks take.
//!
//! A routine computes one [`Operation`](crate::Operation). Most operations, such as a union, give a
//! language, as an automaton or an expression. The others are *questions*, such as "is the language
//! empty?", and give yes or no. A no may come with a *witness*, which is a word that shows it.

use crate::construction::{BuildError, Built, ResultForm};
use crate::model::{
    Answer, Automaton, Document, Expression, Nfa, Operand, QuestionAnswer, Word, WrittenExpression,
};

/// The result of a [`Routine`](crate::Routine). An [`Nfa`], an [`Automaton`], an [`Expression`] and
/// a `bool` each convert to it with `into`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Response {
    /// A one-way automaton, whose letters are matched with those of the input by their names.
    Nfa(Nfa),
    /// One of the paper's automata, as for [`Built::from_automaton`]. Its letters are matched by
    /// name too.
    Automaton(Automaton),
    /// A regular expression.
    Expression(Expression),
    /// The answer to a question is yes.
    Yes,
    /// The answer to a question is no, perhaps with a [witness](crate::Operation).
    No(Option<Word>),
}

impl Response {
    /// Converts the response that a Rust closure gave to `input`, and checks that it is of the sort
    /// that `input` asks for.
    ///
    /// # Errors
    /// Those of [`Self::into_built`] and of [`check_result_fits_input`].
    pub(super) fn into_checked_result(self, input: &Document) -> Result<Built, BuildError> {
        let result = self.into_built(input)?;
        check_result_fits_input(&result, input)?;
        Ok(result)
    }

    /// Converts the routine's response to `input`.
    ///
    /// # Errors
    /// If the automaton or expression is malformed, or the witness is not a word over the alphabet
    /// of `input`. Such an error makes `input` a counterexample.
    pub(super) fn into_built(self, input: &Document) -> Result<Built, BuildError> {
        match self {
            Response::Nfa(nfa) => language_result(Operand::from(nfa.to_draft()?), input),
            Response::Automaton(automaton) => {
                Ok(Built::from_automaton_over(&automaton, input.alphabet()))
            }
            Response::Expression(expression) => {
                // The expression's alphabet is just the letters that occur in it.
                language_result(WrittenExpression::of_tree(&expression, &[]).into(), input)
            }
            Response::Yes => yes_or_no_result(QuestionAnswer::Yes, input),
            Response::No(witness) => {
                let letters = witness.as_deref().unwrap_or_default();
                input.validate_word(letters).map_err(BuildError::malformed)?;
                yes_or_no_result(QuestionAnswer::No(witness), input)
            }
        }
    }
}

/// The result that is the automaton or expression `language`, in answer to `input`.
fn language_result(language: Operand, input: &Document) -> Result<Built, BuildError> {
    let answer = Answer::of(language).map_err(BuildError::malformed)?;
    Ok(Built::from_answer(answer, input.alphabet()))
}

/// The result that is yes or no, in answer to `input`.
fn yes_or_no_result(answer: QuestionAnswer, input: &Document) -> Result<Built, BuildError> {
    // Every `Built` has a machine, so this one gets a placeholder that rejects all words.
    let empty_nfa = Nfa::new(&[], 0);
    let placeholder = language_result(Operand::from(empty_nfa.to_draft()?), input)?;
    Ok(Built { form: ResultForm::YesOrNo(answer), ..placeholder })
}

/// Checks that `result` is yes or no if `input` asks a question, and that otherwise it is not.
///
/// # Errors
/// If the result is of the other sort. Such an error makes `input` a counterexample.
pub(super) fn check_result_fits_input(result: &Built, input: &Document) -> Result<(), BuildError> {
    let is_a_question =
        input.as_operands().is_some_and(|operands| operands.operation().is_a_question());
    let is_yes_or_no = result.yes_or_no().is_some();
    if is_a_question && !is_yes_or_no {
        Err(BuildError::malformed("the operation is a question, and this is not yes or no"))
    } else if is_yes_or_no && !is_a_question {
        Err(BuildError::malformed("this is yes or no, and the operation is no question"))
    } else {
        Ok(())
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
