//! JSON laid out for reading: one field or one transition to a line.
//!
//! serde_json does the writing, and [`Layout`] only tells it where lines break. Its own pretty form
//! gives each row of a machine seven lines, and leaves in the characters that steer a terminal.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::format::text::is_invisible;

/// Writes `value` with one field or one transition to a line, and control characters escaped.
pub(crate) fn write_pretty(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut *out, LineBreakFormatter::default()))?;
    out.write_all(b"\n")
}

pub(crate) fn pretty(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    write_pretty(&mut bytes, value)
        .expect("our values have string keys, and memory takes any write");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// `value` on one line, with control characters escaped.
///
/// # Panics
/// If it has no JSON form, as when a map's keys are not strings.
pub(crate) fn compact(value: &impl Serialize) -> String {
    escaped(&serde_json::to_string(value).expect("our values have string keys")).into_owned()
}

/// JSON escapes only the ASCII control characters, and terminals obey others too.
fn escaped(json: &str) -> Cow<'_, str> {
    if !json.contains(is_invisible) {
        return Cow::Borrowed(json);
    }
    json.chars()
        .map(|c| if is_invisible(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() })
        .collect()
}

/// Objects and lists of lists are broken into lines. Lists of plain values are not.
#[derive(Default)]
struct LineBreakFormatter {
    open: Vec<Bracket>,
}

struct Bracket {
    is_list: bool,
    broken: bool,
}

impl LineBreakFormatter {
    fn new_line<W: ?Sized + Write>(&self, out: &mut W) -> io::Result<()> {
        write!(out, "\n{:width$}", "", width = 2 * self.open.len())
    }

    fn open<W: ?Sized + Write>(&mut self, out: &mut W, is_list: bool) -> io::Result<()> {
        if let Some(list) = self.open.last_mut().filter(|outer| outer.is_list) {
            list.broken = true;
            self.new_line(out)?;
        }
        self.open.push(Bracket { is_list, broken: false });
        out.write_all(if is_list { b"[" } else { b"{" })
    }

    fn close<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.open.pop().is_some_and(|closed| closed.broken) {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for LineBreakFormatter {
    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, true)
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        match self.open.last() {
            _ if first => Ok(()),
            Some(list) if list.broken => out.write_all(b","),
            _ => out.write_all(b", "),
        }
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, false)
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.open.last_mut().into_iter().for_each(|object| object.broken = true);
        out.write_all(if first { b"" } else { b"," })?;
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
        out.write_all(escaped(fragment).as_bytes())
    }
}
