//! The symbols that a transition of an explicit Mata section reads.
//!
//! To Mata, what stands between the source and the target is a formula over symbols. A formula that
//! only lists symbols is read, such as `a`, `a|b`, `(a | (b))` or `\false`. One with `!`, `&` or
//! `\true` is refused by name.
//!
//! People also put operators into names without quoting them, as in `f(x)` or `|`. Such a token is
//! one name if it could not be a formula.

use super::formula::{self, Algebra, Connective, FormulaToken};
use super::tokens::Token;
use crate::format::FormatError;

/// The names of the symbols that `tokens` list. `is_listed` says whether `%Alphabet` has a name. A
/// token that it has is that name, whatever it looks like.
pub(super) fn symbol_names(
    tokens: &[Token],
    is_listed: impl Fn(&str) -> bool,
) -> Result<Vec<&str>, FormatError> {
    if let [only] = tokens
        && (!could_be_a_formula(only.as_syntax()) || is_listed(&only.text))
    {
        return Ok(vec![&only.text]);
    }
    // Here `true` and `false` are symbols, and only `\true` and `\false` are the constants.
    let formula = formula::tokenize_with_names(tokens, |word| !word.starts_with('\\'));
    let mut names = Vec::new();
    for &token in &formula {
        match token {
            FormulaToken::Name(name) => names.push(name),
            FormulaToken::Not => return Err(unsupported_formula("!")),
            FormulaToken::And => return Err(unsupported_formula("&")),
            FormulaToken::Constant(true) => return Err(unsupported_formula("\\true")),
            _ => {}
        }
    }
    formula::evaluate(&formula, &mut ListSyntax)?;
    Ok(names)
}

/// The names in one token of `%Alphabet`, such as `a|b` or `(a|b)`. A quoted token is one name, and
/// so is a token that has nothing but bars.
pub(super) fn symbol_names_in_token(token: &Token) -> Vec<&str> {
    let whole = token.text.as_str();
    if token.is_quoted {
        return vec![whole];
    }
    // Parentheses are syntax only around a list. In `(a)` they are a part of the name.
    let list = match whole.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(inside) if inside.contains('|') => inside,
        _ => whole,
    };
    let names: Vec<_> = list.split('|').filter(|name| !name.is_empty()).collect();
    if names.is_empty() { vec![whole] } else { names }
}

/// Whether one `token` has an operand, and either starts as a formula does or joins two parts.
fn could_be_a_formula(token: &str) -> bool {
    let has_an_operand = !token.chars().all(formula::is_an_operator);
    has_an_operand && (token.starts_with(['(', '!', '\\']) || token.contains(['|', '&']))
}

fn unsupported_formula(operator: &str) -> FormatError {
    FormatError::new(format!(
        "the symbol is a formula with {operator}, and only a list such as (a | b) is read; \
         write the list out, or put a symbol of this name in quotes"
    ))
}

/// An algebra with no values, which only checks that a list is well formed.
struct ListSyntax;

impl Algebra for ListSyntax {
    type Value = ();

    fn name(&mut self, _: &str) -> Result<(), FormatError> {
        Ok(())
    }

    fn constant(&mut self, _: bool) {}

    fn not(&mut self, (): ()) -> Result<(), FormatError> {
        Ok(())
    }

    fn join(&mut self, (): (), connective: Connective, (): ()) -> Result<(), FormatError> {
        if connective == Connective::Juxtaposition {
            return Err(FormatError::new(
                "expected `from symbol to`, and found two symbols with no | between them",
            ));
        }
        Ok(())
    }
}
