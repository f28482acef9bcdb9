//! One thing that grows with n: its measurements, the growth that is fitted to them, and its polynomial.

use itertools::Itertools;
use num_bigint::BigInt;
use serde::Serialize;

use super::polynomial::Polynomial;
use crate::model::{Claim, Resource};
use crate::paper::{Poly, StatedDegrees};
use crate::search::{GrowthMetric, MeasuredCase};

/// Each n that was measured, with the costs of its cases.
pub(super) type CostsBySize = [(usize, Vec<MeasuredCase>)];

/// Something that grows with n, such as the states.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Quantity {
    /// What the paper says, such as `O(n²)`. It is empty for a construction of your own.
    pub stated: String,
    /// Its degree, unless the paper says only "polynomial".
    #[serde(skip)]
    pub stated_degree: Option<usize>,
    /// The polynomial that the checks hold the machine to. It is empty if none is declared.
    pub declared: String,
    /// Its degree in n.
    #[serde(skip)]
    pub declared_degree: usize,
    /// The polynomial that gives every exact point, if they confirm it with two to spare.
    #[serde(skip)]
    pub exactly: Option<String>,
    /// The same, as its coefficients.
    #[serde(rename = "exactly")]
    pub(crate) polynomial: Option<Polynomial>,
    /// For a table that is too large for that: the polynomial of a part of it.
    pub(crate) at_least: Option<Polynomial>,
    /// The bound that the polynomial outgrows past the measured sizes, if there is one.
    pub(crate) outgrows: Option<OutgrownBound>,
    /// The slope of the least-squares line through the exact points, on log-log axes.
    pub fitted_exponent: Option<f64>,
    /// The slope between the two largest sizes, where lower terms count least. For the visits of a
    /// built-in subject it is that of the fastest-growing family.
    pub top_exponent: Option<f64>,
    /// The factor by which it grows with each further state, if that fits the points better.
    pub fitted_base: Option<f64>,
    /// One point for each n.
    pub(crate) points: Vec<GrowthPoint>,
}

/// A [`Quantity`] at one n. It is the most that any input with up to n states reached.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct GrowthPoint {
    /// The number of states.
    pub n: usize,
    /// The number of letters.
    pub letters: usize,
    /// The least bound that is declared or claimed. It is `u64::MAX` if there is none.
    pub declared: u64,
    /// `None` where the run was over budget.
    pub measured: Option<u64>,
    /// False for a table that was too large to count, and for what only a smaller input reached.
    pub exact: bool,
    /// Whether visits were added up from the steps for single letters. A whole run has at least as many.
    pub from_single_letters: bool,
    /// The family of the costliest input, or the one that the climb to it began from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<&'static str>,
}

/// A bound that holds on what was measured, and fails by extrapolation.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct OutgrownBound {
    /// The user's claim, or else the declared polynomial.
    pub bound: String,
    /// The first n at which it fails. That is text, since it may have hundreds of digits.
    pub from: String,
}

impl GrowthPoint {
    /// That of the case which breaks its bound, or else of the costliest.
    pub(super) fn of(n: usize, costs: &[MeasuredCase], measure: GrowthMetric) -> Option<Self> {
        let readings =
            costs.iter().rev().filter_map(|cost| Some((cost.readings.get(&measure)?, cost)));
        let (reading, cost) =
            readings.max_by_key(|(reading, _)| (reading.is_broken(), reading.measured))?;
        let is_visits = measure == GrowthMetric::Of(Resource::Visits);
        Some(GrowthPoint {
            n,
            letters: cost.case.input.alphabet().len(),
            declared: reading.claimed.unwrap_or(u64::MAX),
            measured: reading.measured,
            exact: reading.is_whole || is_visits,
            from_single_letters: is_visits && !reading.is_whole,
            family: cost.family,
        })
    }

    /// Whether it is over its bound.
    pub(crate) fn is_broken(&self) -> bool {
        self.measured > Some(self.declared)
    }

