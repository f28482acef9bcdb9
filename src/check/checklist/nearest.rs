//! How near any case came to a bound. A count of cases says little where none came near.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::format::text::format_number;

/// The case that used the greatest share of its bound. It displays as a phrase.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct NearestToBound {
    /// The number of states of its input.
    pub n: usize,
    /// The amount that the case reached.
    pub measured: u64,
    /// The bound that the case was held to.
    pub bound: u64,
    /// What was counted, such as `visits` or `states`.
    pub of: String,
}

impl NearestToBound {
    /// `measured` over `bound`, where 1 is the bound itself.
    pub fn share(&self) -> f64 {
        self.measured as f64 / self.bound.max(1) as f64
    }

    /// Rounded down, so that 100% is the bound itself.
    pub(crate) fn percent(&self) -> String {
        match 100.0 * self.share() {
            0.0 | 1.0.. => format!("{}%", (100.0 * self.share()).floor()),
            _ => "under 1%".to_owned(),
        }
    }

    /// Keeps the case that is nearer to its bound. Of two that are as near, the larger input wins.
    pub(super) fn keep(kept: &mut Option<NearestToBound>, other: Option<NearestToBound>) {
        let order = |one: &NearestToBound, other: &NearestToBound| {
            let rest = (one.n, one.measured, &one.of).cmp(&(other.n, other.measured, &other.of));
            one.share().total_cmp(&other.share()).then(rest)
        };
        *kept = kept.take().into_iter().chain(other).max_by(order);
    }
}

impl fmt::Display for NearestToBound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (measured, bound) = (format_number(self.measured), format_number(self.bound));

        write!(f, "{measured} of {bound} {} ({}), at n = {}", self.of, self.percent(), self.n)
    }
}
