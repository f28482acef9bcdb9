//! Splitting a search into *shards*, which separate processes or computers can run.
//!
//! The inputs of a search are numbered from 0, and each depends only on the plan and its number.
//! Shard I/N takes the inputs whose number is I modulo N. So the N shards of one split need not
//! talk to each other, and between them check each input once.
//!
//! Shards of different splits can be added up too. For example, 0/2, 1/4 and 3/4 make a whole.

use std::fmt;
use std::str::FromStr;

use num_integer::{gcd, lcm};
use serde::{Deserialize, Serialize};

/// The inputs whose numbers are `index` modulo `count`. It is written and stored as `index/count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Shard {
    /// Which shard of the split this is, from 0 to `count - 1`.
    index: u32,
    /// How many shards the split has, from 1 to [`Shard::MAX_COUNT`].
    count: u32,
}

impl Shard {
    /// The only shard of a search that is not split.
    pub(crate) const WHOLE: Shard = Shard { index: 0, count: 1 };
    /// The most shards that a search can be split into.
    const MAX_COUNT: u32 = 1_000_000;

    /// The number that this shard's `nth` input has in the whole search. Both count from 0.
    pub(crate) fn input_number(self, nth: u64) -> u64 {
        nth * u64::from(self.count) + u64::from(self.index)
    }

    /// How many of the first `inputs` inputs of the whole search belong to this shard.
    pub(crate) fn share_of(self, inputs: u64) -> u64 {
        inputs.saturating_sub(self.index.into()).div_ceil(self.count.into())
    }

    /// Whether some input number belongs to both shards. By the Chinese remainder theorem, that is
    /// so exactly if their indices agree modulo the greatest common divisor of their counts.
    pub(crate) fn overlaps(self, other: Shard) -> bool {
        let divisor = gcd(self.count, other.count);
        self.index % divisor == other.index % divisor
    }

    /// The shards that are needed, besides the `present` ones, to cover every input number.
    ///
    /// The present shards may come from different splits. The result comes from the split whose
    /// count is the least common multiple of theirs, since each present shard is a union of shards
    /// of that split. It is `None` if that count is over [`Shard::MAX_COUNT`].
    pub(crate) fn missing_from(present: &[Shard]) -> Option<Vec<Shard>> {
        let mut count: u32 = 1;
        for shard in present {
            let common = lcm(u64::from(count), u64::from(shard.count));
            count = u32::try_from(common).ok().filter(|&common| common <= Shard::MAX_COUNT)?;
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

/// The error for a text that does not describe a [`Shard`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a shard is I/N, with I from 0 to N - 1 and N at most 1000000, such as 0/4")]
pub(crate) struct ShardError;

impl FromStr for Shard {
    type Err = ShardError;

    fn from_str(text: &str) -> Result<Self, ShardError> {
        let (index, count) = text.split_once('/').ok_or(ShardError)?;
        let index: u32 = index.trim().parse().map_err(|_| ShardError)?;
        let count: u32 = count.trim().parse().map_err(|_| ShardError)?;
        if index >= count || count > Shard::MAX_COUNT {
            return Err(ShardError);
        }
        Ok(Shard { index, count })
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
