//! Drawing conclusions from the [`Evidence`]: a [`Status`] for each property, and from all those
//! one [`Verdict`] on the subject.
//!
//! A property passes only if something could have shown it to fail: a proof, or at least one case.
//! Agreement with the reference is held to more than that, since a thin sample is easy to pass. A
//! word is *compared* if the machine was held to its reference on that word. The compared words
//! must include both an accepted and a rejected one, unless the inputs are shown to have no such
//! word. Also, at least half of the inputs must have given a machine, and something must have been
//! compared on an input with more than one state, if there was such an input.
//!
//! "Verdict" has two meanings here. A [`Verdict`] says whether a subject holds. The verdict of a
//! word says whether that word is accepted, and is a `bool`.

use std::fmt;

use serde::Serialize;

use super::evidence::{ComparedCases, Evidence, PropertyEvidence, verdict_index};
use super::nearest::NearestToBound;
use super::obstacle::Obstacle;
use crate::check::property::Property;

/// How far one property has been established.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The property holds on every word, for every input of the search. Agreement may be proved
    /// only from some length of word on, which is [`Assessment::agrees_from`].
    Proved,
    /// The property held on cases in which it could have failed.
    Sampled,
    /// There is a counterexample.
    Failed,
    /// The property is claimed, and something kept it from being checked. [`Assessment::reason`]
    /// says what.
    Undecided,
    /// No machine promised the property.
    NotClaimed,
}

impl Status {
    /// The verdict on a subject that has only one property, with this status.
    fn verdict(self) -> Verdict {
        match self {
            Status::Failed => Verdict::Fails,
            Status::Undecided => Verdict::Undecided,
            Status::Proved | Status::Sampled | Status::NotClaimed => Verdict::Holds,
        }
    }
}

/// Writes the name that JSON has for the status, such as `not-claimed`.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The answer about one subject, or about several.
///
/// The worse verdict is the greater one, so the verdict on several subjects is the maximum of
/// theirs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Each property that is claimed is proved or sampled.
    Holds,
    /// No property failed, and at least one is undecided.
    Undecided,
    /// Some property failed.
    Fails,
}

/// Writes the name that JSON has for the verdict, such as `holds`.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// What has been established about one property.
///
/// It serializes as an item of a report's `evidence`, which also says what was compared and how
/// near a case came to its bound.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Assessment {
    /// How far the property has been established.
    pub status: Status,
    /// How many cases could have broken the property, and did not.
    pub cases: u64,
    /// Why the property is undecided, if it is.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "in_words")]
    pub(crate) reason: Option<Obstacle>,
    /// For agreement that is proved: the word length from which it is proved, unless that is 0. If
    /// the machines differ in that length, it is the greatest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agrees_from: Option<usize>,
    /// For weight reduction: how many machines have Lemma 1's counters with too many values to try
    /// them all, unless none has. On those, only the values near a power of two or near the largest
    /// value were tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "counters_at_the_edges")]
    pub(crate) machines_with_sampled_counters: Option<u64>,
    /// For the visit bound and the size: the case that came nearest to its bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "nearest")]
    pub(crate) nearest_to_bound: Option<NearestToBound>,
    /// For agreement: what was compared.
    #[serde(flatten)]
    compared: Option<ComparedCases>,
    /// For a claimed property that a single row can break: how much of the tables was checked.
    #[serde(flatten)]
    pub(crate) rows: Option<RowsChecked>,
}

impl Assessment {
    /// Why the property is undecided, if it is, and what would decide it.
    pub fn reason(&self) -> Option<String> {
        self.reason.as_ref().map(Obstacle::to_string)
    }
}

/// Serializes `reason` as the sentence that a report shows, and not as data.
fn in_words<S: serde::Serializer>(
    reason: &Option<Obstacle>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    reason.as_ref().map(Obstacle::to_string).serialize(serializer)
}

/// How much of the machines' tables was checked for a property that a single row can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct RowsChecked {
    /// How many distinct rows were checked, summed over the machines.
    pub rows: u64,
    /// Whether every input gave a machine, and every row of each claiming machine was checked.
    pub whole_table: bool,
}

impl Evidence {
    /// What has been established about `property`.
    pub fn of(&self, property: Property) -> Assessment {
        // `counts.claimed` is how many machines claim the property, and `counts.proved` is for how
        // many of those it is proved on every word.
        let mut counts = self.properties.get(&property).cloned().unwrap_or_default();
        // Each proof counts as at least one case. So a property that is proved on some inputs and
        // unchecked on the others is sampled, and not undecided.
        counts.cases = counts.cases.max(counts.proved);

        let (status, reason) = self.status_from_counts(&counts);
        let mut assessment = Assessment {
            status,
            cases: counts.cases,
            reason,
            agrees_from: None,
            machines_with_sampled_counters: None,
            nearest_to_bound: counts.nearest_to_bound,
            compared: None,
            rows: None,
        };

        if property == Property::Agreement {
            if let Some(obstacle) = self.obstacle_to_agreement(status) {
                assessment.status = Status::Undecided;
                assessment.reason = Some(obstacle);
            }
            if assessment.status == Status::Proved && self.agrees_from > 0 {
                assessment.agrees_from = Some(self.agrees_from);
            }
            assessment.compared = Some(self.compared);
        }
        if property == Property::WeightReducing && self.machines_with_sampled_counters > 0 {
            assessment.machines_with_sampled_counters = Some(self.machines_with_sampled_counters);
        }
        if property.is_about_rows() && counts.claimed > 0 {
            assessment.rows = Some(RowsChecked {
                rows: counts.rows,
                whole_table: counts.whole_tables == counts.claimed && self.covers_every_input(),
            });
        }
        assessment
    }

