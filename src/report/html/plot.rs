//! A plot of how one quantity grows with n, the number of the automaton's states.
//!
//! The quantity is the visits to a cell, or the states or the symbols of a machine. A plot shows
//! these things:
//!
//! - a dot for what was *measured* at each n;
//! - a line through the *declared* bound, which is the construction's own;
//! - a line for each *claim* of the user's, with a ring around the first amount that breaks it. If
//!   that amount is extrapolated, a dotted line leads to it from the last dot;
//! - a dashed line with the slope of the growth that the paper *states*, such as O(n²).
//!
//! Both axes are logarithmic, so that nᵏ is a straight line whose slope shows k. Coordinates are in
//! pixels from the plot's top left corner.

use askama::Template;
use itertools::Itertools;

use crate::format::text::format_number;
use crate::growth::{ClaimCurve, Growth, Quantity};
use crate::model::Claim;
use crate::paper::StatedDegrees;
use crate::search::Findings;

// The size of the area between the axes. The templates' own coordinates assume these values.
const WIDTH: f64 = 230.0;
const HEIGHT: f64 = 160.0;

/// The least distance between two labels on the axis of n, so that they do not overlap.
const MIN_LABEL_DISTANCE: f64 = 16.0;

/// The most gaps between labels on the vertical axis, which shows the measured *amounts*.
const MAX_AMOUNT_INTERVALS: u32 = 7;

/// A plot that is laid out. It displays as the contents of an `<svg>` element.
#[derive(Template)]
#[template(path = "plot.svg")]
pub(super) struct Plot<'a> {
    /// The name of the subject that was measured.
    pub subject_name: &'a str,
    /// The name of what was measured, such as "visits".
    pub quantity_name: &'static str,
    /// The dots, each as its x, its y and the measurement that it stands for.
    measured: Vec<(f64, f64, PlotPoint)>,
    /// The place (x, y) of the declared bound, at each n that has one.
    declared: Vec<(f64, f64)>,
    /// The user's claims on the quantity.
    pub claims: Vec<PlottedClaim>,
    /// The stated growth. It is `None` if no degree is stated, or if only one n was measured.
    pub stated: Option<StatedSlope>,
    /// The labels of the horizontal axis, each as its x and its n.
    n_ticks: Vec<(f64, usize)>,
    /// The labels of the vertical axis, each as its y and the exponent k of the label 10ᵏ.
    amount_ticks: Vec<(f64, u32)>,
}

/// The measurement at one n.
#[derive(Clone, Copy)]
struct PlotPoint {
    n: usize,
    /// The count that was measured.
    amount: u64,
    /// The declared bound at this n, or `u64::MAX` if there is none.
    declared: u64,
    /// Whether the true count may be greater than `amount`, since the run or the count did not
    /// finish or was only estimated. The dot is then hollow.
    is_a_lower_bound: bool,
}

impl PlotPoint {
    /// The declared bound, if there is one that a logarithmic axis can show.
    fn bound_to_plot(&self) -> Option<u64> {
        if can_be_plotted(self.declared) { Some(self.declared) } else { None }
    }
}

/// Whether a logarithmic axis can show `amount`. `u64::MAX` stands for any amount that is too
/// large.
fn can_be_plotted(amount: u64) -> bool {
    amount > 0 && amount < u64::MAX
}

/// A claim of the user's, laid out. Each line is the `points` of an SVG polyline.
pub(super) struct PlottedClaim {
    /// The claim, and where it is broken if it is, as in "visits <= n, broken at n = 2".
    pub caption: String,
    line: String,
    /// The line of the extrapolated amounts. It is empty if there are none.
    extrapolation: String,
    /// The place (x, y) of the first amount that breaks the claim.
    excess: Option<(f64, f64)>,
}

impl PlottedClaim {
    fn of(curve: &ClaimCurve, scale: &LogLogScale) -> Self {
        let claim = curve.claim;
        let caption = match curve.first_excess.map(|(n, _)| format_number(n as u64)) {
            Some(n) if curve.extrapolated.is_empty() => format!("{claim}, broken at n = {n}"),
            Some(n) => format!("{claim}, outgrown at n = {n} by extrapolation"),
            None => claim.to_string(),
        };
        PlottedClaim {
            caption,
            line: scale.polyline(&curve.bounds),
            extrapolation: scale.polyline(&curve.extrapolated),
            excess: curve.first_excess.map(|(n, amount)| (scale.x(n), scale.y(amount as f64))),
        }
    }
}

