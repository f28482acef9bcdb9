//! Splitting a file of the automata library Mata into lines of tokens.
//!
//! Whitespace separates tokens. A token in double quotes may have any characters, and is always a
//! name. `#` starts a comment, and a line that ends in `\` goes on in the next. A transition may
//! have a Boolean formula that says which symbols it reads. The operators of a formula are not
//! split off here, so `!(a&b)` is one token. `formula.rs` splits it further.
//!
//! [`Limit::Memory`] bounds what a reader holds, in units of about 160 bytes. Each token of the
//! current line counts as one unit.

use crate::format::{FormatError, Limit, Limits};

pub(super) struct Token {
    /// The token without its quotes, and with the escapes inside those resolved.
    pub text: String,
    pub is_quoted: bool,
}

impl Token {
    /// The text to compare with the format's keywords and operators. For a quoted token that is the
    /// empty string, which equals none of them.
    pub fn as_syntax(&self) -> &str {
        if self.is_quoted { "" } else { &self.text }
    }
}

/// Calls `handle` on the tokens of each line that has any, with continued lines joined. An error
/// from `handle` is placed at the first of the joined lines.
pub(super) fn for_each_line(
    text: &str,
    limits: &Limits,
    mut handle: impl FnMut(&[Token]) -> Result<(), FormatError>,
) -> Result<(), FormatError> {
    // These three describe the joined line so far.
    let mut tokens = Vec::new();
    let mut first_number = 1;
    let mut operator_count = 0;

    // The extra empty line ends the last one, in case that asks to be continued.
    for (number, line) in (1..).zip(text.lines().chain([""])) {
        if tokens.is_empty() {
            first_number = number;
            operator_count = 0;
        }
        // If the line is a formula, each operator will be split off and take memory as a token
        // does.
        operator_count += line.bytes().filter(|byte| b"!&|()".contains(byte)).count();
        limits.check(Limit::Memory, operator_count).map_err(|error| error.at_line(number))?;

        let is_continued =
            tokenize(line, &mut tokens, limits).map_err(|error| error.at_line(number))?;
        if !is_continued && !tokens.is_empty() {
            handle(&tokens).map_err(|error| error.at_line(first_number))?;
            tokens.clear();
        }
    }
    Ok(())
}

/// Adds the tokens of one `line` to `tokens`. Returns whether the line goes on in the next.
fn tokenize(line: &str, tokens: &mut Vec<Token>, limits: &Limits) -> Result<bool, FormatError> {
    let mut rest = line.trim();
    while !is_at_the_end(rest) {
        limits.check(Limit::Memory, tokens.len())?;
        if let Some(after_quote) = rest.strip_prefix('"') {
            let (text, after) =
                unquote(after_quote).ok_or_else(|| FormatError::new("a quote is not closed"))?;
            tokens.push(Token { text, is_quoted: true });
            rest = after.trim_start();
            continue;
        }

        let length = rest.find(|c: char| c.is_whitespace() || "#\"".contains(c));
        let (text, after) = rest.split_at(length.unwrap_or(rest.len()));
        rest = after.trim_start();
        if let Some(before_backslash) = text.strip_suffix('\\')
            && is_at_the_end(rest)
        {
            if !before_backslash.is_empty() {
                tokens.push(Token { text: before_backslash.to_owned(), is_quoted: false });
            }
            return Ok(true);
        }
        tokens.push(Token { text: text.to_owned(), is_quoted: false });
    }
    Ok(false)
}

/// Whether the `rest` of a line has nothing but perhaps a comment.
fn is_at_the_end(rest: &str) -> bool {
    rest.is_empty() || rest.starts_with('#')
}

/// Takes what comes after an opening quote. Returns the text up to the closing quote and what
/// follows that, or `None` if there is no closing quote.
///
/// `\"` and `\\` are escapes. A backslash before any other character stands for itself.
fn unquote(after_quote: &str) -> Option<(String, &str)> {
    let mut text = String::new();
    let mut chars = after_quote.chars();
    loop {
        match chars.next()? {
            '"' => return Some((text, chars.as_str())),
            '\\' if chars.as_str().starts_with(['"', '\\']) => text.push(chars.next()?),
            c => text.push(c),
        }
    }
}
