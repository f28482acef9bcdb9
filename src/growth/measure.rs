//! Drives the measuring of one subject's growth, from the options in a [`Gauge`] to the results in
//! a [`Growth`].
//!
//! For each n, the number of an input's states, a search looks for the costliest inputs. There are
//! two such searches. A built-in construction *declares* its bounds as polynomials, and it is known
//! which inputs are costly for it. For any other construction nothing is known, so the search is
//! wider, and the user's claims are also tried on larger inputs afterwards.
//!
//! The measurements are then summed up as a [`Growth`], with a counterexample for each bound that
//! they break, and with a reason for whatever they leave undecided.

use itertools::Itertools;

use super::claim_search::search_against_claims;
use super::confirm::confirmed_counterexamples;
use super::declared_cost_search::DeclaredCostSearch;
use super::gauge::Gauge;
use super::measured_size::MeasuredSize;
use super::results::Growth;
use super::undeclared_cost_search::UndeclaredCostSearch;
use crate::check::{AnySubject, GrowingVisits, Obstacle};
use crate::construction::{BuildError, DeclaredBounds};
use crate::model::Resource;
use crate::search::MeasuredCase;
use crate::subjects;

impl Gauge {
    /// Measures how the machines of `subject` grow. `tick` is called after each n of
    /// [`sizes`](Gauge::sizes) that is measured, for a progress bar.
    ///
    /// A [`Claim`](crate::Claim) on a construction of your own is also tried by a
    /// [`Search`](crate::Search), as `hennie verify` would.
    ///
    /// # Errors
    /// If the subject's bounds are not functions of n, if one of its claims is not about a cost, if
    /// there is no size to measure, if the subject does not take that many
    /// [`letters`](Gauge::letters), or if it cannot be run.
    pub fn measure(&self, subject: &AnySubject, tick: &dyn Fn()) -> Result<Growth, BuildError> {
        // Where a whole run is too long, its visits are added up from runs of the proof step for
        // one letter. So the subject needs its proof steps.
        let subject = &subjects::with_proof_steps(subject);
        self.check_can_measure(subject)?;
        let subject = &self.narrowed(subject)?;
        match &subject.profile().declared {
            Some(declared) => self.measure_declared(subject, declared, tick),
            None => self.measure_undeclared(subject, tick),
        }
    }

    /// Refuses a request that measuring cannot answer.
    fn check_can_measure(&self, subject: &AnySubject) -> Result<(), BuildError> {
        for claim in &subject.claims {
            // A claim without a resource is just a name, such as `deterministic`. `AgreesFrom` is
            // the length of word from which the machine must be right. Neither is a cost.
            if matches!(claim.resource(), None | Some(Resource::AgreesFrom)) {
                return Err(BuildError::Failed(format!(
                    "measuring finds only costs, so it cannot check the claim `{claim}`; use `hennie verify`"
                )));
            }
        }
        if self.each_size().next().is_none() {
            return Err(BuildError::Failed("there is no size to measure".to_owned()));
        }

        let name = subject.name();
        let is_a_proof_step = subject.step().is_some();
        if is_a_proof_step {
            let cause = format!("{name}'s visits are measured with its theorem's");
            return Err(BuildError::Failed(cause));
        }
        let takes_automata = subject.profile().kind.is_some();
        if subject.profile().declared.is_none() && !takes_automata {
            let cause =
                format!("{name}'s bounds depend on the machine that it wraps, and not on an n");
            return Err(BuildError::Failed(cause));
        }
        Ok(())
    }

    /// Measures a built-in construction, which has `declared` its bounds.
    fn measure_declared(
        &self,
        subject: &AnySubject,
        declared: &DeclaredBounds,
        tick: &dyn Fn(),
    ) -> Result<Growth, BuildError> {
        let mut search = DeclaredCostSearch::new(subject, self, declared);
        let sizes = self.measure_sizes(subject, tick, |n| search.measure_size(n))?;
        // This search does not look for visits that grow with the length of the word.
        let growing_visits = None;
        Ok(self.sum_up(subject, &sizes, growing_visits))
    }

    /// Measures a construction that declares no bounds.
    fn measure_undeclared(
        &self,
        subject: &AnySubject,
        tick: &dyn Fn(),
    ) -> Result<Growth, BuildError> {
        let mut search = UndeclaredCostSearch::new(subject, self);
        let sizes = self.measure_sizes(subject, tick, |n| search.measure_size(n))?;
        let mut growth = self.sum_up(subject, &sizes, search.growing_visits);
        // A construction that timed out on a small input may never answer on that input, so the
        // sizes that were measured cannot make it pass.
        if search.has_hung {
            growth.leave_subject_undecided(Obstacle::NoAnswer);
        }
        search_against_claims(subject, self, &mut growth)?;
        Ok(growth)
    }

