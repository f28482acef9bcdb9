//! One sentence on something that a search did not establish, however many subjects it is true of.
//!
//! When the time runs out, it does so for a dozen subjects at once. A sentence for each would bury
//! the one fact that the user can act on. So a [`Gap`] has one cause and a list of *items*, which
//! are the subjects, files or claims that the cause applies to:
//!
//! ```text
//! 2nfa-dhm, 1nfa-dhm: the search gave up 12 runs for lack of steps or time; raise --max-steps
//! ```
//!
//! Two causes that differ only in their counts are one cause. Its counts are the sums, and its
//! remedy is enough for all the items.

use std::fmt;

use crate::check::{FrontEnd, Obstacle, Property, Remedy, cause_with_remedies};
use crate::format::text::format_number;
use crate::search::{Caveat, unreached_phrase};

/// The most items that the sentence of a gap names. It only counts the others.
const MAX_ITEMS_NAMED: usize = 4;

/// Something that is not established, with its cause. It displays as a sentence with no full stop.
pub(crate) struct Gap {
    /// The names of the subjects, files or parts of proofs that are not established. The list is
    /// empty if the gap is about the search as a whole.
    pub items: Vec<String>,
    cause: GapCause,
}

/// Why some items are not established.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum GapCause {
    /// The items were tried, and the obstacle `why` kept them from being decided.
    Undecided {
        /// The properties that are undecided. The list is empty if an item is undecided as a whole,
        /// or if the items differ in their undecided properties.
        properties: Vec<Property>,
        why: Obstacle,
        /// Whether the inputs were given, so that it is no use to advise drawing smaller ones.
        has_given_inputs: bool,
    },
    /// Of the inputs that are `required` for the items, `unreached` were never tried.
    Unreached {
        /// The sort of the items, such as subjects or the shards into which a campaign is split.
        /// Each input belongs to both a subject and a shard, so only counts of one sort may be
        /// added up.
        item_kind: &'static str,
        unreached: u64,
        required: u64,
        remedies: Vec<Remedy>,
    },
    /// The verdicts of the items do not cover something.
    Caveat(Caveat),
    /// Any other cause, as the sentence that tells it.
    Other(String),
}

/// A list of gaps, in which no two have the same cause.
#[derive(Default)]
pub(crate) struct GapList {
    pub gaps: Vec<Gap>,
}

impl GapList {
    /// Notes that `cause` applies to `item`, or with `None` to the search as a whole.
    pub(super) fn add(&mut self, item: Option<String>, cause: GapCause) {
        for gap in &mut self.gaps {
            if let Some(combined) = gap.cause.combined_with(&cause) {
                gap.cause = combined;
                // One subject may have the same cause for several of its properties.
                gap.items.extend(item.filter(|item| gap.items.last() != Some(item)));
                return;
            }
        }
        self.gaps.push(Gap { items: item.into_iter().collect(), cause });
    }

    /// The sentence of each gap, with no full stop.
    pub fn sentences(&self) -> Vec<String> {
        self.gaps.iter().map(Gap::to_string).collect()
    }
}

impl Gap {
    /// Whether the gap's sentence leaves the names of some items out.
    pub fn has_unnamed_items(&self) -> bool {
        self.items.len() > MAX_ITEMS_NAMED
    }

    /// The gap's sentence, which names at most `max_items` of its items.
    pub fn naming_up_to(&self, max_items: usize) -> String {
        let cause = self.cause.in_words();
        if self.items.is_empty() {
            return cause;
        }
        if self.items.len() <= max_items {
            return format!("{}: {cause}", self.items.join(", "));
        }
        // "And 3 more" takes the place of the last name.
        let (named, others) = self.items.split_at(max_items - 1);
        format!("{} and {} more: {cause}", named.join(", "), format_number(others.len() as u64))
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.naming_up_to(MAX_ITEMS_NAMED))
    }
}

impl GapCause {
    /// The one cause that tells both `self` and `other`, or `None` if they are different causes.
    fn combined_with(&self, other: &GapCause) -> Option<GapCause> {
        match (self, other) {
            (
                GapCause::Undecided { properties, why, has_given_inputs },
                GapCause::Undecided { properties: other_properties, why: other_why, .. },
            ) => Some(GapCause::Undecided {
                properties: if properties == other_properties {
                    properties.clone()
                } else {
                    vec![]
                },
                why: combined_obstacle(why, other_why)?,
                has_given_inputs: *has_given_inputs,
            }),
            (
                GapCause::Unreached { item_kind, unreached, required, remedies },
                GapCause::Unreached {
                    item_kind: other_kind,
                    unreached: other_unreached,
                    required: other_required,
                    remedies: other_remedies,
                },
            ) if item_kind == other_kind && remedies == other_remedies => {
                Some(GapCause::Unreached {
                    item_kind,
                    unreached: unreached.saturating_add(*other_unreached),
                    required: required.saturating_add(*other_required),
                    remedies: remedies.clone(),
                })
            }
            (GapCause::Caveat(caveat), GapCause::Caveat(other)) => {
                combined_caveat(caveat, other).map(GapCause::Caveat)
            }
            _ => if_equal(self, other),
        }
    }

