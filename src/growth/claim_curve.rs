//! One of the user's claims beside the measurements of its quantity, for a plot to draw.
//!
//! A claim can be broken in two ways: by a measurement, or by *extrapolation*, which follows the
//! polynomial through the measurements to a larger n. In the second case a plot must reach that n,
//! or it would show every point under its bound.

use num_bigint::BigInt;

use super::point::GrowthPoint;
use super::quantity::Quantity;
use crate::model::Claim;

/// The factor between neighbouring values of n at which an extrapolation is evaluated. It is small
/// enough for the points to look like a curve on a logarithmic axis.
const STEP_FACTOR: f64 = 1.2;

/// A claim as a curve. Each point of it is an n with an amount.
pub(crate) struct ClaimCurve<'a> {
    pub claim: &'a Claim,
    /// The claim's bound at each n that was measured or is extrapolated.
    pub bounds: Vec<(usize, u64)>,
    /// The extrapolated amounts, from the last measurement up to where they pass the claim. The
    /// list is empty if a measurement breaks the claim, or if nothing does.
    pub extrapolated: Vec<(usize, u64)>,
    /// The first measured or extrapolated amount that is over the claim's bound.
    pub first_excess: Option<(usize, u64)>,
}

impl Quantity {
    /// The curve of `claim`, which must be about this quantity.
    pub(crate) fn curve_of<'a>(&self, claim: &'a Claim) -> ClaimCurve<'a> {
        let bound_at = |point: &GrowthPoint| claim.at(point.n, point.letters);
        let mut curve = ClaimCurve {
            claim,
            bounds: self.points.iter().map(|point| (point.n, bound_at(point))).collect(),
            extrapolated: Vec::new(),
            first_excess: None,
        };

        let measured = self.points.iter().filter_map(|point| Some((point, point.measured?)));
        let mut excesses = measured.filter(|&(point, amount)| amount > bound_at(point));
        if let Some((point, amount)) = excesses.next() {
            curve.first_excess = Some((point.n, amount));
        } else if let Some(last) = self.points.last()
            && let Some(extrapolated) = self.extrapolation_past(claim, last)
        {
            let further_n = extrapolated.iter().skip(1).map(|&(n, _)| n);
            curve.bounds.extend(further_n.map(|n| (n, claim.at(n, last.letters))));
            curve.first_excess = extrapolated.last().copied();
            curve.extrapolated = extrapolated;
        }
        curve
    }

    /// The values of the fitted polynomial, from the `last` point to the first n at which they
    /// exceed `claim`. It is `None` if they never do, or only at an n or an amount that is too
    /// large to draw.
    fn extrapolation_past(&self, claim: &Claim, last: &GrowthPoint) -> Option<Vec<(usize, u64)>> {
        let polynomial = self.polynomial_to_extrapolate()?;
        let is_over = |amount: &BigInt, n: &BigInt| claim.is_exceeded_by(amount, n, last.letters);
        let excess_n = usize::try_from(polynomial.first_excess(last.n, is_over)?).ok()?;

        let mut values = Vec::new();
        let mut n = last.n;
        loop {
            values.push((n, u64::try_from(polynomial.at(&n.into())).ok()?));
            if n == excess_n {
                return Some(values);
            }
            n = ((n as f64 * STEP_FACTOR).ceil() as usize).min(excess_n);
        }
    }

    /// The construction's own bound at `point`, or `None` if that is not known. `claims` are the
    /// user's claims on this quantity.
    pub(crate) fn own_bound_at(&self, point: &GrowthPoint, claims: &[&Claim]) -> Option<u64> {
        if claims.iter().any(|claim| point.has_its_bound_from(claim)) {
            return self.declared_polynomial.map(|bound| bound.at(point.n, point.letters));
        }
        if point.has_a_bound() { Some(point.declared) } else { None }
    }
}
