//! Finds the polynomial in n that gives a series of counts, by the method of finite differences.
//!
//! The *differences* of a series are the amounts by which each entry exceeds the one before it. The
//! differences of order 2 are the differences of those, and so on. Counts at consecutive n lie on a
//! polynomial of degree d exactly if their differences of order d + 1 are all zero. Any d + 1
//! counts lie on such a polynomial, so it is believed only if two more counts do.
//!
//! All arithmetic is exact, on integers of any size, so the polynomial can be compared with a bound
//! at an n that is far too large to measure.
//!
//! [`Poly`](crate::paper::Poly) is a different type. That one holds a bound that the code declares,
//! in n and the number of letters, and has only natural coefficients.

use std::fmt;

use itertools::Itertools;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use serde::{Serialize, Serializer};

use crate::paper::format_power;

/// How many counts must confirm a polynomial, beyond those that determine it.
const CONFIRMING_COUNTS: usize = 2;

/// [`Polynomial::first_excess`] tries every n up to 2 to this power. Each n at which it compares
/// the polynomial with a bound is a *probe*.
const LOG_OF_LAST_CONSECUTIVE_PROBE: usize = 8;

/// Past its consecutive probes, [`Polynomial::first_excess`] tries only powers of two, up to 2 to
/// this power. A bound that first fails at a still larger n is taken to hold.
const LOG_OF_LAST_PROBE: usize = 2048;

/// A polynomial in n with rational coefficients. It displays as a formula, and serializes as its
/// [coefficients](Polynomial::coefficients).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Polynomial {
    /// The coefficient of nᵏ is `numerators[k]` divided by `denominator`. The list is never empty.
    numerators: Vec<BigInt>,
    /// The common denominator of all coefficients, which is positive.
    denominator: BigInt,
}

/// A term of a polynomial, as it is displayed.
struct DisplayedTerm {
    is_negative: bool,
    /// The term without its sign, such as `11n³/2`.
    magnitude: String,
}

impl Polynomial {
    /// The polynomial of the least degree that gives `counts` at n = `first_n`, `first_n` + 1 and
    /// so on. It is `None` unless [enough counts](CONFIRMING_COUNTS) confirm it.
    pub(super) fn through(first_n: usize, counts: &[u64]) -> Option<Polynomial> {
        // Each round replaces `row` by its differences, which are one fewer.
        let mut row = counts.iter().map(|&count| BigInt::from(count)).collect_vec();
        let mut first_of_each_row = Vec::new();
        loop {
            first_of_each_row.push(row.first()?.clone());
            row = row.iter().tuple_windows().map(|(earlier, later)| later - earlier).collect();
            if row.len() >= CONFIRMING_COUNTS && row.iter().all(|entry| *entry == BigInt::ZERO) {
                return Some(Polynomial::of_differences(first_n, &first_of_each_row));
            }
        }
    }

    /// The polynomial whose difference of order k at n = `first_n` is Δᵏ = `differences[k]`.
    ///
    /// This multiplies out Newton's forward formula, from the innermost bracket outwards. With
    /// x = n − `first_n`, the formula is Δ⁰ + x/1·(Δ¹ + (x − 1)/2·(Δ² + …)).
    fn of_differences(first_n: usize, differences: &[BigInt]) -> Polynomial {
        let mut numerators = Vec::new();
        let mut denominator = BigInt::from(1);
        for (order, difference) in differences.iter().enumerate().rev() {
            // Multiply the inner bracket by (x − order)/(order + 1), and add Δ of this order.
            numerators = times_n_minus(&numerators, first_n + order);
            denominator *= order + 1;
            numerators[0] += difference * &denominator;
        }
        Polynomial { numerators, denominator }
    }

    /// The highest power of n. It is 0 for a constant, including zero.
    pub fn degree(&self) -> usize {
        self.numerators.len() - 1
    }

    /// The coefficients of n⁰, n¹ and so on, as floating-point numbers.
    pub fn coefficients(&self) -> Vec<f64> {
        (0..=self.degree())
            .map(|exponent| self.coefficient_in_lowest_terms(exponent))
            .map(|(numerator, denominator)| to_float(&numerator) / to_float(&denominator))
            .collect()
    }

    /// The highest term as text, such as `96n²`.
    pub(crate) fn leading_term(&self) -> String {
        match self.nonzero_terms().first() {
            Some(term) if term.is_negative => format!("−{}", term.magnitude),
            Some(term) => term.magnitude.clone(),
            None => "0".to_owned(),
        }
    }

    /// The value at `n`, by Horner's rule. The final division is exact, since a polynomial that was
    /// made from integer differences has an integer value at every integer.
    pub(super) fn at(&self, n: &BigInt) -> BigInt {
        let mut sum = BigInt::ZERO;
        for numerator in self.numerators.iter().rev() {
            sum = sum * n + numerator;
        }
        sum / &self.denominator
    }

