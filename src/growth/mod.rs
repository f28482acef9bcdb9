//! Stated, declared and measured growth, side by side: `hennie bounds`.
//!
//! The paper *states* a degree, the code *declares* a polynomial that follows from its loops, and a
//! search for costly inputs *measures* what is really reached. All three are of the machine without
//! Lemma 1's counters, which would hide an overrun. A construction of the user's has only the third.
//!
//! A bound may fail only far beyond what can be measured. So where the measurements lie on a polynomial,
//! that is held to the bounds for every n. That polynomial is a built-in machine's true size, since its loops
//! are known. Of any other construction it is only a guess, so there only a case can break a claim.

mod claim_search;
mod declared_cost_search;
mod fit;
mod polynomial;
mod quantity;
mod single_letters;
mod trend;
mod undecided;
mod undeclared_cost_search;

use std::ops::RangeInclusive;

pub(crate) use crate::check::GrowingVisits;
use crate::check::{AnySubject, Obstacle};
use crate::construction::BuildError;
use crate::format::Limits;
use crate::model::{Claim, Resource};
use crate::search::MeasuredCase;
use crate::subjects;
use crate::tuning;
use declared_cost_search::DeclaredCostSearch;
pub use fit::Growth;
use quantity::CostsBySize;
pub(crate) use quantity::GrowthPoint;
pub use quantity::Quantity;
use undeclared_cost_search::UndeclaredCostSearch;

/// How to measure [`Growth`].
///
/// ```
/// let mut gauge = hennie::growth::Gauge::default();
/// gauge.sizes = 2..=6;
/// let growth = gauge.measure(&hennie::subject("1nfa-wrdhm-long")?, &|| {})?;
/// assert_eq!((growth.visits.stated.as_str(), growth.violations().len()), ("O(n²)", 0));
/// assert_eq!(growth.states.exactly.unwrap().to_string(), "96n² − 66n + 25");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gauge {
    /// The values of n.
    pub sizes: RangeInclusive<usize>,
    /// Whether to take only 12, 16, 24, 32 and so on of the sizes past 10, which is far quicker.
    pub skips_sizes: bool,
    /// Seeds the search for costly inputs.
    pub seed: u64,
    /// A run is given up after this many steps.
    pub max_steps: u64,
    /// The most entries of a table that would be listed. A count keeps no rows, and goes twelve times
    /// as far.
    pub table_size: usize,
    /// Where a polynomial first outgrows a bound at an n up to this, that n is measured too, so that
    /// there is a counterexample.
    pub furthest: usize,
    /// The most states of an input with which a search attacks a claim, if the user has set that.
    pub(crate) max_states: Option<usize>,
}

impl Default for Gauge {
    fn default() -> Self {
        let table_size = Limits::DEFAULT.table_size / 2;
        Gauge {
            sizes: 2..=6,
            skips_sizes: false,
            seed: 0,
            max_steps: 2_000_000_000,
            table_size,
            furthest: 0,
            max_states: None,
        }
    }
}

