//! What the measurements of one subject leave undecided: the whole subject, or one of its claims.

use super::fit::Growth;
use super::quantity::{GrowthPoint, Quantity};
use crate::check::Obstacle;
use crate::model::Claim;
use crate::search::{OpenWork, WorkItem};

impl Growth {
    /// Leaves `claim` undecided, or with `None` the whole subject. The first reason for each stands.
    pub(super) fn leave_undecided(&mut self, claim: Option<&Claim>, why: Obstacle) {
        if self.why_undecided(claim).is_none() {
            self.open.push(OpenWork::Undecided { item: self.item(claim), why });
        }
    }

    /// Why `claim` is undecided, or with `None` the whole subject, if it is.
    pub(crate) fn why_undecided(&self, claim: Option<&Claim>) -> Option<&Obstacle> {
        self.open.iter().find_map(|open| match open {
            OpenWork::Undecided { item, why } if *item == self.item(claim) => Some(why),
            _ => None,
        })
    }

    fn item(&self, claim: Option<&Claim>) -> WorkItem {
        let subject = self.name.clone();
        match claim {
            Some(claim) => WorkItem::Claim { claim: claim.to_string(), subject },
            None => WorkItem::Subject(subject),
        }
    }

    /// Leaves undecided whatever the measurements at these `sizes` do not speak for.
    pub(super) fn note_what_is_open(&mut self, sizes: &[usize]) {
        // An outside construction may give automata, which make no visits but do have states.
        let always_measured = if self.is_declared() { &self.visits } else { &self.states };
        if let Some(n) = self.lacking_size(always_measured, sizes, |point| point.measured.is_some())
        {
            self.leave_undecided(None, Obstacle::NotMeasured { n });
        }
        let mut undecided = Vec::new();
        for (what, quantity) in self.all_quantities() {
            for claim in self.claims_on(what) {
                let why = self.obstacle_to(claim, quantity, sizes);
                undecided.extend(why.map(|why| (claim.clone(), why)));
            }
        }
        for (claim, why) in undecided {
            self.leave_undecided(Some(&claim), why);
        }
    }

    /// What keeps the measurements of `quantity` from speaking for `claim`, unless they break it.
    fn obstacle_to(&self, claim: &Claim, quantity: &Quantity, sizes: &[usize]) -> Option<Obstacle> {
        if self.is_over_its_bound(quantity) {
            return None;
        }
        // Where a smaller input cost more, a point repeats that count and is not exact. Its size was
        // measured all the same, which is what an outside construction owes.
        let is_whole =
            |point: &GrowthPoint| point.measured.is_some() && (point.exact || !self.is_declared());
        if let Some(n) = self.lacking_size(quantity, sizes, is_whole) {
            return Some(Obstacle::NotMeasured { n });
        }
        if !quantity.points.iter().any(|point| point.exact && point.measured.is_some()) {
            return Some(Obstacle::NotMeasured { n: *sizes.first()? });
        }
        quantity.n_where_trend_exceeds(claim).map(|n| Obstacle::ExtrapolatesPastClaim { n })
    }

    /// One of `sizes` at which `quantity` has no point that `is_usable`, where that is a gap.
    ///
    /// A built-in machine is expected to outgrow the budget at its largest sizes, so two usable
    /// sizes are enough for it. Any other construction must be measured at each size.
    fn lacking_size(
        &self,
        quantity: &Quantity,
        sizes: &[usize],
        is_usable: impl Fn(&GrowthPoint) -> bool,
    ) -> Option<usize> {
        let is_measured =
            |n: usize| quantity.points.iter().any(|point| point.n == n && is_usable(point));
        if self.is_declared() && sizes.iter().filter(|&&n| is_measured(n)).count() >= 2 {
            return None;
        }
        sizes.iter().copied().find(|&n| !is_measured(n))
    }
}
