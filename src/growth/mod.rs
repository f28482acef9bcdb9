//! Stated, declared and measured growth, side by side: `hennie bounds`.
//!
//! The paper *states* a degree, the code *declares* a polynomial that follows from its loops, and a
//! search for costly inputs *measures* what is really reached. All three are of the machine without
//! Lemma 1's counters, which would hide an overrun.

mod climb;

use std::ops::RangeInclusive;

use serde::Serialize;

use crate::check::AnySubject;
use crate::construction::{Declared, Poly, Stated};
use crate::format::Limits;
use climb::Cost;

/// How to measure [`Growth`].
///
/// ```
/// let mut gauge = hennie::growth::Gauge::default();
/// gauge.sizes = 2..=4;
/// let growth = gauge.measure(&hennie::subject("1nfa-wrdhm-long")?, &|| {}).unwrap();
/// assert_eq!((growth.visits.stated.as_str(), growth.violations().len()), ("O(n²)", 0));
/// # Ok::<(), hennie::UnknownSubject>(())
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
    /// `None` for a subject whose bounds are no functions of n. `tick` is called after each n.
    pub fn measure(&self, subject: &AnySubject, tick: &dyn Fn()) -> Option<Growth> {
        let declared = subject.profile().declared.as_deref()?;
        let (mut gauge, mut costs) = (self.clone(), Vec::new());
        for n in self.sizes.clone() {
            let Some(cost) = climb::worst_found(subject, n, &gauge) else { continue };
            if cost.visits.is_none() {
                // Once a size is out of reach, so are the larger ones.
                gauge.max_steps = 0;
            }
            costs.push((n, cost));
            tick();
        }
        Some(Growth::of(subject.name(), declared, &costs))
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
    /// What the paper says, such as `O(n²)`.
    pub stated: String,
    /// Its degree, unless the paper says only "polynomial".
    pub stated_degree: Option<usize>,
    /// The polynomial that the checks hold the machine to.
    pub declared: String,
    /// Its degree in n.
    pub declared_degree: usize,
    /// The slope of the least-squares line through the exact points, on log-log axes.
    pub fitted_exponent: Option<f64>,
    /// One for each n.
    pub points: Vec<Point>,
}

/// A [`Quantity`] at one n.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Point {
    /// The number of states.
    pub n: usize,
    /// The declared polynomial's value.
    pub declared: u64,
    /// `None` where the run was over budget.
    pub measured: Option<u64>,
    /// False for a count of states or symbols whose table was too large to list to the end.
    pub exact: bool,
}

impl Growth {
    fn of(name: &str, &Declared { size, stated, .. }: &Declared, costs: &[(usize, Cost)]) -> Self {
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
                stated.visits,
                size.visits,
                points(|cost| (cost.claims.visits, cost.visits, true)),
            ),
            states: Quantity::new(
                stated.states,
                size.states,
                points(|cost| (cost.claims.states, Some(cost.states), cost.listed)),
            ),
            symbols: Quantity::new(
                stated.symbols,
                size.symbols,
                points(|cost| (cost.claims.symbols, Some(cost.symbols), cost.listed)),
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
    fn new(stated: Option<usize>, declared: Poly, points: Vec<Point>) -> Self {
        let logs = |point: &Point| {
            Some((
                (point.n as f64).ln(),
                (point.measured.filter(|&y| y > 0 && point.exact)? as f64).ln(),
            ))
        };
        Quantity {
            stated: Stated::show(stated),
            stated_degree: stated,
            declared: declared.to_string(),
            declared_degree: declared.degree(),
            fitted_exponent: slope(&points.iter().filter_map(logs).collect::<Vec<_>>()),
            points,
        }
    }
}

fn slope(points: &[(f64, f64)]) -> Option<f64> {
    let mean_x = points.iter().map(|(x, _)| x).sum::<f64>() / points.len() as f64;
    let spread: f64 = points.iter().map(|(x, _)| (x - mean_x).powi(2)).sum();
    let slope = points.iter().map(|(x, y)| (x - mean_x) * y).sum::<f64>() / spread;
    (points.len() > 1).then(|| (slope * 100.0).round() / 100.0 + 0.0)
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
            visits: Quantity::new(Some(2), N * N, vec![point(2, 4), point(4, 32)]),
            states: Quantity::new(Some(1), N * N, Vec::new()),
            symbols: Quantity::new(None, N * N, vec![point(3, 9)]),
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
