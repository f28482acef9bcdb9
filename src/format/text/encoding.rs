//! Decoding the bytes of a file into text.
//!
//! Editors save files in many encodings and with several kinds of line ending. [`decode`] removes
//! those differences, so that the reader of each format sees a plain string whose lines end in
//! `\n`. It never guesses an encoding: bytes that do not fit the one that is given are an error.

use std::fmt;
use std::str::FromStr;

use crate::format::FormatError;

/// The character with which a file may start to tell its encoding.
const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The character Ctrl-Z, with which DOS marks the end of a file.
const DOS_END_OF_FILE: char = '\u{1A}';

/// A character encoding, parsed from a name such as `windows-1252`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding(pub(in crate::format) &'static encoding_rs::Encoding);

impl Encoding {
    pub(in crate::format) const UTF_8: Encoding = Encoding(encoding_rs::UTF_8);
}

impl FromStr for Encoding {
    type Err = FormatError;

    fn from_str(name: &str) -> Result<Self, FormatError> {
        // This lookup refuses the names, such as `iso-2022-kr`, that `encoding_rs` knows but cannot
        // decode.
        match encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()) {
            Some(encoding) => Ok(Encoding(encoding)),
            None => Err(FormatError::new(
                "no such encoding; try utf-8, utf-16le, windows-1252 or shift_jis",
            )),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

/// Decodes `bytes`, and turns every line ending into `\n`. A byte-order mark overrides `encoding`.
///
/// Bytes that are not text in that encoding are an error. Its message ends with `advice`, which
/// tells the user what to do about it.
pub(in crate::format) fn decode(
    bytes: &[u8],
    encoding: Encoding,
    advice: &str,
) -> Result<String, FormatError> {
    let (text, used_encoding, is_malformed) = encoding.0.decode(bytes);
    let text = normalize(&text);
    let encoding_name = used_encoding.name();

    // No format has a use for NUL. But UTF-16 or UTF-32 that is decoded as something else is full
    // of NULs, and may have no other sign of the mistake.
    if let Some(offset) = text.find('\0') {
        let cause =
            format!("this is not {encoding_name} text, since it has a NUL character; {advice}");
        return Err(FormatError::new(cause).at_offset(text.as_bytes(), offset));
    }
    if is_malformed {
        // The decoder has put a replacement character wherever it met bad bytes.
        let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let cause = format!("this is not {encoding_name} text; {advice}");
        return Err(FormatError::new(cause).at_offset(text.as_bytes(), offset));
    }
    Ok(text)
}

/// Returns `text` with `\n` for each line ending, and without the marks that editors leave at its
/// two ends. The decoder has removed one byte-order mark already, but some files have a second.
fn normalize(text: &str) -> String {
    let text = text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(DOS_END_OF_FILE);
    if !text.contains('\r') {
        return text.to_owned();
    }
    // `\r\r\n` is one line ending: a `\r\n` whose `\n` was converted to `\r\n` a second time.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}
