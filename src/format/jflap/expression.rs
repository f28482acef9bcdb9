//! Reading JFLAP's regular expressions, such as `(a+b)*ab`, in which `+` is "or".
//!
//! To JFLAP, a space and `|` are ordinary symbols, but the authors of its files seldom mean them
//! so. The user's [`LabelSyntax`], which is the option `--labels`, decides how they are taken, as
//! it does for the label of a transition. Its *literal* reading is JFLAP's, and its *list* reading
//! is what the author most likely meant.

use crate::format::expression::{self, PatternCharacter, RegexSyntax};
use crate::format::{FormatError, LabelSyntax, ParsedFile, Reader};
use crate::model::WrittenExpression;

const JFLAP_SYNTAX: RegexSyntax = RegexSyntax { alphabet: None, allows_empty_alternatives: false };

/// Reads the `text` of a file's `<expression>`.
pub(super) fn read(text: &str, reader: &Reader) -> Result<ParsedFile, FormatError> {
    let mut notes = Vec::new();
    let jflap_text = Some(text.trim().to_owned());
    let text = resolve_spaces_and_bars(text.trim(), reader.labels, &mut notes)?;
    let tree = JFLAP_SYNTAX.parse(&text, translate, &reader.limits)?;
    let listed_letters = &[];
    let written =
        WrittenExpression { jflap_text, ..WrittenExpression::of_tree(&tree, listed_letters) };
    expression::to_parsed_file(written, notes, reader)
}

/// The usual spelling of what `character` means to JFLAP.
fn translate(character: char) -> PatternCharacter {
    match character {
        '!' | 'λ' | 'ε' | 'ϵ' => PatternCharacter::Sign('ε'),
        '∅' | 'ø' | 'Ø' => PatternCharacter::Sign('∅'),
        '+' => PatternCharacter::Sign('|'),
        '*' | '(' | ')' => PatternCharacter::Sign(character),
        letter => PatternCharacter::Letter(letter),
    }
}

/// Rewrites `text` so that JFLAP's syntax gives it the meaning that the user has chosen.
///
/// The literal reading changes nothing. Otherwise the spaces are dropped, with a note for the user,
/// and `|` becomes "or". But `|` is refused if the user has chosen no reading.
fn resolve_spaces_and_bars(
    text: &str,
    syntax: Option<LabelSyntax>,
    notes: &mut Vec<String>,
) -> Result<String, FormatError> {
    if syntax == Some(LabelSyntax::Literal) {
        return Ok(text.to_owned());
    }
    if syntax.is_none() && text.contains('|') {
        return Err(FormatError::new(
            "the | in the expression is ambiguous: --labels list reads it as \"or\", and --labels literal as a symbol, as JFLAP does",
        ));
    }
    if text.contains(char::is_whitespace) {
        let note = "dropped the spaces in the expression; --labels literal keeps them as symbols, as JFLAP does";
        notes.push(note.to_owned());
    }
    Ok(text.replace(char::is_whitespace, "").replace('|', "+"))
}
