//! Our own JSON forms.

mod automaton;
mod layout;
mod machine;

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::text::excerpt;
use super::{FormatError, Limit, Limits};
use crate::automaton::{Automaton, Direction};
use crate::document::Document;
use crate::machine::Table;
use automaton::AutomatonJson;
pub(crate) use layout::pretty;
pub use layout::{compact, write_pretty};
use machine::MachineJson;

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
    check_shape(text, limits)?;
    serde_json::from_str(text).map_err(|error| {
        let (place, message) =
            (format!("line {} column {}", error.line(), error.column()), error.to_string());
        let cause = message.strip_suffix(&format!(" at {place}")).unwrap_or(&message);
        // The message quotes the offending value, which may be most of the file.
        FormatError::new(cause.chars().take(400).collect::<String>()).at(place)
    })
}

/// An automaton or a machine, alone or inside a counterexample or a line of `generate`.
pub(super) fn read_document(text: &str, limits: &Limits) -> Result<Document, FormatError> {
    #[derive(Deserialize)]
    #[serde(expecting = "an object with the field `kind`")]
    struct Outline {
        kind: Option<String>,
        automaton: Option<Automaton>,
        moves: Option<Automaton>,
        machine: Option<Table>,
        blank: Option<IgnoredAny>,
    }

    let outline: Outline = parse(text, limits)?;
    let is_machine = outline
        .kind
        .as_ref()
        .map_or(outline.blank.is_some(), |kind| kind.trim().eq_ignore_ascii_case("dtm"));
    let nested = outline
        .automaton
        .or(outline.moves)
        .map(Document::Automaton)
        .or(outline.machine.map(Document::Machine));
    match nested.filter(|_| outline.kind.is_none()) {
        Some(input) => Ok(input),
        None if is_machine => {
            Ok(Document::Machine(parse::<MachineJson>(text, limits)?.deterministic()?))
        }
        None => Ok(Document::Automaton(parse::<AutomatonJson>(text, limits)?.try_into()?)),
    }
}

/// A machine that may break any rule of its model, determinism included.
pub(crate) fn read_any_machine(text: &str, limits: &Limits) -> Result<Table, FormatError> {
    parse::<MachineJson>(text, limits)?.try_into()
}

/// Holds the nesting and the number of strings to their limits, before anything is built from them.
fn check_shape(text: &str, limits: &Limits) -> Result<(), FormatError> {
    let (mut depth, mut strings, mut in_string, mut escaped) = (0_usize, 0, false, false);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' if in_string => escaped = true,
            b'"' => (in_string, strings) = (!in_string, strings + usize::from(in_string)),
            b'[' | b'{' if !in_string => {
                depth += 1;
                limits
                    .check(Limit::Nesting, depth)
                    .map_err(|error| error.at_offset(text.as_bytes(), offset))?;
            }
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    limits.check(Limit::TableSize, strings * 2 / 3)
}

fn direction(name: &str) -> Result<Direction, FormatError> {
    match name.trim() {
        "L" | "l" => Ok(Direction::Left),
        "R" | "r" => Ok(Direction::Right),
        _ => Err(FormatError::new(format!("the move {} is not L or R", excerpt(name)))),
    }
}

/// A name, borrowed from the text unless it has escapes.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct Name<'a>(#[serde(borrow)] std::borrow::Cow<'a, str>);

impl std::ops::Deref for Name<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

/// Numbers the entries of the list `field`, which must be distinct.
fn distinct<'a>(
    names: &'a [Name],
    field: &str,
) -> Result<indexmap::IndexSet<&'a str>, FormatError> {
    let mut numbered = indexmap::IndexSet::new();
    for (index, name) in names.iter().enumerate() {
        let checked = if field == "alphabet" { super::sketch::check_letter(name) } else { Ok(()) };
        let repeated = || FormatError::new(format!("{} is listed twice", excerpt(name)));
        let checked =
            checked.and_then(|()| numbered.insert(&**name).then_some(()).ok_or_else(repeated));
        checked.map_err(|error| error.at(format!("{field}[{index}]")))?;
    }
    Ok(numbered)
}

/// Serializes as a list of what the closure yields, without storing it.
pub struct Lazy<F>(pub F);

impl<F: Fn() -> I, I: IntoIterator<Item: Serialize>> Serialize for Lazy<F> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((self.0)())
    }
}
