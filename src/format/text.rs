//! From bytes as people save them to text, and from users' names to text that is safe to show.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use itertools::Itertools;
use sha2::{Digest, Sha256};

use super::FormatError;

/// A character encoding, parsed from a name such as `windows-1252`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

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

/// Decodes `bytes`, and turns every line ending into `\n`.
pub(super) fn decode(bytes: &[u8], given: Option<Encoding>) -> Result<String, FormatError> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(FormatError::new("it is in UTF-32; save it as UTF-8"));
    }
    let (encoding, mark) = match (encoding_rs::Encoding::for_bom(bytes), given) {
        (Some(marked), _) => marked,
        (None, Some(given)) => (given.0, 0),
        (None, None) => (detect(bytes)?, 0),
    };
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or(bytes.len()));
    if decoder.decode_to_string_without_replacement(&bytes[mark..], &mut text, true).0
        != DecoderResult::InputEmpty
    {
        let cause = format!(
            "this is not {} text; save it as UTF-8, or name its encoding with --encoding, such as windows-1252",
            encoding.name()
        );
        return Err(FormatError::new(cause).at_offset(text.as_bytes(), text.len()));
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // A second byte-order mark, and the end-of-file mark of DOS.
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    text.truncate(text.trim_end_matches('\u{1A}').len());
    Ok(text)
}

fn detect(bytes: &[u8]) -> Result<&'static encoding_rs::Encoding, FormatError> {
    let head = &bytes[..bytes.len().min(256)];
    match head.iter().position(|&byte| byte == 0) {
        Some(zero) if bytes.len().is_multiple_of(2) => {
            return Ok(if zero % 2 == 0 { UTF_16BE } else { UTF_16LE });
        }
        Some(_) => return Err(FormatError::new("it is not a text file")),
        None => {}
    }
    let mut xml = quick_xml::Reader::from_reader(head.trim_ascii_start());
    let Ok(quick_xml::events::Event::Decl(declaration)) = xml.read_event() else {
        return Ok(UTF_8);
    };
    let Some(Ok(label)) = declaration.encoding() else { return Ok(UTF_8) };
    let unknown = || {
        FormatError::new(format!(
            "it declares the unknown encoding {label:?}; name one with --encoding"
        ))
        .at_line(1)
    };
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Ok(encoding_rs::Encoding::for_label(label.as_bytes()).ok_or_else(unknown)?.output_encoding())
}

/// `text` with control and direction-changing characters spelt out, so that it cannot steer a
/// terminal, break a line or make XML ill-formed.
#[doc(hidden)]
pub fn visible(text: &str) -> Cow<'_, str> {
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
        Some((end, _)) => format!("{}…", visible(&text[..end])).into(),
        None => visible(text),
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
#[doc(hidden)]
pub fn grouped(number: u64) -> String {
    number.to_string().as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// A number of things, as in "1 case" and "1,200 cases".
#[doc(hidden)]
pub fn counted(count: u64, what: &str) -> String {
    format!("{} {what}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// "1 automaton" or "1,200 automata". Reports call a subject's inputs so, since a machine is one too.
pub(crate) fn automata(count: u64) -> String {
    format!("{} {}", grouped(count), if count == 1 { "automaton" } else { "automata" })
}

/// Sixteen hexadecimal digits that stand for `bytes` in a name.
pub(crate) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}
