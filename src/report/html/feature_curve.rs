//! The features that a campaign has seen, against its time.

use askama::Template;
use itertools::Itertools;

use crate::format::text::format_number;
use crate::search::FeatureDiscovery;

const WIDTH: f64 = 460.0;
const HEIGHT: f64 = 160.0;

#[derive(Template)]
#[template(path = "feature_curve.html")]
pub(super) struct FeatureCurvePlot {
    /// The points of each shard's line.
    lines: Vec<String>,
    unit: &'static str,
    time_ticks: Vec<(f64, String)>,
    feature_ticks: Vec<(f64, String)>,
}

impl FeatureCurvePlot {
    pub fn of(discovery: &FeatureDiscovery) -> Self {
        let points = || discovery.curves.iter().flatten();
        let longest = points().map(|point| point.0).fold(1.0, f64::max);
        let most = points().map(|point| point.1 as f64).fold(1.0, f64::max);
        let (unit, seconds) = match longest {
            ..300.0 => ("seconds", 1.0),
            ..18_000.0 => ("minutes", 60.0),
            _ => ("hours", 3_600.0),
        };
        let (x, y) = (|at: f64| WIDTH * at / longest, |count: f64| HEIGHT * (1.0 - count / most));
        let line = |curve: &Vec<(f64, u64)>| {
            curve
                .iter()
                .map(|&(at, count)| format!("{:.1},{:.1}", x(at), y(count as f64)))
                .join(" ")
        };
        FeatureCurvePlot {
            lines: discovery.curves.iter().map(line).collect(),
            unit,
            time_ticks: ticks(longest / seconds)
                .map(|at| (x(at as f64 * seconds), format_number(at)))
                .collect(),
            feature_ticks: ticks(most)
                .map(|count| (y(count as f64), format_number(count)))
                .collect(),
        }
    }
}

/// Up to seven round numbers from 0 to `most`.
fn ticks(most: f64) -> impl Iterator<Item = u64> {
    let steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
    let step = { steps }.find(|&step| 7.0 * step as f64 > most).unwrap_or(u64::MAX);
    (0..=most as u64 / step).map(move |index| index * step)
}
