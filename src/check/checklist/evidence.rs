//! The part of a ledger that verdicts are read from. Nothing is judged here.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::nearest::NearestToBound;
use super::obstacle::{Obstacle, WordOutOfReach};
use crate::check::property::Property;

/// What has been established about one subject, property by property.
///
/// ```
/// use hennie::{Property, Search, Status, Verdict};
///
/// let theorem_2 = hennie::construction("2nfa-wrdhm-long").unwrap();
/// // No word of n² letters ends in so few steps, and below that length the verdict is free.
/// let findings = Search::new(theorem_2).states(4).automata(2).max_steps(5_000).run()?;
/// assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Undecided);
/// assert_eq!(findings.evidence().verdict(), Verdict::Undecided);
/// # Ok::<(), hennie::BuildError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Evidence {
    /// The inputs taken, and those of them for which there was a machine to check.
    pub(crate) inputs: u64,
    pub(crate) machines: u64,
    /// The inputs on which no case and no proof came to an end.
    pub(crate) unchecked: u64,
    /// The most states among the inputs taken.
    pub(crate) most_states: usize,
    /// Whether a rejected word is owed, and whether an accepted one is.
    #[serde(rename = "given_up")]
    pub(crate) verdicts_required: [bool; 2],
    /// For each verdict, whether a proof has covered a word that has it.
    pub(crate) verdicts_proved: [bool; 2],
    /// Each of the first stands in the way of agreement, unless some input has put it among the second.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    #[serde(rename = "raised")]
    pub(crate) agreement_obstacles: BTreeSet<Obstacle>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    #[serde(rename = "lifted")]
    pub(crate) cleared_obstacles: BTreeSet<Obstacle>,
    /// The greatest length below which some machine's verdict is free.
    pub(crate) agrees_from: usize,
    /// The machines with too many counters to go through.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) counters_at_the_edges: u64,
    /// The machines whose tables were too large to count.
    #[serde(default, skip_serializing_if = "is_zero")]
    #[serde(rename = "uncounted")]
    pub(crate) tables_too_large_to_count: u64,
    /// Why some input had no machine.
    #[serde(rename = "no_machine")]
    pub(crate) no_machine_reason: Option<Obstacle>,
    /// Further inputs, whose totals were stored without evidence.
    #[serde(rename = "unrecorded")]
    pub(crate) inputs_without_evidence: u64,
    /// How many of the user's own inputs needed a word that was out of reach, and the cheapest such word.
    #[serde(rename = "fell_short")]
    pub(crate) inputs_out_of_reach: u64,
    #[serde(rename = "shortfall")]
    pub(crate) cheapest_out_of_reach: Option<WordOutOfReach>,
    pub(crate) properties: BTreeMap<Property, PropertyEvidence>,
    pub(crate) compared: ComparedCases,
    /// The branches in which some run halted, whether sampled or within a proof.
    pub(crate) branches: BTreeSet<String>,
}

/// What is owed and what was paid for one property.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PropertyEvidence {
    /// How many machines claim the property, and for how many of those it holds on every word.
    pub(crate) claimed: u64,
    pub(crate) proved: u64,
    /// The cases on which it could have failed, and did not.
    pub(crate) cases: u64,
    pub(crate) failed: bool,
    /// How many rows were checked, and for how many machines those were all the rows.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) rows: u64,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) whole_tables: u64,
    /// What leaves it undecided however many cases there are.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "doubt")]
    pub(crate) undecided_because: Option<Obstacle>,
    /// The most telling reason why a case did not count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) blind: Option<Obstacle>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) nearest: Option<NearestToBound>,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

/// The cases on which a machine was held to its reference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ComparedCases {
    /// How many of the compared words the reference accepts.
    pub accepted: u64,
    /// How many of the compared words the reference rejects.
    pub rejected: u64,
    /// How many were run again to their end with Lemma 1's real counters.
    pub with_counters: u64,
    /// The most states of an input on which a word was compared.
    pub most_states: usize,
    /// The largest alphabet among them.
    pub most_letters: usize,
    /// The length of their longest word.
    pub longest_word: usize,
}

impl ComparedCases {
    pub(crate) fn merge(&mut self, other: ComparedCases) {
        self.accepted += other.accepted;
        self.rejected += other.rejected;
        self.with_counters += other.with_counters;
        self.most_states = self.most_states.max(other.most_states);
        self.most_letters = self.most_letters.max(other.most_letters);
        self.longest_word = self.longest_word.max(other.longest_word);
    }
}

/// Obstacles are ordered with the most telling first, so the choice does not depend on the order of merging.
pub(super) fn keep_least<T: Ord>(kept: &mut Option<T>, other: Option<T>) {
    *kept = kept.take().into_iter().chain(other).min();
}

impl Evidence {
    /// Whether a word that counts and has this verdict was compared, by a run or by a proof.
    pub(super) fn has_compared(&self, accepted: bool) -> bool {
        let runs = if accepted { self.compared.accepted } else { self.compared.rejected };
        runs > 0 || self.verdicts_proved[usize::from(accepted)]
    }

    /// Adds `other`, which is about other inputs or other cases of the same subject.
    pub(crate) fn merge(&mut self, other: Evidence) {
        self.inputs += other.inputs;
        self.machines += other.machines;
        self.unchecked += other.unchecked;
        self.most_states = self.most_states.max(other.most_states);
        for verdict in 0..2 {
            self.verdicts_required[verdict] |= other.verdicts_required[verdict];
            self.verdicts_proved[verdict] |= other.verdicts_proved[verdict];
        }
        self.agreement_obstacles.extend(other.agreement_obstacles);
        self.cleared_obstacles.extend(other.cleared_obstacles);
        self.agrees_from = self.agrees_from.max(other.agrees_from);
        self.counters_at_the_edges += other.counters_at_the_edges;
        self.tables_too_large_to_count += other.tables_too_large_to_count;
        self.inputs_without_evidence += other.inputs_without_evidence;
        keep_least(&mut self.no_machine_reason, other.no_machine_reason);
        self.inputs_out_of_reach += other.inputs_out_of_reach;
        keep_least(&mut self.cheapest_out_of_reach, other.cheapest_out_of_reach);
        for (property, more) in other.properties {
            let entry = self.properties.entry(property).or_default();
            entry.claimed += more.claimed;
            entry.proved += more.proved;
            entry.cases += more.cases;
            entry.failed |= more.failed;
            entry.rows += more.rows;
            entry.whole_tables += more.whole_tables;
            keep_least(&mut entry.undecided_because, more.undecided_because);
            keep_least(&mut entry.blind, more.blind);
            NearestToBound::keep(&mut entry.nearest, more.nearest);
        }
        self.compared.merge(other.compared);
        self.branches.extend(other.branches);
    }
}
