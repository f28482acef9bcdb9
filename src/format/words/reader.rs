//! Parsing the words that a user types or stores.
//!
//! The name of a letter may be any string, so how a text splits into letters depends on the
//! alphabet. The first of these rules that applies decides:
//!
//! 1. A text that is the name of a letter is that one letter.
//! 2. `ε` and `λ` are the empty word, unless they are letters.
//! 3. If the space is a letter, it cannot separate letters, so their names are run together.
//! 4. If the automaton's transitions had [Boolean formulas](crate::format::mata), each letter is
//!    written as the set of the variables that are true, in braces. In the word `{a1} {}`, only the
//!    variable `a1` is true at first, and then none is.
//! 5. Otherwise spaces separate the letters, and names of one character may also be run together.
//!
//! Under rule 4, the sets that no formula tells apart are one letter. One of them is the letter's
//! name, and each of them is an *alias* by which a word may spell it.

use rustc_hash::FxHashMap;

use crate::format::text::excerpt;
use crate::format::{FormatError, Limit, Limits};
use crate::model::{Automaton, Document, Letter, Word};

/// Parses words over the alphabet of one input, such as an automaton or a machine.
pub(crate) struct WordReader<'a> {
    input: &'a Document,
    /// Each letter of the input's alphabet, by its name.
    letters: FxHashMap<&'a str, Letter>,
    limits: Limits,
}

impl<'a> WordReader<'a> {
    /// A reader for words over the alphabet of `input`.
    pub fn new(input: &'a Document, limits: Limits) -> Self {
        let letters = input.alphabet().iter().map(String::as_str).zip(0..).collect();
        WordReader { input, letters, limits }
    }

    /// Parses one word from each line of `text`. An empty line is the empty word.
    pub fn parse_lines(&self, text: &str) -> Result<Vec<Word>, FormatError> {
        // The limit on a table's size also holds for any list in a file, such as these words.
        if text.lines().count() > self.limits.table_size {
            return Err(self.limits.over_limit_error(Limit::TableSize));
        }
        let mut words = Vec::new();
        for (number, line) in (1..).zip(text.lines()) {
            words.push(self.parse_word(line).map_err(|error| error.at_line(number))?);
        }
        Ok(words)
    }

    /// Parses one word by the rules at the top of this file.
    pub fn parse_word(&self, text: &str) -> Result<Word, FormatError> {
        let word = self.split_into_letters(text)?;
        self.input.validate_word(&word).map_err(FormatError::new)?;
        Ok(word)
    }

    /// Parses a word in the form that it has in JSON, which is a list of the names of its letters.
    pub fn parse_names(&self, names: &[String]) -> Result<Word, FormatError> {
        let mut word = Word::new();
        for name in names {
            self.push_letter(&mut word, name)?;
        }
        self.input.validate_word(&word).map_err(FormatError::new)?;
        Ok(word)
    }

    /// Picks the rule for `text` and applies it. The caller must still validate the word, since one
    /// that stands for Lemma 3's tables needs exactly n + n² bits.
    fn split_into_letters(&self, text: &str) -> Result<Word, FormatError> {
        if let Some(&letter) = self.letters.get(text) {
            self.limits.check(Limit::WordLength, 1)?;
            return Ok(vec![letter]);
        }
        let space_is_a_letter = self.letters.contains_key(" ");
        let text = if space_is_a_letter { text } else { text.trim() };
        if matches!(text, "ε" | "λ") && !self.letters.contains_key(text) {
            Ok(Word::new())
        } else if space_is_a_letter {
            self.split_by_longest_names(text)
        } else if self.letters_are_sets_of_variables() {
            self.split_after_braces(text)
        } else {
            self.split_at_spaces(text)
        }
    }

    /// Rule 3: takes the longest name that the rest of `text` starts with, again and again.
    fn split_by_longest_names(&self, text: &str) -> Result<Word, FormatError> {
        let longest_name = self.letters.keys().map(|name| name.len()).max().unwrap_or(0);
        let mut word = Word::new();
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let longest_match = (1..=longest_name)
                .rfind(|&end| rest.get(..end).is_some_and(|name| self.letters.contains_key(name)));
            // Where no name fits, the next character counts as a name that is not in the alphabet.
            let (name, after) = rest.split_at(longest_match.unwrap_or(first.len_utf8()));
            self.push_letter(&mut word, name)?;
            rest = after;
        }
        Ok(word)
    }

    /// Whether rule 4 applies. No other input has aliases, and the empty set of variables is always
    /// the alias of some letter.
    fn letters_are_sets_of_variables(&self) -> bool {
        self.letter_by_alias("{}").is_some()
    }

    /// Rule 4: ends a letter after each `}`.
    fn split_after_braces(&self, text: &str) -> Result<Word, FormatError> {
        let mut word = Word::new();
        for set in text.split_inclusive('}').map(str::trim) {
            self.push_letter(&mut word, set)?;
        }
        Ok(word)
    }

    /// Rule 5: splits `text` into tokens at its spaces. A token is one letter, or else may be a run
    /// of letters that are one character each.
    fn split_at_spaces(&self, text: &str) -> Result<Word, FormatError> {
        // If the text has spaces and some names are longer, each token is meant as one letter.
        // Among the symbols 0 to 255, the 999 of "7 999" is a mistake and not three nines.
        let may_split_tokens = !text.contains(char::is_whitespace)
            || self.letters.keys().all(|name| name.chars().count() == 1);
        let mut word = Word::new();
        for token in text.split_whitespace() {
            if may_split_tokens && !self.letters.contains_key(token) {
                for (start, c) in token.char_indices() {
                    let name = &token[start..start + c.len_utf8()];
                    self.push_letter_of_token(&mut word, name, token)?;
                }
            } else {
                self.push_letter(&mut word, token)?;
            }
        }
        Ok(word)
    }

    /// Appends the letter called `name` to `word`.
    fn push_letter(&self, word: &mut Word, name: &str) -> Result<(), FormatError> {
        self.push_letter_of_token(word, name, name)
    }

    /// As [`WordReader::push_letter`], for a `name` that was split from a `token`, which an error
    /// then quotes too.
    fn push_letter_of_token(
        &self,
        word: &mut Word,
        name: &str,
        token: &str,
    ) -> Result<(), FormatError> {
        let letter = self.find_letter(name).ok_or_else(|| unknown_symbol(name, token))?;
        word.push(letter);
        self.limits.check(Limit::WordLength, word.len())
    }

    /// The letter that has `name` as its name or as an alias. Failing that, it is the letter that
    /// stands for every symbol outside the alphabet, which an automaton from the toolkits foma and
    /// HFST may have.
    fn find_letter(&self, name: &str) -> Option<Letter> {
        if let Some(&letter) = self.letters.get(name) {
            return Some(letter);
        }
        if let Some(letter) = self.letter_by_alias(name) {
            return Some(letter);
        }
        self.letters.get(Automaton::ANY_OTHER_LETTER).copied()
    }

    fn letter_by_alias(&self, name: &str) -> Option<Letter> {
        let look_up = self.input.as_automaton()?.aliases()?;
        look_up(name)
    }
}

/// The error for a `name` that is no letter. It also quotes the `token` if `name` is only a part.
fn unknown_symbol(name: &str, token: &str) -> FormatError {
    let within = if name == token { String::new() } else { format!(" in {}", excerpt(token)) };
    FormatError::new(format!("unknown symbol {}{within}: it is not in the alphabet", excerpt(name)))
}
