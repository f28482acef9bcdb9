//! A case, together with the resources that a subject's machine needs on it.
//!
//! A [`MeasuredCase`] starts with no measurements. [`MeasuredCase::with_count`] adds those that
//! come from counting the machine's table, and [`MeasuredCase::with_run`] adds those that come from
//! running it on the case's word. Both measure the machine without the visit counters of Lemma 1.
//!
//! Each also adds to the case's *effort*, which is the work that the measuring took. Effort is
//! counted in machine steps and not in seconds, so that a budget of effort ends at the same point
//! on any computer. `tuning` says how many steps each other sort of work counts as.

use std::collections::BTreeMap;

use super::measurement::{GrowthMetric, Measurement};
use crate::check::SizeCount;
use crate::construction::Built;
use crate::model::{Case, Claims, Resource, Runner};
use crate::tuning;

/// An input and a word, with what has been measured on them so far.
#[derive(Clone, Debug)]
pub(crate) struct MeasuredCase {
    pub case: Case,
    /// The name of the [costly family](super) that the case belongs to, or from which a hill climb
    /// reached it. It is `None` unless the caller has set it.
    pub family: Option<&'static str>,
    /// The measurement of each metric that has been measured. A *metric* is a resource, such as the
    /// states or the visits to a cell, or a factor of the size.
    pub measurements: BTreeMap<GrowthMetric, Measurement>,
    /// The work that it took to build the machine and to measure it, in steps.
    pub effort: u64,
    /// Whether the construction panicked on the input. There are then no measurements.
    pub has_crashed: bool,
}

impl MeasuredCase {
    /// `case` with no measurements yet. `built` is what the subject made of its input.
    pub fn of(case: Case, built: &Built) -> MeasuredCase {
        // A result whose rows are all stored is charged for each of them, since another process may
        // have sent them. It is a table, or else an *answer*, which is an automaton in place of a
        // machine.
        let rows_written_out = if let Some(table) = built.table() {
            table.parts().rows.len()
        } else if let Some(automaton) = built.answer() {
            automaton.as_written.transitions
        } else {
            0
        };
        let effort =
            tuning::EFFORT_OF_A_BUILD + tuning::EFFORT_OF_A_ROW_SENT * rows_written_out as u64;
        MeasuredCase {
            case,
            family: None,
            measurements: BTreeMap::new(),
            effort,
            has_crashed: false,
        }
    }

    /// A `case` on whose input the construction panicked.
    pub fn of_a_crash(case: Case) -> MeasuredCase {
        let effort = tuning::EFFORT_OF_A_BUILD;
        MeasuredCase {
            case,
            family: None,
            measurements: BTreeMap::new(),
            effort,
            has_crashed: true,
        }
    }

    /// Adds the states, the working symbols, the transitions and the
    /// [factors](GrowthMetric::Factor) that `count` found in the table of `built`. A count is
    /// *whole* if it got to the end of the table, and otherwise gives lower bounds.
    pub fn with_count(mut self, built: &Built, count: &SizeCount) -> MeasuredCase {
        let is_an_automaton = built.answer().is_some();
        for (resource, amount) in count.amounts() {
            // An automaton cannot write, so it has no working symbols.
            if is_an_automaton && resource == Resource::Symbols {
                continue;
            }
            self.record_measurement(
                resource,
                Some(amount),
                &built.claims_without_counters,
                count.is_whole,
            );
        }

        // Where a table is too large to count, the machine's sliding window (see Theorem 1) is also
        // counted alone. If that count finished, the counts of the factors that it met are exact.
        let finished_window_count = count.window.as_ref().filter(|window| window.is_whole);
        for (&factor, &values_seen) in &count.factors {
            let is_whole = count.is_whole
                || finished_window_count.is_some_and(|window| window.factors.contains_key(factor));
            let measurement = Measurement {
                measured: Some(values_seen),
                claimed: Some(built.bound_on_factor(factor)),
                is_whole,
            };
            self.measurements.insert(GrowthMetric::Factor(factor), measurement);
        }

        // An entry is a pair of a state and a symbol whose step the count had to compute.
        self.effort += tuning::EFFORT_OF_A_NEW_ROW * count.entries;
        self
    }

    /// Runs the machine of `built` on the case's word, and adds the most visits to a cell and the
    /// blank cells that were used. A run that has not halted after `max_steps` measures neither.
    /// If `built` is an automaton, there is nothing to run and nothing is added.
    pub fn with_run(mut self, built: &Built, max_steps: u64) -> MeasuredCase {
        if built.answer().is_some() {
            return self;
        }

        let machine = &built.machine_without_counters;
        // Only the paper's machines have a cost model, which predicts the steps of their runs. A
        // machine whose model has no window is Lemma 3's table update on its own, which meets few
        // of its states twice, so caching its steps would not help.
        let is_one_table_update = built.cost.as_ref().is_some_and(|model| model.window.is_none());
        let run = if is_one_table_update {
            machine.run_uncached(&self.case.word, max_steps)
        } else {
            Runner::of(machine.fresh()).run(&self.case.word, max_steps)
        };

        let amounts = [(Resource::Visits, run.max_visits), (Resource::Blanks, run.blank_cells)];
        for (resource, amount) in amounts {
            let measured = if run.halted() { Some(amount) } else { None };
            let is_whole = true;
            self.record_measurement(resource, measured, &built.claims_without_counters, is_whole);
        }
        self.effort += run.steps;
        self
    }

    /// Records a [`Measurement`] of `resource`, with the bound that `claims` put on that resource.
    /// Unless it `is_whole`, the `measured` value is only a lower bound.
    pub fn record_measurement(
        &mut self,
        resource: Resource,
        measured: Option<u64>,
        claims: &Claims,
        is_whole: bool,
    ) {
        let measurement = Measurement { measured, claimed: claims.bound_on(resource), is_whole };
        self.measurements.insert(GrowthMetric::Resource(resource), measurement);
    }

    /// The measured amount of `resource`, or `None` if there is none.
    pub fn measured(&self, resource: Resource) -> Option<u64> {
        self.measurements.get(&GrowthMetric::Resource(resource))?.measured
    }

    /// Whether the case is a counterexample: the construction crashed, or a bound is exceeded.
    pub fn is_a_counterexample(&self) -> bool {
        self.has_crashed || self.measurements.values().any(Measurement::exceeds_its_bound)
    }
}
