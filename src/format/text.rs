//! From bytes as people save them to text, and from users' names to text that is safe to show.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::FormatError;

/// Decodes `bytes`, and turns every line ending into `\n`.
pub(super) fn decode(
    bytes: &[u8],
    given: Option<&'static Encoding>,
) -> Result<String, FormatError> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(FormatError::new("it is in UTF-32; save it as UTF-8"));
    }
    let (encoding, mark) = match (Encoding::for_bom(bytes), given) {
        (Some(marked), _) => marked,
        (None, Some(given)) => (given, 0),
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

fn detect(bytes: &[u8]) -> Result<&'static Encoding, FormatError> {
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
    Ok(Encoding::for_label(label.as_bytes()).ok_or_else(unknown)?.output_encoding())
}

/// `text` with control and direction-changing characters spelt out, so that it cannot steer a
/// terminal, break a line or make XML ill-formed.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_invisible) {
        return Cow::Borrowed(text);
    }
    let spelt =
        |c: char| if is_invisible(c) { c.escape_default().to_string() } else { c.to_string() };
    Cow::Owned(text.chars().map(spelt).collect())
}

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
