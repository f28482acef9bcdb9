//! The text of an expression, translated for the crate regex-syntax, which parses it.
//!
//! The *text* is what the user wrote, and the *pattern* is what the parser is given. They differ
//! where a format has operators of its own, as JFLAP has `+` for "or", and where a character is a
//! letter although the parser would take it for an operator. Messages quote only the text.

use regex_syntax::ast::parse::ParserBuilder;
use regex_syntax::ast::{self, Ast, ErrorKind, Span};

use crate::format::FormatError;
use crate::format::text::excerpt;

/// What the pattern has in place of one character of the text.
pub(in crate::format) enum PatternCharacter {
    /// This character, with whatever meaning it has to the parser.
    Sign(char),
    /// This character as a letter. It is escaped if the parser would take it for an operator.
    Letter(char),
}

/// A text together with its pattern.
pub(in crate::format) struct Pattern<'t> {
    text: &'t str,
    pattern: String,
    /// For each character of `text`, the offset in `pattern` at which its translation starts.
    offsets: Vec<usize>,
}

impl<'t> Pattern<'t> {
    /// Makes the pattern for `text`. It calls `translate` on each character, from left to right.
    pub fn new(text: &'t str, mut translate: impl FnMut(char) -> PatternCharacter) -> Self {
        let mut pattern = String::with_capacity(text.len());
        let mut offsets = Vec::new();
        for character in text.chars() {
            offsets.push(pattern.len());
            match translate(character) {
                PatternCharacter::Sign(sign) => pattern.push(sign),
                PatternCharacter::Letter(letter) => {
                    if regex_syntax::is_meta_character(letter) {
                        pattern.push('\\');
                    }
                    pattern.push(letter);
                }
            }
        }
        Pattern { text, pattern, offsets }
    }

    /// Parses the pattern. The tree may have any depth, since regex-syntax neither builds nor drops
    /// it by recursion.
    pub fn syntax_tree(&self) -> Result<Ast, FormatError> {
        let mut parser = ParserBuilder::new().nest_limit(u32::MAX).build();
        parser.parse(&self.pattern).map_err(|error| self.syntax_error(&error))
    }

    /// The piece of the pattern that `span` covers.
    pub fn piece(&self, span: &Span) -> &str {
        &self.pattern[span.start.offset..span.end.offset]
    }

    /// The error for a piece of syntax at `span` that is not read. `what` names it, as in "an
    /// anchor", and `why` gives the reason.
    pub fn refusal(&self, span: &Span, what: &str, why: &str) -> FormatError {
        let place = self.place_of(span);
        FormatError::new(format!(
            "the expression {} has {what} at {place}: {why}",
            excerpt(self.text)
        ))
    }

    /// The error for a piece of syntax at `span` that Python, JavaScript and Rust do not read
    /// alike. `what` names it, as in "a named group".
    pub fn not_portable(&self, span: &Span, what: &str) -> FormatError {
        self.refusal(span, what, "Python, JavaScript and Rust do not read that alike")
    }

    /// The error that the expression is malformed at `span`, for this `reason`.
    pub fn malformed(&self, span: &Span, reason: &str) -> FormatError {
        let place = self.place_of(span);
        FormatError::new(format!(
            "the expression {} is malformed at {place}: {reason}",
            excerpt(self.text)
        ))
    }

    fn syntax_error(&self, error: &ast::Error) -> FormatError {
        let span = error.span();
        match error.kind() {
            ErrorKind::GroupUnclosed | ErrorKind::ClassUnclosed => {
                self.malformed(span, "this bracket is not closed")
            }
            ErrorKind::UnsupportedBackreference => {
                let why = "it is not regular, or else is an octal escape, which Rust does not read";
                self.refusal(span, "a backreference", why)
            }
            ErrorKind::UnsupportedLookAround => {
                self.refusal(span, "a look-around", "that is no operator of regular expressions")
            }
            // Python and JavaScript take most such braces for letters, and Python reads `{,2}`.
            ErrorKind::RepetitionCountDecimalEmpty | ErrorKind::RepetitionCountUnclosed => {
                self.not_portable(span, "an incomplete count")
            }
            // The parser takes any `(?` that it does not know for the start of some flags.
            ErrorKind::FlagUnrecognized => self.not_portable(span, "a special group"),
            other => self.malformed(span, &other.to_string()),
        }
    }

    /// Shows where `span` starts, by quoting the text from there on.
    fn place_of(&self, span: &Span) -> String {
        let position = self.offsets.partition_point(|&offset| offset < span.start.offset);
        let rest: String = self.text.chars().skip(position).collect();
        if rest.is_empty() { "its end".to_owned() } else { excerpt(&rest) }
    }
}
