//! The polynomial that gives a series of counts, by finite differences.
//!
//! The counts at consecutive n lie on a polynomial of degree d just if their differences of order d + 1
//! are all zero. Any d + 1 counts lie on one, so it is believed only if two more do.

use std::fmt;

use itertools::Itertools;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use serde::{Serialize, Serializer};

use crate::paper::format_power;

/// How many counts must confirm a polynomial, beyond those that determine it.
const TO_SPARE: usize = 2;

/// A polynomial in n with rational coefficients. It displays as a formula, and serializes as its
/// [coefficients](Polynomial::coefficients).
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Polynomial {
    /// Lowest first.
    numerators: Vec<BigInt>,
    denominator: BigInt,
}

impl Polynomial {
    /// The one that gives `counts` at n = `first`, `first` + 1 and so on, with two to spare.
    pub(super) fn through(first: usize, counts: &[u64]) -> Option<Polynomial> {
        let mut row = counts.iter().map(|&count| BigInt::from(count)).collect_vec();
        let mut differences = Vec::new();
        loop {
            differences.push(row.first()?.clone());
            row = row.iter().tuple_windows().map(|(earlier, later)| later - earlier).collect();
            if row.len() >= TO_SPARE && row.iter().all(|entry| entry.sign() == Sign::NoSign) {
                return Some(Polynomial::of_differences(first, &differences));
            }
        }
    }

    /// Newton's formula, from the inside out: Δ⁰ + x/1·(Δ¹ + (x − 1)/2·(Δ² + …)), for x = n − `first`.
    fn of_differences(first: usize, differences: &[BigInt]) -> Polynomial {
        let (mut numerators, mut denominator) = (Vec::<BigInt>::new(), BigInt::from(1));
        for (order, difference) in differences.iter().enumerate().rev() {
            let times_n = [BigInt::ZERO].into_iter().chain(numerators.iter().cloned());
            let padded = numerators.iter().chain([&BigInt::ZERO]);
            numerators =
                times_n.zip(padded).map(|(up, same)| up - same * (first + order)).collect();
            denominator *= order + 1;
            numerators[0] += difference * &denominator;
        }
        Polynomial { numerators, denominator }
    }

    /// Its degree.
    pub fn degree(&self) -> usize {
        self.numerators.len() - 1
    }

    /// Its coefficients, lowest first.
    pub fn coefficients(&self) -> Vec<f64> {
        let float = |number: BigInt| number.to_string().parse::<f64>().unwrap_or(f64::NAN);
        self.fractions().map(|(above, below)| float(above) / float(below)).collect()
    }

    /// Its highest term, such as `96n²`.
    pub(crate) fn leading_term(&self) -> String {
        self.terms().next().map_or("0".to_owned(), |(sign, term)| format!("{sign}{term}"))
    }

    /// It is whole wherever n is.
    pub(super) fn at(&self, n: &BigInt) -> BigInt {
        let by_horner = |sum: BigInt, numerator| sum * n + numerator;
        self.numerators.iter().rev().fold(BigInt::ZERO, by_horner) / &self.denominator
    }

    /// The least n past `measured` at which its value `is_too_much`, as far as probing can tell. It
    /// tries each n up to 256, and then doubles up to 2²⁰⁴⁸.
    pub(super) fn first_excess(
        &self,
        measured: usize,
        is_too_much: impl Fn(&BigInt, &BigInt) -> bool,
    ) -> Option<BigInt> {
        let exceeds = |n: &BigInt| is_too_much(&self.at(n), n);
        let doublings = (9..=2048).map(|exponent| BigInt::from(1) << exponent);
        let probes = (measured..=256).map(BigInt::from).chain(doublings);
        let (mut within, mut over) = probes.tuple_windows().find(|(_, n)| exceeds(n))?;
        while &within + 1 < over {
            let middle: BigInt = (&within + &over) / 2;
            *(if exceeds(&middle) { &mut over } else { &mut within }) = middle.clone();
        }
        Some(over)
    }

    /// Each coefficient in its lowest terms.
    fn fractions(&self) -> impl DoubleEndedIterator<Item = (BigInt, BigInt)> + ExactSizeIterator {
        self.numerators.iter().map(|numerator| {
            let common = numerator.gcd(&self.denominator);
            (numerator / &common, &self.denominator / common)
        })
    }

    /// The terms that are not zero, highest first, each with its minus sign or none.
    fn terms(&self) -> impl Iterator<Item = (&'static str, String)> {
        self.fractions().enumerate().rev().filter_map(|(exponent, (above, below))| {
            let (factor, of_n) = (above.magnitude().to_string(), format_power("n", exponent));
            let factor = if factor == "1" && exponent > 0 { "" } else { &factor };
            let over = if below == BigInt::from(1) { String::new() } else { format!("/{below}") };
            let sign = if above.sign() == Sign::Minus { "−" } else { "" };
            (above.sign() != Sign::NoSign).then(|| (sign, format!("{factor}{of_n}{over}")))
        })
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.leading_term())?;
        self.terms().skip(1).try_for_each(|(sign, term)| {
            write!(f, " {} {term}", if sign.is_empty() { "+" } else { sign })
        })
    }
}

impl Serialize for Polynomial {
    /// A whole coefficient is written without a decimal point.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let number = |value: f64| match value as i64 {
            whole if whole as f64 == value => serde_json::Value::from(whole),
            _ => value.into(),
        };
        serializer.collect_seq(self.coefficients().into_iter().map(number))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_needs_two_counts_to_spare() {
        let found = |counts: &[u64]| Polynomial::through(2, counts).map(|found| found.to_string());
        assert_eq!(found(&[277, 691, 1297, 2095, 3085]).unwrap(), "96n² − 66n + 25");
        assert_eq!(found(&[3, 6, 10, 15, 21]).unwrap(), "n²/2 + n/2");
        assert_eq!(found(&[0, 0, 0]).unwrap(), "0");
        assert_eq!([found(&[277, 691, 1297, 2095]), found(&[4, 8, 16, 32, 64, 128])], [None, None]);
    }

    #[test]
    fn the_first_excess_is_found_however_far_out() {
        let square = Polynomial::through(1, &[1, 4, 9, 16, 25]).unwrap();
        let over = |slope: u64| square.first_excess(5, |value, n| *value > n * slope);
        assert_eq!(
            [over(7), over(10_u64.pow(15))],
            [8, 10_u64.pow(15) + 1].map(|n| Some(n.into()))
        );
        assert_eq!(square.first_excess(5, |value, n| *value > n * n), None);
    }
}
