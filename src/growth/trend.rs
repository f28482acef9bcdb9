//! Whether measurements that keep to a claim are heading past it.
//!
//! A few small sizes cannot show that 2ⁿ outgrows 1000n. So the growth that was measured is carried
//! on, and held to the claim at larger n. For an outside construction that is a guess, which
//! can leave a claim undecided and can never break it. Where no polynomial is exact, the guess is the slowest growth that the points
//! allow, so that noise in them does not cast doubt on a claim that is true and tight.

use super::quantity::{GrowthPoint, Quantity};
use crate::model::Claim;

/// The number of states is doubled until it is over this.
const FURTHEST: usize = 1 << 20;
/// Lower terms can make the slope between small sizes up to about this much steeper than the degree.
const EXCESS_OF_A_SLOPE: f64 = 0.5;
/// A guess must be this many times the claim, since a rate that is rounded is not exact.
const MARGIN: f64 = 2.0;

impl Quantity {
    /// A number of states at which `claim` fails if the growth goes on as it was measured.
    pub(super) fn expected_excess(&self, claim: &Claim) -> Option<String> {
        if let Some(polynomial) = &self.polynomial {
            let last = self.points.last()?;
            let is_too_much = |value: &_, n: &_| claim.is_below(value, n, last.letters);
            return polynomial.first_excess(last.n, is_too_much).map(|n| n.to_string());
        }
        let last = self.points.iter().rfind(|point| point.exact_count().is_some())?;
        let mut n = last.n;
        while n < FURTHEST {
            n *= 2;
            let bound = claim.at(n, last.letters);
            if bound < u64::MAX && self.slowest_growth(last, n)? > MARGIN * bound as f64 {
                return Some(n.to_string());
            }
        }
        None
    }

    /// The least that the measurements suggest at `n`, which is past the `last` of them.
    fn slowest_growth(&self, last: &GrowthPoint, n: usize) -> Option<f64> {
        let at_last = last.exact_count()? as f64;
        if let Some(base) = self.least_base() {
            return Some(at_last * base.powf((n - last.n) as f64));
        }
        let exponent = self.fitted_exponent?.min(self.top_exponent?) - EXCESS_OF_A_SLOPE;
        Some(at_last * (n as f64 / last.n as f64).powf(exponent))
    }

    /// If the growth is exponential: the least of three estimates of its factor for each state. They
    /// are the fitted one, the ratio of the last two counts, and the ratio of the last two increases.
    fn least_base(&self) -> Option<f64> {
        let fitted = self.fitted_base?;
        let counts: Vec<(usize, u64)> = self.measured().collect();
        let [.., (first_n, first), (_, second), (third_n, third)] = counts[..] else { return None };
        if third_n != first_n + 2 {
            return None;
        }
        let [first, second, third] = [first, second, third].map(|count| count as f64);
        Some(fitted.min(third / second).min((third - second) / (second - first)))
    }
}
