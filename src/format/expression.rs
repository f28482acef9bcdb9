//! Regular expressions as text, and as the paper's automata.
//!
//! The automaton is Glushkov's: a state for each letter of the expression, one more to start in, and
//! no ε-move.

use std::str::FromStr;

use itertools::Itertools;
use winnow::combinator::{alt, cut_err, delimited, repeat, separated};
use winnow::token::any;
use winnow::{ModalResult, Parser};

use super::draft_builder::DraftBuilder;
use super::text::excerpt;
use super::{FormatError, Limit, Limits, ParsedFile, Reader};
use crate::model::{
    Direction, Expression, Letter, NfaExtensions, Operand, Operands, Operation, State,
    without_deadline,
};

/// What a character means. Each format has its own signs for these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum RegexToken {
    Letter(char),
    EmptyWord,
    EmptySet,
    Or,
    /// With the name of the operator.
    Postfix(&'static str),
    Open,
    Close,
}

/// Letters are single characters. `|`, `*`, `+`, `?` and brackets mean what they usually do, `ε` or
/// nothing at all is the empty word, and `∅` is the empty set.
impl FromStr for Expression {
    type Err = FormatError;

    fn from_str(text: &str) -> Result<Self, FormatError> {
        without_deadline(|| from_text(text, &Limits::DEFAULT))
    }
}

pub(super) fn from_text(text: &str, limits: &Limits) -> Result<Expression, FormatError> {
    let sign = |character| match character {
        'ε' | 'ϵ' => RegexToken::EmptyWord,
        '∅' => RegexToken::EmptySet,
        '|' => RegexToken::Or,
        '*' => RegexToken::Postfix("star"),
        '+' => RegexToken::Postfix("plus"),
        '?' => RegexToken::Postfix("maybe"),
        '(' => RegexToken::Open,
        ')' => RegexToken::Close,
        letter => RegexToken::Letter(letter),
    };
    parse(text, sign, 0, limits)
}

/// Refuses an expression with this many `nodes`, before they are made.
pub(super) fn check_nodes(nodes: usize, limits: &Limits) -> Result<(), FormatError> {
    // A proof holds a node in a few trees, and its state and its moves in a few NFAs.
    const MEMORY_OF_A_NODE: usize = 5;
    limits.check(Limit::Memory, nodes.saturating_mul(MEMORY_OF_A_NODE))
}

/// An alternative must have `least` parts or more.
pub(super) fn parse(
    text: &str,
    sign: fn(char) -> RegexToken,
    least: usize,
    limits: &Limits,
) -> Result<Expression, FormatError> {
    // A sign makes one node at most.
    check_nodes(text.chars().count(), limits)?;
    let malformed = |how: &str, place: usize| {
        let rest: String = text.chars().skip(place).collect();
        let place = if rest.is_empty() { "its end".to_owned() } else { excerpt(&rest) };
        FormatError::new(format!("the expression {} {how} at {place}", excerpt(text)))
    };
    let (signs, mut open) = (text.chars().map(sign).collect_vec(), Vec::new());
    for (place, &sign) in signs.iter().enumerate() {
        open.extend((sign == RegexToken::Open).then_some(place));
        open.pop_if(|_| sign == RegexToken::Close);
        limits.check(Limit::Nesting, open.len())?;
    }
    if let Some(&place) = open.last() {
        return Err(malformed("has a bracket that is not closed", place));
    }
    let mut whole = |signs: &mut &[RegexToken]| union(signs, least);
    whole.parse(&signs).map_err(|error| malformed("is malformed", error.offset()))
}

fn union(signs: &mut &[RegexToken], least: usize) -> ModalResult<Expression> {
    let part = |signs: &mut &[RegexToken]| repeated(signs, least);
    let sequence =
        repeat(least.., part).verify_map(|parts| Expression::from_operator("then", parts));
    let alternatives = separated(1.., cut_err(sequence), just(RegexToken::Or));
    alternatives.verify_map(|parts| Expression::from_operator("or", parts)).parse_next(signs)
}

