//! The layout of a counterexample's explanation.
//!
//! An explanation is a list of lines, made of *sections*. A section is an empty line, a title, and
//! an indented body, which is cut off if it is long. A body is either prose, which the caller wraps
//! first with `wrap_sentences`, or a table, which is not wrapped.

use crate::format::columns::wrapped_to;
use crate::format::text::escape_invisible;
use crate::format::text_tables::INDENTED_WIDTH;

/// The most lines of a section's body that are shown. A reader could not take in more.
pub(super) const MAX_BODY_LINES: usize = 40;

/// The lines of one section. A `body` that is too long is cut off, and ends in a line with "…".
pub(super) fn section(title: &str, mut body: Vec<String>) -> Vec<String> {
    if body.len() > MAX_BODY_LINES {
        body.truncate(MAX_BODY_LINES);
        body.push("…".to_owned());
    }
    let mut lines = vec![String::new()];
    lines.extend(wrap_sentences([title]));
    lines.extend(body.iter().map(|line| format!("  {line}")));
    lines
}

/// A section that is only one sentence, with no body.
pub(super) fn remark(sentence: &str) -> Vec<String> {
    section(sentence, Vec::new())
}

/// Starts each of `sentences` on a new line, and wraps it onto further lines, which are indented.
/// The lines leave room for a report to indent them all by four more spaces. Invisible characters
/// are escaped.
pub(super) fn wrap_sentences(sentences: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let first_indent = "";
    let later_indent = "  ";
    let mut lines = Vec::new();
    for sentence in sentences {
        let escaped = escape_invisible(sentence.as_ref());
        lines.extend(wrapped_to(INDENTED_WIDTH, &escaped, first_indent, later_indent));
    }
    lines
}
