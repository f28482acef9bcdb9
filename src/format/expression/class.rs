//! The letters that one atom of an expression stands for: a letter, `.` or a class.
//!
//! A *class* is a set of characters, such as `[a-cx]`, `[^a]` or `\d`. Like `.`, it stands for
//! those letters of the alphabet that are in it. A class that lists its members can do without an
//! alphabet, and then stands for all of them. The others cannot.
//!
//! Only what Python, JavaScript and Rust read alike is taken.

use itertools::Itertools;
use regex_syntax::ast::{
    ClassBracketed, ClassPerl, ClassPerlKind, ClassSet, ClassSetItem, HexLiteralKind, Literal,
    LiteralKind, Span, SpecialLiteralKind,
};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::pattern::Pattern;
use crate::format::FormatError;
use crate::format::limits::check_time;
use crate::model::Expression;

/// The line ends that `.` matches in Python and Rust, and not in JavaScript. It matches `\n` in
/// none of them.
const DISPUTED_LINE_ENDS: [&str; 3] = ["\r", "\u{2028}", "\u{2029}"];

/// The ASCII characters that `\s` matches in Python alone.
const DISPUTED_SPACES: [char; 4] = ['\x1c', '\x1d', '\x1e', '\x1f'];

/// Reads the letters and the classes of one pattern. The letters of a class are always sorted by
/// name, so that the order of the alphabet does not change the expression's tree.
pub(super) struct ClassReader<'a> {
    pub pattern: &'a Pattern<'a>,
    /// The names of the letters, or `None` if the expression comes without them.
    pub alphabet: Option<&'a [String]>,
}

