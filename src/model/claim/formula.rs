//! The right side of a claim: its grammar, and its value.

use num_bigint::BigInt;
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{alt, cut_err, delimited, opt, preceded, terminated};
use winnow::error::{ContextError, ErrMode, StrContext, StrContextValue};
use winnow::{ModalResult, Parser};

use super::capped_integer::{ArithmeticError, CappedInteger};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Formula {
    Number(BigInt),
    States,
    Letters,
    Factorial(Box<Formula>),
    Log(Box<Formula>),
    Binary(ArithmeticOperator, Box<[Formula; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ArithmeticOperator {
    Plus,
    Minus,
    Times,
    Over,
    Power,
    Binom,
}

impl Formula {
    pub fn at(&self, n: &BigInt, letters: usize) -> Result<CappedInteger, ArithmeticError> {
        let value = |part: &Formula| part.at(n, letters);
        match self {
            Formula::Number(number) => CappedInteger::exactly(number.clone()),
            Formula::States => CappedInteger::exactly(n.clone()),
            Formula::Letters => CappedInteger::exactly(letters.into()),
            Formula::Factorial(part) => value(part)?.factorial(),
            Formula::Log(part) => value(part)?.log(),
            Formula::Binary(operator, parts) => {
                let apply = match operator {
                    ArithmeticOperator::Plus => CappedInteger::plus,
                    ArithmeticOperator::Minus => CappedInteger::minus,
                    ArithmeticOperator::Times => CappedInteger::times,
                    ArithmeticOperator::Over => CappedInteger::over,
                    ArithmeticOperator::Power => CappedInteger::power,
                    ArithmeticOperator::Binom => CappedInteger::binom,
                };
                apply(value(&parts[0])?, value(&parts[1])?)
            }
        }
    }
}

type ClaimSyntaxError = ErrMode<ContextError>;

fn token<'a, T>(
    parser: impl Parser<&'a str, T, ClaimSyntaxError>,
) -> impl Parser<&'a str, T, ClaimSyntaxError> {
    terminated(parser, multispace0)
}

/// `parser`, with `what` as the error if it does not match here.
pub(super) fn needed<'a, T>(
    what: &'static str,
    parser: impl Parser<&'a str, T, ClaimSyntaxError>,
) -> impl Parser<&'a str, T, ClaimSyntaxError> {
    cut_err(token(parser)).context(StrContext::Expected(StrContextValue::Description(what)))
}

pub(super) fn sum(text: &mut &str) -> ModalResult<Formula> {
    chain(
        text,
        [
            ('+', ArithmeticOperator::Plus),
            ('-', ArithmeticOperator::Minus),
            ('−', ArithmeticOperator::Minus),
        ],
        product,
    )
}

fn product(text: &mut &str) -> ModalResult<Formula> {
    chain(
        text,
        [
            ('*', ArithmeticOperator::Times),
            ('·', ArithmeticOperator::Times),
            ('/', ArithmeticOperator::Over),
        ],
        power,
    )
}

/// Operands with `operators` between them, which apply from left to right.
fn chain(
    text: &mut &str,
    operators: [(char, ArithmeticOperator); 3],
    operand: fn(&mut &str) -> ModalResult<Formula>,
) -> ModalResult<Formula> {
    let mut operator = opt(token(alt(operators.map(|(sign, operator)| sign.value(operator)))));
    let mut formula = operand(text)?;
    while let Some(operator) = operator.parse_next(text)? {
        formula = Formula::Binary(operator, Box::new([formula, operand(text)?]));
    }
    Ok(formula)
}

/// As in mathematics, 2^n^2 is 2^(n^2), and 2^n! is 2^(n!). There is no n!!, which would mean something else.
fn power(text: &mut &str) -> ModalResult<Formula> {
    let mut base = needed("a whole number, n, s, binom, log or (", atom).parse_next(text)?;
    if opt(token('!')).parse_next(text)?.is_some() {
        base = Formula::Factorial(base.into());
    }
    Ok(match opt(preceded(token('^'), power)).parse_next(text)? {
        Some(exponent) => Formula::Binary(ArithmeticOperator::Power, Box::new([base, exponent])),
        None => base,
    })
}

fn atom(text: &mut &str) -> ModalResult<Formula> {
    let call = |name| (token(name), needed("(", '('));
    let closing = || needed("an operator or )", ')');
    let pair = (terminated(sum, needed("an operator or a comma", ',')), sum);
    alt((
        digit1.parse_to().map(Formula::Number),
        'n'.value(Formula::States),
        's'.value(Formula::Letters),
        delimited(call("binom"), pair, closing())
            .map(|pair| Formula::Binary(ArithmeticOperator::Binom, Box::new(pair.into()))),
        delimited(call("log"), sum, closing()).map(|part| Formula::Log(part.into())),
        delimited(token('('), sum, closing()),
    ))
    .parse_next(text)
}
