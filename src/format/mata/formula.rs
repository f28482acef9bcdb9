//! Boolean formulas, as Mata writes sets of states and sets of bit vectors.
//!
//! They may be nested thousands deep, so they are evaluated with two stacks and no recursion.

use super::tokens::Token;
use crate::format::FormatError;
use crate::format::text::excerpt;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum FormulaToken<'a> {
    Name(&'a str),
    Constant(bool),
    Operator(char),
}

/// What the formula's parts stand for.
pub(super) trait Algebra {
    type Value;

    fn name(&mut self, name: &str) -> Result<Self::Value, FormatError>;
    fn constant(&mut self, value: bool) -> Self::Value;
    fn not(&mut self, value: Self::Value) -> Result<Self::Value, FormatError>;
    /// `operator` is `&`, `|`, or a space for two values side by side.
    fn join(
        &mut self,
        left: Self::Value,
        operator: char,
        right: Self::Value,
    ) -> Result<Self::Value, FormatError>;
}

/// `tokens`, with their operators set apart. `is_a_name` says whether a bare `true` or `false` is one.
pub(super) fn pieces<'a>(
    tokens: &'a [Token],
    is_a_name: impl Fn(&str) -> bool,
) -> Vec<FormulaToken<'a>> {
    let is_operator = |c| "!&|()".contains(c);
    let word = |text: &'a str| match text.strip_prefix('\\').unwrap_or(text) {
        _ if is_a_name(text) => FormulaToken::Name(text),
        bare if bare.eq_ignore_ascii_case("true") => FormulaToken::Constant(true),
        bare if bare.eq_ignore_ascii_case("false") => FormulaToken::Constant(false),
        _ => FormulaToken::Name(text),
    };
    let mut pieces = Vec::new();
    for token in tokens {
        if token.is_quoted {
            pieces.push(FormulaToken::Name(&token.text));
            continue;
        }
        for part in token.text.split_inclusive(is_operator) {
            let name = part.trim_end_matches(is_operator);
            pieces.extend((!name.is_empty()).then(|| word(name)));
            pieces.extend(part[name.len()..].chars().map(FormulaToken::Operator));
        }
    }
    pieces
}

/// `!` binds tightest, then `&`, then `|`.
pub(super) fn evaluate<A: Algebra>(
    pieces: &[FormulaToken],
    algebra: &mut A,
) -> Result<A::Value, FormatError> {
    let mut stacks = FormulaEvaluator { algebra, values: Vec::new(), operators: vec!['('] };
    let mut wants_a_value = true;
    for &piece in pieces.iter().chain(&[FormulaToken::Operator(')')]) {
        let starts_a_value = !matches!(piece, FormulaToken::Operator('&' | '|' | ')'));
        if starts_a_value && !wants_a_value {
            stacks.push_binary(' ')?;
        } else if !starts_a_value && wants_a_value {
            return Err(malformed("an operator lacks its operand"));
        }
        wants_a_value = matches!(piece, FormulaToken::Operator('!' | '(' | '&' | '|'));
        match piece {
            FormulaToken::Name(name) => stacks.values.push(stacks.algebra.name(name)?),
            FormulaToken::Constant(value) => stacks.values.push(stacks.algebra.constant(value)),
            FormulaToken::Operator(prefix @ ('!' | '(')) => stacks.operators.push(prefix),
            FormulaToken::Operator(')') => {
                stacks.reduce(1)?;
                stacks
                    .operators
                    .pop()
                    .ok_or_else(|| malformed("a parenthesis was never opened"))?;
            }
            FormulaToken::Operator(binary) => stacks.push_binary(binary)?,
        }
    }
    let whole =
        stacks.values.pop().filter(|_| stacks.operators.is_empty() && stacks.values.is_empty());
    whole.ok_or_else(|| malformed("its parentheses do not match"))
}

fn malformed(why: &str) -> FormatError {
    FormatError::new(format!("the formula is malformed: {why}"))
}

pub(super) fn unexpected(name: &str) -> FormatError {
    malformed(&format!(
        "{} is in %Epsilon, so it must be a transition's whole formula",
        excerpt(name)
    ))
}

struct FormulaEvaluator<'a, A: Algebra> {
    algebra: &'a mut A,
    values: Vec<A::Value>,
    operators: Vec<char>,
}

fn strength(operator: char) -> u8 {
    match operator {
        '(' => 0,
        '&' => 2,
        '!' => 3,
        _ => 1,
    }
}

impl<A: Algebra> FormulaEvaluator<'_, A> {
    fn push_binary(&mut self, operator: char) -> Result<(), FormatError> {
        self.reduce(strength(operator))?;
        self.operators.push(operator);
        Ok(())
    }

    /// Applies the waiting operators that bind at least this tightly.
    fn reduce(&mut self, least: u8) -> Result<(), FormatError> {
        while let Some(operator) = self.operators.pop_if(|operator| strength(*operator) >= least) {
            let mut operand =
                || self.values.pop().ok_or_else(|| malformed("an operator lacks its operand"));
            let right = operand()?;
            let value = match operator {
                '!' => self.algebra.not(right)?,
                _ => self.algebra.join(operand()?, operator, right)?,
            };
            self.values.push(value);
        }
        Ok(())
    }
}
