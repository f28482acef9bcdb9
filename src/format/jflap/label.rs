//! What the label on an arrow of a JFLAP automaton means.
//!
//! There are two readings of a label, and a [`LabelSyntax`] names one of them:
//!
//! - The *literal* reading is JFLAP's own. A label with three or more characters after a `[` is one
//!   range, such as `[a-f]`. Any other is a string of symbols, which are read one after another.
//! - The *list* reading is what people mean when they type `a,b`, `a+b`, `0..9`, `[a-cx-z]` or
//!   `[1-9]*`. JFLAP silently takes those for something else.
//!
//! Each label is parsed in both ways. Where the results differ, the user must have chosen one with
//! `--labels`. Either result is a list of alternatives, each of which is a [`LabelSequence`].

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::format::text::excerpt;
use crate::format::{FormatError, LabelSyntax};

/// The texts that are the empty word in both readings.
const NAMES_OF_THE_EMPTY_WORD: [&str; 3] = ["λ", "ε", "ϵ"];

const EMPTY_WORD_NOTE: &str = "read the labels λ and ε as the empty word";

/// One alternative of a label, whose parts are read in a row. With no parts, it is the empty word.
type LabelSequence = Vec<RepeatedCharSet>;

/// A set of characters with how many of them are read, such as `[a-cx-z]+`. A plain symbol is a set
/// of one character that is read once.
#[derive(PartialEq, Eq)]
pub(super) struct RepeatedCharSet {
    /// The set is the union of these ranges.
    pub ranges: Vec<RangeInclusive<char>>,
    pub repeat: Repeat,
}

