//! Regular expressions in files, which the JSON and the JFLAP format can both hold.
//!
//! [`pattern`] hands a text to the crate regex-syntax. [`mod@parse`] turns the syntax tree from
//! that into an [`Expression`](crate::Expression), with the help of [`class`], and [`glushkov`]
//! turns an expression into an automaton. [`reread`] is for a text that has been edited.
//! [`to_parsed_file`] is the last step of reading such a file, and converts the expression unless
//! the reader has `keeps_expressions` set.

mod class;
mod glushkov;
mod parse;
mod pattern;
mod reread;

pub(super) use glushkov::build_automaton;
pub(super) use parse::{RegexSyntax, check_node_count, from_text, limits_with_room_for};
pub(super) use pattern::PatternCharacter;

use super::{FormatError, Limit, ParsedFile, Reader};
use crate::model::{Operands, Operation, WrittenExpression};

/// The result of reading a file that holds `expression`. That is the expression itself if `reader`
/// keeps expressions, and otherwise an automaton for it.
///
/// `notes` tell the user how the file was taken.
pub(super) fn to_parsed_file(
    expression: WrittenExpression,
    notes: Vec<String>,
    reader: &Reader,
) -> Result<ParsedFile, FormatError> {
    // The limit on a table's size also holds for any list in a file, such as the occurrences of
    // letters in this expression.
    reader.limits.check(Limit::TableSize, expression.tree.letters().count())?;
    if reader.keeps_expressions {
        // A document holds an expression as the only operand of the operation that changes nothing.
        let operands =
            Operands::of(Operation::Identity, vec![expression.into()]).map_err(FormatError::new)?;
        return Ok(ParsedFile::of(operands, notes));
    }
    let mut builder = build_automaton(&expression, &reader.limits)?;
    builder.notes = notes;
    // `kept_extensions` says whether ε-moves and a list of initial states may stay in the result.
    builder.finish(reader.kept_extensions)
}
