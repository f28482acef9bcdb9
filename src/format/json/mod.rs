//! Our own JSON forms.

mod automaton;
mod document;
mod error;
mod expression;
mod layout;
mod lazy_list;
mod limits;
mod machine;
mod name;
mod operands;
mod parse;
mod reply;
mod sent;
mod start;
mod version;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::text::excerpt;
use super::{FormatError, ParsedFile, Reader};
use crate::model::{Direction, Kind, Letter, Operands, Operation, Scanned, Table};
use automaton::AutomatonJson;
pub(crate) use document::CustomJson;
pub(crate) use layout::{compact, pretty, write_pretty};
pub(crate) use lazy_list::LazyList;
use machine::MachineJson;
use name::{Name, distinct, unlisted};
pub(crate) use operands::OperandJson;
pub(crate) use parse::{from_value, parse, parse_without_limits};
pub(crate) use reply::{Reply, read_reply};
pub(crate) use sent::{SentDocument, document_as_sent};
pub(crate) use start::{StartJson, read_start, write_start};
pub(crate) use version::Version;

/// An automaton or a machine, alone or inside a counterexample or a line of `generate`.
pub(super) fn read_document(text: &str, reader: &Reader) -> Result<ParsedFile, FormatError> {
    #[derive(Deserialize)]
    #[serde(expecting = "an object with the field `kind`")]
    struct DocumentKeys<'a> {
        kind: Option<String>,
        #[serde(borrow, alias = "moves")]
        automaton: Option<AutomatonJson<'a>>,
        operation: Option<Operation>,
        operands: Option<Vec<OperandJson>>,
        machine: Option<Table>,
        blank: Option<IgnoredAny>,
    }

    match parse(text, &reader.limits)? {
        DocumentKeys { kind: None, automaton: Some(inner), .. } => inner.read(reader),
        DocumentKeys { kind: None, machine: Some(table), .. } => {
            Ok(ParsedFile::of(table, Vec::new()))
        }
        DocumentKeys {
            kind: None, operation: Some(operation), operands: Some(written), ..
        } => Ok(ParsedFile::of(Operands::from_written(operation, written)?, Vec::new())),
        DocumentKeys { kind, blank, .. } if is_machine(kind.as_deref(), blank.is_some()) => {
            let (table, notes) = parse_without_limits::<MachineJson>(text)?.deterministic()?;
            Ok(ParsedFile::of(table, notes))
        }
        _ => parse_without_limits::<AutomatonJson>(text)?.read(reader),
    }
}

fn is_machine(kind: Option<&str>, has_a_blank: bool) -> bool {
    kind.map_or(has_a_blank, |kind| kind.trim().eq_ignore_ascii_case("dtm"))
}

fn kind_named(name: &str) -> Result<Kind, FormatError> {
    let kind = Kind::ALL
        .iter()
        .chain(&[Kind::Regex])
        .find(|kind| kind.name().eq_ignore_ascii_case(name.trim()));
    let unknown = || {
        FormatError::new(format!("{} is not 1nfa, 2nfa, dfa, 2dfa, regex or dtm", excerpt(name)))
            .at("kind")
    };
    kind.copied().ok_or_else(unknown)
}

fn scanned(
    name: &str,
    letter: impl FnOnce(&str) -> Result<Letter, FormatError>,
) -> Result<Scanned, FormatError> {
    Ok(match name {
        "⊢" | "|-" => Scanned::LeftMarker,
        "⊣" | "-|" => Scanned::RightMarker,
        name => Scanned::Letter(letter(name)?),
    })
}

fn direction(name: &str) -> Result<Direction, FormatError> {
    match name.trim() {
        "L" | "l" => Ok(Direction::Left),
        "R" | "r" => Ok(Direction::Right),
        _ => Err(FormatError::new(format!("the move {} is not L or R", excerpt(name)))),
    }
}
