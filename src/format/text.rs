//! From bytes as people save them to text, and from users' names to text that is safe to show.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use sha2::{Digest, Sha256};

use super::FormatError;

/// A character encoding, parsed from a name such as `windows-1252`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl Encoding {
    pub(super) const UTF_8: Encoding = Encoding(encoding_rs::UTF_8);
}

impl FromStr for Encoding {
    type Err = FormatError;

    fn from_str(name: &str) -> Result<Self, FormatError> {
        let unknown = "no such encoding; try utf-8, utf-16le, windows-1252 or shift_jis";
        let known = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        known.map(Encoding).ok_or_else(|| FormatError::new(unknown))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

/// Decodes `bytes`, and turns every line ending into `\n`. A byte-order mark overrides `encoding`.
///
/// Bytes that are not text in that encoding are an error, whose message ends with `remedy`.
pub(super) fn decode(
    bytes: &[u8],
    encoding: Encoding,
    remedy: &str,
) -> Result<String, FormatError> {
    let (text, used, is_malformed) = encoding.0.decode(bytes);
    let text = with_plain_lines(&text);

    // No format has a use for NUL, and UTF-16 or UTF-32 that is taken for something else is full of it.
    if let Some(offset) = text.find('\0') {
        let cause =
            format!("this is not {} text, since it has a NUL character; {remedy}", used.name());
        return Err(FormatError::new(cause).at_offset(text.as_bytes(), offset));
    }
    if is_malformed {
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let cause = format!("this is not {} text; {remedy}", used.name());
        return Err(FormatError::new(cause).at_offset(text.as_bytes(), offset));
    }
    Ok(text)
}

/// `text` with `\n` for each line ending, and without the marks that editors leave at its two ends:
/// a second byte-order mark, and the end-of-file mark of DOS.
fn with_plain_lines(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// `text` with control and direction-changing characters spelt out, so that it cannot steer a
/// terminal, break a line or make XML ill-formed.
pub(crate) fn escape_invisible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_invisible) {
        return Cow::Borrowed(text);
    }
    let spelt =
        |c: char| if is_invisible(c) { c.escape_default().to_string() } else { c.to_string() };
    Cow::Owned(text.chars().map(spelt).collect())
}

/// `text` made [`visible`], and cut short after `most` characters.
pub(crate) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", escape_invisible(&text[..end])).into(),
        None => escape_invisible(text),
    }
}

/// The most characters of a name or a line that a drawing or a player shows.
pub(crate) const LONGEST_NAME: usize = 120;

pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
}

/// At most the start of `text`, quoted, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// 1234567 as 1,234,567.
pub(crate) fn format_number(number: u64) -> String {
    number.to_string().as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// A number of things, as in "1 case" and "1,200 cases".
pub(crate) fn format_count(count: u64, what: &str) -> String {
    format!("{} {what}{}", format_number(count), if count == 1 { "" } else { "s" })
}

/// "1 automaton" or "1,200 automata". Reports call a subject's inputs so, since a machine is one too.
pub(crate) fn format_automata(count: u64) -> String {
    format!("{} {}", format_number(count), if count == 1 { "automaton" } else { "automata" })
}

/// A part of all the automata, as in "12 of 1,500 automata".
pub(crate) fn format_automata_out_of(part: u64, all: u64) -> String {
    format!("{} of {}", format_number(part), format_automata(all))
}

/// Sixteen hexadecimal digits that stand for `bytes` in a name.
pub(crate) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}
