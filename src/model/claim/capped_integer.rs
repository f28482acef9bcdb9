//! Integers of any size, for the value of a claim's formula.
//!
//! A bound such as 2^2^n is too large to write down, and yet it is easy to see that no machine
//! breaks it. So a number is kept exactly up to [`MOST_BITS`] bits, and beyond that *cap* only a
//! lower bound on it is kept. Such a number is *inexact*.
//!
//! An operation that cannot fall as its operand rises, such as a sum, turns a lower bound into a
//! lower bound. An operation that would need an upper bound, such as subtracting an inexact number
//! or dividing by one, fails with [`ArithmeticError::Overflow`].

use num_bigint::BigInt;
use num_integer::Integer;

/// The most bits of a number that is kept exactly. That is room for the factorial of 5,000, which
/// takes a few milliseconds to compute.
const MOST_BITS: u64 = 1 << 16;

/// An integer that is known exactly, or of which only a lower bound is known.
#[derive(Clone)]
pub(crate) struct CappedInteger {
    /// The least value that the number can have.
    pub least: BigInt,
    /// Whether the number is known to equal `least`. If not, it may be any amount larger.
    pub is_exact: bool,
}

/// Why a formula has no value. The message is the end of a sentence, and the caller puts a subject
/// before it, as in "the claim `visits <= n/0` divides by zero".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ArithmeticError {
    #[error("divides by zero")]
    DivisionByZero,
    #[error("overflows: it needs the exact value of a number of over {MOST_BITS} bits")]
    Overflow,
    /// A number is negative where it must not be. The text names that place, as in "an exponent".
    #[error("has a negative number as {0}")]
    Negative(&'static str),
    #[error("takes the logarithm of a number below 1")]
    Logarithm,
}

pub(super) type ArithmeticResult = Result<CappedInteger, ArithmeticError>;

impl CappedInteger {
    /// `number`, which stays exact unless it is beyond the cap.
    pub fn exactly(number: BigInt) -> ArithmeticResult {
        CappedInteger { least: number, is_exact: true }.capped()
    }

    /// This number with the cap applied. A positive number beyond the cap becomes "at least
    /// 2^`MOST_BITS`". A negative one has no such lower bound, and is an overflow.
    fn capped(self) -> ArithmeticResult {
        if self.least.bits() <= MOST_BITS {
            Ok(self)
        } else if self.least < BigInt::ZERO {
            Err(ArithmeticError::Overflow)
        } else {
            Ok(CappedInteger { least: BigInt::from(1) << MOST_BITS, is_exact: false })
        }
    }

    /// The exact value, or an overflow if only a lower bound is known.
    fn exact_value(self) -> Result<BigInt, ArithmeticError> {
        if self.is_exact { Ok(self.least) } else { Err(ArithmeticError::Overflow) }
    }

    fn is_exactly_zero(&self) -> bool {
        self.is_exact && self.least == BigInt::ZERO
    }

    /// This number, if it is known not to be negative. `role` names its place in the formula, for
    /// the error.
    fn require_non_negative(self, role: &'static str) -> ArithmeticResult {
        if self.least >= BigInt::ZERO {
            Ok(self)
        } else if self.is_exact {
            Err(ArithmeticError::Negative(role))
        } else {
            // The sign is unknown.
            Err(ArithmeticError::Overflow)
        }
    }

    /// This number as a bound on a count, for which `u64::MAX` is as good as any larger number. It
    /// must not be negative, and it must be exact unless it is known to exceed `u64::MAX`.
    pub fn saturated(self) -> Result<u64, ArithmeticError> {
        let bound = self.require_non_negative("its value")?;
        match u64::try_from(&bound.least) {
            Ok(value) if bound.is_exact => Ok(value),
            Ok(_) => Err(ArithmeticError::Overflow),
            Err(_) => Ok(u64::MAX),
        }
    }

    pub fn plus(self, other: CappedInteger) -> ArithmeticResult {
        let is_exact = self.is_exact && other.is_exact;
        CappedInteger { least: self.least + other.least, is_exact }.capped()
    }

    pub fn minus(self, other: CappedInteger) -> ArithmeticResult {
        CappedInteger { least: self.least - other.exact_value()?, ..self }.capped()
    }

    pub fn times(self, other: CappedInteger) -> ArithmeticResult {
        let is_exact =
            (self.is_exact && other.is_exact) || self.is_exactly_zero() || other.is_exactly_zero();
        // A negative factor would turn a lower bound into an upper one.
        if !is_exact && (self.least < BigInt::ZERO || other.least < BigInt::ZERO) {
            return Err(ArithmeticError::Overflow);
        }
        CappedInteger { least: self.least * other.least, is_exact }.capped()
    }

