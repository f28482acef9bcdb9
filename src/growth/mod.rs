//! Stated, declared and measured growth, side by side: `hennie bounds`.
//!
//! The paper *states* a degree, the code *declares* a polynomial that follows from its loops, and a
//! search for costly inputs *measures* what is really reached. All three are of the machine without
//! Lemma 1's counters, which would hide an overrun. A construction of the user's has only the third.

mod climb;
mod undeclared;

use std::ops::RangeInclusive;

use serde::Serialize;

use crate::check::AnySubject;
use crate::construction::{BuildError, Declared, Poly, Stated};
use crate::format::Limits;
use climb::Cost;

/// How to measure [`Growth`].
///
/// ```
/// let mut gauge = hennie::growth::Gauge::default();
/// gauge.sizes = 2..=4;
/// let growth = gauge.measure(&hennie::subject("1nfa-wrdhm-long")?, &|| {})?;
/// assert_eq!((growth.visits.stated.as_str(), growth.violations().len()), ("O(n²)", 0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gauge {
    /// The values of n.
    pub sizes: RangeInclusive<usize>,
    /// Seeds the search for costly inputs.
    pub seed: u64,
    /// A run is given up after this many steps.
    pub max_steps: u64,
    /// The most entries of a table to list.
    pub table_size: usize,
}

impl Default for Gauge {
    fn default() -> Self {
        let table_size = Limits::DEFAULT.table_size / 2;
        Gauge { sizes: 2..=6, seed: 0, max_steps: 300_000_000, table_size }
    }
}

impl Gauge {
    /// `tick` is called after each n.
    ///
    /// # Errors
    /// If the subject's bounds are no functions of n, or it goes wrong.
    pub fn measure(&self, subject: &AnySubject, tick: &dyn Fn()) -> Result<Growth, BuildError> {
        let profile = subject.profile();
        let (mut gauge, mut costs) = (self.clone(), Vec::new());
        for n in self.sizes.clone() {
            let cost = match (&profile.declared, profile.kind) {
                (Some(_), _) => climb::worst_found(subject, n, &gauge),
                (None, Some(kind)) => undeclared::worst_found(subject, kind, n, &gauge)?,
                (None, None) => {
                    let cause = "bounds depend on the machine that it wraps, and not on an n";
                    return Err(BuildError::Failed(format!("{}'s {cause}", subject.name())));
                }
            };
            if cost.as_ref().is_some_and(|cost| cost.visits.is_none()) {
                // Once a size is out of reach, so are the larger ones.
                gauge.max_steps = 0;
            }
            costs.extend(cost.map(|cost| (n, cost)));
            tick();
        }
        Ok(Growth::of(subject.name(), profile.declared.as_deref(), &costs))
    }
}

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
}

/// One of the three things that grow.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Quantity {
    /// What the paper says, such as `O(n²)`. It is empty for a construction of your own.
    pub stated: String,
    /// Its degree, unless the paper says only "polynomial".
    pub stated_degree: Option<usize>,
    /// The polynomial that the checks hold the machine to, or likewise empty.
    pub declared: String,
    /// Its degree in n.
    pub declared_degree: usize,
    /// The slope of the least-squares line through the exact points, on log-log axes.
    pub fitted_exponent: Option<f64>,
    /// The factor by which it grows with each further state, if that fits the points better.
    pub fitted_base: Option<f64>,
    /// One for each n.
    pub points: Vec<Point>,
}

/// A [`Quantity`] at one n.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// The number of states.
    pub n: usize,
    /// The declared polynomial's value, or else the machine's own claim. It is `u64::MAX` if there is none.
    pub declared: u64,
    /// `None` where the run was over budget.
    pub measured: Option<u64>,
    /// False for a count of states or symbols whose table was too large to list to the end.
    pub exact: bool,
}

impl Growth {
    fn of(name: &str, declared: Option<&Declared>, costs: &[(usize, Cost)]) -> Self {
        // What is declared, what was measured, and whether that is exact.
        type Reading = (Option<u64>, Option<u64>, bool);
        let points = |read: fn(&Cost) -> Reading| {
            let point = |(n, cost): &(usize, Cost)| {
                let (declared, measured, exact) = read(cost);
                Point { n: *n, declared: declared.unwrap_or(u64::MAX), measured, exact }
            };
            costs.iter().map(point).collect()
        };
        Growth {
            name: name.to_owned(),
            visits: Quantity::new(
                declared.map(|own| (own.stated.visits, own.size.visits)),
                points(|cost| (cost.claims.visits, cost.visits, true)),
            ),
            states: Quantity::new(
                declared.map(|own| (own.stated.states, own.size.states)),
                points(|cost| (cost.claims.states, Some(cost.states), cost.listed)),
            ),
            symbols: Quantity::new(
                declared.map(|own| (own.stated.symbols, own.size.symbols)),
                points(|cost| (cost.claims.symbols, cost.symbols, cost.listed)),
            ),
        }
    }

    /// Each of the three, with its name.
    pub fn quantities(&self) -> [(&'static str, &Quantity); 3] {
        [("visits", &self.visits), ("states", &self.states), ("symbols", &self.symbols)]
    }

    /// Each measurement over its declared bound, and each declared degree over the stated one.
    pub fn violations(&self) -> Vec<String> {
        let mut violations = Vec::new();
        for (what, quantity) in self.quantities() {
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

impl Quantity {
    /// `bounds` are the stated degree and the declared polynomial.
    fn new(bounds: Option<(Option<usize>, Poly)>, points: Vec<Point>) -> Self {
        let exact = points.iter().filter(|point| point.exact);
        let exact = exact
            .filter_map(|point| Some((point.n as f64, point.measured.filter(|&y| y > 0)? as f64)));
        let power = Line::through(exact.clone().map(|(n, y)| (n.ln(), y.ln())).collect());
        let exponential = Line::through(exact.map(|(n, y)| (n, y.ln())).collect());
        let fits_better =
            |line: &Line| power.is_some_and(|power| line.error + 1e-9 < power.error / 2.0);
        let rounded = |value: f64| (value * 100.0).round() / 100.0 + 0.0;
        Quantity {
            stated: bounds.map(|(stated, _)| Stated::show(stated)).unwrap_or_default(),
            stated_degree: bounds.and_then(|(stated, _)| stated),
            declared: bounds.map(|(_, declared)| declared.to_string()).unwrap_or_default(),
            declared_degree: bounds.map_or(0, |(_, declared)| declared.degree()),
            fitted_exponent: power.map(|line| rounded(line.slope)),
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::construction::N;

    #[test]
    fn a_measurement_over_its_bound_and_a_degree_over_the_papers_are_violations() {
        let point = |n: usize, measured| Point {
            n,
            declared: (n * n) as u64,
            measured: Some(measured),
            exact: true,
        };
        let growth = Growth {
            name: "x".to_owned(),
            visits: Quantity::new(Some((Some(2), N * N)), vec![point(2, 4), point(4, 32)]),
            states: Quantity::new(Some((Some(1), N * N)), Vec::new()),
            symbols: Quantity::new(Some((None, N * N)), vec![point(3, 9)]),
        };
        assert_eq!(growth.visits.fitted_exponent, Some(3.0));
        assert_eq!(
            growth.violations(),
            [
                "x: at n = 4, more visits than the 16 declared",
                "x: the declared states, n², are not O(n)"
            ]
        );
    }
}
