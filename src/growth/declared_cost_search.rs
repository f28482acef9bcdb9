//! The search for the costliest inputs of a built-in construction, which declares its bounds.
//!
//! It is known what makes such a construction work hard. Each of its *costly families* has one
//! *member* for each number of states n: an input with a costly pattern, and a word to go with it.
//! For each n, the search does three things:
//!
//! 1. It measures the most visits to one cell on each family's member.
//! 2. It counts the states, symbols and transitions of the machine's table, but only for the first
//!    member. That is the complete automaton, which has every transition and gives the largest
//!    table.
//! 3. It makes a short hill [climb](Climb) from the member with the most visits, in case an input
//!    close to that member has still more.
//!
//! A *size* here is a value of n. The largest sizes are too costly to run or to count in full. The
//! sizes come in rising order, so the search uses what each one cost to avoid hopeless work on the
//! next. Most of the paper's machines keep their tables in a *window* of cells that slides along
//! the word. The work of the window can be measured on its own, where that of the whole machine is
//! too much.

use super::{Gauge, single_letters};
use crate::cases::generate::{CostlyCase, SeededChoices};
use crate::check::{AnySubject, NoMachineReason, SizeCount, SizeCountLimits, build_with_reference};
use crate::construction::{BuildError, Built, DeclaredBounds};
use crate::model::Resource;
use crate::paper::{Poly, WINDOW_STATES};
use crate::search::{Climb, MeasuredCase};
use crate::tuning;

/// A climb is started only if its budget allows for more than this many runs like that of its
/// starting case.
const MIN_RUNS_IN_A_CLIMB: u64 = 4;

/// Measures one built-in construction at one size after another.
pub(super) struct DeclaredCostSearch<'a> {
    subject: &'a AnySubject<'a>,
    /// The options of the measurement, such as its seed and its limits.
    gauge: &'a Gauge,
    declared: &'a DeclaredBounds,
    /// The most steps of one run. This starts as the gauge's limit, and drops to 0 after a size at
    /// which no run ended, since the runs at larger sizes would not end either.
    max_steps: u64,
    /// The last n for which a table was counted, with that count.
    last_count: Option<(usize, SizeCount)>,
}

impl<'a> DeclaredCostSearch<'a> {
    pub fn new(
        subject: &'a AnySubject<'a>,
        gauge: &'a Gauge,
        declared: &'a DeclaredBounds,
    ) -> Self {
        let max_steps = gauge.max_steps;
        DeclaredCostSearch { subject, gauge, declared, max_steps, last_count: None }
    }

    /// Measures each family's member with `n` states, and last the case that the climb reached. If
    /// the construction crashes on a member, the result is that one case.
    ///
    /// # Errors
    /// If the subject cannot be run. A member that it only skips, as too large for example, is left
    /// out.
    pub fn measure_size(&mut self, n: usize) -> Result<Vec<MeasuredCase>, BuildError> {
        let mut cases = Vec::new();
        for CostlyCase { family, case } in self.subject.costly_families(n) {
            let built = match build_with_reference(self.subject, &case.input) {
                Ok((built, _reference)) => built,
                Err(NoMachineReason::Panicked(_)) => {
                    return Ok(vec![MeasuredCase::of_a_crash(case)]);
                }
                Err(NoMachineReason::Refused(error)) if error.is_a_skip() => continue,
                Err(NoMachineReason::Refused(error)) => return Err(error),
            };
            let unmeasured =
                MeasuredCase { family: Some(family), ..MeasuredCase::of(case, &built) };
            let mut member = self.with_visits(unmeasured, &built);
            let is_first_member = cases.is_empty();
            if is_first_member {
                member = self.with_table_size(member, &built, n);
            }
            cases.push(member);
        }

        if let Some(reached) = self.climb_from_most_visits(&cases, n) {
            cases.push(reached);
        }
        if cases.iter().all(|case| case.measured(Resource::Visits).is_none()) {
            self.max_steps = 0;
        }
        Ok(cases)
    }

