//! One of several equal parts of a campaign.

use std::fmt;
use std::str::FromStr;

use num_integer::{gcd, lcm};
use serde::{Deserialize, Serialize};

/// The inputs whose numbers are I modulo N. It is parsed from `I/N`, with I from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub(crate) const WHOLE: Shard = Shard { index: 0, count: 1 };
    /// The most parts that a campaign can be split into.
    const MOST: u32 = 1_000_000;

    /// The number of this shard's `nth` input.
    pub(crate) fn input_number(self, nth: u64) -> u64 {
        nth * u64::from(self.count) + u64::from(self.index)
    }

    /// How many of the first `inputs` are this shard's.
    pub(crate) fn share_of(self, inputs: u64) -> u64 {
        inputs.saturating_sub(self.index.into()).div_ceil(self.count.into())
    }

    /// Whether some number is in both.
    pub(crate) fn overlaps(self, other: Shard) -> bool {
        let divisor = gcd(self.count, other.count);
        self.index % divisor == other.index % divisor
    }

    /// The shards that would complete those that are `present`, which may come from different splits.
    /// They are parts of the coarsest split that refines all of those. `None` if that has too many parts.
    pub(crate) fn missing_from(present: &[Shard]) -> Option<Vec<Shard>> {
        let mut count: u32 = 1;
        for shard in present {
            let common = lcm(u64::from(count), u64::from(shard.count));
            count = u32::try_from(common).ok().filter(|&common| common <= Shard::MOST)?;
        }
        let mut is_covered = vec![false; count as usize];
        for shard in present {
            for index in (shard.index..count).step_by(shard.count as usize) {
                is_covered[index as usize] = true;
            }
        }
        let missing = (0..count).filter(|&index| !is_covered[index as usize]);
        Some(missing.map(|index| Shard { index, count }).collect())
    }
}

/// Some text is not a [`Shard`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a shard is I/N, with I from 0 to N - 1 and N at most 1000000, such as 0/4")]
pub(crate) struct ShardError;

impl FromStr for Shard {
    type Err = ShardError;

    fn from_str(text: &str) -> Result<Self, ShardError> {
        let parse = |(index, count): (&str, &str)| {
            Some(Shard { index: index.trim().parse().ok()?, count: count.trim().parse().ok()? })
        };
        let shard = text
            .split_once('/')
            .and_then(parse)
            .filter(|shard| shard.index < shard.count && shard.count <= Shard::MOST);
        shard.ok_or(ShardError)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = ShardError;

    fn try_from(text: String) -> Result<Self, ShardError> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> String {
        shard.to_string()
    }
}