/// The dashed line of the stated growth.
pub(super) struct StatedSlope {
    /// The line's two ends, as the `points` of an SVG polyline.
    points: String,
    /// The growth as text, such as "O(n²)".
    pub big_o: String,
}

impl<'a> Plot<'a> {
    /// The plot of the visits that a search met on one subject, or `None` if there is none to show.
    ///
    /// Only inputs from the *costly families* are plotted, which are designed to cause many visits.
    /// Automata that are drawn at random say nothing about growth. A search keeps only the least
    /// bound of each case, so a tighter claim of the user's takes the place of the declared bound.
    pub fn of_findings(findings: &'a Findings) -> Option<Self> {
        let tally = &findings.checklist.tally;
        // Visits that grow with the length of the word are no function of n.
        if tally.growing_visits.is_some() {
            return None;
        }

        let mut points = Vec::new();
        for (&n, &(visits, bound)) in &tally.visits_on_costly_families {
            let declared = bound.unwrap_or(u64::MAX);
            points.push(PlotPoint { n, amount: visits, declared, is_a_lower_bound: false });
        }

        // Only a built-in subject has a degree from the paper, which it keeps with its own bounds.
        let bounds = findings.built_in().and_then(|subject| subject.profile().declared.as_ref());
        let stated_degree = bounds.and_then(|bounds| bounds.stated.visits);
        let claims = [];
        Plot::new(findings.name(), "visits", points, stated_degree, &claims)
    }

    /// The plots of the quantities that `hennie bounds` measured on one subject.
    pub fn of_growth(growth: &'a Growth) -> Vec<Self> {
        let mut plots = Vec::new();
        for (name, quantity) in growth.quantities_to_show() {
            // Visits that grow with the length of the word are no function of n.
            if name == "visits" && growth.grows_with_the_word.is_some() {
                continue;
            }
            let claims = growth.claims_on(name).collect_vec();
            let points = measured_points(quantity, &claims);
            let curves = claims.iter().map(|claim| quantity.curve_of(claim)).collect_vec();
            plots.extend(Plot::new(&growth.name, name, points, quantity.stated_degree, &curves));
        }
        plots
    }

    /// Lays out `points`, which must be in increasing order of n. `stated_degree` is the k of the
    /// stated O(nᵏ). Returns `None` if no point has an amount above 0.
    fn new(
        subject_name: &'a str,
        quantity_name: &'static str,
        mut points: Vec<PlotPoint>,
        stated_degree: Option<usize>,
        claims: &[ClaimCurve],
    ) -> Option<Self> {
        // A logarithmic axis has no place for 0.
        points.retain(|point| point.amount > 0);
        let scale = LogLogScale::covering(&points, claims)?;

        let mut measured = Vec::new();
        let mut declared = Vec::new();
        for &point in &points {
            let x = scale.x(point.n);
            measured.push((x, scale.y(point.amount as f64), point));
            if let Some(bound) = point.bound_to_plot() {
                declared.push((x, scale.y(bound as f64)));
            }
        }

        Some(Plot {
            subject_name,
            quantity_name,
            measured,
            declared,
            claims: claims.iter().map(|curve| PlottedClaim::of(curve, &scale)).collect(),
            stated: stated_degree.and_then(|degree| stated_slope(degree, &points, &scale)),
            n_ticks: scale.n_ticks(&points),
            amount_ticks: scale.amount_ticks(),
        })
    }
}

/// A point for each n at which `quantity` could be measured. `claims` are the user's claims on it.
fn measured_points(quantity: &Quantity, claims: &[&Claim]) -> Vec<PlotPoint> {
    let mut points = Vec::new();
    for point in &quantity.points {
        if let Some(amount) = point.measured {
            points.push(PlotPoint {
                n: point.n,
                amount,
                declared: quantity.own_bound_at(point, claims).unwrap_or(u64::MAX),
                is_a_lower_bound: point.exact_count().is_none(),
            });
        }
    }
    points
}

