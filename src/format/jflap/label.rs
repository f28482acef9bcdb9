//! What the label on a JFLAP transition means.
//!
//! JFLAP runs a label as a string, or as one range if it has a bracket. People also type lists, sets and
//! repeats, which JFLAP silently takes for something else. Where the two differ, the user must choose.

use std::ops::RangeInclusive;

use crate::format::text::excerpt;
use crate::format::{FormatError, LabelSyntax};

/// One symbol out of some ranges.
#[derive(PartialEq, Eq)]
pub(super) struct RepeatedCharSet {
    pub ranges: Vec<RangeInclusive<char>>,
    pub repeat: Repeat,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repeat {
    Once,
    AtMostOnce,
    AtLeastOnce,
    AnyNumber,
}

/// Pieces in a row. None at all is the empty word.
type Sequence = Vec<RepeatedCharSet>;

fn once(low: char, high: char) -> RepeatedCharSet {
    RepeatedCharSet { ranges: vec![low..=high], repeat: Repeat::Once }
}

/// What `label` allows. `remarks` gets what the user should know about that.
pub(super) fn alternatives(
    label: &str,
    reading: Option<LabelSyntax>,
    remarks: &mut Vec<&'static str>,
) -> Result<Vec<Sequence>, FormatError> {
    // Line breaks come from laying the XML out, and are no part of a label.
    let label = if label.contains('\n') { label.trim() } else { label };
    let text = if reading == Some(LabelSyntax::Literal) { label } else { label.trim() };
    if text != label && !text.is_empty() {
        remarks.push("dropped a space at the end or the start of a label; --labels literal keeps it as a symbol, as JFLAP does");
    }
    let mut sequence = |text: &str, read: fn(&str) -> Option<Sequence>| {
        if ["λ", "ε", "ϵ"].contains(&text) {
            remarks.push("read the labels λ and ε as the empty word");
            return Some(Sequence::new());
        }
        read(text)
    };
    let literal = sequence(text, |text| Some(as_jflap_runs_it(text))).map(|only| vec![only]);
    let with_commas = with_commas_for_or(text);
    let meant = items(&with_commas)
        .into_iter()
        .map(|item| sequence(item, as_it_was_meant))
        .collect::<Option<Vec<_>>>();
    let is_a_lone_space = text.is_empty() && !label.is_empty();
    let chosen = match reading {
        Some(LabelSyntax::Literal) => literal,
        Some(LabelSyntax::List) => meant,
        None if literal == meant && !is_a_lone_space => literal,
        None => {
            return Err(FormatError::new(format!(
                "the label {} is ambiguous: --labels list reads commas, spaces, + and | as \"or\", and ranges as its \
                 author meant them, and --labels literal reads it as JFLAP does",
                excerpt(label)
            )));
        }
    };
    let unknown = || {
        format!("the label {} needs the whole alphabet, which JFLAP does not store", excerpt(label))
    };
    let chosen = chosen.ok_or_else(|| FormatError::new(unknown()))?;
    if chosen.iter().flatten().flat_map(|piece| &piece.ranges).any(RangeInclusive::is_empty) {
        return Err(FormatError::new(format!("the range {} runs backwards", excerpt(label))));
    }
    Ok(chosen)
}

/// With a bracket, the range from the character after it to the third, whatever else there is.
fn as_jflap_runs_it(text: &str) -> Sequence {
    let after: Vec<_> = text.chars().skip_while(|&c| c != '[').take(4).collect();
    match after[..] {
        [_, low, _, high] => vec![once(low, high)],
        _ => text.chars().map(|symbol| once(symbol, symbol)).collect(),
    }
}

/// `a+b` and `a | b` as `a,b`. Beside anything but letters and digits, + and | are symbols or repeats.
fn with_commas_for_or(text: &str) -> String {
    let is_a_symbol = |c: Option<char>| c.is_some_and(char::is_alphanumeric);
    let mut is_inside = false;
    let replaced = |(at, c): (usize, char)| {
        is_inside = c == '[' || (is_inside && c != ']');
        let is_or = !is_inside
            && matches!(c, '+' | '|')
            && is_a_symbol(text[..at].trim_end().chars().next_back())
            && is_a_symbol(text[at + 1..].trim_start().chars().next());
        if is_or { ',' } else { c }
    };
    text.char_indices().map(replaced).collect()
}

/// The parts between commas and spaces, outside brackets. A lone comma is a symbol.
fn items(text: &str) -> Vec<&str> {
    let mut is_inside = false;
    let separates = |c: char| {
        is_inside = c == '[' || (is_inside && c != ']');
        !is_inside && (c == ',' || c.is_whitespace())
    };
    let items: Vec<_> = text.split(separates).filter(|item| !item.is_empty()).collect();
    if items.is_empty() { vec![text] } else { items }
}

/// `None` for a negated set.
fn as_it_was_meant(item: &str) -> Option<Sequence> {
    let symbols: Vec<_> = item.chars().collect();
    if let Some((range, [])) = range_at(&symbols).filter(|(range, _)| is_a_natural_range(range)) {
        return Some(vec![RepeatedCharSet { ranges: vec![range], repeat: Repeat::Once }]);
    }
    let (mut sequence, mut rest) = (Sequence::new(), &symbols[..]);
    while let [first, after @ ..] = rest {
        // The first symbol of a set may be a bracket itself.
        let close = (*first == '[').then(|| after.iter().skip(1).position(|&c| c == ']')).flatten();
        let Some((inside, after)) = close.map(|close| (&after[..=close], &after[close + 2..]))
        else {
            sequence.push(once(*first, *first));
            rest = after;
            continue;
        };
        let repeat = match after.first() {
            Some('*') => Repeat::AnyNumber,
            Some('+') => Repeat::AtLeastOnce,
            Some('?') => Repeat::AtMostOnce,
            _ => Repeat::Once,
        };
        sequence.push(RepeatedCharSet { ranges: set(inside)?, repeat });
        rest = &after[usize::from(repeat != Repeat::Once)..];
    }
    Some(sequence)
}

fn set(mut inside: &[char]) -> Option<Vec<RangeInclusive<char>>> {
    if matches!(inside, ['^', second, ..] if *second != '-') {
        return None;
    }
    let (mut ranges, is_a_list) = (Vec::new(), inside.len() > 1);
    while let [first, after @ ..] = inside {
        let is_a_separator = is_a_list && (*first == ',' || first.is_whitespace());
        let (range, rest) =
            range_at(inside).map_or((None, after), |(range, rest)| (Some(range), rest));
        ranges.extend(range.or((!is_a_separator).then_some(*first..=*first)));
        inside = rest;
    }
    Some(ranges)
}

/// The range that `symbols` start with, and what follows it.
fn range_at(symbols: &[char]) -> Option<(RangeInclusive<char>, &[char])> {
    match symbols {
        [low, '.', '.', '.', high, rest @ ..]
        | [low, '.', '.', high, rest @ ..]
        | [low, '-' | '…', high, rest @ ..] => Some((*low..=*high, rest)),
        _ => None,
    }
}

/// Without brackets, `0-9` is a range and `1-a` is a string.
fn is_a_natural_range(range: &RangeInclusive<char>) -> bool {
    let sorts = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    range.start() < range.end() && sorts.iter().any(|is| is(range.start()) && is(range.end()))
}

/// Whether JFLAP runs `label` as a range.
pub(super) fn is_a_range(label: &str) -> bool {
    label.chars().skip_while(|&c| c != '[').count() >= 4
}

/// A label that is read as just `symbol`.
pub(super) fn for_symbol(symbol: char) -> String {
    let special = symbol.is_whitespace() || "λεϵ[".contains(symbol);
    if special { format!("[{symbol}-{symbol}]") } else { symbol.to_string() }
}