    /// Adds to `member` the most visits that the machine of `built` makes to a cell.
    ///
    /// If the machine slides a window along the word, as Theorem 1's does, a long run is not made,
    /// and the visits are [estimated from single letters](single_letters): the proof step for the
    /// window runs the machine on one letter at a time, and only until the tables repeat, as they
    /// soon do on a periodic word. The effort of the result is then the number of steps that the
    /// whole run would have taken.
    fn with_visits(&self, mut member: MeasuredCase, built: &Built) -> MeasuredCase {
        let case = &member.case;
        let Some(window_step) = self.subject.window_step() else {
            return member.with_run(built, self.max_steps);
        };
        let Some(automaton) = case.input.underlying_automaton() else {
            return member.with_run(built, self.max_steps);
        };

        let longest_run = tuning::LONGEST_MEASURED_RUN.min(self.max_steps);
        match single_letters::estimate(window_step, built, automaton, &case.word, self.max_steps) {
            Some(estimate) if estimate.steps > longest_run => {
                let claims = &built.claims_without_counters;
                // The estimate is only a lower bound.
                let is_whole = false;
                member.record_measurement(
                    Resource::Visits,
                    Some(estimate.visits),
                    claims,
                    is_whole,
                );
                MeasuredCase { effort: estimate.steps, ..member }
            }
            // The run is expected to be short, so it may go on to its end.
            Some(_) => member.with_run(built, self.max_steps),
            // Nothing is known of the run's length, so it is given up if it turns out to be long.
            None => member.with_run(built, longest_run),
        }
    }

    /// Counts the table of `built`, and adds its size to `member`, whose input has `n` states.
    fn with_table_size(&mut self, member: MeasuredCase, built: &Built, n: usize) -> MeasuredCase {
        let letters = member.case.input.alphabet().len();
        let never_stop_early = |_: &SizeCount| false;
        let count = SizeCount::of(built, letters, self.count_limits(n), never_stop_early);

        // The effort stays that of the run, since it decides whether to climb, and a climb towards
        // more visits counts no tables.
        let effort = member.effort;
        let counted = MeasuredCase { effort, ..member.with_count(built, &count) };
        self.last_count = Some((n, count));
        counted
    }

    /// How far to count the table for `n` states. The limits are in *entries*, each of which is one
    /// state tried on one symbol.
    ///
    /// Where a table is too large to count in full, the inner machine that slides the window is
    /// also counted on its own, without the wrappers that fold its tape or pick a branch. Each of
    /// the two counts has its own limit.
    fn count_limits(&self, n: usize) -> SizeCountLimits {
        let mut limits = SizeCountLimits::of(self.gauge.entries_to_count());
        let Some((last_n, last_count)) = &self.last_count else { return limits };

        let ratio_of_n = n as f64 / *last_n as f64;
        limits.entries = self.entry_limit(last_count, ratio_of_n, &self.declared.size.states);

        let window_factor = self.declared.factors.iter().find(|(name, _)| *name == WINDOW_STATES);
        if let Some(last_window_count) = &last_count.window
            && let Some((_, window_states)) = window_factor
        {
            limits.entries_of_the_window =
                self.entry_limit(last_window_count, ratio_of_n, window_states);
        }
        limits
    }

    /// The most entries to count of a table whose n is `ratio_of_n` times that of `last_count`.
    ///
    /// The entries are expected to grow as nᵏ, where k is the degree of `declared_states`. A count
    /// that is not expected to finish gives only lower bounds, so it is kept short.
    fn entry_limit(&self, last_count: &SizeCount, ratio_of_n: f64, declared_states: &Poly) -> u64 {
        let full_limit = self.gauge.entries_to_count();
        let expected_entries =
            last_count.entries as f64 * ratio_of_n.powi(declared_states.degree() as i32);
        if last_count.is_whole && expected_entries <= full_limit as f64 {
            full_limit
        } else {
            full_limit / tuning::SHORT_COUNT_DIVISOR
        }
    }

    /// Climbs towards more visits, from the one of `members` that has the most. The result keeps
    /// that member's family. It is `None` if there is no member, or its run is too long to repeat.
    fn climb_from_most_visits(&self, members: &[MeasuredCase], n: usize) -> Option<MeasuredCase> {
        let effort = tuning::CLIMBING_STEPS.min(self.max_steps);
        let start = members.iter().max_by_key(|member| member.measured(Resource::Visits))?;
        if start.effort >= effort / MIN_RUNS_IN_A_CLIMB {
            return None;
        }

        // `patience` is how many attempts in a row may gain nothing before the climb gives up,
        // though a late gain earns it more. An attempt changes the case and measures it. `effort`
        // is the budget of all the attempts together.
        let climb = Climb {
            subject: self.subject,
            aim: Resource::Visits,
            patience: tuning::CLIMB_PATIENCE,
            effort,
        };
        let random_stream = n as u64;
        let mut choices = SeededChoices::new(self.gauge.seed, random_stream);
        let reached = climb.run_from(start.case.clone(), &mut choices)?;
        Some(MeasuredCase { family: start.family, ..reached })
    }
}
