//! One of several equal parts of a campaign.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// The inputs whose numbers are `index` modulo `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub const WHOLE: Shard = Shard { index: 0, count: 1 };

    /// The number of this shard's `nth` input.
    pub fn input(self, nth: u64) -> u64 {
        nth * u64::from(self.count) + u64::from(self.index)
    }

    /// How many of the first `inputs` are this shard's.
    pub fn share_of(self, inputs: u64) -> u64 {
        inputs.saturating_sub(self.index.into()).div_ceil(self.count.into())
    }

    /// Whether some number is in both.
    pub fn overlaps(self, other: Shard) -> bool {
        let (mut divisor, mut rest) = (self.count, other.count);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        self.index % divisor == other.index % divisor
    }

    /// This shard and those that complete it.
    pub fn family(self) -> impl Iterator<Item = Shard> {
        (0..self.count).map(move |index| Shard { index, ..self })
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = |(index, count): (&str, &str)| {
            Some(Shard { index: index.trim().parse().ok()?, count: count.trim().parse().ok()? })
        };
        let shard = text
            .split_once('/')
            .and_then(parse)
            .filter(|shard| shard.index < shard.count && shard.count <= 1_000_000);
        shard.ok_or_else(|| {
            "a shard is I/N, with I from 0 to N - 1 and N at most 1000000, such as 0/4".to_owned()
        })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> String {
        shard.to_string()
    }
}
