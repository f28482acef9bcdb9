//! Polynomials in n and |Σ|, in which the bounds on the paper's machines are written.
//!
//! n is the number of an automaton's states, and |Σ| is the number of its letters. The constants
//! [`N`] and [`SIGMA`] and the operators `+` and `*` let a bound read as it would on paper, such as
//! `2 * N * N + 3`. Since a bound is a value and not a function, it can be evaluated for one
//! automaton, printed, and asked for its degree.
//!
//! The coefficients lie in an array of a fixed size. That makes a [`Poly`] `Copy`, so a formula
//! needs no references or clones, but it limits the degrees. There is no subtraction.

use std::fmt;
use std::iter::Product;
use std::ops::{Add, Mul};

use num_bigint::BigInt;

/// How many powers of n a [`Poly`] has room for, counting n⁰. A multiplication panics if its result
/// needs more. The highest power in a bound is n¹⁸, in the symbols of Theorem 4.
const POWERS_OF_N: usize = 24;
/// How many powers of |Σ| a [`Poly`] has room for, counting |Σ|⁰. A multiplication panics if its
/// result needs more. The highest power in a bound is |Σ|², in the symbols of Lemma 2, which may
/// hold two letters.
const POWERS_OF_SIGMA: usize = 3;

/// A polynomial in n and |Σ| with natural coefficients. Entry `[a][b]` multiplies nᵃ·|Σ|ᵇ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Poly([[u64; POWERS_OF_SIGMA]; POWERS_OF_N]);

/// The variable n, which is the number of the automaton's states.
pub(crate) const N: Poly =
    Poly::from_term(PolyTerm { coefficient: 1, power_of_n: 1, power_of_sigma: 0 });
/// The variable |Σ|, which is the number of the automaton's letters.
pub(crate) const SIGMA: Poly =
    Poly::from_term(PolyTerm { coefficient: 1, power_of_n: 0, power_of_sigma: 1 });

/// One term of a polynomial: a coefficient, times a power of n, times a power of |Σ|.
#[derive(Clone, Copy)]
struct PolyTerm {
    coefficient: u64,
    power_of_n: usize,
    power_of_sigma: usize,
}

impl Poly {
    pub const ZERO: Poly = Poly::constant(0);

    pub const fn constant(value: u64) -> Self {
        Poly::from_term(PolyTerm { coefficient: value, power_of_n: 0, power_of_sigma: 0 })
    }

    const fn from_term(term: PolyTerm) -> Self {
        let mut coefficients = [[0; POWERS_OF_SIGMA]; POWERS_OF_N];
        coefficients[term.power_of_n][term.power_of_sigma] = term.coefficient;
        Poly(coefficients)
    }

    pub fn pow(self, exponent: u32) -> Self {
        (0..exponent).fold(Poly::constant(1), |power, _| power * self)
    }

    /// An upper bound on both polynomials, which takes the larger coefficient of each term.
    pub fn max(self, other: Poly) -> Self {
        self.combine(other, u64::max)
    }

    /// The polynomial with 0 put in for |Σ|, so that only the terms in n alone remain.
    pub fn without_letters(mut self) -> Self {
        for by_power_of_sigma in &mut self.0 {
            by_power_of_sigma[1..].fill(0);
        }
        self
    }

    /// The degree in n. It is 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.terms().map(|term| term.power_of_n).max().unwrap_or(0)
    }

    /// The value for `n` states and this many `letters`. A value that is too large becomes
    /// `u64::MAX`, which is still a true bound, since no run can reach it.
    pub fn at(&self, n: usize, letters: usize) -> u64 {
        self.terms().map(|term| term.at(n, letters)).fold(0, u64::saturating_add)
    }

    /// The value as the length of a word, or `usize::MAX` if no word is that long.
    pub fn length_at(&self, n: usize, letters: usize) -> usize {
        usize::try_from(self.at(n, letters)).unwrap_or(usize::MAX)
    }

    /// The exact value, however large that value and `n` are.
    pub fn exactly_at(&self, n: &BigInt, letters: usize) -> BigInt {
        self.terms().map(|term| term.exactly_at(n, letters)).sum()
    }

    /// Applies `operation` to the two coefficients of each term that is not zero in `other`.
    fn combine(mut self, other: Poly, operation: fn(u64, u64) -> u64) -> Self {
        for term in other.terms() {
            let own = &mut self.0[term.power_of_n][term.power_of_sigma];
            *own = operation(*own, term.coefficient);
        }
        self
    }

    /// The terms that are not zero, by rising power of n and then by rising power of |Σ|.
    fn terms(&self) -> impl DoubleEndedIterator<Item = PolyTerm> + '_ {
        let coefficients = self.0.as_flattened().iter().enumerate();
        let all_terms = coefficients.map(|(index, &coefficient)| PolyTerm {
            coefficient,
            power_of_n: index / POWERS_OF_SIGMA,
            power_of_sigma: index % POWERS_OF_SIGMA,
        });
        all_terms.filter(|term| term.coefficient != 0)
    }
}

impl PolyTerm {
    /// The value, or `u64::MAX` if it is larger.
    fn at(self, n: usize, letters: usize) -> u64 {
        let from_n = (n as u64).saturating_pow(self.power_of_n as u32);
        let from_letters = (letters as u64).saturating_pow(self.power_of_sigma as u32);
        self.coefficient.saturating_mul(from_n).saturating_mul(from_letters)
    }

    fn exactly_at(self, n: &BigInt, letters: usize) -> BigInt {
        let from_n = n.pow(self.power_of_n as u32);
        let from_letters = BigInt::from(letters).pow(self.power_of_sigma as u32);
        self.coefficient * from_n * from_letters
    }

    /// The term as text, such as `48|Σ|n²`. A coefficient of 1 is written only in a constant.
    fn text(self) -> String {
        let powers = format_power("|Σ|", self.power_of_sigma) + &format_power("n", self.power_of_n);
        if self.coefficient == 1 && !powers.is_empty() {
            powers
        } else {
            format!("{}{powers}", self.coefficient)
        }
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
        let mut product = Poly::ZERO;
        for left in self.terms() {
            for right in other.terms() {
                let power_of_n = left.power_of_n + right.power_of_n;
                let power_of_sigma = left.power_of_sigma + right.power_of_sigma;
                product.0[power_of_n][power_of_sigma] += left.coefficient * right.coefficient;
            }
        }
        product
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

/// Writes the highest term first, as in `48|Σ|n² + 6n + 16`.
impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms: Vec<String> = self.terms().rev().map(PolyTerm::text).collect();
        if terms.is_empty() {
            return f.write_str("0");
        }
        f.write_str(&terms.join(" + "))
    }
}

/// A power as a factor of a term, such as `n¹²`. The exponent 1 gives `base` alone, and the
/// exponent 0 gives the empty string.
pub(crate) fn format_power(base: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => base.to_owned(),
        _ => {
            let raised: String = exponent.to_string().chars().filter_map(superscript).collect();
            format!("{base}{raised}")
        }
    }
}

/// The raised form of a decimal digit, or `None` for any other character.
fn superscript(digit: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize)
}