    /// Calls `measure_size` for each n, and stops early after a *crash*, which is a panic of the
    /// construction or a failure of the user's program. If there was none, it may measure one
    /// further n, at which extrapolation says that a bound fails, if that n is at most
    /// [`furthest`](Gauge::furthest).
    fn measure_sizes(
        &self,
        subject: &AnySubject,
        tick: &dyn Fn(),
        mut measure_size: impl FnMut(usize) -> Result<Vec<MeasuredCase>, BuildError>,
    ) -> Result<Vec<MeasuredSize>, BuildError> {
        let mut sizes = Vec::new();
        for n in self.each_size() {
            let size = MeasuredSize { n, cases: measure_size(n)? };
            let has_a_crash = size.has_a_crash();
            sizes.push(size);
            tick();
            if has_a_crash {
                return Ok(sizes);
            }
        }

        if let Some(n) = first_predicted_violation(subject, &sizes)
            && *self.sizes.end() < n
            && n <= self.furthest
        {
            let cases = measure_size(n)?;
            // The prediction comes from a polynomial through the measurements. For a built-in
            // machine, that polynomial is trusted: if the search breaks no bound at this n, it has
            // only fallen short, and its measurements are dropped. For any other machine the
            // polynomial is a guess, which a measurement outweighs.
            let polynomial_is_a_guess = subject.profile().declared.is_none();
            if polynomial_is_a_guess || cases.iter().any(MeasuredCase::is_a_counterexample) {
                sizes.push(MeasuredSize { n, cases });
            }
        }
        Ok(sizes)
    }

    /// The growth that `sizes` show, with its counterexamples and with what is left undecided.
    fn sum_up(
        &self,
        subject: &AnySubject,
        sizes: &[MeasuredSize],
        growing_visits: Option<GrowingVisits>,
    ) -> Growth {
        let mut growth = Growth::of(subject, sizes, growing_visits);
        growth.counterexamples = confirmed_counterexamples(subject, sizes);

        let has_crashed = sizes.iter().any(MeasuredSize::has_a_crash);
        if !has_crashed {
            // The subject and each claim are left undecided unless the measurements support them.
            // They do not if an n is missing, for example, or if their trend leads past the claim.
            growth.leave_undecided_unless_measured(&self.each_size().collect_vec());
        } else if growth.counterexamples.is_empty() {
            // The crash ended the measuring early, but gave no counterexample to fail the subject.
            let why = "it crashed once, and did not when it was given that input again".to_owned();
            growth.leave_subject_undecided(Obstacle::NoMachine { why });
        }
        growth
    }
}

/// The least n at which a polynomial through the measurements of `sizes` exceeds a bound of
/// `subject`. An n that is too large for a `usize` is ignored.
fn first_predicted_violation(subject: &AnySubject, sizes: &[MeasuredSize]) -> Option<usize> {
    let growing_visits = None;
    Growth::of(subject, sizes, growing_visits)
        .all_quantities()
        .filter_map(|(_name, quantity)| quantity.outgrows.as_ref())
        // `from` is the first n at which the bound fails. It is text, since it may be huge.
        .filter_map(|outgrown| outgrown.from.parse().ok())
        .min()
}

#[cfg(test)]
mod tests {
    use super::Gauge;
    use crate::subjects::subject;

    /// Whether Theorem 1's visits at n = 5 are added up from the proof steps for single letters,
    /// and not measured on a whole run, if a run may take `max_steps`.
    fn is_from_single_letters(max_steps: u64) -> bool {
        // Only the visits matter here. With a `table_size` of 0, no time is spent on counting the
        // machine's states and symbols.
        let gauge = Gauge { sizes: 5..=5, max_steps, table_size: 0, ..Gauge::default() };
        let growth = gauge.measure(&subject("2nfa-wrdtm").unwrap(), &|| {}).unwrap();
        growth.visits.points[0].from_single_letters
    }

    #[test]
    fn a_run_that_is_too_long_is_measured_on_single_letters() {
        assert!(!is_from_single_letters(u64::MAX));
        assert!(is_from_single_letters(200_000));
    }

    #[test]
    fn a_measurement_over_its_bound_and_a_degree_over_the_papers_are_violations() {
        let gauge = Gauge { sizes: 2..=3, ..Gauge::default() };
        let mut growth = gauge.measure(&subject("lemma3-lean").unwrap(), &|| {}).unwrap();
        assert!(growth.violations().is_empty());

        // The line that is fitted to two points has the slope between them.
        let visits_at_two = growth.visits.points[0].measured.unwrap() as f64;
        let visits_at_three = growth.visits.points[1].measured.unwrap() as f64;
        let slope = (visits_at_three / visits_at_two).ln() / 1.5_f64.ln();
        assert!((growth.visits.fitted_exponent.unwrap() - slope).abs() < 0.01, "{growth:?}");

        // Lower the bound on the visits at n = 3, and the degree that the paper gives the states.
        growth.visits.points[1].declared = 16;
        growth.states.stated_degree = Some(1);
        let [visits, states] = &growth.violations()[..] else { panic!("{growth:?}") };
        assert_eq!(visits, "table-update-lean: at n = 3, more visits than the 16 declared");
        let declared = &growth.states.declared;
        assert_eq!(
            *states,
            format!("table-update-lean: the declared states, {declared}, are not O(n²)")
        );
    }
}