    /// The least n past `last_measured_n` at which the polynomial exceeds a bound, as far as
    /// probing can tell. `is_over_bound` is given the polynomial's value, and then n.
    ///
    /// It tries each n up to 256, and then each power of two up to 2²⁰⁴⁸. So it misses an excess
    /// that starts and ends between two such powers. `last_measured_n` itself is taken to be
    /// within the bound, and is not tried.
    pub(super) fn first_excess(
        &self,
        last_measured_n: usize,
        is_over_bound: impl Fn(&BigInt, &BigInt) -> bool,
    ) -> Option<BigInt> {
        let consecutive = (0_usize..=1 << LOG_OF_LAST_CONSECUTIVE_PROBE).map(BigInt::from);
        let powers_of_two = (LOG_OF_LAST_CONSECUTIVE_PROBE + 1..=LOG_OF_LAST_PROBE)
            .map(|exponent| BigInt::from(1) << exponent);
        let start = BigInt::from(last_measured_n);
        let later_probes = consecutive.chain(powers_of_two).filter(|n| *n > start);
        let probes = std::iter::once(start.clone()).chain(later_probes);

        // Find the first probe that is over the bound, and bisect between it and the one before.
        let exceeds = |n: &BigInt| is_over_bound(&self.at(n), n);
        let (mut within, mut over) = probes.tuple_windows().find(|(_, n)| exceeds(n))?;
        while &within + 1 < over {
            let middle: BigInt = (&within + &over) / 2;
            if exceeds(&middle) {
                over = middle;
            } else {
                within = middle;
            }
        }
        Some(over)
    }

    /// The numerator and the denominator of the coefficient of n to the power `exponent`.
    fn coefficient_in_lowest_terms(&self, exponent: usize) -> (BigInt, BigInt) {
        let numerator = &self.numerators[exponent];
        let common_divisor = numerator.gcd(&self.denominator);
        (numerator / &common_divisor, &self.denominator / &common_divisor)
    }

    /// The terms that are not zero, with the highest power first.
    fn nonzero_terms(&self) -> Vec<DisplayedTerm> {
        let mut terms = Vec::new();
        for exponent in (0..=self.degree()).rev() {
            let (numerator, denominator) = self.coefficient_in_lowest_terms(exponent);
            if numerator == BigInt::ZERO {
                continue;
            }
            // A numerator of 1 is left out before a power of n, and so is a denominator of 1.
            let mut magnitude = numerator.magnitude().to_string();
            if magnitude == "1" && exponent > 0 {
                magnitude.clear();
            }
            magnitude += &format_power("n", exponent);
            if denominator != BigInt::from(1) {
                magnitude += &format!("/{denominator}");
            }
            terms.push(DisplayedTerm { is_negative: numerator.sign() == Sign::Minus, magnitude });
        }
        terms
    }
}

/// Multiplies a polynomial by n − `constant`. Both lists of coefficients start with that of n⁰, and
/// the result is one longer.
fn times_n_minus(coefficients: &[BigInt], constant: usize) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; coefficients.len() + 1];
    for (exponent, coefficient) in coefficients.iter().enumerate() {
        product[exponent + 1] += coefficient;
        product[exponent] -= coefficient * constant;
    }
    product
}

/// The floating-point number that is nearest to `number`.
fn to_float(number: &BigInt) -> f64 {
    number.to_string().parse().unwrap_or(f64::NAN)
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.leading_term())?;
        for term in self.nonzero_terms().iter().skip(1) {
            let operator = if term.is_negative { "−" } else { "+" };
            write!(f, " {operator} {}", term.magnitude)?;
        }
        Ok(())
    }
}

impl Serialize for Polynomial {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.coefficients().into_iter().map(json_number))
    }
}

/// `value` as a JSON number, which has no decimal point if `value` is an integer.
fn json_number(value: f64) -> serde_json::Value {
    let integer = value as i64;
    if integer as f64 == value { integer.into() } else { value.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The formula of the polynomial that gives `counts` from n = 2 on.
    fn formula_through(counts: &[u64]) -> Option<String> {
        Polynomial::through(2, counts).map(|polynomial| polynomial.to_string())
    }

    #[test]
    fn a_polynomial_needs_two_counts_to_spare() {
        assert_eq!(formula_through(&[277, 691, 1297, 2095, 3085]).unwrap(), "96n² − 66n + 25");
        assert_eq!(formula_through(&[3, 6, 10, 15, 21]).unwrap(), "n²/2 + n/2");
        assert_eq!(formula_through(&[0, 0, 0]).unwrap(), "0");
        // Three counts determine this polynomial, and only one confirms it.
        assert_eq!(formula_through(&[277, 691, 1297, 2095]), None);
        // The powers of two lie on no polynomial.
        assert_eq!(formula_through(&[4, 8, 16, 32, 64, 128]), None);
    }

    #[test]
    fn the_first_excess_is_found_however_far_out() {
        let square = Polynomial::through(1, &[1, 4, 9, 16, 25]).unwrap();
        // n² first exceeds slope·n at n = slope + 1.
        for slope in [7, 10_u64.pow(15)] {
            let first_excess = square.first_excess(5, |value, n| *value > n * slope);
            assert_eq!(first_excess, Some((slope + 1).into()));
        }
        assert_eq!(square.first_excess(5, |value, n| *value > n * n), None);
    }

    #[test]
    fn an_excess_soon_after_a_large_measured_size_is_found() {
        let square = Polynomial::through(1, &[1, 4, 9, 16, 25]).unwrap();
        assert_eq!(square.first_excess(300, |value, n| *value > n * 400), Some(401.into()));
    }
}
