//! What is being checked, and how far that has got. A campaign's folder holds exactly this.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::findings::Findings;
use super::plan::{InputSource, Plan};
use super::shard::Shard;
use crate::check::AnySubject;
use crate::check::feature::{Features, SeenFeatures};
use crate::format::FormatError;
use crate::format::json::Version;

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Progress {
    #[serde(default)]
    version: Version,
    /// See [`Progress::FORMAT`].
    campaign_format: u64,
    #[serde(rename = "recipe")]
    pub plan: Arc<Plan>,
    pub shard: Shard,
    /// The number of inputs asked for.
    #[serde(rename = "cases")]
    pub requested_inputs: Option<u64>,
    /// The [identity](crate::Profile::identity) of an outside subject. It is compared on resuming,
    /// and never run from here.
    #[serde(rename = "command")]
    pub identity: Option<String>,
    /// Whether the user named the subjects, and so wants each of them decided.
    pub named: bool,
    /// The files that the given inputs were read from, in the same order, for reports to name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<String>,
    /// Why each of the other files that the user gave could not be read.
    pub unreadable: Vec<FormatError>,
    /// See [`Observer::bookmark`](super::Observer::bookmark).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bookmark: Option<serde_json::Value>,
    /// Only a search that counts features has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub timeline: Option<FeatureTimeline>,
    pub subjects: Vec<SubjectProgress>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SubjectProgress {
    /// The first `done` inputs of this shard are in `findings`, and no others.
    pub done: u64,
    /// How many inputs this shard has, or `None` for no end.
    pub total: Option<u64>,
    pub findings: Findings,
    #[serde(rename = "features")]
    pub seen: SeenFeatures,
    /// The subjects whose proofs rest on this one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub supports: Vec<String>,
    /// Whether it is checked only as a part of other subjects' proofs, and so has no entry of its own
    /// in a report.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_only_a_part: bool,
}

impl Progress {
    /// Raise it with any change to what is stored here or in the types below, and give
    /// `campaign::migrate` a step from the format before.
    pub const FORMAT: u64 = 2;

    pub fn new(plan: Arc<Plan>, shard: Shard, subjects: &[AnySubject]) -> Self {
        let fresh = |subject: &AnySubject| {
            let rests_on_it = |other: &&AnySubject| {
                other.proof_parts.iter().any(|part| part.is_same_subject(subject))
            };
            SubjectProgress {
                done: 0,
                total: None,
                findings: Findings::new(subject),
                seen: SeenFeatures::default(),
                supports: subjects
                    .iter()
                    .filter(rests_on_it)
                    .map(|other| other.name().to_owned())
                    .collect(),
                is_only_a_part: subject.part_of.is_some(),
            }
        };
        Progress {
            version: Version,
            campaign_format: Progress::FORMAT,
            plan,
            shard,
            requested_inputs: None,
            identity: Progress::identity_of(subjects),
            named: false,
            files: Vec::new(),
            unreadable: Vec::new(),
            bookmark: None,
            timeline: None,
            subjects: subjects.iter().map(fresh).collect(),
        }
    }

    pub fn identity_of(subjects: &[AnySubject]) -> Option<String> {
        let identities = subjects.iter().filter_map(|subject| subject.profile().identity.clone());
        identities.reduce(|all, next| format!("{all}; {next}"))
    }

    /// Features of another edition cannot be told from new ones, so they count as none.
    pub fn current_timeline(&self) -> Option<&FeatureTimeline> {
        self.timeline.as_ref().filter(|timeline| timeline.edition == Features::EDITION)
    }

    pub fn start_counting_features(&mut self) {
        if self.current_timeline().is_none() {
            self.timeline = Some(FeatureTimeline::new());
            self.subjects.iter_mut().for_each(|subject| subject.seen = SeenFeatures::default());
        }
    }

    /// The search has run for this much longer.
    pub fn add_running_time(&mut self, time: Duration) {
        if let Some(timeline) = &mut self.timeline {
            timeline.advance(time, self.subjects.iter().map(|subject| subject.seen.count()).sum());
        }
    }

    /// The subjects that have entries of their own in a report.
    pub fn reported_subjects(&self) -> impl Iterator<Item = &SubjectProgress> {
        self.subjects.iter().filter(|subject| !subject.is_only_a_part)
    }

    /// How many inputs there are to go, with those of the steps, or `None` for no end.
    pub fn all_inputs_left(&self) -> Option<u64> {
        let to_go = |sum: u64, subject: &SubjectProgress| {
            Some(sum.saturating_add(subject.total?.saturating_sub(subject.done)))
        };
        self.subjects.iter().try_fold(0, to_go)
    }

    /// This and the next two count the inputs of the listed subjects.
    pub fn reported_inputs_done(&self) -> u64 {
        self.reported_subjects().map(|subject| subject.done).sum()
    }

    pub fn reported_inputs_left(&self) -> Option<u64> {
        Some(self.reported_inputs_total()?.saturating_sub(self.reported_inputs_done()))
    }

    pub fn reported_inputs_total(&self) -> Option<u64> {
        self.reported_subjects()
            .try_fold(0, |sum: u64, subject| Some(sum.saturating_add(subject.total?)))
    }

    /// Whether `other` checks the subject of `findings` too, and draws the same input for each number.
    pub fn shares_inputs_with(&self, other: &Progress, findings: &Findings) -> bool {
        (findings.built_in().is_some() || self.identity == other.identity)
            && other
                .reported_subjects()
                .any(|subject| subject.findings.has_the_subject_of(findings))
            && self.plan.inputs.has_same_inputs_as(&other.plan.inputs)
    }

    /// Where the inputs come from: the names of their files, or else a phrase.
    pub fn sources(&self) -> Vec<String> {
        let phrase = match self.plan.inputs.source() {
            _ if !self.files.is_empty() => return self.files.clone(),
            InputSource::Generated => "generated from the seed",
            InputSource::Uniform => "drawn uniformly from the seed",
            InputSource::Exhaustive { .. } => "enumerated in order",
            InputSource::Given(_) => "given without the names of their files",
        };
        vec![phrase.to_owned()]
    }

    /// What reports call the given input at `position`.
    pub fn name_of_given_input(&self, position: usize) -> String {
        match self.files.get(position) {
            Some(file) => file.clone(),
            None => format!("given input {}", position + 1),
        }
    }

    pub fn reported_names(&self) -> impl Iterator<Item = &str> {
        self.reported_subjects().map(|subject| subject.findings.name())
    }
}

/// How the number of features has grown with the time that a search has run, pauses left out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FeatureTimeline {
    /// See [`Features::EDITION`].
    pub edition: u32,
    pub running: Duration,
    /// Milliseconds and features. The last point is the moment at which the newest one was seen.
    pub curve: Vec<(u64, u64)>,
}

impl FeatureTimeline {
    const MOST_POINTS: usize = 64;

    pub fn new() -> Self {
        FeatureTimeline { edition: Features::EDITION, running: Duration::ZERO, curve: Vec::new() }
    }

    /// After this much more time, this many features have been seen in all.
    pub fn advance(&mut self, time: Duration, features: u64) {
        self.running = self.running.saturating_add(time);
        if self.curve.last().is_none_or(|&(_, known)| known < features) {
            self.curve.push((self.running.as_millis() as u64, features));
        }
        if self.curve.len() > FeatureTimeline::MOST_POINTS {
            // The point that is nearest to both its neighbours shapes the curve least.
            let room = |&at: &usize| {
                let (before, after) = (self.curve[at - 1], self.curve[at + 1]);
                u128::from(after.0.abs_diff(before.0)) * u128::from(after.1.abs_diff(before.1))
            };
            let least = (1..self.curve.len() - 1).min_by_key(room).expect("there are many");
            self.curve.remove(least);
        }
    }

    pub fn quiet_for(&self) -> Duration {
        let last_new = self.curve.last().map_or(0, |&(milliseconds, _)| milliseconds);
        self.running.saturating_sub(Duration::from_millis(last_new))
    }
}