    /// The quotient, rounded down.
    pub fn divided_by(self, divisor: CappedInteger) -> ArithmeticResult {
        let divisor = divisor.exact_value()?;
        if divisor == BigInt::ZERO {
            Err(ArithmeticError::DivisionByZero)
        } else if divisor < BigInt::ZERO {
            // A negative divisor would turn a lower bound into an upper one.
            CappedInteger::exactly(self.exact_value()?.div_floor(&divisor))
        } else {
            CappedInteger { least: self.least.div_floor(&divisor), ..self }.capped()
        }
    }

    /// This number to the power of `exponent`, by repeated squaring.
    pub fn power(self, exponent: CappedInteger) -> ArithmeticResult {
        let exponent = exponent.require_non_negative("an exponent")?;
        let is_base_positive = self.least > BigInt::ZERO;

        let mut power = CappedInteger::exactly(1.into())?;
        for bit in (0..exponent.least.bits()).rev() {
            power = power.clone().times(power)?;
            if exponent.least.bit(bit) {
                power = power.times(self.clone())?;
            }
            // The remaining bits could only raise the power, so it is a lower bound already.
            if !power.is_exact && is_base_positive {
                return Ok(power);
            }
        }

        // The loop took the least value of the exponent, which may really be larger.
        let is_base_one = self.is_exact && self.least == 1.into();
        if exponent.is_exact || is_base_one {
            Ok(power)
        } else if is_base_positive {
            CappedInteger { is_exact: false, ..power }.capped()
        } else {
            Err(ArithmeticError::Overflow)
        }
    }

    pub fn factorial(self) -> ArithmeticResult {
        let CappedInteger { least, is_exact } = self.require_non_negative("the operand of !")?;
        CappedInteger::term_of_rising_sequence(&least, is_exact, |product, factor| product * factor)
    }

    /// The binomial coefficient: the ways to choose `chosen` items out of this many. It is 0 if
    /// `chosen` is negative or is more than there are.
    pub fn binom(self, chosen: CappedInteger) -> ArithmeticResult {
        let all = self.require_non_negative("the first operand of binom")?;
        let chosen = chosen.exact_value()?;
        // binom(a, k) equals binom(a, a − k), and rises with k up to the smaller of k and a − k.
        let last_k = chosen.clone().min(&all.least - chosen);
        if last_k < BigInt::ZERO {
            // An inexact `all` may really be large enough, and then 0 is only a lower bound.
            return Ok(CappedInteger { least: BigInt::ZERO, is_exact: all.is_exact });
        }
        // binom(a, k) = binom(a, k − 1) · (a − (k − 1)) / k.
        CappedInteger::term_of_rising_sequence(&last_k, all.is_exact, |previous, k| {
            previous * (&all.least - (k - 1)) / k
        })
    }

    /// Term number `last` of a sequence whose term 0 is 1, and whose term k is
    /// `next(term k − 1, k)`. The result is inexact if `is_exact` is false.
    ///
    /// The sequence must never fall. So the computation can stop at the first term beyond the cap,
    /// which is a lower bound on all later terms.
    fn term_of_rising_sequence(
        last: &BigInt,
        is_exact: bool,
        next: impl Fn(BigInt, u64) -> BigInt,
    ) -> ArithmeticResult {
        let mut term = BigInt::from(1);
        let mut index = 0;
        while &BigInt::from(index) < last && term.bits() <= MOST_BITS {
            index += 1;
            term = next(term, index);
        }
        CappedInteger { least: term, is_exact }.capped()
    }

    /// The logarithm to base 2, rounded up.
    pub fn log(self) -> ArithmeticResult {
        if self.least <= BigInt::ZERO {
            // An inexact number may still be positive, so nothing is known of its logarithm.
            let error =
                if self.is_exact { ArithmeticError::Logarithm } else { ArithmeticError::Overflow };
            return Err(error);
        }
        // The logarithm of x, rounded up, is the number of bits in x − 1.
        CappedInteger { least: (self.least - 1_u8).bits().into(), ..self }.capped()
    }

    /// The square root, rounded up.
    pub fn sqrt(self) -> ArithmeticResult {
        let square = self.require_non_negative("the operand of sqrt")?;
        let mut root = square.least.sqrt();
        if root.pow(2) < square.least {
            root += 1;
        }
        Ok(CappedInteger { least: root, ..square })
    }
}
