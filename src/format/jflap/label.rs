//! What the label on a JFLAP transition means.

use crate::format::FormatError;
use crate::format::text::excerpt;

/// The two readings of a label with commas or spaces in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Labels {
    /// `a,b` is "a or b", as its author most likely meant.
    List,
    /// `a,b` is three symbols in a row, as JFLAP runs it.
    Literal,
}

/// One alternative of a label.
pub(super) enum Label<'a> {
    /// `typed` says that it was spelt λ or ε.
    Empty {
        typed: bool,
    },
    Range(char, char),
    /// Its characters, in order.
    String(&'a str),
}

pub(super) fn alternatives(
    label: &str,
    reading: Option<Labels>,
) -> Result<Vec<Label<'_>>, FormatError> {
    let trimmed = label.trim();
    let lone_space = trimmed.is_empty() && !label.is_empty() && !label.contains('\n');
    let plain = trimmed == ","
        || range(trimmed).is_some()
        || !trimmed.contains(|c: char| c == ',' || c.is_whitespace());
    match reading {
        Some(Labels::Literal) if !label.contains('\n') => Ok(vec![single(label)?]),
        _ if plain && !lone_space => Ok(vec![single(trimmed)?]),
        Some(Labels::Literal) => Ok(vec![single(trimmed)?]),
        Some(Labels::List) if lone_space => Ok(vec![Label::Empty { typed: false }]),
        Some(Labels::List) => {
            let items = trimmed
                .split(|c: char| c == ',' || c.is_whitespace())
                .filter(|item| !item.is_empty());
            items.map(single).collect()
        }
        None => Err(FormatError::new(format!(
            "the label {} is ambiguous: --labels list reads commas and spaces as \"or\", \
             and --labels literal reads them as symbols, as JFLAP does",
            excerpt(label)
        ))),
    }
}

fn single(text: &str) -> Result<Label<'_>, FormatError> {
    Ok(match (text, range(text)) {
        (_, Some((low, high))) if low > high => {
            return Err(FormatError::new(format!("the range {} runs backwards", excerpt(text))));
        }
        (_, Some((low, high))) => Label::Range(low, high),
        ("" | "λ" | "ε" | "ϵ", _) => Label::Empty { typed: !text.is_empty() },
        _ => Label::String(text),
    })
}

fn range(text: &str) -> Option<(char, char)> {
    match text.chars().take(6).collect::<Vec<_>>()[..] {
        ['[', low, '-', high, ']'] => Some((low, high)),
        _ => None,
    }
}

/// A label that is read as just `symbol`.
pub(super) fn for_symbol(symbol: char) -> String {
    let special = symbol.is_whitespace() || "λεϵ[".contains(symbol);
    if special { format!("[{symbol}-{symbol}]") } else { symbol.to_string() }
}