/// Lays out the line c · nᵏ, where k is `degree`. Returns `None` if the plot has only one n.
///
/// O(nᵏ) names no constant. So c is chosen as the least that leaves none of `points` above the
/// line.
fn stated_slope(degree: usize, points: &[PlotPoint], scale: &LogLogScale) -> Option<StatedSlope> {
    if scale.least_n >= scale.greatest_n {
        return None;
    }
    let ratios = points.iter().map(|point| point.amount as f64 / power(point.n, degree));
    let constant = ratios.fold(0.0, f64::max);

    let left_y = scale.y(constant * power(scale.least_n, degree));
    let right_y = scale.y(constant * power(scale.greatest_n, degree));
    Some(StatedSlope {
        points: format!("0,{left_y:.1} {WIDTH},{right_y:.1}"),
        big_o: StatedDegrees::format_big_o(Some(degree)),
    })
}

fn power(base: usize, exponent: usize) -> f64 {
    (base as f64).powi(exponent as i32)
}

/// The ranges of a plot's two logarithmic axes.
struct LogLogScale {
    /// The n at the left edge.
    least_n: usize,
    /// The n at the right edge.
    greatest_n: usize,
    /// How many factors of ten the vertical axis spans, from 1 at its bottom.
    decades: u32,
}

impl LogLogScale {
    /// The scale that holds all of `points`, their declared bounds and the curves of `claims`, or
    /// `None` if there are no points. The points must be in increasing order of n, with amounts
    /// above 0.
    fn covering(points: &[PlotPoint], claims: &[ClaimCurve]) -> Option<Self> {
        let least_n = points.first()?.n;
        let mut greatest_n = points.last()?.n;
        let mut amounts = points.iter().map(|point| point.amount).collect_vec();
        amounts.extend(points.iter().map(|point| point.declared));
        for curve in claims {
            amounts.extend(curve.bounds.iter().map(|&(_, bound)| bound));
            if let Some((n, amount)) = curve.first_excess {
                greatest_n = greatest_n.max(n);
                amounts.push(amount);
            }
        }
        let highest = amounts.into_iter().filter(|&amount| can_be_plotted(amount)).max()?;
        Some(LogLogScale { least_n, greatest_n, decades: highest.ilog10() + 1 })
    }

    /// The `points` of an SVG polyline through those of `amounts` that the plot can show. Each is
    /// an n with its amount.
    fn polyline(&self, amounts: &[(usize, u64)]) -> String {
        let mut points = Vec::new();
        for &(n, amount) in amounts {
            if (self.least_n..=self.greatest_n).contains(&n) && can_be_plotted(amount) {
                points.push(format!("{:.1},{:.1}", self.x(n), self.y(amount as f64)));
            }
        }
        points.join(" ")
    }

    /// The x of `n`. If the plot has only one n, that stands in the middle.
    fn x(&self, n: usize) -> f64 {
        if self.least_n == self.greatest_n {
            return WIDTH / 2.0;
        }
        let ratio = n as f64 / self.least_n as f64;
        let greatest_ratio = self.greatest_n as f64 / self.least_n as f64;
        ratio.log(greatest_ratio) * WIDTH
    }

    fn y(&self, amount: f64) -> f64 {
        HEIGHT * (1.0 - amount.log10() / f64::from(self.decades))
    }

    /// Labels the right edge and the n of each of `points`, from right to left, but skips an n that
    /// is too close to the label before it. Each label is its x and its n.
    fn n_ticks(&self, points: &[PlotPoint]) -> Vec<(f64, usize)> {
        let mut ticks = vec![(self.x(self.greatest_n), self.greatest_n)];
        for point in points.iter().rev() {
            let x = self.x(point.n);
            let is_too_close =
                ticks.last().is_some_and(|&(previous_x, _)| previous_x - x < MIN_LABEL_DISTANCE);
            if !is_too_close {
                ticks.push((x, point.n));
            }
        }
        ticks
    }

    /// Labels evenly spaced powers of ten, from 10⁰ up. Each label is its y and its exponent.
    fn amount_ticks(&self) -> Vec<(f64, u32)> {
        let spacing = self.decades.div_ceil(MAX_AMOUNT_INTERVALS) as usize;
        let exponents = (0..=self.decades).step_by(spacing);
        exponents.map(|exponent| (self.y(10_f64.powi(exponent as i32)), exponent)).collect()
    }
}
