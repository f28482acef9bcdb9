//! From counts to a status for each property, and from those to a verdict.

use std::fmt;

use serde::Serialize;

use super::evidence::{ComparedCases, Evidence, PropertyEvidence};
use super::nearest::NearestToBound;
use super::obstacle::Obstacle;
use crate::check::property::Property;

/// How far one property has been established.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// It holds on every word, for every input that was taken. See [`Assessment::agrees_from`].
    Proved,
    /// It held on cases in which it could have failed.
    Sampled,
    /// There is a counterexample.
    Failed,
    /// It is claimed, and something kept it from being checked. [`Assessment::reason`] says what.
    Undecided,
    /// No machine promised it.
    NotClaimed,
}

/// The answer about one subject, or about several.
///
/// The worse verdict is the greater one, so that of several is their maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Each property that is claimed is proved or sampled.
    Holds,
    /// None failed, and one is undecided.
    Undecided,
    /// Some property failed.
    Fails,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The evidence for one property. It serializes as an entry of a report's `evidence`, which also
/// says what was compared and how near a case came to its bound.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Assessment {
    /// How far it has been established.
    pub status: Status,
    /// The cases on which it could have failed, and held.
    pub cases: u64,
    /// Why it is undecided, if it is.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "in_words")]
    pub(crate) reason: Option<Obstacle>,
    /// For agreement that is proved: the length from which it is, unless that is 0. Of several
    /// machines it is the greatest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub agrees_from: Option<usize>,
    /// For weight reduction: the machines with so many counters that only those at the edges were tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "counters_at_the_edges")]
    pub(crate) machines_with_sampled_counters: Option<u64>,
    /// For the visit bound and the size: the case that came nearest to its bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "nearest")]
    pub(crate) nearest_to_bound: Option<NearestToBound>,
    /// For agreement: what was compared.
    #[serde(flatten)]
    pub(crate) compared: Option<ComparedCases>,
    /// For a rule about rows: how much of the tables it saw.
    #[serde(flatten)]
    pub(crate) rows: Option<RowsChecked>,
}

impl Assessment {
    /// Why it is undecided, if it is, and what would decide it.
    pub fn reason(&self) -> Option<String> {
        self.reason.as_ref().map(Obstacle::to_string)
    }
}

fn in_words<S: serde::Serializer>(reason: &Option<Obstacle>, to: S) -> Result<S::Ok, S::Error> {
    reason.as_ref().map(Obstacle::to_string).serialize(to)
}

/// How much of the machines' tables a rule about rows saw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct RowsChecked {
    /// The distinct rows checked, over all the machines.
    pub rows: u64,
    /// Whether the rows checked were the whole table of every machine.
    pub whole_table: bool,
    /// The number of machines, and of those whose whole table was checked.
    #[serde(skip)]
    pub tables: u64,
    /// See `tables`.
    #[serde(skip)]
    pub whole_tables: u64,
}

impl Evidence {
    /// What has been established about `property`.
    pub fn of(&self, property: Property) -> Assessment {
        let mut entry = self.properties.get(&property).cloned().unwrap_or_default();
        // Beside sampled inputs, a proof counts as one case at least.
        entry.cases = entry.cases.max(entry.proved);
        let (status, reason) = self.status(&entry);
        let standing = self.agreement_obstacles.difference(&self.cleared_obstacles).next().cloned();
        let too_little = match (property, status) {
            (Property::Agreement, Status::Sampled) => self.too_little().or(standing),
            (Property::Agreement, Status::Proved) => standing,
            _ => None,
        };
        let (status, reason) =
            too_little.map_or((status, reason), |why| (Status::Undecided, Some(why)));
        let rows = RowsChecked {
            rows: entry.rows,
            whole_table: entry.whole_tables == entry.claimed && self.covers_every_input(),
            tables: entry.claimed,
            whole_tables: entry.whole_tables,
        };
        Assessment {
            status,
            cases: entry.cases,
            reason,
            agrees_from: Some(self.agrees_from).filter(|&length| {
                length > 0 && (property, status) == (Property::Agreement, Status::Proved)
            }),
            machines_with_sampled_counters: Some(self.counters_at_the_edges)
                .filter(|&machines| machines > 0 && property == Property::WeightReducing),
            nearest_to_bound: entry.nearest,
            compared: (property == Property::Agreement).then_some(self.compared),
            rows: (property.is_about_rows() && entry.claimed > 0).then_some(rows),
        }
    }

    /// Each property with what has been established about it.
    pub fn assessments(&self) -> impl Iterator<Item = (Property, Assessment)> + '_ {
        Property::ALL.iter().map(|&property| (property, self.of(property)))
    }

    /// `Fails` if a property failed, else `Undecided` if one is undecided, else `Holds`.
    pub fn verdict(&self) -> Verdict {
        let verdict = |(_, assessment): (Property, Assessment)| match assessment.status {
            Status::Failed => Verdict::Fails,
            Status::Undecided => Verdict::Undecided,
            Status::Proved | Status::Sampled | Status::NotClaimed => Verdict::Holds,
        };
        self.assessments().map(verdict).max().unwrap_or(Verdict::Undecided)
    }

    /// The most telling reason why a property is undecided, if one is.
    pub(crate) fn obstacle(&self) -> Option<Obstacle> {
        self.assessments().filter_map(|(_, assessment)| assessment.reason).min()
    }

    /// How many inputs gave no machine though some did, and the reason for one of them.
    pub(crate) fn left_out(&self) -> Option<(u64, &Obstacle)> {
        let why = self
            .no_machine_reason
            .as_ref()
            .filter(|_| self.machines > 0 && self.verdict() != Verdict::Fails)?;
        Some((self.inputs - self.machines, why))
    }

    /// Why the cases that were compared do not speak for the inputs that were drawn.
    fn too_little(&self) -> Option<Obstacle> {
        let (inputs, left_out) = (self.inputs, self.inputs.saturating_sub(self.machines));
        let is_unpaid = |&accepted: &bool| {
            self.verdicts_required[usize::from(accepted)] && !self.has_compared(accepted)
        };
        match [false, true].into_iter().find(is_unpaid) {
            _ if 2 * left_out > inputs => Some(Obstacle::MostLeftOut { left_out, inputs }),
            Some(accepted) => Some(Obstacle::OneVerdict { accepted }),
            None if self.compared.most_states <= 1 && self.most_states > 1 => {
                Some(Obstacle::OneState)
            }
            None => None,
        }
    }

    fn covers_every_input(&self) -> bool {
        self.machines == self.inputs && self.inputs_without_evidence == 0
    }

    fn status(&self, entry: &PropertyEvidence) -> (Status, Option<Obstacle>) {
        let undecided = |obstacle: Option<Obstacle>| {
            (Status::Undecided, Some(obstacle.unwrap_or(Obstacle::NoCase)))
        };
        if entry.failed {
            (Status::Failed, None)
        } else if entry.undecided_because.is_some() {
            undecided(entry.undecided_because.clone())
        } else if self.machines == 0 {
            // With no machine, not even its claims are known.
            let unrecorded = (self.inputs_without_evidence > 0).then_some(Obstacle::Unrecorded);
            undecided(self.no_machine_reason.clone().or(unrecorded))
        } else if entry.claimed == 0 {
            (Status::NotClaimed, None)
        } else if entry.proved == entry.claimed && self.covers_every_input() {
            (Status::Proved, None)
        } else if entry.cases > 0 {
            (Status::Sampled, None)
        } else {
            undecided(entry.blind.clone())
        }
    }
}
