//! The points of a growth curve: the worst case of one quantity at each n.
//!
//! Many cases are measured for each number of states n, and a [`GrowthPoint`] keeps the highest
//! measurement of one metric, such as the visits to a cell. A point stands for all inputs with *up
//! to* n states. So where the cases of a larger n measured less, the earlier point is repeated.
//!
//! The points are used to find the curve's slope, and a polynomial in n that gives its values.
//! Where a run is too long to make, its visits are estimated *from single letters*: the machine's
//! work for a few letters is run one letter at a time, and the visits to one cell are added up.
//!
//! Some measurements are only lower bounds, such as a count of a machine's table that was stopped
//! early. Two flags tell the three sorts of point apart:
//!
//! | the measurement | `exact` | `from_single_letters` | used for |
//! |---|---|---|---|
//! | is a finished run or count | true | false | slopes and polynomials |
//! | is a close [estimate](super::single_letters) of the visits | true | true | slopes |
//! | is an unfinished count, or is copied from a smaller n | false | either | a lower bound |

use serde::Serialize;

use super::measured_size::MeasuredSize;
use crate::model::{Claim, Resource};
use crate::search::{GrowthMetric, MeasuredCase};

/// The most of one quantity that any measured input with up to n states needed.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct GrowthPoint {
    /// The number of states.
    pub n: usize,
    /// The number of letters of the costliest input.
    pub letters: usize,
    /// The least of the bounds that the construction declares and that the user claims. It is
    /// `u64::MAX` if there is no bound. The name is that of the field in the JSON.
    pub declared: u64,
    /// The measurement. It is `None` if the metric needs a run, and no run ended within its budget.
    pub measured: Option<u64>,
    /// Whether `measured` is a finished count or a close estimate from single letters. It is false
    /// for a table that was too large to count, and for what only a smaller input reached.
    pub exact: bool,
    /// Whether the visits were added up from the steps for single letters. A whole run has at least
    /// as many.
    pub from_single_letters: bool,
    /// The costly family of the costliest input, or of the input from which a climb reached it. It
    /// is `None` if that input is from no family.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<&'static str>,
}

impl GrowthPoint {
    /// The point for the highest measurement of `metric` among `cases`, which have `n` states. It
    /// is `None` if no case has that metric.
    ///
    /// The cases may have different bounds, so a case that is over its bound wins over any that is
    /// not.
    pub(super) fn of(n: usize, cases: &[MeasuredCase], metric: GrowthMetric) -> Option<Self> {
        // `max_by_key` gives the last of equals. Reversing makes that the first case measured.
        let (measurement, costliest) = cases
            .iter()
            .rev()
            .filter_map(|case| Some((case.measurements.get(&metric)?, case)))
            .max_by_key(|(measurement, _)| {
                (measurement.exceeds_its_bound(), measurement.measured)
            })?;

        // `is_whole` says that a measurement is exact. A run that does not end measures nothing, so
        // visits that are not exact can only be an estimate from single letters.
        let is_visits = metric == GrowthMetric::Resource(Resource::Visits);
        let from_single_letters = is_visits && !measurement.is_whole;
        Some(GrowthPoint {
            n,
            letters: costliest.case.input.alphabet().len(),
            declared: measurement.claimed.unwrap_or(u64::MAX),
            measured: measurement.measured,
            exact: measurement.is_whole || from_single_letters,
            from_single_letters,
            family: costliest.family,
        })
    }

    /// Whether the construction declares a bound at this point, or the user claims one.
    pub(super) fn has_a_bound(&self) -> bool {
        self.declared < u64::MAX
    }

    /// Whether there is a measurement, and it exceeds the bound.
    pub(super) fn is_over_its_bound(&self) -> bool {
        self.measured.is_some_and(|measured| measured > self.declared)
    }

    /// The measurement if it is a finished run or count, and otherwise `None`.
    pub(crate) fn exact_count(&self) -> Option<u64> {
        if self.exact && !self.from_single_letters { self.measured } else { None }
    }

    /// As [`GrowthPoint::exact_count`], but also gives an estimate from single letters.
    pub(super) fn count_or_close_estimate(&self) -> Option<u64> {
        if self.exact { self.measured } else { None }
    }

    /// Whether the user's `claim` sets the bound of this point. Despite its name, `declared` is the
    /// least of the declared and the claimed bounds.
    pub(super) fn has_its_bound_from(&self, claim: &Claim) -> bool {
        claim.at(self.n, self.letters) == self.declared
    }
}

/// The points of `metric`, one for each of `sizes` that has that metric.
pub(super) fn points_of(sizes: &[MeasuredSize], metric: GrowthMetric) -> Vec<GrowthPoint> {
    let mut points: Vec<GrowthPoint> =
        sizes.iter().filter_map(|size| GrowthPoint::of(size.n, &size.cases, metric)).collect();
    raise_to_running_maximum(&mut points);
    points
}

/// Replaces each point that is lower than an earlier one by a copy of that earlier point, since an
/// input with fewer states is among those with up to n.
///
/// A point that is over its bound is never replaced, so that the violation stays in view. The
/// maximum starts anew from such a point.
fn raise_to_running_maximum(points: &mut [GrowthPoint]) {
    let mut highest_so_far: Option<GrowthPoint> = None;
    for point in points.iter_mut().filter(|point| point.measured.is_some()) {
        if let Some(highest) = highest_so_far
            && highest.measured > point.measured
            && !point.is_over_its_bound()
        {
            // With the larger of the two bounds, the copy is over its bound only if the original
            // is.
            let declared = point.declared.max(highest.declared);
            *point = GrowthPoint { n: point.n, declared, exact: false, ..highest };
        } else {
            highest_so_far = Some(*point);
        }
    }
}

/// The `value` of each of the first `points`. The list ends before the first point that has no
/// value, or whose n is not one more than the n before it.
pub(super) fn consecutive_values(
    points: &[GrowthPoint],
    value: fn(&GrowthPoint) -> Option<u64>,
) -> Vec<u64> {
    let mut values = Vec::new();
    for (index, point) in points.iter().enumerate() {
        match value(point) {
            Some(value) if point.n == points[0].n + index => values.push(value),
            _ => break,
        }
    }
    values
}
