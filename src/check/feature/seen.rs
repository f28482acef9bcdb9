//! The features that a campaign has seen.
//!
//! A [feature](super) is a number below 2¹⁶ that stands for a few coarse facts about a case. A
//! campaign wants two counts: how many features it has seen, and how many of those it has seen only
//! once. The second gives the Good–Turing estimate of the chance that the next case shows a new
//! feature.
//!
//! Two sets of bits are enough for both counts. Their size is bounded however long the campaign
//! runs, and they merge in any order.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Features;

/// The features that one subject has shown. The cases of one input are much alike, so a feature
/// counts only once for each input.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct SeenFeatures {
    /// How many cases the features were taken from. A proof on all words counts as one case.
    pub cases: u64,
    /// The features that at least one input has shown.
    ever: FeatureSet,
    /// The features that at least two inputs have shown.
    again: FeatureSet,
}

impl SeenFeatures {
    /// Adds the `features` of one input, which had this many `cases`.
    pub fn add(&mut self, features: &Features, cases: u64) {
        let mut ever = FeatureSet::default();
        ever.0.extend(features.0.iter().copied().map(usize::from));
        self.merge(&SeenFeatures { cases, ever, again: FeatureSet::default() });
    }

    /// Adds `other`, which is about other inputs. So a feature that both have seen has been seen
    /// again.
    pub fn merge(&mut self, other: &SeenFeatures) {
        self.cases += other.cases;
        self.again.0 |= &self.ever.0 & &other.ever.0;
        self.again.0 |= &other.again.0;
        self.ever.0 |= &other.ever.0;
    }

    /// How many different features have been seen.
    pub fn count(&self) -> u64 {
        self.ever.0.count_ones(..) as u64
    }

    /// How many features have been shown by just one input.
    pub fn count_seen_once(&self) -> u64 {
        self.ever.0.difference_count(&self.again.0) as u64
    }
}

/// A set of features. It is stored as one string with the gaps between its members, starting from
/// 0, in hexadecimal. For example, {3, 4, 20} is "3 1 10".
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct FeatureSet(FixedBitSet);

impl From<FeatureSet> for String {
    fn from(set: FeatureSet) -> String {
        let zero_and_members = [0].into_iter().chain(set.0.ones());
        let gaps = zero_and_members.tuple_windows().map(|(previous, member)| member - previous);
        gaps.map(|gap| format!("{gap:x}")).join(" ")
    }
}

impl TryFrom<String> for FeatureSet {
    type Error = &'static str;

    /// Fails if a gap is not a number, or leads past the last feature.
    fn try_from(text: String) -> Result<Self, Self::Error> {
        const MALFORMED: &str = "this is no list of features";
        let mut set = FeatureSet::default();
        let mut member: u16 = 0;
        for gap in text.split_whitespace() {
            let gap = u16::from_str_radix(gap, 16).map_err(|_| MALFORMED)?;
            member = member.checked_add(gap).ok_or(MALFORMED)?;
            set.0.grow_and_insert(member.into());
        }
        Ok(set)
    }
}