    /// Its measurement, unless that is only a lower bound.
    pub(crate) fn exact_count(&self) -> Option<u64> {
        self.measured.filter(|_| self.exact && !self.from_single_letters)
    }

    /// Its n and its measurement, if a line may be fitted to it.
    fn plotted(&self) -> Option<(f64, f64)> {
        Some((self.n as f64, self.measured.filter(|&y| self.exact && y > 0)? as f64))
    }
}

impl Quantity {
    /// Each n with the most that was measured there, unless that is only a lower bound.
    pub fn measured(&self) -> impl Iterator<Item = (usize, u64)> {
        self.points.iter().filter_map(|point| Some((point.n, point.exact_count()?)))
    }

    /// `stated` is the paper's degree, if it gives one.
    pub(super) fn of(
        sizes: &CostsBySize,
        measure: GrowthMetric,
        declared: Option<Poly>,
        stated: Option<Option<usize>>,
    ) -> Self {
        let points = sizes.iter().filter_map(|(n, costs)| GrowthPoint::of(*n, costs, measure));
        let points = never_falling(points.collect());
        let exact = points.iter().filter_map(GrowthPoint::plotted);
        let power = FittedLine::through(exact.clone().map(|(n, y)| (n.ln(), y.ln())).collect());
        let exponential = FittedLine::through(exact.map(|(n, y)| (n, y.ln())).collect());
        let fits_better =
            |line: &FittedLine| power.is_some_and(|power| line.error + 1e-9 < power.error / 2.0);
        let exactly = exact_polynomial(&points);
        let is_a_factor = matches!(measure, GrowthMetric::Factor(_));
        Quantity {
            stated: stated.map(StatedDegrees::format_big_o).unwrap_or_default(),
            stated_degree: stated.flatten(),
            declared: declared.map(|declared| declared.to_string()).unwrap_or_default(),
            declared_degree: declared.map_or(0, |declared| declared.degree()),
            at_least: (is_a_factor && exactly.is_none())
                .then(|| polynomial_of_a_part(&points))
                .flatten(),
            outgrows: None,
            fitted_exponent: power.map(|line| rounded(line.slope)),
            top_exponent: top_slope(&points),
            fitted_base: exponential
                .filter(|line| declared.is_none() && exactly.is_none() && fits_better(line))
                .map(|line| rounded(line.slope.exp())),
            exactly: exactly.as_ref().map(Polynomial::to_string),
            polynomial: exactly,
            points,
        }
    }

    /// Holds its polynomial to the `declared` one and to `claims`, past the measured sizes.
    pub(super) fn extrapolate<'a>(
        &mut self,
        declared: Option<Poly>,
        claims: impl Iterator<Item = &'a Claim>,
    ) {
        let polynomial = self.polynomial.as_ref().or(self.at_least.as_ref());
        // The sizes that were skipped are probed too.
        let last = self.points[..leading(&self.points, |point| point.measured).len()].last();
        let Some((polynomial, &GrowthPoint { n: measured, letters, .. })) = polynomial.zip(last)
        else {
            return;
        };
        let excess = |bound: String, is_too_much: &dyn Fn(&BigInt, &BigInt) -> bool| {
            Some((polynomial.first_excess(measured, is_too_much)?, bound))
        };
        let over_declared = declared.and_then(|declared| {
            excess(format!("the declared {declared}"), &|value, n| {
                *value > declared.exactly_at(n, letters)
            })
        });
        let over_claims = claims.filter_map(|claim| {
            excess(format!("the claim `{claim}`"), &|value, n| claim.is_below(value, n, letters))
        });
        let soonest = over_claims.chain(over_declared).min();
        self.outgrows =
            soonest.map(|(from, bound)| OutgrownBound { bound, from: from.to_string() });
    }
}

