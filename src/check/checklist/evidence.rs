//! The counts that verdicts are read from.
//!
//! This file only stores the counts and adds them up. [`assessment`](super::assessment) has the
//! methods of [`Evidence`] that draw conclusions from them.
//!
//! Each field merges as a sum, a maximum, a minimum or a union, so the order of merging does not
//! matter. Campaigns store the evidence, which is why some fields have another name in JSON.
//!
//! *Machine* stands here for any result of a subject, which may also be an automaton or an answer
//! of yes or no. A word is *compared* if the machine was held to its reference on that word. A
//! *rule about rows* is a property that a single row of a table can break.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::nearest::NearestToBound;
use super::obstacle::{Obstacle, WordOutOfReach};
use crate::check::property::Property;
use crate::model::{Document, Letter};

/// What has been established about one subject, property by property.
///
/// ```
/// use hennie::{Property, Search, Status, Verdict};
///
/// let theorem_2 = hennie::construction("2nfa-wrdhm-long").unwrap();
/// // No word of n² letters ends in so few steps, and the machine promises nothing on shorter ones.
/// let findings = Search::new(theorem_2).states(4).automata(2).max_steps(5_000).run()?;
/// assert_eq!(findings.evidence().of(Property::Agreement).status, Status::Undecided);
/// assert_eq!(findings.evidence().verdict(), Verdict::Undecided);
/// # Ok::<(), hennie::BuildError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Evidence {
    /// How many inputs the subject was given.
    pub(crate) inputs: u64,
    /// How many of the inputs gave a machine to check. The others were *left out*.
    pub(crate) machines: u64,
    /// How many inputs had no case and no proof that came to an end.
    pub(crate) unchecked: u64,
    /// The most states of any input, whether or not it was checked.
    pub(super) most_states: usize,
    /// Whether a rejected word must be compared, and whether an accepted word must. A verdict is
    /// required if a checker knows of a word with it on which the machine claims to agree, or
    /// cannot rule one out. Agreement is undecided until such a word has been compared. See
    /// [`verdict_index`].
    #[serde(rename = "given_up")]
    pub(super) verdicts_required: [bool; 2],
    /// Whether a proof has covered a rejected word, and whether one has covered an accepted word.
    pub(super) verdicts_proved: [bool; 2],
    /// Reasons why agreement is undecided. A reason no longer counts once some input has cleared
    /// it, which puts it in `cleared_obstacles`. For example, a drawn input that is answered with
    /// yes adds the reason that no input was answered with no, and any such input clears that.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    #[serde(rename = "raised")]
    pub(super) agreement_obstacles: BTreeSet<Obstacle>,
    /// The obstacles to agreement that some input has cleared.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    #[serde(rename = "lifted")]
    pub(super) cleared_obstacles: BTreeSet<Obstacle>,
    /// The word length from which every one of the machines claims to agree.
    pub(crate) agrees_from: usize,
    /// How many machines have Lemma 1's counters with too many values to try them all.
    #[serde(default, skip_serializing_if = "is_zero")]
    #[serde(rename = "counters_at_the_edges")]
    pub(super) machines_with_sampled_counters: u64,
    /// How many machines have tables that were too large to count for the property `size`.
    #[serde(default, skip_serializing_if = "is_zero")]
    #[serde(rename = "uncounted")]
    pub(crate) tables_too_large_to_count: u64,
    /// Why some input gave no machine, if any did not.
    #[serde(rename = "no_machine")]
    pub(crate) no_machine_reason: Option<Obstacle>,
    /// How many further inputs, beyond `inputs`, were checked in a campaign of an earlier release,
    /// which stored its totals and no evidence.
    #[serde(rename = "unrecorded")]
    pub(crate) inputs_without_evidence: u64,
    /// On how many of the user's own inputs a *needed* word would have taken too many steps. Those
    /// are the few words of an input that are run first, and may take its whole budget.
    #[serde(rename = "fell_short")]
    pub(crate) inputs_out_of_reach: u64,
    /// Of those words, the one that would take the fewest steps.
    #[serde(rename = "shortfall")]
    pub(crate) cheapest_out_of_reach: Option<WordOutOfReach>,
    /// The counts for each property. A property that is missing has only zeros.
    pub(super) properties: BTreeMap<Property, PropertyEvidence>,
    /// What the machines were compared on.
    pub(crate) compared: ComparedCases,
    /// The [branches](crate::Machine::branch) of the machines in which some run halted, as a case
    /// or within a proof. A branch is one of the methods among which a machine picks by the length
    /// of its word.
    pub(super) branches: BTreeSet<String>,
}

impl Evidence {
    /// Whether an `accepted` word has been compared, or else a rejected one, by a run or by a
    /// proof.
    pub(super) fn has_compared(&self, accepted: bool) -> bool {
        let runs = if accepted { self.compared.accepted } else { self.compared.rejected };
        runs > 0 || self.verdicts_proved[verdict_index(accepted)]
    }

