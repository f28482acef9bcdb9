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

/// The names of the symbols that `tokens` list. A lone token whose text passes
/// `is_known_name` is one name, even if it looks like a formula.
pub(super) fn symbol_names(
    tokens: &[Token],
    is_known_name: impl Fn(&str) -> bool,
) -> Result<Vec<&str>, FormatError> {
    if let [only] = tokens
        && (!could_be_a_formula(only.as_syntax()) || is_known_name(&only.text))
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

/// The names in one `token` of `%Alphabet`. It is one name, unless it is a list such as `a|b`.
pub(super) fn names_in_alphabet_token(token: &Token) -> Result<Vec<&str>, FormatError> {
    symbol_names(std::slice::from_ref(token), |text| !text.contains('|'))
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
