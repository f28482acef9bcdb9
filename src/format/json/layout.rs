//! Writing JSON, either on one line or laid out with one field or one transition to a line:
//!
//! ```text
//! {
//!   "states": ["p", "q"],
//!   "transitions": [
//!     ["p", "a", "q"],
//!     ["q", "a", "p"]
//!   ]
//! }
//! ```
//!
//! serde_json does the writing, and a [`LineBreakFormatter`] only tells it where the lines break.
//! serde_json's own pretty form would give each row of a machine seven lines.
//!
//! Both forms also escape [invisible](is_invisible) characters, such as control characters and the
//! marks of bidirectional text. serde_json escapes only the control characters below the space, and
//! a terminal obeys others too.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::format::text::is_invisible;

/// The spaces by which each level is indented.
const INDENT: usize = 2;

/// Writes `value` with one field or one transition to a line, and a line break at the end.
pub(crate) fn write_pretty(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut *out, LineBreakFormatter::default()))?;
    out.write_all(b"\n")
}

/// Returns what [`write_pretty`] writes.
///
/// # Panics
/// If `value` has no JSON form, as when a map's keys are not strings.
pub(crate) fn pretty(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    write_pretty(&mut bytes, value)
        .expect("our values have string keys, and memory takes any write");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// Returns the JSON of `value` on one line, with no line break at the end.
///
/// # Panics
/// If `value` has no JSON form, as when a map's keys are not strings.
pub(crate) fn compact(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("our values have string keys");
    with_unicode_escapes(&json).into_owned()
}

/// Whether `c` is written as an escape. The name of an archived case is a digest of its JSON, so
/// the set of escaped characters must never change. That is why U+061C, the Arabic letter mark, is
/// not escaped although it is invisible.
fn needs_an_escape(c: char) -> bool {
    is_invisible(c) && c != '\u{061C}'
}

/// Replaces each invisible character of `json` by an escape such as `\u202e`. An escape is valid
/// only inside a string, and a line break is invisible, so `json` must be on one line.
fn with_unicode_escapes(json: &str) -> Cow<'_, str> {
    if !json.contains(needs_an_escape) {
        return Cow::Borrowed(json);
    }
    let mut escaped = String::new();
    for c in json.chars() {
        if needs_an_escape(c) {
            // No invisible character is past U+FFFF, so four digits are enough.
            escaped.push_str(&format!("\\u{:04x}", c as u32));
        } else {
            escaped.push(c);
        }
    }
    Cow::Owned(escaped)
}

/// Starts a new line for each field of an object, and for each list or object inside a list. So a
/// list of plain values stays on one line.
#[derive(Default)]
struct LineBreakFormatter {
    /// The lists and objects that are being written, with the innermost last.
    open_brackets: Vec<OpenBracket>,
}

/// A list or an object whose closing bracket is still to be written.
struct OpenBracket {
    kind: BracketKind,
    /// Whether some of its content has started a line. The closing bracket then starts one too.
    is_multiline: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BracketKind {
    List,
    Object,
}

impl LineBreakFormatter {
    /// Starts a line, and indents it by one level for each open bracket.
    fn new_line<W: ?Sized + Write>(&self, out: &mut W) -> io::Result<()> {
        write!(out, "\n{:width$}", "", width = INDENT * self.open_brackets.len())
    }

    fn open<W: ?Sized + Write>(&mut self, out: &mut W, kind: BracketKind) -> io::Result<()> {
        if let Some(outer) = self.open_brackets.last_mut()
            && outer.kind == BracketKind::List
        {
            outer.is_multiline = true;
            self.new_line(out)?;
        }
        self.open_brackets.push(OpenBracket { kind, is_multiline: false });
        match kind {
            BracketKind::List => out.write_all(b"["),
            BracketKind::Object => out.write_all(b"{"),
        }
    }

    fn close<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.open_brackets.pop().is_some_and(|closed| closed.is_multiline) {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for LineBreakFormatter {
    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, BracketKind::List)
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        if first {
            return Ok(());
        }
        // In a list with a line for each item, a space after the comma would end the line.
        let is_multiline = self.open_brackets.last().is_some_and(|list| list.is_multiline);
        if is_multiline { out.write_all(b",") } else { out.write_all(b", ") }
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, BracketKind::Object)
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        if let Some(object) = self.open_brackets.last_mut() {
            object.is_multiline = true;
        }
        if !first {
            out.write_all(b",")?;
        }
        self.new_line(out)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        out.write_all(with_unicode_escapes(fragment).as_bytes())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_escapes_are_those_that_the_names_of_archived_cases_rest_on() {
        assert_eq!(super::compact(&"\u{202E}\u{061C}"), "\"\\u202e\u{061C}\"");
    }
}
