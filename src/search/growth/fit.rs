//! The measurements of one subject, and the growth that is fitted to them.

use itertools::Itertools;
use serde::Serialize;

use super::GrowingVisits;
use super::cost::Cost;
use crate::check::Verdict;
use crate::model::Resource;
use crate::paper::{Declared, Poly, Stated};

/// The stated degree, and the declared polynomial.
type Bounds = (Option<usize>, Poly);

/// How one subject's machines grow with n.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Growth {
    /// The subject's name.
    pub name: String,
    /// The most steps on one cell.
    pub visits: Quantity,
    /// The states.
    pub states: Quantity,
    /// The working symbols.
    pub symbols: Quantity,
    /// The blanks overwritten.
    pub blanks: Quantity,
    /// The words that show it, if the visits grow with the word. Nothing is then fitted to the visits.
    pub grows_with_the_word: Option<GrowingVisits>,
}

/// One of the three things that grow.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Quantity {
    /// What the paper says, such as `O(n²)`. It is empty for a construction of your own.
    pub stated: String,
    /// Its degree, unless the paper says only "polynomial".
    pub stated_degree: Option<usize>,
    /// The polynomial that the checks hold the machine to. It is empty if none is declared.
    pub declared: String,
    /// Its degree in n.
    pub declared_degree: usize,
    /// The slope of the least-squares line through the exact points, on log-log axes.
    pub fitted_exponent: Option<f64>,
    /// The slope between the two largest sizes, where lower terms count least. For the visits of a
    /// built-in subject it is that of the fastest-growing family.
    pub top_exponent: Option<f64>,
    /// The factor by which it grows with each further state, if that fits the points better.
    pub fitted_base: Option<f64>,
    /// One point for each n.
    pub points: Vec<Point>,
}

/// A [`Quantity`] at one n.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// The number of states.
    pub n: usize,
    /// The least bound that is declared or claimed. It is `u64::MAX` if there is none.
    pub declared: u64,
    /// `None` where the run was over budget.
    pub measured: Option<u64>,
    /// False for a count of states or symbols whose table was too large to list to the end.
    pub exact: bool,
    /// Whether visits were added up from the steps for single letters. A whole run has at least as many.
    pub from_single_letters: bool,
    /// For visits: the family of the costliest input, or the one that the climb to it began from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub family: Option<&'static str>,
}

impl Growth {
    /// `sizes` has each n with the costs of its cases, of which there is at least one.
    pub(super) fn of(
        name: &str,
        declared: Option<&Declared>,
        sizes: &[(usize, Vec<Cost>)],
        grows_with_the_word: Option<GrowingVisits>,
    ) -> Self {
        let quantity = |resource: Resource, bounds: fn(&Declared) -> Option<Bounds>| {
            let point = |(n, costs): &(usize, Vec<Cost>)| {
                Some(Point::of(*n, &costs.iter().copied().reduce(Cost::or_worse)?, resource))
            };
            Quantity::new(declared.and_then(bounds), sizes.iter().filter_map(point).collect())
        };
        let mut visits =
            quantity(Resource::Visits, |bounds| Some((bounds.stated.visits, bounds.size.visits)));
        if grows_with_the_word.is_some() {
            (visits.fitted_exponent, visits.fitted_base, visits.top_exponent) = (None, None, None);
        } else if declared.is_some() {
            visits.top_exponent = fastest_family(sizes);
        }
        Growth {
            name: name.to_owned(),
            visits,
            states: quantity(Resource::States, |bounds| {
                Some((bounds.stated.states, bounds.size.states))
            }),
            symbols: quantity(Resource::Symbols, |bounds| {
                Some((bounds.stated.symbols, bounds.size.symbols))
            }),
            blanks: quantity(Resource::Blanks, |_| None),
            grows_with_the_word,
        }
    }

