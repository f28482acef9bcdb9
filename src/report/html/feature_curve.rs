//! A chart of how many features a long search has seen, against its running time.
//!
//! A *feature* is a few coarse facts about a case, such as its size and how near it came to a
//! bound. A curve that has flattened out shows that the search no longer meets new kinds of cases.
//!
//! Both axes are linear and start at 0. Coordinates are in pixels from the chart's top left corner.

use askama::Template;
use itertools::Itertools;

use crate::format::text::format_number;
use crate::search::FeatureDiscovery;

// The size of the area between the axes. The template's own coordinates assume these values.
const WIDTH: f64 = 460.0;
const HEIGHT: f64 = 160.0;

/// The most labelled values on an axis.
const MAX_TICKS: f64 = 7.0;

// The units of the time axis, in seconds.
const MINUTE: f64 = 60.0;
const HOUR: f64 = 3_600.0;

/// The chart of how many features a search has seen over time, with its curves and labels in
/// position. It displays as an HTML `<figure>`.
#[derive(Template)]
#[template(path = "feature_curve.html")]
pub(super) struct FeatureCurvePlot {
    /// The SVG `points` of each curve. A report has a curve for each shard or campaign in it.
    curves: Vec<String>,
    /// The name of the unit in which the time axis is labelled.
    time_unit: &'static str,
    /// The labels of the time axis, each as its x and its text.
    time_ticks: Vec<(f64, String)>,
    /// The labels of the axis of features, each as its y and its text.
    feature_ticks: Vec<(f64, String)>,
}

impl FeatureCurvePlot {
    /// Lays out the curves of `discovery`.
    pub fn of(discovery: &FeatureDiscovery) -> Self {
        let scale = FeatureCurveScale::covering(discovery);

        let (time_unit, seconds_per_unit) = time_unit_for(scale.max_seconds);
        let time_ticks = round_ticks(scale.max_seconds / seconds_per_unit)
            .map(|units| (scale.x(units as f64 * seconds_per_unit), format_number(units)));
        let feature_ticks = round_ticks(scale.max_features)
            .map(|features| (scale.y(features), format_number(features)));

        FeatureCurvePlot {
            curves: discovery.curves.iter().map(|curve| scale.svg_points(curve)).collect(),
            time_unit,
            time_ticks: time_ticks.collect(),
            feature_ticks: feature_ticks.collect(),
        }
    }
}

/// The values at the far ends of the two axes. Each is at least 1, so that it can be divided by.
struct FeatureCurveScale {
    max_seconds: f64,
    max_features: f64,
}

impl FeatureCurveScale {
    /// The scale on which all the curves of `discovery` just fit.
    fn covering(discovery: &FeatureDiscovery) -> Self {
        let mut scale = FeatureCurveScale { max_seconds: 1.0, max_features: 1.0 };
        for &(seconds, features) in discovery.curves.iter().flatten() {
            scale.max_seconds = scale.max_seconds.max(seconds);
            scale.max_features = scale.max_features.max(features as f64);
        }
        scale
    }

    fn x(&self, seconds: f64) -> f64 {
        WIDTH * seconds / self.max_seconds
    }

    fn y(&self, features: u64) -> f64 {
        HEIGHT * (1.0 - features as f64 / self.max_features)
    }

    /// Writes `curve` as the `points` of an SVG polyline. Each item of `curve` is a time in seconds
    /// and the number of features seen by then.
    fn svg_points(&self, curve: &[(f64, u64)]) -> String {
        let points = curve.iter().map(|&(seconds, features)| (self.x(seconds), self.y(features)));
        points.map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ")
    }
}

/// The largest unit of time that fits five times into `seconds`, or else the second. Returns the
/// unit's name and its length in seconds.
///
/// Only whole units are labelled, so an axis that is shorter than five units would have few labels.
fn time_unit_for(seconds: f64) -> (&'static str, f64) {
    if seconds < 5.0 * MINUTE {
        ("seconds", 1.0)
    } else if seconds < 5.0 * HOUR {
        ("minutes", MINUTE)
    } else {
        ("hours", HOUR)
    }
}

/// The values to label on an axis from 0 to `max`.
///
/// They are the multiples of a round spacing: the least of 1, 2, 5, 10, 20, 50 and so on that gives
/// no more than [`MAX_TICKS`] values.
fn round_ticks(max: f64) -> impl Iterator<Item = u64> {
    // The powers stop at 10¹⁸, since 2 · 10¹⁹ does not fit in a `u64`.
    let powers_of_ten = (0..=18).map(|exponent| 10_u64.pow(exponent));
    let mut spacings = powers_of_ten.flat_map(|power| [power, 2 * power, 5 * power]);
    let spacing = spacings.find(|&spacing| MAX_TICKS * spacing as f64 > max).unwrap_or(u64::MAX);
    (0..=max as u64 / spacing).map(move |index| index * spacing)
}