    /// The cause and its remedies, as the part of a sentence that follows the items.
    fn in_words(&self) -> String {
        match self {
            GapCause::Undecided { properties, why, has_given_inputs } => {
                let mut remedies = why.remedies();
                if *has_given_inputs {
                    remedies.retain(|remedy| !matches!(remedy, Remedy::Narrow(_)));
                }
                let cause = format!("{}: {}", undecided_phrase(properties), why.cause());
                cause_with_remedies(&cause, &remedies, FrontEnd::Command)
            }
            GapCause::Unreached { unreached, required, remedies, .. } => {
                let cause = unreached_phrase(*unreached, *required);
                cause_with_remedies(&cause, remedies, FrontEnd::Command)
            }
            GapCause::Caveat(caveat) => caveat.to_string(),
            GapCause::Other(sentence) => sentence.clone(),
        }
    }
}

/// Says that `properties` are undecided, as in "agreement and 5 other properties undecided".
pub(super) fn undecided_phrase(properties: &[Property]) -> String {
    match properties {
        [] => "undecided".to_owned(),
        [only] => format!("{only} undecided"),
        [first, second] => format!("{first} and {second} undecided"),
        [first, others @ ..] => format!("{first} and {} other properties undecided", others.len()),
    }
}

/// Merges two obstacles into one, so that one sentence can give both. It is `None` if they differ
/// in more than their counts.
fn combined_obstacle(first: &Obstacle, second: &Obstacle) -> Option<Obstacle> {
    use Obstacle::{MostLeftOut, MostSkipped, OutOfReach, OutOfSteps};

    let combined = match (first.clone(), second.clone()) {
        (
            MostSkipped { skipped, cases },
            MostSkipped { skipped: other_skipped, cases: other_cases },
        ) => MostSkipped {
            skipped: skipped.saturating_add(other_skipped),
            cases: cases.saturating_add(other_cases),
        },
        (
            MostLeftOut { left_out, inputs },
            MostLeftOut { left_out: other_left_out, inputs: other_inputs },
        ) => MostLeftOut {
            left_out: left_out.saturating_add(other_left_out),
            inputs: inputs.saturating_add(other_inputs),
        },
        (OutOfReach(word), OutOfReach(other)) => OutOfReach(word.enough_for_both(other)?),
        // The length is that of the shortest word whose run was given up.
        (OutOfSteps { length }, OutOfSteps { length: other }) => {
            OutOfSteps { length: length.min(other) }
        }
        _ => return if_equal(first, second),
    };
    Some(combined)
}

/// Merges two caveats into one, so that one sentence can give both. It is `None` if they differ in
/// more than their counts.
fn combined_caveat(first: &Caveat, second: &Caveat) -> Option<Caveat> {
    use Caveat::{
        InputsWithWordsOutOfReach, RunsGivenUp, TooLargeToCount, UnfinishedEnumeration,
        WithoutEvidence, WordsTooCostly,
    };

    let combined = match (first.clone(), second.clone()) {
        (WordsTooCostly(words), WordsTooCostly(other)) => {
            WordsTooCostly(words.saturating_add(other))
        }
        (RunsGivenUp(runs), RunsGivenUp(other)) => RunsGivenUp(runs.saturating_add(other)),
        (TooLargeToCount(tables), TooLargeToCount(other)) => {
            TooLargeToCount(tables.saturating_add(other))
        }
        (WithoutEvidence(inputs), WithoutEvidence(other)) => {
            WithoutEvidence(inputs.saturating_add(other))
        }
        (
            InputsWithWordsOutOfReach { inputs, cheapest },
            InputsWithWordsOutOfReach { inputs: other_inputs, cheapest: other_cheapest },
        ) => InputsWithWordsOutOfReach {
            // All the subjects are given the same inputs.
            inputs: inputs.max(other_inputs),
            cheapest: cheapest.enough_for_both(other_cheapest)?,
        },
        (
            UnfinishedEnumeration { taken, of },
            UnfinishedEnumeration { taken: other_taken, of: other_of },
        ) => UnfinishedEnumeration {
            taken: taken.saturating_add(other_taken),
            of: of.saturating_add(other_of),
        },
        _ => return if_equal(first, second),
    };
    Some(combined)
}

/// A copy of `first`, if it equals `second`.
fn if_equal<T: Clone + Eq>(first: &T, second: &T) -> Option<T> {
    if first == second { Some(first.clone()) } else { None }
}
