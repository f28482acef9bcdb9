//! How far the [method of crossing sequences](super) follows a run.
//!
//! A *crossing sequence* lists the states in which the head crosses the boundary between two cells.
//! The method needs a bound on the visits to a cell, which keeps its sequences finitely many. It
//! also needs a bound on the blanks, which ends a run that walks off over them. The least bounds
//! that will do are not known in advance, and higher ones take more work. So the limits start low.
//! The method searches all words for one whose run is wrong or goes beyond the limits. If that run
//! only goes beyond them, they are raised and the search starts again.

use crate::model::{Claims, Run};

/// The most that a run may use and still be followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::check::prove) struct CrossingLimits {
    /// The steps taken on any one cell.
    pub visits: u64,
    /// The blanks overwritten on each side of the word.
    pub blanks: u64,
}

impl CrossingLimits {
    /// The limits of the first search, unless the machine claims fewer visits.
    const FIRST: CrossingLimits = CrossingLimits { visits: 2, blanks: 16 };
    /// A machine that claims no bound and goes past one of these is taken to have none.
    const HIGHEST_WITHOUT_A_CLAIM: CrossingLimits =
        CrossingLimits { visits: 1 << 11, blanks: 1 << 16 };
    /// The sequences can be exponentially many in the limit on visits. So a limit below this number
    /// rises only by one, and from this number on it doubles.
    const VISITS_DOUBLE_FROM: u64 = 8;

    /// The limits to start with, for a machine with these `claims`.
    pub fn initial(claims: &Claims) -> Self {
        let claimed_visits = claims.visits_on_all_words().unwrap_or(u64::MAX);
        CrossingLimits { visits: claimed_visits.min(Self::FIRST.visits), ..Self::FIRST }
    }

    /// The limits to try next, after the method has stopped following a `run` that then passed its
    /// checks on the real machine. They equal `self` if no limit that the run went beyond can be
    /// raised.
    ///
    /// A limit rises at least to what the run used, up to a ceiling that the machine's claim sets,
    /// or else `HIGHEST_WITHOUT_A_CLAIM`. The limit on visits never passes the claim, so that the
    /// search stops at the first word that breaks the claim.
    pub fn raised_for(self, run: &Run, claims: &Claims) -> Self {
        let highest = Self::HIGHEST_WITHOUT_A_CLAIM;
        let mut raised = self;
        if run.max_visits > self.visits {
            let next = if self.visits < Self::VISITS_DOUBLE_FROM {
                self.visits + 1
            } else {
                2 * self.visits
            };
            let ceiling = claims.visits_on_all_words().unwrap_or(highest.visits);
            raised.visits = next.max(run.max_visits).min(ceiling);
        }
        // The run and the claim count the blanks of both sides together, so neither side has more.
        // A drift may need more room to be recognized than the blanks that the real run had
        // reached.
        if run.blank_cells > self.blanks || run.endless().is_some() {
            let ceiling = match claims.blank_cells {
                // A run that gets to this limit has already broken the claim.
                Some(claimed) => claimed.saturating_add(1),
                None => highest.blanks,
            };
            raised.blanks = (2 * self.blanks).max(run.blank_cells).min(ceiling);
        }
        raised
    }
}