impl Gauge {
    /// The values of n that it measures.
    pub(crate) fn each_size(&self) -> impl Iterator<Item = usize> + '_ {
        let is_taken = |n: &usize| *n <= 10 || *n == 12 || n.is_multiple_of(8);
        self.sizes.clone().filter(move |n| !self.skips_sizes || is_taken(n))
    }

    /// `tick` is called after each n. A [`Claim`] on a construction of your own is also attacked by a
    /// [`Search`](crate::Search), as `hennie verify` would.
    ///
    /// # Errors
    /// If the subject's bounds are no functions of n, or it goes wrong.
    pub fn measure(&self, subject: &AnySubject, tick: &dyn Fn()) -> Result<Growth, BuildError> {
        let (profile, subject) = (subject.profile(), &subjects::with_proof_steps(subject));
        let is_no_cost =
            |claim: &&Claim| matches!(claim.resource(), None | Some(Resource::AgreesFrom));
        if let Some(claim) = subject.claims.iter().find(is_no_cost) {
            let cause = format!(
                "measuring finds only costs, so it cannot check the claim `{claim}`; use `hennie verify`"
            );
            return Err(BuildError::Failed(cause));
        }
        if self.each_size().next().is_none() {
            return Err(BuildError::Failed("there is no size to measure".to_owned()));
        }
        let has_no_n = |cause| Err(BuildError::Failed(format!("{}'s {cause}", subject.name())));
        if subject.step().is_some() {
            return has_no_n("visits are measured with its theorem's");
        }
        match (&profile.declared, profile.kind) {
            (Some(declared), _) => {
                let mut of_declared = DeclaredCostSearch::new(subject, self, declared);
                let sizes = self.costs(subject, tick, |n| of_declared.measure_size(n))?;
                Ok(self.growth_from_costs(subject, &sizes, None))
            }
            (None, Some(_)) => {
                let mut of_undeclared = UndeclaredCostSearch::new(subject, self);
                let sizes = self.costs(subject, tick, |n| of_undeclared.measure_size(n))?;
                let mut growth =
                    self.growth_from_costs(subject, &sizes, of_undeclared.growing_visits);
                if of_undeclared.has_hung {
                    growth.leave_undecided(None, Obstacle::NoAnswer);
                }
                claim_search::search_against_claims(subject, self, &mut growth)?;
                Ok(growth)
            }
            (None, None) => has_no_n("bounds depend on the machine that it wraps, and not on an n"),
        }
    }

    /// The growth that `sizes` show, with its counterexamples and with what they leave open.
    fn growth_from_costs(
        &self,
        subject: &AnySubject,
        sizes: &CostsBySize,
        growing: Option<GrowingVisits>,
    ) -> Growth {
        let mut growth = Growth::of(subject, sizes, growing);
        growth.counterexamples = fit::counterexamples(subject, sizes);
        let has_crashed = sizes.iter().flat_map(|(_, costs)| costs).any(|cost| cost.has_crashed);
        if !has_crashed {
            growth.note_what_is_open(&self.each_size().collect::<Vec<_>>());
        } else if growth.counterexamples.is_empty() {
            let why = "it crashed once, and did not when it was given that input again".to_owned();
            growth.leave_undecided(None, Obstacle::NoMachine { why });
        }
        growth
    }

    /// The costs at each size, and at the first n where extrapolation says that a bound fails.
    fn costs(
        &self,
        subject: &AnySubject,
        tick: &dyn Fn(),
        mut costs_at: impl FnMut(usize) -> Result<Vec<MeasuredCase>, BuildError>,
    ) -> Result<Vec<(usize, Vec<MeasuredCase>)>, BuildError> {
        let mut sizes = Vec::new();
        for n in self.each_size() {
            let costs = costs_at(n)?;
            let has_crashed = costs.iter().any(|cost| cost.has_crashed);
            sizes.push((n, costs));
            tick();
            if has_crashed {
                return Ok(sizes);
            }
        }
        let so_far = Growth::of(subject, &sizes, None);
        let foreseen = so_far
            .all_quantities()
            .filter_map(|(_, quantity)| quantity.outgrows.as_ref()?.from.parse().ok());
        let is_new = |n: &usize| self.sizes.end() < n && *n <= self.furthest;
        if let Some(n) = foreseen.min().filter(is_new) {
            let costs = costs_at(n)?;
            // A search that falls short there says nothing against a built-in machine's polynomial.
            // Any other polynomial is a guess, which a measurement outweighs.
            if subject.profile().declared.is_none() || costs.iter().any(MeasuredCase::is_broken) {
                sizes.push((n, costs));
            }
        }
        Ok(sizes)
    }

    fn entries_to_count(&self) -> u64 {
        (self.table_size as u64).saturating_mul(tuning::COUNT_LIMIT_MULTIPLIER)
    }
}

#[cfg(test)]
mod tests {
    use super::Gauge;
    use crate::subjects::subject;

    #[test]
    fn a_run_that_is_too_long_is_measured_on_single_letters() {
        let is_from_single_letters = |max_steps| {
            let gauge = Gauge { sizes: 5..=5, max_steps, table_size: 0, ..Gauge::default() };
            let growth = gauge.measure(&subject("2nfa-wrdtm").unwrap(), &|| {}).unwrap();
            growth.visits.points[0].from_single_letters
        };
        assert_eq!([u64::MAX, 200_000].map(is_from_single_letters), [false, true]);
    }

    #[test]
    fn a_measurement_over_its_bound_and_a_degree_over_the_papers_are_violations() {
        let gauge = Gauge { sizes: 2..=3, skips_sizes: true, ..Gauge::default() };
        let mut growth = gauge.measure(&subject("lemma3-lean").unwrap(), &|| {}).unwrap();
        assert!(growth.violations().is_empty());
        // The line through two points has the slope between them.
        let [two, three] = [0, 1].map(|index| growth.visits.points[index].measured.unwrap() as f64);
        let slope = (three / two).ln() / 1.5_f64.ln();
        assert!((growth.visits.fitted_exponent.unwrap() - slope).abs() < 0.01, "{growth:?}");

        (growth.visits.points[1].declared, growth.states.stated_degree) = (16, Some(1));
        let [visits, states] = &growth.violations()[..] else { panic!("{growth:?}") };
        assert_eq!(visits, "table-update-lean: at n = 3, more visits than the 16 declared");
        let declared = &growth.states.declared;
        assert_eq!(
            *states,
            format!("table-update-lean: the declared states, {declared}, are not O(n²)")
        );
    }
}
