//! Fits curves to the [points](super::point) of one quantity, to say how it grows with n.
//!
//! A *point* has the most of that quantity that any measured input with up to n states needed.
//! Visits are measured by runs. A table's size is measured by a *count*, which tries each state met
//! so far on each symbol met so far, until nothing new turns up or its budget is spent.
//!
//! The best answer is a [`Polynomial`] that gives every *exact count*, which is the measurement of
//! a run or a count that finished. Any other measurement is only a *lower bound*. Where there is no
//! such polynomial, straight lines are fitted by least squares:
//!
//! - A power, y = c·nᵏ, is a line in log n and log y, whose slope is the exponent k.
//! - An exponential, y = c·bⁿ, is a line in n and log y, whose slope is log b.
//!
//! Exponents and bases are rounded to two decimal places. At small n they are rough, since the
//! lower terms of a polynomial still bend the line.

use itertools::Itertools;

use super::measured_size::MeasuredSize;
use super::point::{GrowthPoint, consecutive_values};
use super::polynomial::Polynomial;
use crate::model::Resource;
use crate::search::GrowthMetric;

/// The fewest consecutive counts from which [`lower_bound_polynomial`] takes a polynomial. For one
/// of degree 2, three counts determine it and two more confirm it.
const MIN_COUNTS_FOR_A_LOWER_BOUND: usize = 5;

/// A difference between two lines' errors that is smaller than this is taken for rounding noise.
const ERROR_TOLERANCE: f64 = 1e-9;

/// The polynomial that gives every exact count among `points`, if there is one.
///
/// It is found from the exact counts of the first points, for as long as n rises by one. Each later
/// exact count must lie on it too, and no lower bound may lie above it.
pub(super) fn exact_polynomial(points: &[GrowthPoint]) -> Option<Polynomial> {
    let counts = consecutive_values(points, GrowthPoint::exact_count);
    let polynomial = Polynomial::through(points.first()?.n, &counts)?;
    for point in points {
        let value = polynomial.at(&point.n.into());
        let misses_a_count = point.exact_count().is_some_and(|count| value != count.into());
        let is_too_low = point.measured.is_some_and(|measured| value < measured.into());
        if misses_a_count || is_too_low {
            return None;
        }
    }
    Some(polynomial)
}

/// A polynomial for a *factor* whose `points` have no exact one. A factor is one component of a
/// machine's states or symbols, such as the head's position, and its count is the number of values
/// that it takes. The result is reported as a lower bound.
///
/// Even an unfinished count of a table meets all the values of a small factor, until n is so large
/// that the count ends too early. And at the least n, some values may have no use yet. So only a
/// stretch in the middle may lie on the polynomial. Every stretch that is long enough is tried, and
/// the polynomial of the highest degree is taken.
pub(super) fn lower_bound_polynomial(points: &[GrowthPoint]) -> Option<Polynomial> {
    let counts = consecutive_values(points, |point| point.measured);
    let mut candidates = Vec::new();
    for start in 0..counts.len() {
        for end in start + MIN_COUNTS_FOR_A_LOWER_BOUND..=counts.len() {
            candidates.extend(Polynomial::through(points[start].n, &counts[start..end]));
        }
    }
    candidates.into_iter().max_by_key(Polynomial::degree)
}

/// The exponent of the power that fits all `points` best. It is `None` if fewer than two points are
/// [usable](usable_coordinates).
pub(super) fn fitted_exponent(points: &[GrowthPoint]) -> Option<f64> {
    let line = fit_power(&usable_coordinates(points))?;
    Some(rounded(line.slope))
}

/// As [`fitted_exponent`], for only the two usable points with the largest n.
pub(super) fn top_exponent(points: &[GrowthPoint]) -> Option<f64> {
    let largest_two = usable_coordinates(points).into_iter().rev().take(2).collect_vec();
    Some(rounded(fit_power(&largest_two)?.slope))
}

