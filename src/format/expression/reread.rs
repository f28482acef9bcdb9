//! Reading the text of an expression anew, after the text or the alphabet has changed.
//!
//! The meaning of a text depends on its alphabet, since `.` and classes range over that. So code
//! that changes either does not edit the tree to match. It asks here what the result means.

use std::collections::HashMap;

use itertools::Itertools;

use super::parse::{RegexSyntax, SIGNS_THAT_MAY_BE_LETTERS, from_text, limits_with_room_for};
use super::pattern::PatternCharacter;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limits};
use crate::model::{Letter, WrittenExpression, without_deadline};

impl WrittenExpression {
    /// The expression that `text` spells over `alphabet`, where those come from editing this one.
    ///
    /// The result does not depend on the clock.
    ///
    /// # Errors
    /// If `text` is no expression, has a letter outside `alphabet`, or is far larger than this one.
    pub fn reread(&self, text: String, alphabet: &[String]) -> Result<Self, FormatError> {
        let limits = self.limits_for_rereading();
        let tree = without_deadline(|| from_text(&text, Some(alphabet), &limits))?;
        let edited = WrittenExpression::new(tree, text, alphabet);
        match edited.alphabet.get(alphabet.len()) {
            Some(name) => Err(FormatError::new(format!("unknown symbol {}", excerpt(name)))),
            None => Ok(edited),
        }
    }

    /// This expression with the meaning that its text has over its alphabet. The alphabet may
    /// have gained another operand's letters, which a `.` then stands for too.
    ///
    /// # Errors
    /// As for [`WrittenExpression::reread`].
    pub fn over_its_alphabet(&self) -> Result<Self, FormatError> {
        self.reread(self.text.clone(), &self.alphabet)
    }

    /// Whether the text means the tree when it is read over the alphabet. It does not if a letter
    /// has several characters, for example.
    pub fn reads_back(&self) -> bool {
        self.over_its_alphabet().as_ref() == Ok(self)
    }

    /// Whether the text means to a library what it means to hennie. It does not if it has a bare
    /// `.` for a letter that the alphabet lists, since a library would take that for the wildcard.
    pub fn is_read_alike_by_libraries(&self) -> bool {
        if !self.alphabet.iter().any(|name| SIGNS_THAT_MAY_BE_LETTERS.contains(&name.as_str())) {
            return true;
        }
        let syntax =
            RegexSyntax { alphabet: Some(&self.alphabet), allows_empty_alternatives: true };
        let limits = self.limits_for_rereading();
        let to_a_library =
            without_deadline(|| syntax.parse(&self.text, PatternCharacter::Sign, &limits));
        to_a_library.as_ref() == Ok(&self.tree) && self.reads_back()
    }

    /// The expression over `alphabet` whose text has the letter `image[a]` in place of each old
    /// letter a. The result is `None` if that is no expression over `alphabet`, as when the text
    /// names a letter whose image is `None`.
    ///
    /// Each character that is a letter's name is replaced, even in a count or a range. So only for
    /// a drawn text is the result sure to be the same expression with other letters.
    pub fn with_letters_mapped(
        &self,
        alphabet: &[String],
        image: &[Option<Letter>],
    ) -> Option<Self> {
        let mut new_names = HashMap::new();
        for (old_name, &new) in self.alphabet.iter().zip(image) {
            if let Some(new) = new {
                new_names.insert(old_name.chars().exactly_one().ok()?, &alphabet[new]);
            }
        }
        let mut text = String::new();
        for character in self.text.chars() {
            match new_names.get(&character) {
                Some(name) => text.push_str(name),
                None => text.push(character),
            }
        }
        self.reread(text, alphabet).ok()
    }

    /// Limits that this expression is sure to pass, whatever limits it was read under.
    fn limits_for_rereading(&self) -> Limits {
        let own_size = self.text.len() + self.tree.nodes().count();
        Limits { nesting: usize::MAX, ..limits_with_room_for(own_size) }
    }
}
