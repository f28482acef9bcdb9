//! Words as people type and read them.

use rustc_hash::FxHashMap;

use super::text::{escape_invisible, excerpt};
use super::{FormatError, Limit, Limits};
use crate::model::{Automaton, Document, Letter, Word};

/// Reads the words of one input.
pub(crate) struct WordReader<'a> {
    input: &'a Document,
    letters: FxHashMap<&'a str, Letter>,
    limits: Limits,
}

impl<'a> WordReader<'a> {
    /// For words over the alphabet of `input`.
    pub fn new(input: &'a Document, limits: Limits) -> Self {
        let letters = input.alphabet().iter().map(String::as_str).zip(0..).collect();
        WordReader { input, letters, limits }
    }

    /// One word to a line. An empty line is ε.
    pub fn parse_lines(&self, text: &str) -> Result<Vec<Word>, FormatError> {
        if text.lines().count() > self.limits.table_size {
            return Err(self.limits.exceeded(Limit::TableSize));
        }
        (1..)
            .zip(text.lines())
            .map(|(number, line)| self.parse_word(line).map_err(|e| e.at_line(number)))
            .collect()
    }

    /// Symbols separated by spaces, or run together where each is one character. Where the space is
    /// itself a letter, they are always run together.
    pub fn parse_word(&self, text: &str) -> Result<Word, FormatError> {
        self.admitted(self.symbols(text)?)
    }

    fn admitted(&self, word: Word) -> Result<Word, FormatError> {
        self.input.validate_word(&word).map(|()| word).map_err(FormatError::new)
    }

    fn symbols(&self, text: &str) -> Result<Word, FormatError> {
        if let Some(&letter) = self.letters.get(text) {
            self.limits.check(Limit::WordLength, 1)?;
            return Ok(vec![letter]);
        }
        let has_a_space = self.letters.contains_key(" ");
        let text = if has_a_space { text } else { text.trim() };
        if matches!(text, "ε" | "λ") && !self.letters.contains_key(text) {
            return Ok(Word::new());
        } else if has_a_space {
            return self.run_together(text);
        } else if self.alias("{}").is_some() {
            let mut word = Word::new();
            text.split_inclusive('}')
                .try_for_each(|set| self.push(&mut word, set.trim(), set.trim()))?;
            return Ok(word);
        }
        // Among the symbols 0 to 255, the 999 of "7 999" is a mistake and not three nines.
        let may_split = !text.contains(char::is_whitespace)
            || self.letters.keys().all(|name| name.chars().count() == 1);
        let mut word = Word::new();
        for token in text.split_whitespace() {
            if may_split && !self.letters.contains_key(token) {
                for (start, c) in token.char_indices() {
                    self.push(&mut word, &token[start..start + c.len_utf8()], token)?;
                }
            } else {
                self.push(&mut word, token, token)?;
            }
        }
        Ok(word)
    }

    /// Takes the longest letter that fits, again and again.
    fn run_together(&self, mut text: &str) -> Result<Word, FormatError> {
        let (mut word, longest) =
            (Word::new(), self.letters.keys().map(|name| name.len()).max().unwrap_or(0));
        while let Some(first) = text.chars().next() {
            let is_a_letter =
                |&end: &usize| text.get(..end).is_some_and(|name| self.letters.contains_key(name));
            let (name, rest) =
                text.split_at((1..=longest).rfind(is_a_letter).unwrap_or(first.len_utf8()));
            self.push(&mut word, name, name)?;
            text = rest;
        }
        Ok(word)
    }

    /// For an automaton whose letters are classes of sets of variables.
    fn alias(&self, name: &str) -> Option<Letter> {
        self.input.as_automaton()?.aliases()?(name)
    }

    /// A word in JSON's form, as a list of names.
    pub fn parse_names(&self, names: &[String]) -> Result<Word, FormatError> {
        let mut word = Word::new();
        names.iter().try_for_each(|name| self.push(&mut word, name, name))?;
        self.admitted(word)
    }

    fn push(&self, word: &mut Word, name: &str, token: &str) -> Result<(), FormatError> {
        let unknown = || {
            let within =
                if name == token { String::new() } else { format!(" in {}", excerpt(token)) };
            FormatError::new(format!(
                "unknown symbol {}{within}: it is not in the alphabet",
                excerpt(name)
            ))
        };
        let any_other = || self.letters.get(Automaton::ANY_OTHER_LETTER).copied();
        word.push(
            self.letters
                .get(name)
                .copied()
                .or_else(|| self.alias(name))
                .or_else(any_other)
                .ok_or_else(unknown)?,
        );
        self.limits.check(Limit::WordLength, word.len())
    }
}

/// A word as JSON has it: the name of each letter.
pub(crate) fn letter_names<'a>(word: &[Letter], alphabet: &'a [String]) -> Vec<&'a str> {
    word.iter().map(|&letter| alphabet[letter].as_str()).collect()
}

/// A word for people to read. A long one is cut short.
pub(crate) fn show(word: &[Letter], alphabet: &[String]) -> String {
    const LONGEST: usize = 80;
    if word.is_empty() {
        return "ε".to_owned();
    }
    let separator = if alphabet.iter().all(|name| name.chars().count() == 1) { "" } else { " " };
    let shown = letter_names(&word[..word.len().min(LONGEST)], alphabet).join(separator);
    let rest =
        if word.len() > LONGEST { format!("… ({} symbols)", word.len()) } else { String::new() };
    format!("{}{rest}", escape_invisible(&shown))
}
