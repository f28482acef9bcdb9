//! One thing that grows with n, such as a machine's states, with all that is known of its growth.
//!
//! A [`Quantity`] puts together the degree that the paper *states*, the polynomial that the code
//! *declares*, the measured [points](super::point), and the curves that are [fitted](super::fit) to
//! those points. A machine's table is *counted* by trying each state met so far on each symbol met
//! so far, until nothing new turns up. A point is *exact* unless it is a mere lower bound, such as
//! from a count that ran out of budget. If the points lie on a polynomial,
//! [`Quantity::extrapolate`] also looks for a larger n at which that polynomial exceeds a bound.
//!
//! A *size* is a value of n. A *metric* names what a quantity measures. That is a resource, such as
//! the states, or else a [factor](super::results) of a table that is too large to count.

use serde::Serialize;

use super::fit;
use super::measured_size::MeasuredSize;
use super::point::{GrowthPoint, consecutive_values, points_of};
use super::polynomial::Polynomial;
use crate::model::Claim;
use crate::paper::{Poly, StatedDegrees};
use crate::search::GrowthMetric;

/// Something that grows with n, such as the states.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Quantity {
    /// What the paper says, such as `O(n²)`. It is empty for a construction of your own.
    pub stated: String,
    /// The degree in `stated`. It is `None` if the paper says nothing, or only "polynomial".
    #[serde(skip)]
    pub stated_degree: Option<usize>,
    /// The polynomial that the checks hold the machine to. It is empty if none is declared.
    pub declared: String,
    /// The polynomial whose formula is `declared`.
    #[serde(skip)]
    pub(super) declared_polynomial: Option<Poly>,
    /// The degree in n of `declared`, or 0 if that is empty.
    #[serde(skip)]
    pub declared_degree: usize,
    /// The formula of the polynomial that gives every exact measurement. It is `None` unless at
    /// least two more measurements lie on that polynomial than are needed to determine it.
    #[serde(skip)]
    pub exactly: Option<String>,
    /// The polynomial whose formula is `exactly`. The JSON has its coefficients under that name.
    #[serde(rename = "exactly")]
    pub(crate) polynomial: Option<Polynomial>,
    /// A polynomial that is a lower bound, where the table is too large to give an exact one. It
    /// comes from the part of the table that could be counted.
    pub(crate) at_least: Option<Polynomial>,
    /// The first bound that `polynomial`, or else `at_least`, exceeds past the measured sizes.
    pub(crate) outgrows: Option<OutgrownBound>,
    /// The slope of the least-squares line through the exact points, on log-log axes. It estimates
    /// the k in nᵏ.
    pub fitted_exponent: Option<f64>,
    /// The same slope between the two largest sizes only, where lower terms count least. For the
    /// visits of a built-in subject, it is the steepest slope of any one costly family, which is
    /// one design of input for each n.
    pub top_exponent: Option<f64>,
    /// The factor by which the quantity grows with each further state, which is the b in bⁿ. It is
    /// `None` unless an exponential fits the points clearly better than a power of n.
    pub fitted_base: Option<f64>,
    /// One point for each n at which the quantity was measured, in rising order.
    pub(crate) points: Vec<GrowthPoint>,
}

/// A bound that fails by extrapolation, past the sizes that a polynomial was found from.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct OutgrownBound {
    /// A phrase that names the bound, which is a user's claim or the declared polynomial.
    pub bound: String,
    /// The first n at which the bound fails. That is text, since it may have hundreds of digits.
    pub from: String,
}

/// What the paper says about the growth of one quantity.
#[derive(Clone, Copy)]
pub(super) enum StatedGrowth {
    /// The paper does not speak of the quantity, or the construction is not the paper's.
    Nothing,
    /// The quantity is O(nᵏ) for this `degree` k. With `None`, the paper says only "polynomial".
    Polynomial { degree: Option<usize> },
}

impl Quantity {
    /// Each n with the greatest value that was measured there. An n whose value is only a lower
    /// bound is left out.
    pub fn measured(&self) -> impl Iterator<Item = (usize, u64)> {
        self.points.iter().filter_map(|point| Some((point.n, point.exact_count()?)))
    }

