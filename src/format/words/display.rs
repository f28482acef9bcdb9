//! Spelling a word with the names of its letters, for JSON and for people.

use crate::format::text::escape_invisible;
use crate::model::Letter;

/// The most letters of a word that [`show`] spells out.
const MOST_LETTERS_SHOWN: usize = 80;

/// The name of each letter of `word`. That list is the form that a word has in JSON.
pub(crate) fn letter_names<'a>(word: &[Letter], alphabet: &'a [String]) -> Vec<&'a str> {
    word.iter().map(|&letter| alphabet[letter].as_str()).collect()
}

/// Spells `word` for people to read. Of a long word it gives the start and the length.
///
/// The letters are run together if each name in `alphabet` is one character, and otherwise they
/// have spaces between them. The empty word is ε.
pub(crate) fn show(word: &[Letter], alphabet: &[String]) -> String {
    if word.is_empty() {
        return "ε".to_owned();
    }
    let separator = if alphabet.iter().all(|name| name.chars().count() == 1) { "" } else { " " };
    let start = &word[..word.len().min(MOST_LETTERS_SHOWN)];
    let spelt = letter_names(start, alphabet).join(separator);
    let escaped = escape_invisible(&spelt);
    if word.len() > MOST_LETTERS_SHOWN {
        format!("{escaped}… ({} symbols)", word.len())
    } else {
        escaped.into_owned()
    }
}
