//! The result of reading a file, and taking from it the kind of thing that a caller needs.
//!
//! An NFA's *extensions* are its ε-moves and its list of initial states. Reading converts them
//! away, except for those in the reader's `kept_extensions`. An automaton's *shape* here is whether
//! it is deterministic, which a conversion can change.

use super::FormatError;
use crate::model::{Answer, AsWritten, Automaton, Document, NfaExtensions, Operation, Table};

/// What a file held, and how that was converted.
#[derive(Debug)]
pub(crate) struct ParsedFile {
    /// The automaton, the expression or the machine.
    pub document: Document,
    /// Sentences for the user on how the file was taken, such as how many states the automaton has
    /// after its conversion.
    pub notes: Vec<String>,
    /// What the conversion has removed from a one-way automaton: its ε-moves, its several or
    /// missing initial states, or both. For anything else it is [`NfaExtensions::NONE`].
    pub lost_extensions: NfaExtensions,
    /// The size and the shape that a two-way automaton had in the file, since such an automaton
    /// loses its extensions even if the reader keeps them. It is `Some` only if
    /// [`kept_extensions`](super::Reader::kept_extensions) was [`NfaExtensions::ALL`].
    pub as_written: Option<AsWritten>,
}

impl ParsedFile {
    /// The result for a `document` that has lost no ε-move and no initial state.
    pub(super) fn of(document: impl Into<Document>, notes: Vec<String>) -> Self {
        ParsedFile {
            document: document.into(),
            notes,
            lost_extensions: NfaExtensions::NONE,
            as_written: None,
        }
    }

    /// The automaton or the expression as an [`Answer`], which is something to check claims about.
    ///
    /// Its size and its shape are those in the file, and not those after any conversion. For that,
    /// the reader's `kept_extensions` must have been [`NfaExtensions::ALL`].
    ///
    /// # Errors
    /// If the file held a machine, or the two operands of an operation.
    pub fn to_answer(&self) -> Result<Answer, FormatError> {
        let answer = match &self.document {
            // The operation `Identity` only wraps one automaton or expression.
            Document::Operands(operands) if operands.operation() == Operation::Identity => {
                Answer::of_operands(operands.clone())
            }
            // The answer is the operand itself. The operation is not applied to it.
            Document::Operands(operands) if operands.operation().arity() == 1 => {
                Answer::of(operands.list[0].clone()).map_err(FormatError::new)?
            }
            other => Answer::from(&other.clone().into_automaton()?),
        };
        match &self.as_written {
            Some(as_written) => Ok(answer.with_size_as_written(as_written.clone())),
            None => Ok(answer),
        }
    }
}

impl Document {
    /// Unwraps a [`Document::Automaton`].
    ///
    /// # Errors
    /// If the document is any other variant.
    pub(crate) fn into_automaton(self) -> Result<Automaton, FormatError> {
        match self {
            Document::Automaton(automaton) => Ok(automaton),
            Document::Operands(_) => Err(FormatError::new(
                "these are the operands of an operation, where one automaton is needed",
            )),
            _ => Err(FormatError::new("this is a Turing machine, where an automaton is needed")),
        }
    }

    /// Unwraps a [`Document::Machine`].
    ///
    /// # Errors
    /// If the document is any other variant.
    pub(crate) fn into_table(self) -> Result<Table, FormatError> {
        match self {
            Document::Machine(table) => Ok(table),
            _ => Err(FormatError::new(
                "this is an automaton, where a Turing machine of kind \"dtm\" is needed",
            )),
        }
    }
}
