//! How near any case came to a bound.
//!
//! A million cases under a bound say little if none of them used a hundredth of it. So for each
//! bound a report also shows the one case that used the greatest share.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::format::text::format_number;

/// The case that used the greatest share of its bound. It displays as a phrase, such as
/// "30 of 40 visits (75%), at n = 3".
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct NearestToBound {
    /// The number of states of the case's input.
    pub n: usize,
    /// The amount that the case reached.
    pub(super) measured: u64,
    /// The bound that the case was held to.
    pub(super) bound: u64,
    /// The name of what was counted, such as `visits` or `states`.
    pub(super) of: String,
}

impl NearestToBound {
    /// `measured` divided by `bound`, so 1 means that the bound was reached. A bound of 0 is taken
    /// as 1.
    pub fn share(&self) -> f64 {
        self.measured as f64 / self.bound.max(1) as f64
    }

    /// The share as a percentage. It is rounded down, so that "100%" means that the bound was
    /// really reached. "0%" means exactly nothing, since any more than that is "under 1%".
    pub(crate) fn percent(&self) -> String {
        let percent = 100.0 * self.share();
        if percent > 0.0 && percent < 1.0 {
            "under 1%".to_owned()
        } else {
            format!("{}%", percent.floor())
        }
    }

    /// Leaves in `kept` whichever of the two cases is nearer to its bound.
    pub(super) fn keep_nearer(kept: &mut Option<NearestToBound>, other: Option<NearestToBound>) {
        *kept = kept.take().into_iter().chain(other).max_by(NearestToBound::compare_nearness);
    }

    /// The case with the greater share is the greater. Of two that are equally near, it is the one
    /// with the larger input. The amount and its name break any further tie.
    fn compare_nearness(&self, other: &NearestToBound) -> Ordering {
        self.share()
            .total_cmp(&other.share())
            .then(self.n.cmp(&other.n))
            .then(self.measured.cmp(&other.measured))
            .then(self.of.cmp(&other.of))
    }
}

impl fmt::Display for NearestToBound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let measured = format_number(self.measured);
        let bound = format_number(self.bound);
        write!(f, "{measured} of {bound} {} ({}), at n = {}", self.of, self.percent(), self.n)
    }
}
