//! The whole state of a search: what is being checked, and how far that has got.
//!
//! The module `driver`, which runs a search, advances a [`Progress`], and a
//! [`Report`](crate::Report) is made from one or more of them. A *campaign* is a search that saves
//! its `Progress` as `campaign.json`, and resumes from there. So the serde names in this file are a
//! stored format: see [`Progress::FORMAT`].
//!
//! A search has two sorts of subject. A *reported* subject has an entry of its own in the report.
//! The others are lemmas and proof steps that are checked only as *parts* of the proof of a
//! reported subject, and their findings count towards that subject.

use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::feature_timeline::FeatureTimeline;
use super::findings::Findings;
use super::plan::{InputSource, Plan};
use super::shard::Shard;
use crate::check::AnySubject;
use crate::check::feature::{Features, SeenFeatures};
use crate::format::FormatError;
use crate::format::json::Version;
use crate::subjects::CommandConstruction;

/// The state of one search, or of one shard of it.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Progress {
    /// The `version` field that all of hennie's files have. It is always 1.
    #[serde(default)]
    version: Version,
    /// The version of this layout, which is [`Progress::FORMAT`].
    campaign_format: u64,
    #[serde(rename = "recipe")]
    pub plan: Arc<Plan>,
    /// The share of the plan's inputs that this search checks.
    pub shard: Shard,
    /// How many inputs the user asked for, for each subject and over all the shards. It is `None`
    /// if the user gave no number.
    #[serde(rename = "cases")]
    pub requested_inputs: Option<u64>,
    /// What identifies the subjects that are not built in, such as the command line of an outside
    /// program. See [`Progress::identity_of`]. It is compared on resuming, and is never run as a
    /// command.
    #[serde(rename = "command")]
    pub identity: Option<String>,
    /// Whether the user chose the subjects in place of the default ones, and so wants each of them
    /// decided.
    #[serde(rename = "named")]
    pub subjects_are_named: bool,
    /// The names of the files that the given inputs were read from, in the order of those inputs.
    /// It is empty if the inputs did not come from files.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<String>,
    /// The error of each file that the user gave and that could not be read.
    pub unreadable: Vec<FormatError>,
    /// How far the search's observer, which is told of its progress, had written its own output at
    /// the last save. See [`Observer::bookmark`](super::Observer::bookmark).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bookmark: Option<serde_json::Value>,
    /// When new features were seen. It is `None` unless the search counts features.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub timeline: Option<FeatureTimeline>,
    /// The reported subjects, and then the parts of their proofs.
    pub subjects: Vec<SubjectProgress>,
}

/// How far a search has got with one subject.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SubjectProgress {
    /// How many inputs are done. `findings` covers exactly the first `done` inputs of this shard.
    pub done: u64,
    /// How many inputs this shard is to try for the subject, or `None` if there is no end to them.
    /// A search that ends with fewer is unfinished only if it lacks some that the checklist in
    /// `findings` requires, such as given ones.
    pub total: Option<u64>,
    pub findings: Findings,
    /// The [features](super::feature_timeline) that the subject's cases have shown.
    #[serde(rename = "features")]
    pub seen_features: SeenFeatures,
    /// The names of the subjects whose proofs rest on this subject.
    #[serde(rename = "supports", default, skip_serializing_if = "Vec::is_empty")]
    pub dependent_subjects: Vec<String>,
    /// Whether the subject is checked only as a part of other subjects' proofs, and so has no entry
    /// of its own in a report.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_only_a_part: bool,
}

impl SubjectProgress {
    /// The progress of `subject`, which is one of `all_subjects`, before its first input.
    fn new(subject: &AnySubject, all_subjects: &[AnySubject]) -> Self {
        let mut dependent_subjects = Vec::new();
        for other in all_subjects {
            if other.proof_parts.iter().any(|part| part.is_same_subject(subject)) {
                dependent_subjects.push(other.name().to_owned());
            }
        }
        SubjectProgress {
            done: 0,
            total: None,
            findings: Findings::new(subject),
            seen_features: SeenFeatures::default(),
            dependent_subjects,
            is_only_a_part: subject.part_of.is_some(),
        }
    }
}

impl Progress {
    /// The version of the layout of `campaign.json`. Increase it with any change to what `Progress`
    /// or a type within it stores, and give `campaign::migrate` a step from the format before.
    pub const FORMAT: u64 = 2;

    /// The progress of a search that has checked nothing yet.
    pub fn new(plan: Arc<Plan>, shard: Shard, subjects: &[AnySubject]) -> Self {
        Progress {
            version: Version,
            campaign_format: Progress::FORMAT,
            plan,
            shard,
            requested_inputs: None,
            identity: Progress::identity_of(subjects),
            subjects_are_named: false,
            files: Vec::new(),
            unreadable: Vec::new(),
            bookmark: None,
            timeline: None,
            subjects: subjects.iter().map(|each| SubjectProgress::new(each, subjects)).collect(),
        }
    }