fn repeated(signs: &mut &[RegexToken], least: usize) -> ModalResult<Expression> {
    let single = any.verify_map(|sign| match sign {
        RegexToken::Letter(letter) => Some(Expression::Letter(letter.into())),
        RegexToken::EmptyWord => Some(Expression::Then(Vec::new())),
        RegexToken::EmptySet => Some(Expression::Or(Vec::new())),
        _ => None,
    });
    let inside = |signs: &mut &[RegexToken]| union(signs, least);
    let bracketed = delimited(just(RegexToken::Open), inside, cut_err(just(RegexToken::Close)));
    let inner = alt((bracketed, single)).parse_next(signs)?;
    let postfix =
        any.verify_map(|sign| if let RegexToken::Postfix(name) = sign { Some(name) } else { None });
    let operators: Vec<&str> = repeat(0.., postfix).parse_next(signs)?;
    // Any two different ones make a star, so the tree is no deeper than the brackets are.
    match operators.into_iter().reduce(|one, other| if one == other { one } else { "star" }) {
        Some(operator) => {
            Ok(Expression::from_operator(operator, vec![inner]).expect("each takes one part"))
        }
        None => Ok(inner),
    }
}

fn just<'s>(wanted: RegexToken) -> impl FnMut(&mut &'s [RegexToken]) -> ModalResult<RegexToken> {
    move |signs| any.verify(|&sign: &RegexToken| sign == wanted).parse_next(signs)
}

/// What `reader` makes of `expression`. Its letters are those that `builder` has, and then any others.
pub(super) fn read(
    expression: Expression,
    builder: DraftBuilder,
    reader: &Reader,
) -> Result<ParsedFile, FormatError> {
    reader.limits.check(Limit::TableSize, expression.letters().count())?;
    if reader.keeps_expressions {
        let operand = Operand::of_expression(expression, &Vec::from_iter(builder.alphabet));
        let operands =
            Operands::of(Operation::Identity, vec![operand]).map_err(FormatError::new)?;
        return Ok(ParsedFile::of(operands, builder.notes));
    }
    convert(&expression, builder, reader.kept_forms)
}

/// Glushkov's automaton for `expression`, in `builder`.
pub(super) fn convert(
    expression: &Expression,
    mut builder: DraftBuilder,
    keeps: NfaExtensions,
) -> Result<ParsedFile, FormatError> {
    let start = builder.find_or_add_state("start")?;
    let whole = ends(expression, &mut builder)?;
    link(&[start], &whole.first, &mut builder)?;
    builder.initial = vec![start];
    builder.finals =
        whole.last.into_iter().chain(whole.has_the_empty_word.then_some(start)).collect();
    builder.finish(keeps)
}

/// How the words of an expression begin and end.
#[derive(Default)]
struct GlushkovSets {
    /// The states of the letters that can come first, with those letters, and of those that can come last.
    first: Vec<(Letter, State)>,
    last: Vec<State>,
    has_the_empty_word: bool,
}

/// Adds the states of `expression` to `builder`, and the moves between them.
fn ends(expression: &Expression, builder: &mut DraftBuilder) -> Result<GlushkovSets, FormatError> {
    let mut whole = GlushkovSets::default();
    match expression {
        Expression::Letter(name) => {
            let letter = builder.find_or_add_letter(name)?;
            let state = builder.add_new_state(&format!("q{}", builder.states.len()))?;
            (whole.first, whole.last) = (vec![(letter, state)], vec![state]);
        }
        Expression::Maybe(inner) => {
            whole = GlushkovSets { has_the_empty_word: true, ..ends(inner, builder)? }
        }
        Expression::Star(inner) | Expression::Plus(inner) => {
            whole = ends(inner, builder)?;
            whole.has_the_empty_word |= matches!(expression, Expression::Star(_));
            link(&whole.last, &whole.first, builder)?;
        }
        Expression::Or(parts) => {
            for part in parts {
                let part = ends(part, builder)?;
                whole.first.extend(part.first);
                whole.last.extend(part.last);
                whole.has_the_empty_word |= part.has_the_empty_word;
            }
        }
        Expression::Then(parts) => {
            whole.has_the_empty_word = true;
            for part in parts {
                let part = ends(part, builder)?;
                link(&whole.last, &part.first, builder)?;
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

fn link(
    last: &[State],
    first: &[(Letter, State)],
    builder: &mut DraftBuilder,
) -> Result<(), FormatError> {
    itertools::iproduct!(first, last)
        .try_for_each(|(&(letter, to), &from)| builder.add_move(from, letter, Direction::Right, to))
}
