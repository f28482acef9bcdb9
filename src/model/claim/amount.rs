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
pub(crate) struct Amount {
    pub least: BigInt,
    pub is_exact: bool,
}

/// Why a formula has no value. It displays as a sentence that lacks its subject.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoValue {
    #[error("divides by zero")]
    DivisionByZero,
    #[error("overflows: it needs the exact value of a number of over {MOST_BITS} bits")]
    Overflow,
    #[error("has a negative number as {0}")]
    Negative(&'static str),
    #[error("takes the logarithm of a number below 1")]
    Logarithm,
}

type Value = Result<Amount, NoValue>;

impl Amount {
    pub fn exactly(number: BigInt) -> Value {
        Amount::new(number, true)
    }

    fn new(least: BigInt, is_exact: bool) -> Value {
        match least.bits() > MOST_BITS {
            true if least < BigInt::ZERO => Err(NoValue::Overflow),
            true => Ok(Amount { least: BigInt::from(1) << MOST_BITS, is_exact: false }),
            false => Ok(Amount { least, is_exact }),
        }
    }

    fn exact(self) -> Result<BigInt, NoValue> {
        if self.is_exact { Ok(self.least) } else { Err(NoValue::Overflow) }
    }

    /// Itself, unless it may be negative. The error names its `role`.
    fn natural(self, role: &'static str) -> Value {
        match self.least < BigInt::ZERO {
            true => self.exact().and(Err(NoValue::Negative(role))),
            false => Ok(self),
        }
    }

    /// As a bound on a count, for which `u64::MAX` is as good as any larger number.
    pub fn saturated(self) -> Result<u64, NoValue> {
        let bound = self.natural("its value")?;
        u64::try_from(&bound.least).map_or(Ok(u64::MAX), |small| bound.exact().map(|_| small))
    }

    pub fn plus(self, other: Amount) -> Value {
        Amount::new(self.least + other.least, self.is_exact && other.is_exact)
    }

    pub fn minus(self, other: Amount) -> Value {
        Amount::new(self.least - other.exact()?, self.is_exact)
    }

    pub fn times(self, other: Amount) -> Value {
        let is_zero = |factor: &Amount| factor.is_exact && factor.least == BigInt::ZERO;
        let is_exact = (self.is_exact && other.is_exact) || is_zero(&self) || is_zero(&other);
        // A negative factor would turn a lower bound into an upper one.
        if !is_exact && (&self.least).min(&other.least) < &BigInt::ZERO {
            return Err(NoValue::Overflow);
        }
        Amount::new(self.least * other.least, is_exact)
    }

    /// Rounded down.
    pub fn over(self, other: Amount) -> Value {
        match other.exact()? {
            divisor if divisor == BigInt::ZERO => Err(NoValue::DivisionByZero),
            divisor if divisor < BigInt::ZERO => Amount::exactly(self.exact()?.div_floor(&divisor)),
            divisor => Amount::new(self.least.div_floor(&divisor), self.is_exact),
        }
    }

    pub fn power(self, exponent: Amount) -> Value {
        let exponent = exponent.natural("an exponent")?;
        let mut power = Amount::exactly(1.into())?;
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
            false if self.least > BigInt::ZERO => Amount::new(power.least, false),
            false => Err(NoValue::Overflow),
        }
    }

    pub fn factorial(self) -> Value {
        let Amount { least, is_exact } = self.natural("the operand of !")?;
        Amount::rising(&least, is_exact, |product, factor| product * factor)
    }

    pub fn binom(self, chosen: Amount) -> Value {
        let (all, chosen) = (self.natural("the first operand of binom")?, chosen.exact()?);
        let fewer = chosen.clone().min(&all.least - chosen);
        if fewer < BigInt::ZERO {
            return Amount::new(BigInt::ZERO, all.is_exact);
        }
        Amount::rising(&fewer, all.is_exact, |binom, k| binom * (&all.least - (k - 1)) / k)
    }

    /// Term number `last` of a sequence that starts at 1 and never falls.
    fn rising(last: &BigInt, is_exact: bool, next: impl Fn(BigInt, u64) -> BigInt) -> Value {
        let (mut term, mut index) = (BigInt::from(1), 0);
        while &BigInt::from(index) < last && term.bits() <= MOST_BITS {
            index += 1;
            term = next(term, index);
        }
        Amount::new(term, is_exact)
    }

    /// To base 2, rounded up.
    pub fn log(self) -> Value {
        if self.least <= BigInt::ZERO {
            return self.exact().and(Err(NoValue::Logarithm));
        }
        Amount::new((self.least - 1_u8).bits().into(), self.is_exact)
    }
}
