//! Regular expressions in files, which the JSON and the JFLAP format can both hold.
//!
//! [`pattern`] hands a text to the crate regex-syntax. [`mod@parse`] turns the syntax tree from
//! that into an [`Expression`], with the help of [`class`], and [`glushkov`] turns an expression
//! into an automaton. [`to_parsed_file`] is the last step of reading such a file, and converts the
//! expression unless the reader has `keeps_expressions` set.

mod class;
mod glushkov;
mod parse;
mod pattern;

pub(super) use glushkov::build_automaton;
pub(crate) use parse::from_text;
pub(super) use parse::{MEMORY_OF_A_NODE, RegexSyntax, check_node_count};
pub(super) use pattern::PatternCharacter;

use super::draft_builder::DraftBuilder;
use super::{FormatError, Limit, ParsedFile, Reader};
use crate::model::{Expression, Operand, Operands, Operation};

/// The result of reading a file that holds `expression`. That is the expression itself if `reader`
/// keeps expressions, and otherwise an automaton for it.
///
/// `builder` must have no states yet. It brings the notes for the user on how the file was taken,
/// and the letters that the file lists. Those letters come first in the alphabet, before any others
/// of the expression.
pub(super) fn to_parsed_file(
    expression: Expression,
    mut builder: DraftBuilder,
    reader: &Reader,
) -> Result<ParsedFile, FormatError> {
    // The limit on a table's size also holds for any list in a file, such as the occurrences of
    // letters in this expression.
    reader.limits.check(Limit::TableSize, expression.letters().count())?;
    if reader.keeps_expressions {
        // A document holds an expression as the only operand of the operation that changes nothing.
        let operand = Operand::of_expression(expression, &Vec::from_iter(builder.alphabet));
        let operands =
            Operands::of(Operation::Identity, vec![operand]).map_err(FormatError::new)?;
        return Ok(ParsedFile::of(operands, builder.notes));
    }
    build_automaton(&expression, &mut builder)?;
    // `kept_extensions` says whether ε-moves and a list of initial states may stay in the result.
    builder.finish(reader.kept_extensions)
}