    /// Takes the points of `metric` from `sizes`, and fits curves to them. `declared` is the
    /// construction's own bound on the metric, if it has one.
    ///
    /// The result is not [extrapolated](Quantity::extrapolate) yet.
    pub(super) fn of(
        sizes: &[MeasuredSize],
        metric: GrowthMetric,
        declared: Option<Poly>,
        stated: StatedGrowth,
    ) -> Self {
        let (stated, stated_degree) = match stated {
            StatedGrowth::Nothing => (String::new(), None),
            StatedGrowth::Polynomial { degree } => (StatedDegrees::format_big_o(degree), degree),
        };

        let points = points_of(sizes, metric);
        let polynomial = fit::exact_polynomial(&points);
        // An unfinished count may still meet all the values of a factor, which are few.
        let is_a_factor = matches!(metric, GrowthMetric::Factor(_));
        let at_least = if is_a_factor && polynomial.is_none() {
            fit::lower_bound_polynomial(&points)
        } else {
            None
        };
        // A quantity with a polynomial, declared or measured, is not exponential.
        let may_be_exponential = declared.is_none() && polynomial.is_none();
        let fitted_base = if may_be_exponential { fit::fitted_base(&points) } else { None };

        Quantity {
            stated,
            stated_degree,
            declared: declared.map(|declared| declared.to_string()).unwrap_or_default(),
            declared_polynomial: declared,
            declared_degree: declared.map_or(0, |declared| declared.degree()),
            exactly: polynomial.as_ref().map(Polynomial::to_string),
            polynomial,
            at_least,
            outgrows: None,
            fitted_exponent: fit::fitted_exponent(&points),
            top_exponent: fit::top_exponent(&points),
            fitted_base,
            points,
        }
    }

    /// The polynomial that extrapolation follows, which is the one through the measurements. Where
    /// a table is too large to count, it is `at_least`, which fits the part that could be counted.
    pub(super) fn polynomial_to_extrapolate(&self) -> Option<&Polynomial> {
        self.polynomial.as_ref().or(self.at_least.as_ref())
    }

    /// Sets `outgrows` to the bound that `polynomial`, or else `at_least`, exceeds at the least n
    /// past the measured sizes. The bounds are `declared` and the user's `claims` on this quantity.
    pub(super) fn extrapolate(&mut self, declared: Option<Poly>, claims: &[&Claim]) {
        let Some(polynomial) = self.polynomial_to_extrapolate() else { return };
        // The measured sizes may have gaps, as in 9, 10, 12, 16. Extrapolation starts at the first
        // gap, so that it also covers the sizes that were not measured.
        let count_before_gap = consecutive_values(&self.points, |point| point.measured).len();
        let Some(last_before_gap) = self.points[..count_before_gap].last() else { return };
        // A bound may depend on the number of letters, which is held at that point's value.
        let GrowthPoint { n: last_n, letters, .. } = *last_before_gap;

        // Each entry has the first n at which a bound fails, and the phrase that names the bound.
        let mut outgrown = Vec::new();
        if let Some(declared) = declared
            && let Some(n) =
                polynomial.first_excess(last_n, |value, n| *value > declared.exactly_at(n, letters))
        {
            outgrown.push((n, format!("the declared {declared}")));
        }
        for claim in claims {
            if let Some(n) =
                polynomial.first_excess(last_n, |value, n| claim.is_exceeded_by(value, n, letters))
            {
                outgrown.push((n, format!("the claim `{claim}`")));
            }
        }
        let soonest = outgrown.into_iter().min();
        self.outgrows = soonest.map(|(n, bound)| OutgrownBound { bound, from: n.to_string() });
    }

    /// Drops the fitted curves and what was concluded from them, and keeps the points. This is for
    /// a quantity that turns out not to be a function of n, namely visits that grow with the word.
    /// Those have no `at_least` to drop.
    pub(super) fn forget_curves(&mut self) {
        self.exactly = None;
        self.polynomial = None;
        self.outgrows = None;
        self.fitted_exponent = None;
        self.top_exponent = None;
        self.fitted_base = None;
    }
}
