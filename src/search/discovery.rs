//! When a long search stops seeing anything new.

use std::collections::BTreeMap;
use std::time::Duration;

use super::progress::{FeatureTimeline, Progress};
use crate::check::InputOrigin;
use crate::check::feature::SeenFeatures;

/// The features that a campaign has seen. A *feature* is a few coarse facts about a case, such as its
/// size and how near it came to a bound. This says when new ones have become rare, and proves nothing.
#[derive(Clone, Debug)]
pub(crate) struct FeatureDiscovery {
    /// How many features have been seen.
    pub features: u64,
    /// How many features have been shown by just one input.
    pub seen_once: u64,
    /// The cases that were looked at, with the starts of steps and the proofs.
    pub cases: u64,
    /// How long it has run, without its pauses. The times of shards add up.
    pub time: Duration,
    /// How long it has run since the last new one. Of several shards, it is the least.
    pub quiet_for: Duration,
    /// For each shard: seconds, and the features seen by then.
    pub curves: Vec<Vec<(f64, u64)>>,
    /// Whether the inputs were drawn by chance. An enumeration goes in order, so its past says
    /// nothing about its next case.
    pub is_a_sample: bool,
}

impl FeatureDiscovery {
    /// `None` unless one of `searches` has counted features.
    pub(super) fn of(searches: &[Progress]) -> Option<Self> {
        let (mut timelines, mut by_subject) = (Vec::new(), BTreeMap::<&str, SeenFeatures>::new());
        for progress in searches {
            let Some(timeline) = progress.current_timeline() else { continue };
            timelines.push(timeline);
            for subject in &progress.subjects {
                by_subject.entry(subject.findings.name()).or_default().merge(&subject.seen);
            }
        }
        let curve = |timeline: &&FeatureTimeline| {
            let points = timeline.curve.iter().map(|&(at, features)| (at as f64 / 1e3, features));
            let now = timeline.curve.last().map(|last| (timeline.running.as_secs_f64(), last.1));
            [(0.0, 0)].into_iter().chain(points).chain(now).collect()
        };
        Some(FeatureDiscovery {
            features: by_subject.values().map(SeenFeatures::count).sum(),
            seen_once: by_subject.values().map(SeenFeatures::count_seen_once).sum(),
            cases: Some(by_subject.values().map(|seen| seen.cases).sum()).filter(|&all| all > 0)?,
            time: timelines
                .iter()
                .map(|timeline| timeline.running)
                .reduce(Duration::saturating_add)?,
            quiet_for: timelines.iter().map(|timeline| timeline.quiet_for()).min()?,
            is_a_sample: searches
                .iter()
                .all(|each| each.plan.inputs.origin() != InputOrigin::Enumerated),
            curves: timelines.iter().map(curve).collect(),
        })
    }

    /// The Good–Turing estimate of the chance that the next case shows a new feature: the features
    /// that were seen once, over the cases. One case can show several, so it errs on the high side.
    /// It means nothing unless the search [is a sample](Discovery::is_a_sample).
    pub fn chance_of_a_new_feature(&self) -> f64 {
        (self.seen_once as f64 / self.cases as f64).min(1.0)
    }
}
