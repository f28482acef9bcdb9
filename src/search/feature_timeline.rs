//! How the number of features that a search has seen grows with time.
//!
//! A *feature* is a few coarse facts about a case, such as its size and how near it came to a
//! bound. A search that has met no new feature for a long time is *quiet*, and `--until-quiet`
//! stops it then. The timeline tells for how long it has been quiet, and is the curve that the web
//! page draws.
//!
//! A campaign stores its timeline, which therefore must not grow without bound. So the curve keeps
//! a fixed number of points, and drops the one that matters least to its shape.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::check::feature::Features;

/// The number of features seen, against the time that a search has run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FeatureTimeline {
    /// The version of the definition of features that was used. If it is not the current
    /// [`Features::EDITION`], a campaign starts its count afresh.
    pub edition: u32,
    /// How long the search has checked inputs, over all its invocations and without its pauses.
    pub running: Duration,
    /// Pairs of a running time in milliseconds and the number of features seen by then, in order
    /// of time. The last point is the moment at which the newest feature was seen.
    pub curve: Vec<(u64, u64)>,
}

impl FeatureTimeline {
    /// The most points that the curve keeps.
    const MAX_POINTS: usize = 64;

    pub fn new() -> Self {
        FeatureTimeline { edition: Features::EDITION, running: Duration::ZERO, curve: Vec::new() }
    }

    /// Records that the search has run for `time` longer, and has seen `features` features in all.
    pub fn advance(&mut self, time: Duration, features: u64) {
        self.running = self.running.saturating_add(time);
        if self.curve.last().is_none_or(|&(_, known)| known < features) {
            self.curve.push((self.running.as_millis() as u64, features));
        }
        if self.curve.len() > FeatureTimeline::MAX_POINTS {
            self.drop_one_point();
        }
    }

    /// Drops the point whose two neighbours span the least area, since it shapes the curve least.
    /// The first point and the last point always stay.
    fn drop_one_point(&mut self) {
        let inner_points = 1..self.curve.len() - 1;
        let least = inner_points.min_by_key(|&index| self.area_between_neighbours(index));
        self.curve.remove(least.expect("a full curve has inner points"));
    }

    /// The area of the rectangle that the two neighbours of the point at `index` span. The curve
    /// only rises, so the point lies within that rectangle.
    fn area_between_neighbours(&self, index: usize) -> u128 {
        let (time_before, features_before) = self.curve[index - 1];
        let (time_after, features_after) = self.curve[index + 1];
        let width = time_after.abs_diff(time_before);
        let height = features_after.abs_diff(features_before);
        u128::from(width) * u128::from(height)
    }

    /// How long the search has run since it last saw a new feature.
    pub fn quiet_for(&self) -> Duration {
        let last_new_feature = self.curve.last().map_or(0, |&(milliseconds, _)| milliseconds);
        self.running.saturating_sub(Duration::from_millis(last_new_feature))
    }
}
