//! Measured visits or sizes against the declared and the stated bound, on log-log axes.

use askama::Template;
use itertools::Itertools;

use crate::growth::{Growth, Quantity};
use crate::paper::StatedDegrees;
use crate::search::Findings;

const WIDTH: f64 = 230.0;
const HEIGHT: f64 = 160.0;

/// It renders as the inside of an `svg` element.
#[derive(Template)]
#[template(path = "plot.svg")]
pub(super) struct Plot<'a> {
    pub name: &'a str,
    /// What is measured, such as `visits`.
    pub what: &'static str,
    /// Each point with its place.
    measured: Vec<((f64, f64), PlotPoint)>,
    declared: Vec<(f64, f64)>,
    /// The line, and its O(nᵏ).
    pub stated: Option<(String, String)>,
    n_ticks: Vec<(f64, usize)>,
    amount_ticks: Vec<(f64, u32)>,
}

#[derive(Clone, Copy)]
struct PlotPoint {
    n: usize,
    amount: u64,
    declared: Option<u64>,
    is_a_lower_bound: bool,
}

impl<'a> Plot<'a> {
    /// Only the costly families are plotted, since drawn automata say nothing about growth.
    pub fn of_findings(findings: &'a Findings) -> Option<Self> {
        let points = findings.checklist.tally.visits_on_costly_families.iter().map(
            |(&n, &(amount, declared))| PlotPoint { n, amount, declared, is_a_lower_bound: false },
        );
        let declared = findings.built_in().and_then(|subject| subject.profile().declared.as_ref());
        let degree = declared.and_then(|declared| declared.stated.visits);
        Plot::new(findings.name(), "visits", points.collect(), degree)
            .filter(|_| findings.checklist.tally.growing_visits.is_none())
    }

    /// Visits that grow with the word are no function of n, and have no plot.
    pub fn of_growth(growth: &'a Growth) -> impl Iterator<Item = Self> {
        let plot = |(what, quantity): (_, &Quantity)| {
            let points = quantity.points.iter().filter_map(|point| {
                let (declared, is_a_lower_bound) =
                    (Some(point.declared), point.exact_count().is_none());
                Some(PlotPoint { n: point.n, amount: point.measured?, declared, is_a_lower_bound })
            });
            Plot::new(&growth.name, what, points.collect(), quantity.stated_degree)
        };
        growth
            .quantities()
            .into_iter()
            .skip(usize::from(growth.grows_with_the_word.is_some()))
            .filter_map(plot)
    }

    /// `None` if nothing was measured. `degree` is the stated one.
    fn new(
        name: &'a str,
        what: &'static str,
        mut points: Vec<PlotPoint>,
        degree: Option<usize>,
    ) -> Option<Self> {
        points.retain(|point| point.amount > 0);
        let (least, most) = (points.first()?.n, points.last()?.n);
        let declared = points.iter().filter_map(|point| {
            Some((point.n, point.declared.filter(|bound| (1..u64::MAX).contains(bound))?))
        });
        let highest =
            points.iter().map(|point| point.amount).chain(declared.clone().map(|(_, bound)| bound));
        let decades = highest.max()?.ilog10() + 1;
        let x = |n: usize| match least == most {
            true => WIDTH / 2.0,
            false => (n as f64 / least as f64).log(most as f64 / least as f64) * WIDTH,
        };
        let y = |amount: f64| HEIGHT * (1.0 - amount.log10() / f64::from(decades));
        // O(nᵏ) has no constant. The line gets the least one that leaves no measurement above it.
        let stated = degree.filter(|_| least < most).map(|degree| {
            let power = |n: usize| (n as f64).powi(degree as i32);
            let constant =
                points.iter().map(|point| point.amount as f64 / power(point.n)).fold(0.0, f64::max);
            let [left, right] = [least, most].map(|n| y(constant * power(n)));
            (format!("0,{left:.1} {WIDTH},{right:.1}"), StatedDegrees::format_big_o(Some(degree)))
        });
        // A tick needs room for its label.
        let ticks = points.iter().rev().map(|point| (x(point.n), point.n));
        let n_ticks =
            ticks.coalesce(
                |kept, next| if kept.0 - next.0 < 16.0 { Ok(kept) } else { Err((kept, next)) },
            );
        Some(Plot {
            name,
            what,
            measured: points
                .iter()
                .map(|&point| ((x(point.n), y(point.amount as f64)), point))
                .collect(),
            declared: declared.map(|(n, bound)| (x(n), y(bound as f64))).collect(),
            stated,
            n_ticks: n_ticks.collect(),
            amount_ticks: (0..=decades)
                .step_by(decades.div_ceil(7) as usize)
                .map(|power| (y(10_f64.powi(power as i32)), power))
                .collect(),
        })
    }
}