    /// The three that the paper states, each with its name.
    pub fn quantities(&self) -> [(&'static str, &Quantity); 3] {
        [("visits", &self.visits), ("states", &self.states), ("symbols", &self.symbols)]
    }

    /// It fails if it has [violations](Growth::violations), and is undecided if nothing was measured.
    pub fn verdict(&self) -> Verdict {
        // What declares no bounds may give automata, which make no visits.
        let telling = if self.states.declared.is_empty() { &self.states } else { &self.visits };
        match telling.points.iter().any(|point| point.measured.is_some()) {
            _ if !self.violations().is_empty() => Verdict::Fails,
            true => Verdict::Holds,
            false => Verdict::Undecided,
        }
    }

    /// Each measurement over its declared bound, and each declared degree over the stated one.
    pub fn violations(&self) -> Vec<String> {
        let mut violations = Vec::new();
        if let Some(growing) = &self.grows_with_the_word
            && self.visits.points.iter().any(|point| point.declared < u64::MAX)
        {
            violations.push(format!("{}: a visit bound is claimed, but {growing}", self.name));
        }
        for (what, quantity) in self.quantities().into_iter().chain([("blanks", &self.blanks)]) {
            if quantity.stated_degree.is_some_and(|stated| quantity.declared_degree > stated) {
                violations.push(format!(
                    "{}: the declared {what}, {}, are not {}",
                    self.name, quantity.declared, quantity.stated
                ));
            }
            for point in
                quantity.points.iter().filter(|point| point.measured > Some(point.declared))
            {
                violations.push(format!(
                    "{}: at n = {}, more {what} than the {} declared",
                    self.name, point.n, point.declared
                ));
            }
        }
        violations
    }
}

/// Each family counts with its own member, which comes before what a climb made of it.
fn fastest_family(sizes: &[(usize, Vec<Cost>)]) -> Option<f64> {
    let members = sizes.iter().flat_map(|(n, costs)| {
        let members = costs.iter().unique_by(|cost| cost.family);
        members.map(|cost| (cost.family, Point::of(*n, cost, Resource::Visits)))
    });
    members.into_group_map().values().filter_map(|points| top_slope(points)).reduce(f64::max)
}

fn top_slope(points: &[Point]) -> Option<f64> {
    let largest = points.iter().rev().filter_map(Point::plotted).take(2);
    Line::through(largest.map(|(n, y)| (n.ln(), y.ln())).collect()).map(|line| rounded(line.slope))
}

/// Adding zero turns −0 into 0.
fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

impl Point {
    fn of(n: usize, cost: &Cost, resource: Resource) -> Self {
        let (reading, is_visits) = (cost.of(resource), resource == Resource::Visits);
        Point {
            n,
            declared: reading.claimed.unwrap_or(u64::MAX),
            measured: reading.measured,
            exact: !(cost.is_unlisted && matches!(resource, Resource::States | Resource::Symbols)),
            from_single_letters: is_visits && cost.is_from_letters,
            family: cost.family.filter(|_| is_visits),
        }
    }

    /// Its n and its measurement, if a line may be fitted to it.
    fn plotted(&self) -> Option<(f64, f64)> {
        Some((self.n as f64, self.measured.filter(|&y| self.exact && y > 0)? as f64))
    }
}

impl Quantity {
    fn new(bounds: Option<Bounds>, points: Vec<Point>) -> Self {
        let exact = points.iter().filter_map(Point::plotted);
        let power = Line::through(exact.clone().map(|(n, y)| (n.ln(), y.ln())).collect());
        let exponential = Line::through(exact.map(|(n, y)| (n, y.ln())).collect());
        let fits_better =
            |line: &Line| power.is_some_and(|power| line.error + 1e-9 < power.error / 2.0);

        Quantity {
            stated: bounds.map(|(stated, _)| Stated::show(stated)).unwrap_or_default(),
            stated_degree: bounds.and_then(|(stated, _)| stated),
            declared: bounds.map(|(_, declared)| declared.to_string()).unwrap_or_default(),
            declared_degree: bounds.map_or(0, |(_, declared)| declared.degree()),
            fitted_exponent: power.map(|line| rounded(line.slope)),
            top_exponent: top_slope(&points),
            fitted_base: exponential
                .filter(|line| bounds.is_none() && fits_better(line))
                .map(|line| rounded(line.slope.exp())),
            points,
        }
    }
}

/// A least-squares line, with the sum of its squared errors.
#[derive(Clone, Copy)]
struct Line {
    slope: f64,
    error: f64,
}

impl Line {
    fn through(points: Vec<(f64, f64)>) -> Option<Self> {
        let mean = |part: fn(&(f64, f64)) -> f64| {
            points.iter().map(part).sum::<f64>() / points.len() as f64
        };
        let (mean_x, mean_y) = (mean(|point| point.0), mean(|point| point.1));
        let centred = points.iter().map(|(x, y)| (x - mean_x, y - mean_y));
        let slope = centred.clone().map(|(x, y)| x * y).sum::<f64>()
            / centred.clone().map(|(x, _)| x * x).sum::<f64>();
        let error = centred.map(|(x, y)| (y - slope * x).powi(2)).sum();
        (points.len() > 1).then_some(Line { slope, error })
    }
}