/// An input with fewer states is among those with up to n, so its measurement stands until one is greater.
fn never_falling(mut points: Vec<GrowthPoint>) -> Vec<GrowthPoint> {
    let mut highest: Option<GrowthPoint> = None;
    for point in points.iter_mut().filter(|point| point.measured.is_some()) {
        match highest.filter(|highest| highest.measured > point.measured && !point.is_broken()) {
            Some(highest) => {
                let declared = point.declared.max(highest.declared);
                *point = GrowthPoint { n: point.n, declared, exact: false, ..highest };
            }
            None => highest = Some(*point),
        }
    }
    points
}

/// What `value` gives for the first points, for as long as their n are consecutive.
fn leading(points: &[GrowthPoint], value: fn(&GrowthPoint) -> Option<u64>) -> Vec<u64> {
    let consecutive =
        points.iter().enumerate().take_while(|(index, point)| point.n == points[0].n + index);
    consecutive.map_while(|(_, point)| value(point)).collect()
}

/// Each later count must lie on it too, and each lower bound must not lie above it.
fn exact_polynomial(points: &[GrowthPoint]) -> Option<Polynomial> {
    let polynomial =
        Polynomial::through(points.first()?.n, &leading(points, GrowthPoint::exact_count))?;
    let agrees = |point: &GrowthPoint| {
        let value = polynomial.at(&point.n.into());
        point.exact_count().is_none_or(|count| value == count.into())
            && point.measured.is_none_or(|least| value >= least.into())
    };
    points.iter().all(agrees).then_some(polynomial)
}

/// A partial count meets all the values of a small factor, until n is so large that it runs out. At the
/// first n some values may have no use yet. So any five consecutive counts or more will do.
fn polynomial_of_a_part(points: &[GrowthPoint]) -> Option<Polynomial> {
    let counts = leading(points, |point| point.measured);
    let ranges =
        (0..counts.len()).flat_map(|start| (start + 5..=counts.len()).map(move |end| (start, end)));
    let fits =
        ranges.filter_map(|(start, end)| Polynomial::through(points[start].n, &counts[start..end]));
    fits.max_by_key(Polynomial::degree)
}

/// The top exponent of the visits. Each family counts with its own member, which comes before what a
/// climb made of it.
pub(super) fn fastest_family(sizes: &CostsBySize) -> Option<f64> {
    let members = sizes.iter().flat_map(|(n, costs)| {
        costs.iter().unique_by(|cost| cost.family).filter_map(|cost| {
            let point = GrowthPoint::of(
                *n,
                std::slice::from_ref(cost),
                GrowthMetric::Of(Resource::Visits),
            )?;
            Some((cost.family, point))
        })
    });
    members.into_group_map().values().filter_map(|points| top_slope(points)).reduce(f64::max)
}

fn top_slope(points: &[GrowthPoint]) -> Option<f64> {
    let largest = points.iter().rev().filter_map(GrowthPoint::plotted).take(2);
    FittedLine::through(largest.map(|(n, y)| (n.ln(), y.ln())).collect())
        .map(|line| rounded(line.slope))
}

/// Adding zero turns −0 into 0.
fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// A least-squares line, with the sum of its squared errors.
#[derive(Clone, Copy)]
struct FittedLine {
    slope: f64,
    error: f64,
}

impl FittedLine {
    fn through(points: Vec<(f64, f64)>) -> Option<Self> {
        let mean = |part: fn(&(f64, f64)) -> f64| {
            points.iter().map(part).sum::<f64>() / points.len() as f64
        };
        let (mean_x, mean_y) = (mean(|point| point.0), mean(|point| point.1));
        let centred = points.iter().map(|(x, y)| (x - mean_x, y - mean_y));
        let slope = centred.clone().map(|(x, y)| x * y).sum::<f64>()
            / centred.clone().map(|(x, _)| x * x).sum::<f64>();
        let error = centred.map(|(x, y)| (y - slope * x).powi(2)).sum();
        (points.len() > 1).then_some(FittedLine { slope, error })
    }
}
