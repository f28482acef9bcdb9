//! The right side of a claim, such as `2*n^2 + 3` in `visits <= 2*n^2 + 3`, as a tree that can be
//! evaluated.
//!
//! A formula has two variables: `n` is the number of the input's states, and `s` is the number of
//! its letters. Its value is a [`CappedInteger`], which keeps only a lower bound on a number of too
//! many bits. So a formula whose result is too large to write down still has a value. The module
//! [`grammar`](super::grammar) parses formulas.

use num_bigint::BigInt;

use super::capped_integer::{ArithmeticResult, CappedInteger};

/// An integer expression in the variables `n` and `s`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Formula {
    Number(BigInt),
    /// The variable `n`.
    States,
    /// The variable `s`.
    Letters,
    Factorial(Box<Formula>),
    /// The logarithm to base 2, rounded up.
    Log(Box<Formula>),
    /// The square root, rounded up.
    Sqrt(Box<Formula>),
    /// An operator with its left and right operands.
    Binary(ArithmeticOperator, Box<[Formula; 2]>),
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ArithmeticOperator {
    Plus,
    Minus,
    Times,
    /// Division, rounded down.
    Over,
    Power,
    /// The binomial coefficient.
    Binom,
}

impl Formula {
    /// The formula that applies `operator` to `left` and `right`.
    pub fn binary(operator: ArithmeticOperator, left: Formula, right: Formula) -> Self {
        Formula::Binary(operator, Box::new([left, right]))
    }

    /// The value for an input with `n` states and this many `letters`, or an error such as a
    /// division by zero.
    pub fn at(&self, n: &BigInt, letters: usize) -> ArithmeticResult {
        match self {
            Formula::Number(number) => CappedInteger::exactly(number.clone()),
            Formula::States => CappedInteger::exactly(n.clone()),
            Formula::Letters => CappedInteger::exactly(letters.into()),
            Formula::Factorial(operand) => operand.at(n, letters)?.factorial(),
            Formula::Log(operand) => operand.at(n, letters)?.log(),
            Formula::Sqrt(operand) => operand.at(n, letters)?.sqrt(),
            Formula::Binary(operator, operands) => {
                let left = operands[0].at(n, letters)?;
                let right = operands[1].at(n, letters)?;
                operator.apply(left, right)
            }
        }
    }
}

impl ArithmeticOperator {
    fn apply(self, left: CappedInteger, right: CappedInteger) -> ArithmeticResult {
        match self {
            ArithmeticOperator::Plus => left.plus(right),
            ArithmeticOperator::Minus => left.minus(right),
            ArithmeticOperator::Times => left.times(right),
            ArithmeticOperator::Over => left.divided_by(right),
            ArithmeticOperator::Power => left.power(right),
            ArithmeticOperator::Binom => left.binom(right),
        }
    }
}
