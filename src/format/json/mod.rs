//! Our own JSON forms.

mod automaton;
mod document;
mod expression;
mod layout;
mod limits;
mod machine;
mod name;
mod operands;
mod reply;
mod start;

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::limits::out_of_time;
use super::text::excerpt;
use super::{FormatError, Limits, ParsedFile, Reader};
use crate::model::{
    Direction, Document, Kind, Letter, Operands, Operation, Scanned, Table, restart_work_count,
    was_cut_short,
};
use automaton::AutomatonJson;
pub(crate) use document::CustomJson;
pub(crate) use layout::{compact, pretty, write_pretty};
use machine::MachineJson;
use name::{Name, distinct, unlisted};
pub(crate) use operands::OperandJson;
pub(crate) use reply::{Reply, read_reply};
pub(crate) use start::{StartJson, read_start, write_start};

/// The `version` field of every file: always 1, and optional on input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u64", into = "u64")]
pub(crate) struct Version;

impl TryFrom<u64> for Version {
    type Error = String;

    fn try_from(number: u64) -> Result<Self, String> {
        if number == 1 {
            Ok(Version)
        } else {
            Err(format!("version {number} is not known; this hennie reads version 1"))
        }
    }
}

impl From<Version> for u64 {
    fn from(_: Version) -> u64 {
        1
    }
}

pub(crate) fn parse<'a, T: Deserialize<'a>>(
    text: &'a str,
    limits: &Limits,
) -> Result<T, FormatError> {
    restart_work_count();
    limits::check(text, limits)?;
    parse_without_limits(text)
}

/// As [`parse`], for a text that has been held to the limits already.
pub(crate) fn parse_without_limits<'a, T: Deserialize<'a>>(
    text: &'a str,
) -> Result<T, FormatError> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let value = match serde_path_to_error::deserialize(&mut deserializer) {
        Ok(value) => value,
        // An error of serde keeps only its message, and a cut must not pass for malformed JSON.
        Err(_) if was_cut_short() => return Err(out_of_time()),
        Err(error) => return Err(refusal(error.inner(), Some(error.path()))),
    };
    deserializer.end().map_err(|error| refusal(&error, None))?;
    Ok(value)
}

/// Reads a value that stands in no file as it is, so an error names a field and no line.
///
/// It goes by way of text, since a second deserializer would compile all the readers of `T` again.
pub(crate) fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T, FormatError> {
    let text = value.to_string();
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(&text))
        .map_err(|error| FormatError::new(cause_of(error.inner())).at(name_of(error.path())))
}

/// `field` is the one that was being read.
fn refusal(error: &serde_json::Error, field: Option<&serde_path_to_error::Path>) -> FormatError {
    let (cause, place) = (cause_of(error), place_of(error));
    match field.filter(|field| cause.starts_with("invalid ") && field.iter().len() > 0) {
        Some(field) => FormatError::new(cause).at(format!("{place}, in {}", name_of(field))),
        None => FormatError::new(cause).at(place),
    }
}

fn place_of(error: &serde_json::Error) -> String {
    format!("line {} column {}", error.line(), error.column())
}

fn cause_of(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let cause = message.strip_suffix(&format!(" at {}", place_of(error))).unwrap_or(&message);
    // The message quotes the offending value, which may be most of the file.
    cause.chars().take(400).collect()
}

fn name_of(field: &serde_path_to_error::Path) -> String {
    field.to_string().chars().take(100).collect()
}

/// Serializes a document as an outside command gets it.
pub(crate) struct SentDocument<'a>(pub &'a Document);

impl Serialize for SentDocument<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Document::Automaton(automaton) => automaton.serialize(serializer),
            Document::Operands(operands) => match &operands.written()[..] {
                [only] => only.serialize(serializer),
                both => both.serialize(serializer),
            },
            other => other.serialize(serializer),
        }
    }
}

pub(crate) fn document_as_sent(document: &Document) -> String {
    compact(&SentDocument(document))
}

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

/// Serializes as a list of what the closure yields, without storing it.
pub(crate) struct LazyList<F>(pub F);

impl<F: Fn() -> I, I: IntoIterator<Item: Serialize>> Serialize for LazyList<F> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((self.0)())
    }
}
