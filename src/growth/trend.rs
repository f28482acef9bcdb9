//! Whether measurements that keep to a user's claim are heading past it.
//!
//! A few small sizes cannot show that 2ⁿ outgrows 1000n. So the growth that was measured is
//! extrapolated, and this *trend* is compared with the claim at larger n, where n is the number of
//! an input's states. A trend is only a guess, which can leave a claim undecided but can never
//! break it.
//!
//! A [`Quantity`] is one thing that was measured, such as the states, with a *point* for each n. A
//! point is *exact* if it comes from a finished run or count, and not from an estimate.
//!
//! If the measurements lie on a polynomial, that polynomial is the trend. Otherwise the trend is
//! the slowest growth that the measurements allow, so that noise in them does not leave a claim
//! undecided which is true and tight.

use super::point::GrowthPoint;
use super::quantity::Quantity;
use crate::model::Claim;

/// A trend that is no exact polynomial is followed by doubling n, until n is at least this. If the
/// trend would exceed a claim only at a still larger n, that goes unnoticed.
const LARGEST_N_TO_REACH: usize = 1 << 20;

/// This is taken off a fitted exponent. Lower terms can make the slope between small sizes up to
/// about this much steeper than the true degree.
const EXPONENT_ALLOWANCE: f64 = 0.5;

/// A trend that is no exact polynomial exceeds a claim only if it is over this many times the
/// claim's bound, since its exponent or base is rounded.
const SAFETY_FACTOR: f64 = 2.0;

impl Quantity {
    /// An n at which `claim` fails if the quantity goes on growing as it was measured, or `None` if
    /// no such n is found. It is given as text, since it may have hundreds of digits.
    pub(super) fn n_where_trend_exceeds(&self, claim: &Claim) -> Option<String> {
        if let Some(polynomial) = &self.polynomial {
            let last = self.points.last()?;
            // The search for an excess starts past the last n that was measured.
            let n = polynomial
                .first_excess(last.n, |value, n| claim.is_exceeded_by(value, n, last.letters))?;
            return Some(n.to_string());
        }

        let last_exact = self.points.iter().rfind(|point| point.exact_count().is_some())?;
        let mut n = last_exact.n;
        while n < LARGEST_N_TO_REACH {
            n *= 2;
            let bound = claim.at(n, last_exact.letters);
            // A bound that is too large for a `u64` is given as `u64::MAX`, and cannot be compared.
            if bound == u64::MAX {
                continue;
            }
            if self.cautious_estimate(last_exact, n)? > SAFETY_FACTOR * bound as f64 {
                return Some(n.to_string());
            }
        }
        None
    }

    /// The least value that the measurements suggest at `n`, which is past the point `last_exact`.
    /// It is `None` if too few points were measured to fit a curve.
    fn cautious_estimate(&self, last_exact: &GrowthPoint, n: usize) -> Option<f64> {
        let last_count = last_exact.exact_count()? as f64;
        if let Some(base) = self.cautious_base() {
            return Some(last_count * base.powf((n - last_exact.n) as f64));
        }
        // Both are slopes on log-log axes: `fitted_exponent` through all the exact points, and
        // `top_exponent` between the two largest sizes.
        let exponent = self.fitted_exponent?.min(self.top_exponent?) - EXPONENT_ALLOWANCE;
        Some(last_count * (n as f64 / last_exact.n as f64).powf(exponent))
    }

    /// The factor by which an exponential quantity grows with each further state.
    ///
    /// It is the least of three estimates: the b of a curve c·bⁿ that was fitted to the points, the
    /// ratio of the last two counts, and the ratio of the last two increases. The third is exactly
    /// b for c·bⁿ + d, whatever the constant d. The result is `None` if the growth does not look
    /// exponential, or there are no three last counts at consecutive n.
    fn cautious_base(&self) -> Option<f64> {
        let fitted_base = self.fitted_base?;
        let counts: Vec<(usize, u64)> = self.measured().collect();
        let [.., (first_n, first), (_, second), (third_n, third)] = counts[..] else { return None };
        if third_n != first_n + 2 {
            return None;
        }

        let [first, second, third] = [first, second, third].map(|count| count as f64);
        let ratio_of_counts = third / second;
        let ratio_of_increases = (third - second) / (second - first);
        Some(fitted_base.min(ratio_of_counts).min(ratio_of_increases))
    }
}
