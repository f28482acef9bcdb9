//! JFLAP's regular expressions, as automata.
//!
//! This is Glushkov's construction: a state for each letter of the expression, one more to start in,
//! and no ε-move.

use winnow::combinator::{alt, cut_err, delimited, repeat, separated};
use winnow::token::none_of;
use winnow::{ModalResult, Parser};

use super::label::Labels;
use crate::format::sketch::Sketch;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limit, Reader, Reading};
use crate::model::{Direction, Letter, State};

enum Expression {
    Symbol(char),
    Star(Box<Expression>),
    Sequence(Vec<Expression>),
    Union(Vec<Expression>),
}

pub(super) fn read(text: &str, reader: &Reader) -> Result<Reading, FormatError> {
    let mut sketch = Sketch::new(&reader.limits);
    let text = as_it_is_taken(text, reader, &mut sketch.notes)?;
    let expression = union.parse(&text).map_err(|error| {
        let found = Some(&text[error.offset()..]).filter(|rest| !rest.is_empty());
        let found = found.map_or("at its end".to_owned(), |rest| format!("at {}", excerpt(rest)));
        FormatError::new(format!("the expression {} is malformed {found}", excerpt(&text)))
    })?;
    let start = sketch.state("start")?;
    let whole = ends(&expression, &mut sketch)?;
    link(&[start], &whole.first, &mut sketch)?;
    sketch.initial = vec![start];
    sketch.finals =
        whole.last.into_iter().chain(whole.has_the_empty_word.then_some(start)).collect();
    sketch.finish(reader.keeps)
}

/// JFLAP takes a space and `|` for symbols, which their authors seldom mean.
fn as_it_is_taken(
    text: &str,
    reader: &Reader,
    notes: &mut Vec<String>,
) -> Result<String, FormatError> {
    reader.limits.check(Limit::TableSize, text.len())?;
    text.chars().try_fold(0_usize, |depth, c| {
        let depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        reader.limits.check(Limit::Nesting, depth).map(|()| depth)
    })?;
    let text = text.trim();
    match reader.labels {
        Some(Labels::Literal) => return Ok(text.to_owned()),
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

fn union(text: &mut &str) -> ModalResult<Expression> {
    let sequence = repeat(1.., starred).map(Expression::Sequence);
    separated(1.., cut_err(sequence), '+').map(Expression::Union).parse_next(text)
}

fn starred(text: &mut &str) -> ModalResult<Expression> {
    let symbol = none_of(['(', ')', '+', '*']).map(|symbol| match symbol {
        '!' | 'λ' | 'ε' => Expression::Sequence(Vec::new()),
        '∅' => Expression::Union(Vec::new()),
        _ => Expression::Symbol(symbol),
    });
    let inner = alt((delimited('(', union, cut_err(')')), symbol)).parse_next(text)?;
    let stars: usize = repeat(0.., '*').parse_next(text)?;
    Ok(if stars > 0 { Expression::Star(inner.into()) } else { inner })
}

/// How the words of an expression begin and end.
#[derive(Default)]
struct Ends {
    /// The states of the letters that can come first, with those letters, and of those that can come last.
    first: Vec<(Letter, State)>,
    last: Vec<State>,
    has_the_empty_word: bool,
}

/// Adds the states of `expression` to `sketch`, and the moves between them.
fn ends(expression: &Expression, sketch: &mut Sketch) -> Result<Ends, FormatError> {
    let mut whole = Ends::default();
    match expression {
        Expression::Symbol(symbol) => {
            let letter = sketch.letter(symbol.encode_utf8(&mut [0; 4]))?;
            let state = sketch.new_state(&format!("q{}", sketch.states.len()))?;
            (whole.first, whole.last) = (vec![(letter, state)], vec![state]);
        }
        Expression::Star(inner) => {
            whole = Ends { has_the_empty_word: true, ..ends(inner, sketch)? };
            link(&whole.last, &whole.first, sketch)?;
        }
        Expression::Union(parts) => {
            for part in parts {
                let part = ends(part, sketch)?;
                whole.first.extend(part.first);
                whole.last.extend(part.last);
                whole.has_the_empty_word |= part.has_the_empty_word;
            }
        }
        Expression::Sequence(parts) => {
            whole.has_the_empty_word = true;
            for part in parts {
                let part = ends(part, sketch)?;
                link(&whole.last, &part.first, sketch)?;
                if whole.has_the_empty_word {
                    whole.first.extend(part.first);
                }
                if !part.has_the_empty_word {
                    (whole.last, whole.has_the_empty_word) = (Vec::new(), false);
                }
                whole.last.extend(part.last);
            }
        }
    }
    Ok(whole)
}

fn link(last: &[State], first: &[(Letter, State)], sketch: &mut Sketch) -> Result<(), FormatError> {
    itertools::iproduct!(first, last)
        .try_for_each(|(&(letter, to), &from)| sketch.add(from, letter, Direction::Right, to))
}
