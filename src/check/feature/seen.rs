//! The features that a campaign has seen, within a fixed size.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Features;

/// The features that one subject has shown. The cases of one input are alike, so a feature counts
/// once for each input.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct SeenFeatures {
    /// The cases and the proofs that were looked at.
    pub cases: u64,
    ever: FeatureSet,
    again: FeatureSet,
}

impl SeenFeatures {
    /// Takes in the features of one input, which had this many cases.
    pub fn add(&mut self, features: &Features, cases: u64) {
        let mut ever = FeatureSet::default();
        ever.0.extend(features.0.iter().copied().map(usize::from));
        self.merge(&SeenFeatures { cases, ever, again: FeatureSet::default() });
    }

    pub fn merge(&mut self, other: &SeenFeatures) {
        self.cases += other.cases;
        self.again.0 |= &self.ever.0 & &other.ever.0;
        self.again.0 |= &other.again.0;
        self.ever.0 |= &other.ever.0;
    }

    pub fn count(&self) -> u64 {
        self.ever.0.count_ones(..) as u64
    }

    /// How many features have been shown by just one input.
    pub fn count_seen_once(&self) -> u64 {
        self.ever.0.difference_count(&self.again.0) as u64
    }
}

/// It is stored as the gaps between its members, in hexadecimal.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct FeatureSet(FixedBitSet);

impl From<FeatureSet> for String {
    fn from(set: FeatureSet) -> String {
        let members = [0].into_iter().chain(set.0.ones());
        members.tuple_windows().map(|(last, next)| format!("{:x}", next - last)).join(" ")
    }
}

impl TryFrom<String> for FeatureSet {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let (mut set, mut member) = (FeatureSet::default(), 0_u16);
        for gap in text.split_whitespace() {
            let next = u16::from_str_radix(gap, 16).ok().and_then(|gap| member.checked_add(gap));
            member = next.ok_or("this is no list of features")?;
            set.0.grow_and_insert(member.into());
        }
        Ok(set)
    }
}
