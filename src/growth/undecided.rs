//! What the measurements of one subject leave undecided: the whole subject, or one of its claims.
//!
//! A bound does not hold merely because no measurement broke it. It is *undecided* if too few sizes
//! were measured, or if the measurements are [heading past it](super::trend). Each undecided item
//! is an entry of [`Growth::open`], with an [`Obstacle`] as its reason. Any such entry keeps the
//! verdict from being that the bounds hold.
//!
//! A *claim* is a bound that the user added, and a *size* is a number of states n. A *quantity* is
//! something that grows with n, such as the visits to a cell. It has one [point](super::point) for
//! each size at which it was measured. A point's measurement is a finished count, a close estimate,
//! or else only a lower bound.
//!
//! Only a built-in construction declares bounds of its own, so `has_declared_bounds` is true for it
//! and false for an outside one.

use super::point::GrowthPoint;
use super::quantity::Quantity;
use super::results::Growth;
use crate::check::Obstacle;
use crate::model::Claim;
use crate::search::{OpenWork, WorkItem};

/// How many measured sizes are enough for a built-in construction, whose runs and tables are
/// expected to be too large to measure at its largest sizes. Two are the fewest that show a rate of
/// growth. Any other construction must be measured at every size.
const SIZES_ENOUGH_FOR_A_BUILT_IN: usize = 2;

impl Growth {
    /// Leaves the whole subject undecided. If it is so already, it keeps its first reason.
    pub(super) fn leave_subject_undecided(&mut self, why: Obstacle) {
        if self.why_undecided(None).is_none() {
            self.open.push(OpenWork::Undecided { item: self.work_item(None), why });
        }
    }

    /// Leaves `claim` undecided. If it is so already, it keeps its first reason.
    pub(super) fn leave_claim_undecided(&mut self, claim: &Claim, why: Obstacle) {
        if self.why_undecided(Some(claim)).is_none() {
            self.open.push(OpenWork::Undecided { item: self.work_item(Some(claim)), why });
        }
    }

    /// The reason why `claim`, or with `None` the whole subject, has been left undecided. The
    /// result is `None` if it has not.
    pub(crate) fn why_undecided(&self, claim: Option<&Claim>) -> Option<&Obstacle> {
        self.open.iter().find_map(|open| match open {
            OpenWork::Undecided { item, why } if *item == self.work_item(claim) => Some(why),
            _ => None,
        })
    }

    /// How a list of open work names `claim`, or with `None` the whole subject.
    fn work_item(&self, claim: Option<&Claim>) -> WorkItem {
        let subject = self.name.clone();
        match claim {
            Some(claim) => WorkItem::Claim { claim: claim.to_string(), subject },
            None => WorkItem::Subject(subject),
        }
    }

    /// Leaves undecided the subject and each of its claims, as far as the measurements do not
    /// support them. `sizes` are the values of n that were to be measured.
    pub(super) fn leave_undecided_unless_measured(&mut self, sizes: &[usize]) {
        // One quantity shows whether the subject was measured at all. An outside construction may
        // give automata, which make no visits but do have states.
        let required = if self.has_declared_bounds() { &self.visits } else { &self.states };
        if let Some(n) = self.first_missing_size(required, sizes, has_any_measurement) {
            self.leave_subject_undecided(Obstacle::NotMeasured { n });
        }

        let mut undecided_claims = Vec::new();
        for (name, quantity) in self.all_quantities() {
            for claim in self.claims_on(name) {
                if let Some(why) = self.obstacle_to_claim(claim, quantity, sizes) {
                    undecided_claims.push((claim.clone(), why));
                }
            }
        }
        for (claim, why) in undecided_claims {
            self.leave_claim_undecided(&claim, why);
        }
    }

    /// Why the measurements of `quantity` do not decide `claim`, which is about that quantity. The
    /// result is `None` if they support the claim, and also if the quantity is over a declared or a
    /// claimed bound, which is a failure.
    fn obstacle_to_claim(
        &self,
        claim: &Claim,
        quantity: &Quantity,
        sizes: &[usize],
    ) -> Option<Obstacle> {
        if self.is_over_its_bound(quantity) {
            return None;
        }

        // For an outside construction, a lower bound is enough to count a size as measured. A point
        // holds the most that any measured input with up to n states needed. If a smaller input
        // needed more than those with n states, the point repeats its count, and is marked as a
        // lower bound.
        let missing_size = if self.has_declared_bounds() {
            self.first_missing_size(quantity, sizes, has_count_or_close_estimate)
        } else {
            self.first_missing_size(quantity, sizes, has_any_measurement)
        };
        if let Some(n) = missing_size {
            return Some(Obstacle::NotMeasured { n });
        }
        // Lower bounds alone cannot support any claim.
        if !quantity.points.iter().any(has_count_or_close_estimate) {
            return Some(Obstacle::NotMeasured { n: *sizes.first()? });
        }

        let n = quantity.n_where_trend_exceeds(claim)?;
        Some(Obstacle::ExtrapolatesPastClaim { n })
    }

    /// The first of `sizes` at which `quantity` has no point that `is_usable`. The result is `None`
    /// if there is no such size, or if the subject is built in and
    /// [enough sizes](SIZES_ENOUGH_FOR_A_BUILT_IN) have such a point.
    fn first_missing_size(
        &self,
        quantity: &Quantity,
        sizes: &[usize],
        is_usable: impl Fn(&GrowthPoint) -> bool,
    ) -> Option<usize> {
        let (measured, missing): (Vec<usize>, Vec<usize>) = sizes
            .iter()
            .partition(|&&n| quantity.points.iter().any(|point| point.n == n && is_usable(point)));
        if self.has_declared_bounds() && measured.len() >= SIZES_ENOUGH_FOR_A_BUILT_IN {
            return None;
        }
        missing.first().copied()
    }
}

/// Whether `point` has a measurement, even one that may be far below the true value.
fn has_any_measurement(point: &GrowthPoint) -> bool {
    point.measured.is_some()
}

fn has_count_or_close_estimate(point: &GrowthPoint) -> bool {
    point.count_or_close_estimate().is_some()
}