    /// The program of `--command` with the options that say what it is sent, if one is under test.
    pub fn command(&self) -> Option<String> {
        if !self.reported_names().any(|name| name == CommandConstruction::NAME) {
            return None;
        }
        Some(CommandConstruction::describe(self.identity.as_ref()?, self.plan.inputs.kind))
    }

    /// The [identities](crate::Profile::identity) of `subjects` as one text, or `None` if no
    /// subject has one.
    pub fn identity_of(subjects: &[AnySubject]) -> Option<String> {
        let identities =
            subjects.iter().filter_map(|subject| subject.profile().identity.as_ref()).collect_vec();
        if identities.is_empty() { None } else { Some(identities.iter().join("; ")) }
    }

    /// The timeline, unless it was stored by a release of hennie with another `edition`, or
    /// definition, of features. Such features cannot be compared with today's, so they count as
    /// never seen.
    pub fn current_timeline(&self) -> Option<&FeatureTimeline> {
        self.timeline.as_ref().filter(|timeline| timeline.edition == Features::EDITION)
    }

    /// Makes this a search that counts features. The count goes on if there is a
    /// [current timeline](Progress::current_timeline), and otherwise starts from nothing.
    pub fn start_counting_features(&mut self) {
        if self.current_timeline().is_none() {
            self.timeline = Some(FeatureTimeline::new());
            for subject in &mut self.subjects {
                subject.seen_features = SeenFeatures::default();
            }
        }
    }

    /// Tells the timeline, if there is one, that the search has run for `time` longer.
    pub fn add_running_time(&mut self, time: Duration) {
        if let Some(timeline) = &mut self.timeline {
            let features = self.subjects.iter().map(|subject| subject.seen_features.count()).sum();
            timeline.advance(time, features);
        }
    }

    /// The subjects that have entries of their own in a report.
    pub fn reported_subjects(&self) -> impl Iterator<Item = &SubjectProgress> {
        self.subjects.iter().filter(|subject| !subject.is_only_a_part)
    }

    /// The names of the reported subjects.
    pub fn reported_names(&self) -> impl Iterator<Item = &str> {
        self.reported_subjects().map(|subject| subject.findings.name())
    }

    /// How many inputs of the reported subjects are done.
    pub fn reported_inputs_done(&self) -> u64 {
        self.reported_subjects().map(|subject| subject.done).sum()
    }

    /// How many inputs the reported subjects have in all, or `None` if there is no end to them.
    pub fn reported_inputs_total(&self) -> Option<u64> {
        let mut total: u64 = 0;
        for subject in self.reported_subjects() {
            total = total.saturating_add(subject.total?);
        }
        Some(total)
    }

    /// How many inputs of the reported subjects are left, or `None` if there is no end to them.
    pub fn reported_inputs_left(&self) -> Option<u64> {
        Some(self.reported_inputs_total()?.saturating_sub(self.reported_inputs_done()))
    }

    /// How many inputs are left, including those of the parts of proofs, or `None` if there is no
    /// end to them.
    pub fn all_inputs_left(&self) -> Option<u64> {
        let mut left: u64 = 0;
        for subject in &self.subjects {
            left = left.saturating_add(subject.total?.saturating_sub(subject.done));
        }
        Some(left)
    }

    /// Whether `other` also reports on the subject of `findings`, and has the same input as this
    /// search for each input number. The two are then shards of one search, as far as that subject
    /// goes.
    pub fn shares_inputs_with(&self, other: &Progress, findings: &Findings) -> bool {
        // The name of an outside subject does not identify it, so the identities must match too.
        (findings.built_in().is_some() || self.identity == other.identity)
            && other
                .reported_subjects()
                .any(|subject| subject.findings.has_the_subject_of(findings))
            && self.plan.inputs.has_same_inputs_as(&other.plan.inputs)
    }

    /// Where the inputs come from, for a report: the names of their files, or else one phrase.
    pub fn sources(&self) -> Vec<String> {
        if !self.files.is_empty() {
            return self.files.clone();
        }
        let phrase = match self.plan.inputs.source() {
            InputSource::Generated => "generated from the seed",
            InputSource::Uniform => "drawn uniformly from the seed",
            InputSource::Exhaustive { .. } => "enumerated in order",
            InputSource::Given(_) => "given without the names of their files",
        };
        vec![phrase.to_owned()]
    }

    /// What reports call the input that has the index `position` among the given inputs.
    pub fn name_of_given_input(&self, position: usize) -> String {
        match self.files.get(position) {
            Some(file) => file.clone(),
            None => format!("given input {}", position + 1),
        }
    }
}
