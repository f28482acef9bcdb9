//! A summary of whether a long search is still seeing anything new.
//!
//! A campaign, or a search that `--until-quiet` stops once nothing new turns up, counts the
//! distinct [features](super::feature_timeline) of its cases. [`FeatureDiscovery`] adds those
//! counts up over subjects and shards, for a report to show.
//!
//! The summary helps a user decide when to stop. It proves nothing, since a fault need not show a
//! new feature.

use std::collections::BTreeMap;
use std::time::Duration;

use super::feature_timeline::FeatureTimeline;
use super::progress::Progress;
use crate::check::InputOrigin;
use crate::check::feature::SeenFeatures;

/// The features that one or more searches have seen, and how rare new features have become.
#[derive(Clone, Debug)]
pub(crate) struct FeatureDiscovery {
    /// How many distinct features have been seen, summed over the subjects.
    pub features: u64,
    /// How many of those features have been shown by just one input.
    pub seen_once: u64,
    /// How many cases were looked at for features, which is never 0. A proof on all words counts as
    /// a case, and so does each start configuration on which a step of a proof was checked.
    pub cases: u64,
    /// How long the searches have checked inputs, which leaves out shrinking and any time between a
    /// stop and a restart. The times of shards add up.
    pub time: Duration,
    /// The running time since the last new feature. With several shards, it is the least such time.
    pub quiet_for: Duration,
    /// A curve for each shard: pairs of a running time in seconds and the features seen by then.
    pub curves: Vec<Vec<(f64, u64)>>,
    /// Whether the cases were drawn by chance. It is false if a search takes all the inputs of one
    /// size in order, so that its past says nothing about its next case.
    pub is_a_sample: bool,
}

impl FeatureDiscovery {
    /// The summary of `searches`, or `None` if none of them has counted the features of any case.
    pub(super) fn of(searches: &[Progress]) -> Option<Self> {
        let mut timelines: Vec<&FeatureTimeline> = Vec::new();
        let mut seen_by_subject: BTreeMap<&str, SeenFeatures> = BTreeMap::new();
        for progress in searches {
            // A timeline records when new features came. It is not current if a release with
            // another definition of features stored it.
            let Some(timeline) = progress.current_timeline() else { continue };
            timelines.push(timeline);
            for subject in &progress.subjects {
                let seen = seen_by_subject.entry(subject.findings.name()).or_default();
                seen.merge(&subject.seen_features);
            }
        }

        let cases: u64 = seen_by_subject.values().map(|seen| seen.cases).sum();
        if cases == 0 {
            return None;
        }
        let running_times = timelines.iter().map(|timeline| timeline.running);
        let mut origins = searches.iter().map(|progress| progress.plan.inputs.origin());
        Some(FeatureDiscovery {
            features: seen_by_subject.values().map(SeenFeatures::count).sum(),
            seen_once: seen_by_subject.values().map(SeenFeatures::count_seen_once).sum(),
            cases,
            time: running_times.fold(Duration::ZERO, Duration::saturating_add),
            quiet_for: timelines.iter().map(|timeline| timeline.quiet_for()).min()?,
            curves: timelines.iter().map(|timeline| curve_in_seconds(timeline)).collect(),
            is_a_sample: origins.all(|origin| origin != InputOrigin::Enumerated),
        })
    }

    /// The Good–Turing estimate of the chance that the next case shows a new feature: the features
    /// that were seen once, divided by the cases. One case can show several features, so the
    /// estimate errs on the high side. It means nothing unless the search
    /// [is a sample](FeatureDiscovery::is_a_sample).
    pub fn chance_of_a_new_feature(&self) -> f64 {
        (self.seen_once as f64 / self.cases as f64).min(1.0)
    }
}

/// The curve of `timeline` as it is drawn: it starts at the origin, and goes on level from the last
/// new feature to the present running time.
fn curve_in_seconds(timeline: &FeatureTimeline) -> Vec<(f64, u64)> {
    let mut points = vec![(0.0, 0)];
    for &(milliseconds, features) in &timeline.curve {
        points.push((milliseconds as f64 / 1e3, features));
    }
    if let Some(&(_, features)) = timeline.curve.last() {
        points.push((timeline.running.as_secs_f64(), features));
    }
    points
}
