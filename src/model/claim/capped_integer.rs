//! Whole numbers of any size, for the value of a claim.
//!
//! A bound such as 2^2^n is too large to write down, and yet no machine breaks it. So past a limit,
//! only a lower bound is kept. That is enough until something subtracts such a number or divides by it.

use num_bigint::BigInt;
use num_integer::Integer;

/// That is room for 5,000!, which takes a few milliseconds.
const MOST_BITS: u64 = 1 << 16;

/// The number is `least`, or unless it `is_exact` perhaps more.
#[derive(Clone)]
pub(crate) struct CappedInteger {
    pub least: BigInt,
    pub is_exact: bool,
}

/// Why a formula has no value. It displays as a sentence that lacks its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ArithmeticError {
    #[error("divides by zero")]
    DivisionByZero,
    #[error("overflows: it needs the exact value of a number of over {MOST_BITS} bits")]
    Overflow,
    #[error("has a negative number as {0}")]
    Negative(&'static str),
    #[error("takes the logarithm of a number below 1")]
    Logarithm,
}

type ArithmeticResult = Result<CappedInteger, ArithmeticError>;

impl CappedInteger {
    pub fn exactly(number: BigInt) -> ArithmeticResult {
        CappedInteger::new(number, true)
    }

    fn new(least: BigInt, is_exact: bool) -> ArithmeticResult {
        match least.bits() > MOST_BITS {
            true if least < BigInt::ZERO => Err(ArithmeticError::Overflow),
            true => Ok(CappedInteger { least: BigInt::from(1) << MOST_BITS, is_exact: false }),
            false => Ok(CappedInteger { least, is_exact }),
        }
    }

    fn exact(self) -> Result<BigInt, ArithmeticError> {
        if self.is_exact { Ok(self.least) } else { Err(ArithmeticError::Overflow) }
    }

    /// Itself, unless it may be negative. The error names its `role`.
    fn natural(self, role: &'static str) -> ArithmeticResult {
        match self.least < BigInt::ZERO {
            true => self.exact().and(Err(ArithmeticError::Negative(role))),
            false => Ok(self),
        }
    }

    /// As a bound on a count, for which `u64::MAX` is as good as any larger number.
    pub fn saturated(self) -> Result<u64, ArithmeticError> {
        let bound = self.natural("its value")?;
        u64::try_from(&bound.least).map_or(Ok(u64::MAX), |small| bound.exact().map(|_| small))
    }

    pub fn plus(self, other: CappedInteger) -> ArithmeticResult {
        CappedInteger::new(self.least + other.least, self.is_exact && other.is_exact)
    }

    pub fn minus(self, other: CappedInteger) -> ArithmeticResult {
        CappedInteger::new(self.least - other.exact()?, self.is_exact)
    }

    pub fn times(self, other: CappedInteger) -> ArithmeticResult {
        let is_zero = |factor: &CappedInteger| factor.is_exact && factor.least == BigInt::ZERO;
        let is_exact = (self.is_exact && other.is_exact) || is_zero(&self) || is_zero(&other);
        // A negative factor would turn a lower bound into an upper one.
        if !is_exact && (&self.least).min(&other.least) < &BigInt::ZERO {
            return Err(ArithmeticError::Overflow);
        }
        CappedInteger::new(self.least * other.least, is_exact)
    }

    /// Rounded down.
    pub fn over(self, other: CappedInteger) -> ArithmeticResult {
        match other.exact()? {
            divisor if divisor == BigInt::ZERO => Err(ArithmeticError::DivisionByZero),
            divisor if divisor < BigInt::ZERO => {
                CappedInteger::exactly(self.exact()?.div_floor(&divisor))
            }
            divisor => CappedInteger::new(self.least.div_floor(&divisor), self.is_exact),
        }
    }

    pub fn power(self, exponent: CappedInteger) -> ArithmeticResult {
        let exponent = exponent.natural("an exponent")?;
        let mut power = CappedInteger::exactly(1.into())?;
        for bit in (0..exponent.least.bits()).rev() {
            power = power.clone().times(power)?;
            if exponent.least.bit(bit) {
                power = power.times(self.clone())?;
            }
            // Further squares could only raise it.
            if !power.is_exact && self.least > BigInt::ZERO {
                return Ok(power);
            }
        }
        let ignores_the_exponent = self.is_exact && self.least == 1.into();
        match exponent.is_exact || ignores_the_exponent {
            true => Ok(power),
            false if self.least > BigInt::ZERO => CappedInteger::new(power.least, false),
            false => Err(ArithmeticError::Overflow),
        }
    }

    pub fn factorial(self) -> ArithmeticResult {
        let CappedInteger { least, is_exact } = self.natural("the operand of !")?;
        CappedInteger::rising(&least, is_exact, |product, factor| product * factor)
    }

    pub fn binom(self, chosen: CappedInteger) -> ArithmeticResult {
        let (all, chosen) = (self.natural("the first operand of binom")?, chosen.exact()?);
        let fewer = chosen.clone().min(&all.least - chosen);
        if fewer < BigInt::ZERO {
            return CappedInteger::new(BigInt::ZERO, all.is_exact);
        }
        CappedInteger::rising(&fewer, all.is_exact, |binom, k| binom * (&all.least - (k - 1)) / k)
    }

    /// Term number `last` of a sequence that starts at 1 and never falls.
    fn rising(
        last: &BigInt,
        is_exact: bool,
        next: impl Fn(BigInt, u64) -> BigInt,
    ) -> ArithmeticResult {
        let (mut term, mut index) = (BigInt::from(1), 0);
        while &BigInt::from(index) < last && term.bits() <= MOST_BITS {
            index += 1;
            term = next(term, index);
        }
        CappedInteger::new(term, is_exact)
    }

    /// To base 2, rounded up.
    pub fn log(self) -> ArithmeticResult {
        if self.least <= BigInt::ZERO {
            return self.exact().and(Err(ArithmeticError::Logarithm));
        }
        CappedInteger::new((self.least - 1_u8).bits().into(), self.is_exact)
    }
}