    /// Each property with what has been established about it, in the order of [`Property::ALL`].
    pub fn assessments(&self) -> impl Iterator<Item = (Property, Assessment)> + '_ {
        Property::ALL.iter().map(|&property| (property, self.of(property)))
    }

    /// `Fails` if a property failed, else `Undecided` if one is undecided, else `Holds`.
    pub fn verdict(&self) -> Verdict {
        let verdicts = self.assessments().map(|(_, assessment)| assessment.status.verdict());
        verdicts.max().unwrap_or(Verdict::Undecided)
    }

    /// The most informative reason why any property is undecided, if one is.
    pub(crate) fn obstacle(&self) -> Option<Obstacle> {
        // Obstacles are ordered so that the most informative one is the least.
        self.assessments().filter_map(|(_, assessment)| assessment.reason).min()
    }

    /// How many inputs were *left out*, which means that they gave no machine, and the reason for
    /// one of them. This is for a caveat, so it is `None` if the verdict says worse already: if the
    /// subject fails, or if no input at all gave a machine.
    pub(crate) fn left_out(&self) -> Option<(u64, &Obstacle)> {
        let why = self.no_machine_reason.as_ref()?;
        if self.machines == 0 || self.verdict() == Verdict::Fails {
            return None;
        }
        Some((self.inputs - self.machines, why))
    }

    /// The status that a property's own `counts` give it, with the reason if that is `Undecided`.
    ///
    /// A reason in `undecided_because` holds however many cases have passed. One in
    /// `inconclusive_because` only says why some check could not have failed, so it is given only
    /// if no case has passed.
    fn status_from_counts(&self, counts: &PropertyEvidence) -> (Status, Option<Obstacle>) {
        if counts.failed {
            (Status::Failed, None)
        } else if let Some(obstacle) = &counts.undecided_because {
            (Status::Undecided, Some(obstacle.clone()))
        } else if self.machines == 0 {
            // With no machine, it is not even known which properties would be claimed.
            (Status::Undecided, Some(self.why_no_machines()))
        } else if counts.claimed == 0 {
            (Status::NotClaimed, None)
        } else if counts.proved == counts.claimed && self.covers_every_input() {
            (Status::Proved, None)
        } else if counts.cases > 0 {
            (Status::Sampled, None)
        } else {
            let obstacle = counts.inconclusive_because.clone().unwrap_or(Obstacle::NoCase);
            (Status::Undecided, Some(obstacle))
        }
    }

    fn why_no_machines(&self) -> Obstacle {
        match &self.no_machine_reason {
            Some(obstacle) => obstacle.clone(),
            None if self.inputs_without_evidence > 0 => Obstacle::Unrecorded,
            None => Obstacle::NoCase,
        }
    }

    /// Whether every input gave a machine, and has its evidence here. A campaign of an older
    /// release may have stored only its totals, and its inputs are then `inputs_without_evidence`.
    fn covers_every_input(&self) -> bool {
        self.machines == self.inputs && self.inputs_without_evidence == 0
    }

    /// Why agreement is undecided even though its own counts give it this passing `status`.
    fn obstacle_to_agreement(&self, status: Status) -> Option<Obstacle> {
        // One input may raise an obstacle that another clears. For example, a drawn input that is
        // answered with yes raises "no input was answered with no", and any input with that answer
        // clears it.
        let uncleared =
            self.agreement_obstacles.difference(&self.cleared_obstacles).next().cloned();
        match status {
            Status::Sampled => self.gap_in_the_sample().or(uncleared),
            Status::Proved => uncleared,
            Status::Failed | Status::Undecided | Status::NotClaimed => None,
        }
    }

    /// Why the words that were compared are too thin a sample of the inputs, if they are.
    fn gap_in_the_sample(&self) -> Option<Obstacle> {
        let left_out = self.inputs.saturating_sub(self.machines);
        if 2 * left_out > self.inputs {
            return Some(Obstacle::MostLeftOut { left_out, inputs: self.inputs });
        }
        for accepted in [false, true] {
            // A verdict is required if some input may have a word with that verdict, and had none
            // compared.
            if self.verdicts_required[verdict_index(accepted)] && !self.has_compared(accepted) {
                // The obstacle names the verdict that is missing.
                return Some(Obstacle::OneVerdict { accepted });
            }
        }
        if self.compared.most_states <= 1 && self.most_states > 1 {
            return Some(Obstacle::OneState);
        }
        None
    }
}
