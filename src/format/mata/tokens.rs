//! The lines of a Mata file as tokens, without comments, quotes and line joins.

use crate::format::{FormatError, Limit, Limits};

pub(super) struct Token {
    pub text: String,
    pub quoted: bool,
}

impl Token {
    /// Its text, if that can be syntax.
    pub fn bare(&self) -> &str {
        if self.quoted { "" } else { &self.text }
    }
}

/// Calls `handle` on the tokens of each line that has any, with continued lines joined.
pub(super) fn for_each_line(
    text: &str,
    limits: &Limits,
    mut handle: impl FnMut(&[Token]) -> Result<(), FormatError>,
) -> Result<(), FormatError> {
    let (mut tokens, mut first, mut operators) = (Vec::new(), 1, 0);
    for (number, line) in (1..).zip(text.lines().chain([""])) {
        if tokens.is_empty() {
            (first, operators) = (number, 0);
        }
        // Each becomes a piece of a formula, as a token does.
        operators += line.bytes().filter(|byte| b"!&|()".contains(byte)).count();
        limits.check(Limit::Memory, operators).map_err(|error| error.at_line(number))?;
        let continued =
            tokenize(line, &mut tokens, limits).map_err(|error| error.at_line(number))?;
        if !continued && !tokens.is_empty() {
            handle(&tokens).map_err(|error| error.at_line(first))?;
            tokens.clear();
        }
    }
    Ok(())
}

/// Adds the tokens of `line`, and tells whether it ends in `\`.
fn tokenize(line: &str, tokens: &mut Vec<Token>, limits: &Limits) -> Result<bool, FormatError> {
    let mut rest = line.trim();
    while !rest.is_empty() && !rest.starts_with('#') {
        limits.check(Limit::Memory, tokens.len())?;
        if let Some(inside) = rest.strip_prefix('"') {
            let (text, after) =
                unquote(inside).ok_or_else(|| FormatError::new("a quote is not closed"))?;
            tokens.push(Token { text, quoted: true });
            rest = after.trim_start();
            continue;
        }
        let (text, after) = rest.split_at(
            rest.find(|c: char| c.is_whitespace() || "#\"".contains(c)).unwrap_or(rest.len()),
        );
        rest = after.trim_start();
        let joined = text.strip_suffix('\\').filter(|_| rest.is_empty() || rest.starts_with('#'));
        if joined != Some("") {
            tokens.push(Token { text: joined.unwrap_or(text).to_owned(), quoted: false });
        }
        if joined.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The text up to the closing quote, and what follows it.
fn unquote(inside: &str) -> Option<(String, &str)> {
    let (mut text, mut chars) = (String::new(), inside.chars());
    loop {
        match chars.next()? {
            '"' => return Some((text, chars.as_str())),
            '\\' if chars.as_str().starts_with(['"', '\\']) => text.extend(chars.next()),
            c => text.push(c),
        }
    }
}
