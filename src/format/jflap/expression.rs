//! JFLAP's regular expressions, in which `+` is "or".

use crate::format::draft_builder::DraftBuilder;
use crate::format::expression::{self, RegexToken};
use crate::format::{FormatError, LabelSyntax, ParsedFile, Reader};

pub(super) fn read(text: &str, reader: &Reader) -> Result<ParsedFile, FormatError> {
    let mut sketch = DraftBuilder::new(&reader.limits);
    let text = as_it_is_taken(text, reader, &mut sketch.notes)?;
    expression::read(expression::parse(&text, sign, 1, &reader.limits)?, sketch, reader)
}

fn sign(character: char) -> RegexToken {
    match character {
        '!' | 'λ' | 'ε' | 'ϵ' => RegexToken::EmptyWord,
        '∅' | 'ø' | 'Ø' => RegexToken::EmptySet,
        '+' => RegexToken::Or,
        '*' => RegexToken::Postfix("star"),
        '(' => RegexToken::Open,
        ')' => RegexToken::Close,
        letter => RegexToken::Letter(letter),
    }
}

/// JFLAP takes a space and `|` for symbols, which their authors seldom mean.
fn as_it_is_taken(
    text: &str,
    reader: &Reader,
    notes: &mut Vec<String>,
) -> Result<String, FormatError> {
    let text = text.trim();
    match reader.labels {
        Some(LabelSyntax::Literal) => return Ok(text.to_owned()),
        None if text.contains('|') => {
            return Err(FormatError::new(
                "the | in the expression is ambiguous: --labels list reads it as \"or\", and --labels literal as a symbol, as JFLAP does",
            ));
        }
        _ => {}
    }
    if text.contains(char::is_whitespace) {
        notes.push("dropped the spaces in the expression; --labels literal keeps them as symbols, as JFLAP does".to_owned());
    }
    Ok(text.replace(char::is_whitespace, "").replace('|', "+"))
}
