//! The costliest inputs of a built-in construction: its families, and a climb from the costliest of them.

use super::{Gauge, single_letters};
use crate::cases::generate::{CostlyCase, SeededChoices};
use crate::check::{AnySubject, NoMachineReason, SizeCount, SizeCountLimits, build_with_reference};
use crate::construction::{BuildError, Built, DeclaredBounds};
use crate::model::Resource;
use crate::paper::{Poly, WINDOW_STATES};
use crate::search::Climb;
use crate::search::MeasuredCase;
use crate::tuning;

/// Measures one construction at one size after another.
pub(super) struct DeclaredCostSearch<'a> {
    subject: &'a AnySubject<'a>,
    gauge: Gauge,
    declared: &'a DeclaredBounds,
    /// The last size that was counted, with its count.
    last: Option<(usize, SizeCount)>,
}

impl<'a> DeclaredCostSearch<'a> {
    pub fn new(subject: &'a AnySubject<'a>, gauge: &Gauge, declared: &'a DeclaredBounds) -> Self {
        DeclaredCostSearch { subject, gauge: gauge.clone(), declared, last: None }
    }

    /// What each family's member with `n` states costs, and last what the climb reached.
    pub fn costs(&mut self, n: usize) -> Result<Vec<MeasuredCase>, BuildError> {
        let mut costs = Vec::new();
        for CostlyCase { family, case } in self.subject.costly_families(n) {
            let built = match build_with_reference(self.subject, &case.input) {
                Ok((built, _)) => built,
                Err(NoMachineReason::Panicked(_)) => {
                    return Ok(vec![MeasuredCase::of_a_crash(case)]);
                }
                Err(NoMachineReason::Refused(error)) if error.is_a_skip() => continue,
                Err(NoMachineReason::Refused(error)) => return Err(error),
            };
            let letters = case.input.alphabet().len();
            let mut cost = self.with_visits(
                MeasuredCase { family: Some(family), ..MeasuredCase::of(case, &built) },
                &built,
            );
            // The first is the complete automaton, whose table is the largest.
            if costs.is_empty() {
                cost = MeasuredCase {
                    effort: cost.effort,
                    ..cost.with_count(&built, self.count(&built, n, letters))
                };
            }
            costs.push(cost);
        }
        let effort = tuning::CLIMBING_STEPS.min(self.gauge.max_steps);
        let climb = Climb {
            subject: self.subject,
            aim: Resource::Visits,
            patience: tuning::CLIMB_PATIENCE,
            effort,
        };
        let busiest = costs.iter().max_by_key(|cost| cost.measured(Resource::Visits));
        if let Some(MeasuredCase { case, family, .. }) =
            busiest.filter(|cost| cost.effort < effort / 4)
        {
            let top =
                climb.run_from(case.clone(), &mut SeededChoices::new(self.gauge.seed, n as u64));
            costs.extend(top.map(|top| MeasuredCase { family: *family, ..top }));
        }
        // Once a size is out of reach, so are the larger ones.
        if costs.iter().all(|cost| cost.measured(Resource::Visits).is_none()) {
            self.gauge.max_steps = 0;
        }
        Ok(costs)
    }

    /// A table that will not be counted whole, to judge by the last one, gets only a short count.
    fn count(&mut self, built: &Built, n: usize, letters: usize) -> &SizeCount {
        let most = self.gauge.entries_to_count();
        let allowed = |last_n: usize, last: &SizeCount, states: &Poly| {
            let growth = (n as f64 / last_n as f64).powi(states.degree() as i32);
            let is_in_reach = last.is_whole && last.entries as f64 * growth <= most as f64;
            if is_in_reach { most } else { most / tuning::SHORT_COUNT_DIVISOR }
        };
        let mut allowance = SizeCountLimits::of(most);
        if let Some((last_n, last)) = &self.last {
            allowance.entries = allowed(*last_n, last, &self.declared.size.states);
            let of_the_window =
                self.declared.factors.iter().find(|(part, _)| *part == WINDOW_STATES);
            if let Some((window, (_, states))) = last.window.as_ref().zip(of_the_window) {
                allowance.entries_of_the_window = allowed(*last_n, window, states);
            }
        }
        &self.last.insert((n, SizeCount::of(built, letters, allowance, |_| false))).1
    }

    /// Its effort is that of the whole run, whether or not that was made.
    fn with_visits(&self, mut cost: MeasuredCase, built: &Built) -> MeasuredCase {
        let (max_steps, case) = (self.gauge.max_steps, &cost.case);
        let longest = tuning::LONGEST_MEASURED_RUN.min(max_steps);
        let by_letters =
            (self.subject.window_step().zip(case.input.automaton())).map(|(step, automaton)| {
                single_letters::estimate(step, built, automaton, &case.word, max_steps)
            });
        match by_letters {
            Some(Some(letters)) if letters.steps > longest => {
                cost.note(
                    Resource::Visits,
                    Some(letters.visits),
                    &built.claims_without_counters,
                    false,
                );
                MeasuredCase { effort: letters.steps, ..cost }
            }
            Some(None) => cost.with_run(built, longest),
            _ => cost.with_run(built, max_steps),
        }
    }
}