impl ClassReader<'_> {
    /// The character that `literal` spells, with or without an escape.
    pub fn character(&self, literal: &Literal) -> Result<char, FormatError> {
        match literal.kind {
            // JavaScript has none of `\a`, `\x{61}` and `\U00000061`.
            LiteralKind::Special(SpecialLiteralKind::Bell)
            | LiteralKind::HexBrace(_)
            | LiteralKind::HexFixed(HexLiteralKind::UnicodeLong) => {
                Err(self.pattern.not_portable(&literal.span, "an escape"))
            }
            _ => Ok(literal.c),
        }
    }

    /// The letters that the `.` at `span` stands for.
    pub fn letters_of_dot(&self, span: &Span) -> Result<Vec<String>, FormatError> {
        let alphabet = self.required_alphabet(span, "the wildcard .")?;
        if alphabet.iter().any(|name| DISPUTED_LINE_ENDS.contains(&name.as_str())) {
            let why = "the alphabet has a line end, which it matches in Python and Rust, and not in \
                JavaScript";
            return Err(self.pattern.refusal(span, "the wildcard .", why));
        }
        select(alphabet, |name| name != "\n")
    }

    /// The letters that `\d`, `\s`, `\w` or one of their negations stands for.
    pub fn letters_of_shorthand(&self, class: &ClassPerl) -> Result<Vec<String>, FormatError> {
        let members = self.members_of_shorthand(class)?;
        let alphabet = self.required_alphabet(&class.span, "a class")?;
        select(alphabet, |name| has_letter(&members, name))
    }

    /// The letters that a class in square brackets stands for.
    pub fn letters_of_brackets(&self, class: &ClassBracketed) -> Result<Vec<String>, FormatError> {
        // Rust reads `--` as a difference, or at the start as two letters. The others read a range.
        let has_two_hyphens = self.pattern.piece(&class.span).contains("--");
        let members = match &class.kind {
            ClassSet::Item(item) if !has_two_hyphens => self.members_of(item)?,
            _ => return Err(self.pattern.not_portable(&class.span, "a class with &&, -- or ~~")),
        };
        if self.alphabet.is_none() && !class.negated {
            let characters = members.iter().flat_map(|range| range.start()..=range.end());
            return Ok(characters.map(String::from).collect());
        }
        let alphabet = self.required_alphabet(&class.span, "a negated class")?;
        select(alphabet, |name| has_letter(&members, name) != class.negated)
    }

    /// The characters of `item`, which is within square brackets.
    fn members_of(&self, item: &ClassSetItem) -> Result<ClassUnicode, FormatError> {
        match item {
            ClassSetItem::Empty(_) => Ok(ClassUnicode::empty()),
            ClassSetItem::Literal(literal) => {
                let member = self.member(literal)?;
                Ok(class_of(&[(member, member)]))
            }
            ClassSetItem::Range(range) => {
                Ok(class_of(&[(self.member(&range.start)?, self.member(&range.end)?)]))
            }
            ClassSetItem::Perl(class) => self.members_of_shorthand(class),
            ClassSetItem::Union(union) => {
                let mut ranges = Vec::new();
                for item in &union.items {
                    ranges.extend_from_slice(self.members_of(item)?.ranges());
                }
                Ok(ClassUnicode::new(ranges))
            }
            ClassSetItem::Ascii(class) => {
                Err(self.pattern.not_portable(&class.span, "a POSIX class"))
            }
            ClassSetItem::Unicode(class) => {
                Err(self.pattern.not_portable(&class.span, "a Unicode class"))
            }
            ClassSetItem::Bracketed(class) => {
                Err(self.pattern.not_portable(&class.span, "a class within a class"))
            }
        }
    }

    /// As [`ClassReader::character`], within square brackets.
    fn member(&self, literal: &Literal) -> Result<char, FormatError> {
        if literal.kind == LiteralKind::Verbatim {
            // JavaScript ends the class at the first `]` of `[]a]`.
            if literal.c == ']' {
                return Err(self.pattern.not_portable(&literal.span, "a class that starts with ]"));
            }
            if Expression::of_constant(literal.c).is_some() {
                let why = "a class can hold only letters";
                return Err(self.pattern.refusal(&literal.span, "ε or ∅ in a class", why));
            }
        }
        self.character(literal)
    }

    /// The characters of `\d`, `\s`, `\w` or one of their negations. JavaScript keeps `\d` and `\w`
    /// to ASCII and the other two languages do not, so all the letters must be ASCII.
    fn members_of_shorthand(&self, class: &ClassPerl) -> Result<ClassUnicode, FormatError> {
        let what = format!("the class {}", self.pattern.piece(&class.span));
        let alphabet = self.required_alphabet(&class.span, &what)?;
        check_time(alphabet.len())?;
        // A name of one byte is one ASCII character.
        if alphabet.iter().any(|name| name.len() != 1 || name.contains(DISPUTED_SPACES)) {
            let why = "Python, JavaScript and Rust agree on it only if each letter of the alphabet \
                is one ASCII character, and none is from \\x1c to \\x1f";
            return Err(self.pattern.refusal(&class.span, &what, why));
        }
        let mut members = match class.kind {
            ClassPerlKind::Digit => class_of(&[('0', '9')]),
            ClassPerlKind::Space => class_of(&[('\t', '\r'), (' ', ' ')]),
            ClassPerlKind::Word => class_of(&[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
        };
        if class.negated {
            members.negate();
        }
        Ok(members)
    }

    /// Gives the alphabet that the wildcard or the class at `span` ranges over. If the expression
    /// has no alphabet, the error calls that wildcard or class `what`.
    fn required_alphabet(&self, span: &Span, what: &str) -> Result<&[String], FormatError> {
        let why = "that ranges over the `alphabet`, and there is none";
        self.alphabet.ok_or_else(|| self.pattern.refusal(span, what, why))
    }
}

/// The class of the characters in `ranges`, each of which includes both its ends.
fn class_of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(start, end)| ClassUnicodeRange::new(start, end)))
}

/// Whether the letter called `name` is one character, which is in `class`.
fn has_letter(class: &ClassUnicode, name: &str) -> bool {
    let Ok(character) = name.chars().exactly_one() else { return false };
    // The ranges of a class are sorted, and do not overlap.
    let earlier_ranges = class.ranges().partition_point(|range| range.end() < character);
    class.ranges().get(earlier_ranges).is_some_and(|range| range.start() <= character)
}

/// The letters of `alphabet` that pass `is_wanted`, sorted by name.
fn select(
    alphabet: &[String],
    is_wanted: impl Fn(&str) -> bool,
) -> Result<Vec<String>, FormatError> {
    check_time(alphabet.len())?;
    Ok(alphabet.iter().filter(|name| is_wanted(name)).cloned().sorted().collect())
}
