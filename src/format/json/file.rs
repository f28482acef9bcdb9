//! Reading a JSON file that a user gives as an input, whichever form it has.
//!
//! The file may be an automaton, an expression or a machine, which all have a field `kind`. It may
//! also be a counterexample or a line that `hennie generate` printed. Those have no `kind`, and are
//! *larger objects* that hold the input in one of their fields. A first pass over the top-level
//! keys tells them apart.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::keywords::is_a_machine;
use super::operands::OperandJson;
use super::parse::{parse, parse_without_limits};
use super::read_automaton::AutomatonJson;
use super::read_machine::MachineJson;
use crate::format::{FormatError, ParsedFile, Reader};
use crate::model::{Operands, Operation, Table};

/// The top-level fields that tell what a file is. The first pass skips all others.
#[derive(Deserialize)]
#[serde(expecting = "an object with the field `kind`")]
struct DocumentKeys<'a> {
    kind: Option<String>,
    /// The automaton inside a larger object. Its key is `moves` if it is the input of Lemma 3, a
    /// 2NFA whose only letter is σ.
    #[serde(borrow, alias = "moves")]
    automaton: Option<AutomatonJson<'a>>,
    /// The operation on languages, such as a union, that `operands` belong to.
    operation: Option<Operation>,
    /// The operands inside a larger object.
    operands: Option<Vec<OperandJson>>,
    /// The machine inside a larger object.
    machine: Option<Table>,
    /// Only whether this field is there matters. It marks a machine that has left out its `kind`.
    blank: Option<IgnoredAny>,
}

/// Reads the input that `text` is or holds.
pub(in crate::format) fn read_document(
    text: &str,
    reader: &Reader,
) -> Result<ParsedFile, FormatError> {
    let keys: DocumentKeys = parse(text, &reader.limits)?;

    // If the input is inside a larger object, the first pass has parsed it already.
    if keys.kind.is_none() {
        if let Some(automaton) = keys.automaton {
            return automaton.into_parsed_file(reader);
        }
        let no_conversion_notes = Vec::new();
        if let Some(table) = keys.machine {
            return Ok(ParsedFile::of(table, no_conversion_notes));
        }
        if let (Some(operation), Some(operands)) = (keys.operation, keys.operands) {
            let operands = Operands::from_operand_jsons(operation, operands)?;
            return Ok(ParsedFile::of(operands, no_conversion_notes));
        }
    }

    // The first pass has held the whole text to the limits, so the second does not check it again.
    if is_a_machine(keys.kind.as_deref(), keys.blank.is_some()) {
        let (table, notes) = parse_without_limits::<MachineJson>(text)?.into_checked_table()?;
        Ok(ParsedFile::of(table, notes))
    } else {
        parse_without_limits::<AutomatonJson>(text)?.into_parsed_file(reader)
    }
}