    /// Adds `other`, which is about other inputs or other cases of the same subject.
    pub(crate) fn merge(&mut self, other: Evidence) {
        self.inputs += other.inputs;
        self.machines += other.machines;
        self.unchecked += other.unchecked;
        self.most_states = self.most_states.max(other.most_states);
        for index in 0..self.verdicts_required.len() {
            self.verdicts_required[index] |= other.verdicts_required[index];
            self.verdicts_proved[index] |= other.verdicts_proved[index];
        }
        self.agreement_obstacles.extend(other.agreement_obstacles);
        self.cleared_obstacles.extend(other.cleared_obstacles);
        self.agrees_from = self.agrees_from.max(other.agrees_from);
        self.machines_with_sampled_counters += other.machines_with_sampled_counters;
        self.tables_too_large_to_count += other.tables_too_large_to_count;
        keep_least(&mut self.no_machine_reason, other.no_machine_reason);
        self.inputs_without_evidence += other.inputs_without_evidence;
        self.inputs_out_of_reach += other.inputs_out_of_reach;
        keep_least(&mut self.cheapest_out_of_reach, other.cheapest_out_of_reach);
        for (property, counts) in other.properties {
            self.properties.entry(property).or_default().merge(counts);
        }
        self.compared.merge(other.compared);
        self.branches.extend(other.branches);
    }
}

/// The counts for one property: how often it is required, and how far it has been checked.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct PropertyEvidence {
    /// How many machines claim the property.
    pub(super) claimed: u64,
    /// For how many of those machines it is proved on every word.
    pub(super) proved: u64,
    /// How many cases could have broken the property, and did not.
    pub(super) cases: u64,
    /// Whether anything broke the property.
    pub(super) failed: bool,
    /// For a rule about rows: how many distinct rows were checked, summed over the machines.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(super) rows: u64,
    /// For a rule about rows: how many machines had all their rows checked.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(super) whole_tables: u64,
    /// A reason that leaves the property undecided however many cases have held.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "doubt")]
    pub(super) undecided_because: Option<Obstacle>,
    /// Why some check could not have shown the property to fail. It is the reason that a report
    /// gives if no case has held either.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "blind")]
    pub(super) inconclusive_because: Option<Obstacle>,
    /// For a property that is a bound: the case that came nearest to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(rename = "nearest")]
    pub(super) nearest_to_bound: Option<NearestToBound>,
}

impl PropertyEvidence {
    fn merge(&mut self, other: PropertyEvidence) {
        self.claimed += other.claimed;
        self.proved += other.proved;
        self.cases += other.cases;
        self.failed |= other.failed;
        self.rows += other.rows;
        self.whole_tables += other.whole_tables;
        keep_least(&mut self.undecided_because, other.undecided_because);
        keep_least(&mut self.inconclusive_because, other.inconclusive_because);
        NearestToBound::keep_nearer(&mut self.nearest_to_bound, other.nearest_to_bound);
    }
}

/// The cases on which a machine was held to its reference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ComparedCases {
    /// How many of the compared words the reference accepts.
    pub accepted: u64,
    /// How many of the compared words the reference rejects.
    pub rejected: u64,
    /// How many of the compared words were run again, to their end, with Lemma 1's real counters.
    /// A word's first run is on the machine without them.
    pub with_counters: u64,
    /// The most states of an input on which anything was compared, by a run or by a proof.
    pub most_states: usize,
    /// The most letters of such an input.
    pub most_letters: usize,
    /// The length of the longest compared word.
    pub longest_word: usize,
}

impl ComparedCases {
    /// The one case of `input` and `word`, on which the reference has this `verdict`, if any.
    pub(super) fn of_one_word(input: &Document, word: &[Letter], verdict: Option<bool>) -> Self {
        ComparedCases {
            accepted: if verdict == Some(true) { 1 } else { 0 },
            rejected: if verdict == Some(false) { 1 } else { 0 },
            with_counters: 0,
            most_states: input.states(),
            most_letters: input.alphabet().len(),
            longest_word: word.len(),
        }
    }

    pub(crate) fn merge(&mut self, other: ComparedCases) {
        self.accepted += other.accepted;
        self.rejected += other.rejected;
        self.with_counters += other.with_counters;
        self.most_states = self.most_states.max(other.most_states);
        self.most_letters = self.most_letters.max(other.most_letters);
        self.longest_word = self.longest_word.max(other.longest_word);
    }
}

/// The place of a verdict in [`Evidence::verdicts_required`] and [`Evidence::verdicts_proved`].
pub(super) fn verdict_index(accepted: bool) -> usize {
    if accepted { 1 } else { 0 }
}

/// Leaves the lesser of the two values in `kept`, or whichever one there is.
///
/// The least [`Obstacle`] is the most informative one, and the least [`WordOutOfReach`] is the
/// cheapest. Choosing by that order makes the result independent of the order of merging.
pub(super) fn keep_least<T: Ord>(kept: &mut Option<T>, other: Option<T>) {
    *kept = kept.take().into_iter().chain(other).min();
}

/// Tells serde which counts to leave out.
fn is_zero(count: &u64) -> bool {
    *count == 0
}