/// The base of the exponential that fits `points` best. It is `None` unless that exponential fits
/// clearly better than any power does, with less than half the error.
pub(super) fn fitted_base(points: &[GrowthPoint]) -> Option<f64> {
    let coordinates = usable_coordinates(points);
    let power = fit_power(&coordinates)?;
    let exponential = fit_exponential(&coordinates)?;
    let fits_better = exponential.error + ERROR_TOLERANCE < power.error / 2.0;
    if fits_better { Some(rounded(exponential.slope.exp())) } else { None }
}

/// The highest [`top_exponent`] that the visits have on any one costly family, which is one design
/// of input with a *member* for each n.
///
/// Each slope is between two members of one family. A case that a hill climb reached from a member
/// has the family's name too, but is left out. It comes after the member in `size.cases`, so only
/// the first case with each name is taken.
pub(super) fn top_exponent_of_fastest_family(sizes: &[MeasuredSize]) -> Option<f64> {
    let visits = GrowthMetric::Resource(Resource::Visits);
    let mut points_with_family = Vec::new();
    for size in sizes {
        for member in size.cases.iter().unique_by(|case| case.family) {
            if let Some(point) = GrowthPoint::of(size.n, std::slice::from_ref(member), visits) {
                points_with_family.push((member.family, point));
            }
        }
    }
    let points_by_family = points_with_family.into_iter().into_group_map();
    points_by_family.values().filter_map(|points| top_exponent(points)).reduce(f64::max)
}

/// The pair (n, measurement) of each point that a line may be fitted to. The measurement must be an
/// exact count or a *close estimate*. That is made where a whole run is too long: the machine is
/// run for one letter at a time, and the visits of those short runs are added up. The measurement
/// must also be positive, so that it has a logarithm.
fn usable_coordinates(points: &[GrowthPoint]) -> Vec<(f64, f64)> {
    let mut coordinates = Vec::new();
    for point in points {
        if let Some(measured) = point.count_or_close_estimate()
            && measured > 0
        {
            coordinates.push((point.n as f64, measured as f64));
        }
    }
    coordinates
}

/// The line through `coordinates` in log n and log y.
fn fit_power(coordinates: &[(f64, f64)]) -> Option<FittedLine> {
    FittedLine::through(&coordinates.iter().map(|(n, y)| (n.ln(), y.ln())).collect_vec())
}

/// The line through `coordinates` in n and log y.
fn fit_exponential(coordinates: &[(f64, f64)]) -> Option<FittedLine> {
    FittedLine::through(&coordinates.iter().map(|&(n, y)| (n, y.ln())).collect_vec())
}

/// `value` to two decimal places.
fn rounded(value: f64) -> f64 {
    // A small negative value rounds to −0, which is displayed with its sign. Adding zero gives 0.
    (value * 100.0).round() / 100.0 + 0.0
}

/// A least-squares line.
struct FittedLine {
    slope: f64,
    /// The sum of the squares of the points' vertical distances from the line.
    error: f64,
}

impl FittedLine {
    /// The line that fits the pairs (x, y) best, or `None` for fewer than two pairs.
    fn through(pairs: &[(f64, f64)]) -> Option<Self> {
        if pairs.len() < 2 {
            return None;
        }
        // The best line goes through the mean of the pairs, so that is made the origin.
        let count = pairs.len() as f64;
        let mean_x = pairs.iter().map(|(x, _)| x).sum::<f64>() / count;
        let mean_y = pairs.iter().map(|(_, y)| y).sum::<f64>() / count;
        let centred = pairs.iter().map(|(x, y)| (x - mean_x, y - mean_y)).collect_vec();

        let sum_of_xy: f64 = centred.iter().map(|(x, y)| x * y).sum();
        let sum_of_xx: f64 = centred.iter().map(|(x, _)| x * x).sum();
        let slope = sum_of_xy / sum_of_xx;
        let error = centred.iter().map(|(x, y)| (y - slope * x).powi(2)).sum();
        Some(FittedLine { slope, error })
    }
}
