//! Making a user's text safe to show.
//!
//! The name of a state or a symbol may be any string of any length. Printed as it is, it could send
//! commands to a terminal, break a line, reverse the text around it or make XML ill-formed. This
//! module calls the characters that can do so *invisible*, and spells them out as Rust does, as in
//! `\n` or `\u{202e}`.

use std::borrow::Cow;

/// The most characters of a name or a line that a drawing, or a run on a web page, shows.
pub(crate) const LONGEST_NAME: usize = 120;

/// The most characters of a user's text that a message quotes.
const LONGEST_EXCERPT: usize = 60;

/// Whether `c` must be escaped before it is shown.
pub(in crate::format) fn is_invisible(c: char) -> bool {
    match c {
        // The marks of bidirectional text: left-to-right, right-to-left and Arabic letter.
        '\u{200E}' | '\u{200F}' | '\u{061C}' => true,
        // The embeddings, overrides and isolates of bidirectional text.
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => true,
        // The line separator and the paragraph separator.
        '\u{2028}' | '\u{2029}' => true,
        // The two noncharacters that XML forbids.
        '\u{FFFE}' | '\u{FFFF}' => true,
        _ => c.is_control(),
    }
}

/// Returns `text` with each [invisible](is_invisible) character spelt out.
pub(crate) fn escape_invisible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_invisible) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::new();
    for c in text.chars() {
        if is_invisible(c) {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    Cow::Owned(escaped)
}

/// Returns the first `max_chars` characters of `text`, [escaped](escape_invisible). An ellipsis
/// follows them if `text` has more.
pub(crate) fn shortened(text: &str, max_chars: usize) -> Cow<'_, str> {
    match text.char_indices().nth(max_chars) {
        Some((end, _)) => format!("{}…", escape_invisible(&text[..end])).into(),
        None => escape_invisible(text),
    }
}

/// Quotes `text` for a message, with Rust's escapes. Of a long text it quotes only the start, and
/// puts an ellipsis after the closing quote.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(LONGEST_EXCERPT) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bidirectional_mark_is_spelt_out() {
        assert_eq!(escape_invisible("a\u{200E}b"), r"a\u{200e}b");
        assert_eq!(escape_invisible("a\u{200F}b"), r"a\u{200f}b");
        assert_eq!(escape_invisible("a\u{061C}b"), r"a\u{61c}b");
    }

    #[test]
    fn arabic_letters_and_punctuation_are_left_alone() {
        let text = "\u{0627}\u{061B}\u{061F}";
        assert_eq!(escape_invisible(text), text);
    }
}