impl RepeatedCharSet {
    /// One character out of `range`.
    fn once(range: RangeInclusive<char>) -> Self {
        RepeatedCharSet { ranges: vec![range], repeat: Repeat::Once }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repeat {
    Once,
    /// Written `?`.
    AtMostOnce,
    /// Written `+`.
    AtLeastOnce,
    /// Written `*`.
    AnyNumber,
}

/// Parses `label` into its alternatives, and adds to `notes` what the user should know about that.
/// If `syntax` is `None`, a label whose two readings differ is refused.
pub(super) fn parse(
    label: &str,
    syntax: Option<LabelSyntax>,
    notes: &mut BTreeSet<&'static str>,
) -> Result<Vec<LabelSequence>, FormatError> {
    // Line breaks come from laying the XML out, and are no part of a label.
    let label = if label.contains('\n') { label.trim() } else { label };
    // `text` is what is parsed, and `label` is what an error quotes.
    let text = if syntax == Some(LabelSyntax::Literal) { label } else { label.trim() };
    if text != label && !text.is_empty() {
        notes.insert("dropped a space at the end or the start of a label; --labels literal keeps it as a symbol, as JFLAP does");
    }

    let literal = vec![parse_literally(text, notes)];
    let list = parse_as_a_list(text, notes);
    // A label of spaces alone is ambiguous too: trimming it has made both readings the empty word.
    let is_only_spaces = text.is_empty() && !label.is_empty();
    let alternatives = match syntax {
        Some(LabelSyntax::Literal) => literal,
        Some(LabelSyntax::List) => list.ok_or_else(|| negated_set_error(label))?,
        None if list.as_ref() == Some(&literal) && !is_only_spaces => literal,
        None => return Err(ambiguity_error(label)),
    };

    let mut ranges = alternatives.iter().flatten().flat_map(|set| &set.ranges);
    if ranges.any(RangeInclusive::is_empty) {
        return Err(FormatError::new(format!("the range {} runs backwards", excerpt(label))));
    }
    Ok(alternatives)
}

fn ambiguity_error(label: &str) -> FormatError {
    FormatError::new(format!(
        "the label {} is ambiguous: --labels list reads commas, spaces, + and | as \"or\", and ranges as its \
         author meant them, and --labels literal reads it as JFLAP does",
        excerpt(label)
    ))
}

fn negated_set_error(label: &str) -> FormatError {
    FormatError::new(format!(
        "the label {} needs the whole alphabet, which JFLAP does not store",
        excerpt(label)
    ))
}

/// The literal reading of `text`, which has just one alternative.
fn parse_literally(text: &str, notes: &mut BTreeSet<&'static str>) -> LabelSequence {
    if NAMES_OF_THE_EMPTY_WORD.contains(&text) {
        notes.insert(EMPTY_WORD_NOTE);
        return LabelSequence::new();
    }
    match range_to_jflap(text) {
        Some(range) => vec![RepeatedCharSet::once(range)],
        None => text.chars().map(|symbol| RepeatedCharSet::once(symbol..=symbol)).collect(),
    }
}

/// The range that JFLAP takes `text` for, if it takes it for one.
///
/// JFLAP goes by position alone. The first character after the first `[` is the low end, and the
/// third is the high end. It ignores the rest of the label, so `x[a+c` is the range `a` to `c`.
fn range_to_jflap(text: &str) -> Option<RangeInclusive<char>> {
    let (_, after_bracket) = text.split_once('[')?;
    let mut characters = after_bracket.chars();
    let low = characters.next()?;
    let _dash = characters.next()?;
    let high = characters.next()?;
    Some(low..=high)
}

/// Whether JFLAP runs `label` as a range.
pub(super) fn is_a_range_to_jflap(label: &str) -> bool {
    range_to_jflap(label).is_some()
}

/// The list reading of `text`. It is `None` if `text` has a negated set such as `[^a]`.
fn parse_as_a_list(text: &str, notes: &mut BTreeSet<&'static str>) -> Option<Vec<LabelSequence>> {
    let with_commas = replace_or_signs_by_commas(text);
    let mut alternatives = Vec::new();
    for item in split_into_items(&with_commas) {
        if NAMES_OF_THE_EMPTY_WORD.contains(&item) {
            notes.insert(EMPTY_WORD_NOTE);
            alternatives.push(LabelSequence::new());
        } else {
            alternatives.push(parse_item(item)?);
        }
    }
    Some(alternatives)
}

/// Rewrites `a+b` as `a,b`, and `a | b` as `a , b`.
///
/// A `+` or a `|` means "or" only between two letters or digits, and outside brackets. Anywhere
/// else it is a symbol, or the `+` of a repeat.
fn replace_or_signs_by_commas(text: &str) -> String {
    let mut replaced = String::new();
    let mut is_in_brackets = false;
    for (offset, c) in text.char_indices() {
        is_in_brackets = is_in_brackets_after(c, is_in_brackets);
        let means_or = !is_in_brackets
            && matches!(c, '+' | '|')
            && text[..offset].trim_end().ends_with(char::is_alphanumeric)
            && text[offset + 1..].trim_start().starts_with(char::is_alphanumeric);
        replaced.push(if means_or { ',' } else { c });
    }
    replaced
}

/// Splits `text` at the commas and spaces that are outside brackets. If that leaves nothing, the
/// whole text is the one item, so a lone comma is a symbol.
fn split_into_items(text: &str) -> Vec<&str> {
    let mut is_in_brackets = false;
    let parts = text.split(|c: char| {
        is_in_brackets = is_in_brackets_after(c, is_in_brackets);
        !is_in_brackets && (c == ',' || c.is_whitespace())
    });
    let items: Vec<_> = parts.filter(|item| !item.is_empty()).collect();
    if items.is_empty() { vec![text] } else { items }
}

/// Whether a scan from left to right is inside square brackets once it has passed `c`.
fn is_in_brackets_after(c: char, was_in_brackets: bool) -> bool {
    match c {
        '[' => true,
        ']' => false,
        _ => was_in_brackets,
    }
}

/// Parses one item of a list. That is a bare range such as `0..9`, or else a row of symbols and of
/// sets in brackets, where a set may have a repeat. It is `None` if a set is negated.
fn parse_item(item: &str) -> Option<LabelSequence> {
    let characters: Vec<char> = item.chars().collect();
    if let Some((range, [])) = split_off_range(&characters)
        && is_a_range_without_brackets(&range)
    {
        return Some(vec![RepeatedCharSet::once(range)]);
    }

    let mut sequence = LabelSequence::new();
    let mut rest = &characters[..];
    while let [first, after_first @ ..] = rest {
        if let Some((inside, after_set)) = split_off_brackets(rest) {
            let (repeat, after_repeat) = split_off_repeat(after_set);
            sequence.push(RepeatedCharSet { ranges: parse_set(inside)?, repeat });
            rest = after_repeat;
        } else {
            sequence.push(RepeatedCharSet::once(*first..=*first));
            rest = after_first;
        }
    }
    Some(sequence)
}

/// If `characters` start with a set in brackets, returns what is inside those and what follows
/// them.
fn split_off_brackets(characters: &[char]) -> Option<(&[char], &[char])> {
    let ['[', after_open @ ..] = characters else {
        return None;
    };
    // A set is never empty, so its first character may be a `]` that does not close it.
    let close = 1 + after_open.iter().skip(1).position(|&c| c == ']')?;
    Some((&after_open[..close], &after_open[close + 1..]))
}

/// Returns the repeat that `characters` start with, or else [`Repeat::Once`], and what follows it.
fn split_off_repeat(characters: &[char]) -> (Repeat, &[char]) {
    match characters {
        ['*', rest @ ..] => (Repeat::AnyNumber, rest),
        ['+', rest @ ..] => (Repeat::AtLeastOnce, rest),
        ['?', rest @ ..] => (Repeat::AtMostOnce, rest),
        _ => (Repeat::Once, characters),
    }
}

/// Parses the `inside` of brackets, such as `a-c,x`, into ranges. It is `None` for a negated set.
fn parse_set(inside: &[char]) -> Option<Vec<RangeInclusive<char>>> {
    // A leading `^` negates the set, unless it is alone or starts a range.
    if matches!(inside, ['^', second, ..] if *second != '-') {
        return None;
    }
    // Commas and spaces separate the members, unless one of them is the whole set.
    let may_have_separators = inside.len() > 1;

    let mut ranges = Vec::new();
    let mut rest = inside;
    while let [first, after_first @ ..] = rest {
        if let Some((range, after_range)) = split_off_range(rest) {
            ranges.push(range);
            rest = after_range;
            continue;
        }
        let is_a_separator = may_have_separators && (*first == ',' || first.is_whitespace());
        if !is_a_separator {
            ranges.push(*first..=*first);
        }
        rest = after_first;
    }
    Some(ranges)
}

/// If `characters` start with a range such as `a-f` or `0..9`, returns it and what follows it.
fn split_off_range(characters: &[char]) -> Option<(RangeInclusive<char>, &[char])> {
    match characters {
        [low, '.', '.', '.', high, rest @ ..]
        | [low, '.', '.', high, rest @ ..]
        | [low, '-' | '…', high, rest @ ..] => Some((*low..=*high, rest)),
        _ => None,
    }
}

/// Whether `range` is meant as one even with no brackets around it. It must rise, and its ends must
/// both be digits or both be letters of one case. So `0-9` is a range, and `1-a` is three symbols.
fn is_a_range_without_brackets(range: &RangeInclusive<char>) -> bool {
    let low = range.start();
    let high = range.end();
    let classes = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    low < high && classes.iter().any(|is_in_class| is_in_class(low) && is_in_class(high))
}

/// The label to write for `symbol`, which both readings take for just that symbol. A symbol that
/// has a meaning of its own in a label is written as a range from itself to itself.
pub(super) fn for_symbol(symbol: char) -> String {
    let text = symbol.to_string();
    let has_a_meaning =
        symbol.is_whitespace() || symbol == '[' || NAMES_OF_THE_EMPTY_WORD.contains(&text.as_str());
    if has_a_meaning { format!("[{symbol}-{symbol}]") } else { text }
}
