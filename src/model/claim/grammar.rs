//! The parser for the text of a claim, such as `visits <= 2*n^2 + 3` or `deterministic`.
//!
//! It is a recursive descent parser, written with the combinators of `winnow`. Each of these rules
//! is a function of the same name, which consumes what it parses from the front of `text`:
//!
//! ```text
//! claim   = shape | "weight-reducing" | resource ("<=" | "≤") sum
//! sum     = product (("+" | "-" | "−") product)*
//! product = power (("*" | "·" | "/") power)*
//! power   = atom "!"? ("^" power)?
//! atom    = digits | "n" | "s" | "(" sum ")"
//!         | "binom(" sum "," sum ")" | "log(" sum ")" | "sqrt(" sum ")"
//! ```
//!
//! A shape is the name of a [`ClaimedShape`], such as `deterministic`, and a resource is the name
//! of a [`Resource`], such as `visits`. `n` is the number of the input's states, and `s` that of
//! its letters. `log` is to base 2, and both it and `sqrt` are rounded up. Spaces may stand before
//! the claim and after any token.

use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{alt, cut_err, delimited, eof, opt, preceded, terminated};
use winnow::error::{ContextError, ErrMode, StrContext, StrContextValue};
use winnow::{ModalResult, Parser};

use super::formula::{ArithmeticOperator, Formula};
use crate::model::machine::{ClaimedShape, Resource};

/// What a claim says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum ClaimContent {
    /// The resource is at most the value of the formula.
    Bound(Resource, Formula),
    /// The answer is an automaton of this shape.
    Shape(ClaimedShape),
    /// The result is a machine that reduces weight.
    WeightReducing,
}

/// The error of every parser here. It says whether another alternative may still be tried, and
/// carries the descriptions that [`required`] attached.
type ClaimSyntaxError = ErrMode<ContextError>;

/// Parses a whole claim, up to the end of `text`.
pub(super) fn claim(text: &mut &str) -> ModalResult<ClaimContent> {
    preceded(multispace0, alt((named_claim, bound_claim))).parse_next(text)
}

/// Parses a claim that is just a name.
fn named_claim(text: &mut &str) -> ModalResult<ClaimContent> {
    let shape = alt(ClaimedShape::ALL.map(|shape| shape.name().value(ClaimContent::Shape(shape))));
    let weight_reducing = "weight-reducing".value(ClaimContent::WeightReducing);
    let content = alt((shape, weight_reducing)).parse_next(text)?;
    required("the end", eof).parse_next(text)?;
    Ok(content)
}

/// Parses a claim of the form `resource <= formula`.
fn bound_claim(text: &mut &str) -> ModalResult<ClaimContent> {
    // This alternative is tried last, so its error lists the claims that are just a name too.
    const NAMES: &str = "visits, states, symbols, transitions, blanks or agrees_from, \
        or else deterministic, minimal, halting or weight-reducing";
    let any_resource = alt(Resource::ALL.map(|resource| resource.name().value(resource)));

    let resource = required(NAMES, any_resource).parse_next(text)?;
    required("<=", alt(("<=", "≤"))).parse_next(text)?;
    let formula = sum(text)?;
    required("an operator or the end", eof).parse_next(text)?;
    Ok(ClaimContent::Bound(resource, formula))
}

fn sum(text: &mut &str) -> ModalResult<Formula> {
    use ArithmeticOperator::{Minus, Plus};
    left_associative(text, [('+', Plus), ('-', Minus), ('−', Minus)], product)
}

fn product(text: &mut &str) -> ModalResult<Formula> {
    use ArithmeticOperator::{Over, Times};
    left_associative(text, [('*', Times), ('·', Times), ('/', Over)], power)
}

/// Parses one `operand` or more with operators between them, which apply from left to right.
/// `operators` pairs each sign with its meaning.
fn left_associative(
    text: &mut &str,
    operators: [(char, ArithmeticOperator); 3],
    operand: fn(&mut &str) -> ModalResult<Formula>,
) -> ModalResult<Formula> {
    let mut next_operator = opt(token(alt(operators.map(|(sign, operator)| sign.value(operator)))));
    let mut formula = operand(text)?;
    while let Some(operator) = next_operator.parse_next(text)? {
        formula = Formula::binary(operator, formula, operand(text)?);
    }
    Ok(formula)
}

/// Parses an atom with an optional factorial and an optional exponent.
///
/// As in mathematics, `2^n^2` is 2^(n^2), and `2^n!` is 2^(n!). `n!!` is refused, since it usually
/// means the double factorial and not (n!)!.
fn power(text: &mut &str) -> ModalResult<Formula> {
    let mut base =
        required("a whole number, n, s, binom, log, sqrt or (", atom).parse_next(text)?;
    if opt(token('!')).parse_next(text)?.is_some() {
        base = Formula::Factorial(base.into());
    }
    match opt(preceded(token('^'), power)).parse_next(text)? {
        Some(exponent) => Ok(Formula::binary(ArithmeticOperator::Power, base, exponent)),
        None => Ok(base),
    }
}

fn atom(text: &mut &str) -> ModalResult<Formula> {
    let two_arguments = (terminated(sum, required("an operator or a comma", ',')), sum);
    alt((
        digit1.parse_to().map(Formula::Number),
        'n'.value(Formula::States),
        // `sqrt` is tried before the variable `s`, which is its first letter.
        delimited(start_of_call("sqrt"), sum, closing_bracket)
            .map(|argument| Formula::Sqrt(argument.into())),
        's'.value(Formula::Letters),
        delimited(start_of_call("binom"), two_arguments, closing_bracket)
            .map(|(all, chosen)| Formula::binary(ArithmeticOperator::Binom, all, chosen)),
        delimited(start_of_call("log"), sum, closing_bracket)
            .map(|argument| Formula::Log(argument.into())),
        delimited(token('('), sum, closing_bracket),
    ))
    .parse_next(text)
}

/// A parser for the `name` of a function, and the opening bracket that must follow.
fn start_of_call<'a>(name: &'static str) -> impl Parser<&'a str, (), ClaimSyntaxError> {
    (token(name), required("(", '(')).void()
}

fn closing_bracket(text: &mut &str) -> ModalResult<char> {
    required("an operator or )", ')').parse_next(text)
}

/// A parser that runs `parser`, and then skips any spaces.
fn token<'a, T>(
    parser: impl Parser<&'a str, T, ClaimSyntaxError>,
) -> impl Parser<&'a str, T, ClaimSyntaxError> {
    terminated(parser, multispace0)
}

/// As [`token`], for a token that must stand here. If `parser` does not match, no other alternative
/// is tried, and the user is told that `description` was expected.
fn required<'a, T>(
    description: &'static str,
    parser: impl Parser<&'a str, T, ClaimSyntaxError>,
) -> impl Parser<&'a str, T, ClaimSyntaxError> {
    cut_err(token(parser)).context(StrContext::Expected(StrContextValue::Description(description)))
}
