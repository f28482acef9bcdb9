//! Bounds as data: polynomials in n and |Σ|.

use std::fmt;
use std::iter::Product;
use std::ops::{Add, Mul};

use num_bigint::BigInt;

use crate::model::Claims;

const POWERS_OF_N: usize = 24;
const POWERS_OF_SIGMA: usize = 3;

/// A polynomial in n and |Σ| with natural coefficients. Entry `[a][b]` multiplies nᵃ·|Σ|ᵇ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Poly([[u64; POWERS_OF_SIGMA]; POWERS_OF_N]);

/// The number of the automaton's states.
pub(crate) const N: Poly = Poly::term(1, 1, 0);
/// The number of its letters.
pub(crate) const SIGMA: Poly = Poly::term(1, 0, 1);

impl Poly {
    pub const ZERO: Poly = Poly::constant(0);

    pub const fn constant(value: u64) -> Self {
        Poly::term(value, 0, 0)
    }

    const fn term(coefficient: u64, of_n: usize, of_sigma: usize) -> Self {
        let mut terms = [[0; POWERS_OF_SIGMA]; POWERS_OF_N];
        terms[of_n][of_sigma] = coefficient;
        Poly(terms)
    }

    pub fn pow(self, exponent: u32) -> Self {
        (0..exponent).fold(Poly::constant(1), |power, _| power * self)
    }

    /// A polynomial that is at least each of the two.
    pub fn max(self, other: Poly) -> Self {
        self.combine(other, u64::max)
    }

    /// The polynomial where |Σ| is 0.
    pub fn without_letters(self) -> Self {
        Poly(self.0.map(|[free, ..]| [free, 0, 0]))
    }

    /// The degree in n.
    pub fn degree(&self) -> usize {
        self.terms().map(|(_, of_n, _)| of_n).max().unwrap_or(0)
    }

    /// The value, or `u64::MAX`, which no run can reach, if it is larger.
    pub fn at(&self, n: usize, letters: usize) -> u64 {
        let power = |base: usize, exponent: usize| (base as u64).saturating_pow(exponent as u32);
        self.terms().fold(0, |sum: u64, (coefficient, of_n, of_sigma)| {
            sum.saturating_add(
                coefficient.saturating_mul(power(n, of_n)).saturating_mul(power(letters, of_sigma)),
            )
        })
    }

    /// The value as the length of a word, or `usize::MAX` if no word is that long.
    pub fn length_at(&self, n: usize, letters: usize) -> usize {
        usize::try_from(self.at(n, letters)).unwrap_or(usize::MAX)
    }

    /// The value, for an `n` of any size.
    pub fn exactly_at(&self, n: &BigInt, letters: usize) -> BigInt {
        let term = |(coefficient, of_n, of_sigma): (u64, usize, usize)| {
            coefficient * n.pow(of_n as u32) * BigInt::from(letters).pow(of_sigma as u32)
        };
        self.terms().map(term).sum()
    }

    fn combine(mut self, other: Poly, operation: fn(u64, u64) -> u64) -> Self {
        for (coefficient, of_n, of_sigma) in other.terms() {
            self.0[of_n][of_sigma] = operation(self.0[of_n][of_sigma], coefficient);
        }
        self
    }

    fn terms(&self) -> impl DoubleEndedIterator<Item = (u64, usize, usize)> + '_ {
        let all = self.0.as_flattened().iter().enumerate();
        all.filter(|(_, c)| **c != 0).map(|(i, &c)| (c, i / POWERS_OF_SIGMA, i % POWERS_OF_SIGMA))
    }
}

impl Add for Poly {
    type Output = Poly;

    fn add(self, other: Poly) -> Poly {
        self.combine(other, u64::add)
    }
}

impl Add<u64> for Poly {
    type Output = Poly;

    fn add(self, constant: u64) -> Poly {
        self + Poly::constant(constant)
    }
}

impl Mul for Poly {
    type Output = Poly;

    fn mul(self, other: Poly) -> Poly {
        let pairs = self.terms().flat_map(|left| other.terms().map(move |right| (left, right)));
        pairs
            .map(|((c, a, b), (d, x, y))| Poly::term(c * d, a + x, b + y))
            .fold(Poly::ZERO, Poly::add)
    }
}

impl Product for Poly {
    fn product<I: Iterator<Item = Poly>>(factors: I) -> Poly {
        factors.fold(Poly::constant(1), Poly::mul)
    }
}

impl Mul<Poly> for u64 {
    type Output = Poly;

    fn mul(self, poly: Poly) -> Poly {
        Poly::constant(self) * poly
    }
}

impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |(coefficient, of_n, of_sigma): (u64, usize, usize)| {
            let factors = format_power("|Σ|", of_sigma) + &format_power("n", of_n);
            if coefficient == 1 && !factors.is_empty() {
                factors
            } else {
                format!("{coefficient}{factors}")
            }
        };
        let terms: Vec<_> = self.terms().rev().map(show).collect();
        f.write_str(&if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") })
    }
}

/// `base` with a raised exponent, which is nothing for the exponent 0.
pub(crate) fn format_power(base: &str, exponent: usize) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    match exponent {
        0 => String::new(),
        1 => base.to_owned(),
        _ => base.chars().chain(exponent.to_string().chars().filter_map(raised)).collect(),
    }
}

/// Upper bounds for a machine without Lemma 1's counters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SizeBounds {
    pub states: Poly,
    /// Working symbols, apart from the letters, the markers and the blank.
    pub symbols: Poly,
    /// Steps on any one cell.
    pub visits: Poly,
}

impl SizeBounds {
    /// These three bounds for one input, and no other claim.
    pub fn claims(&self, n: usize, letters: usize) -> Claims {
        let [states, symbols, visits] =
            [&self.states, &self.symbols, &self.visits].map(|poly| Some(poly.at(n, letters)));
        Claims { states, symbols, visits, ..Claims::default() }
    }

    /// With Lemma 1's counters: a copy of each working symbol and letter for each number of visits left.
    pub fn with_counters(self) -> SizeBounds {
        SizeBounds { symbols: self.visits * (self.symbols + SIGMA), ..self }
    }
}

/// The k of each O(nᵏ) that the paper gives, or `None` where it says only "polynomial".
#[derive(Clone, Copy, Debug)]
pub(crate) struct StatedDegrees {
    pub states: Option<usize>,
    pub symbols: Option<usize>,
    pub visits: Option<usize>,
}

impl StatedDegrees {
    pub const fn degrees(states: usize, symbols: usize, visits: usize) -> Self {
        StatedDegrees { states: Some(states), symbols: Some(symbols), visits: Some(visits) }
    }

    pub fn with_counters(self) -> StatedDegrees {
        let symbols = self.symbols.zip(self.visits).map(|(symbols, visits)| symbols + visits);
        StatedDegrees { symbols, ..self }
    }

    pub fn format_big_o(degree: Option<usize>) -> String {
        match degree {
            None => "polynomial".to_owned(),
            Some(0) => "O(1)".to_owned(),
            Some(degree) => format!("O({})", format_power("n", degree)),
        }
    }
}
