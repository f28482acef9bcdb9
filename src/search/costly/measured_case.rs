//! What one case costs.

use std::collections::BTreeMap;

use crate::check::SizeCount;
use crate::construction::Built;
use crate::model::{Case, Claims, FactorName, Resource, Runner};
use crate::tuning;

/// Something that is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum GrowthMetric {
    Of(Resource),
    /// A factor of a declared size.
    Factor(FactorName),
}

/// One measurement of a case.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measurement {
    /// `None` if no run ended within the budget.
    pub measured: Option<u64>,
    /// The bound that the machine of that case is held to.
    pub claimed: Option<u64>,
    /// If it is not whole, it is a lower bound.
    pub is_whole: bool,
}

impl Measurement {
    pub fn is_broken(&self) -> bool {
        self.measured.zip(self.claimed).is_some_and(|(measured, claimed)| measured > claimed)
    }
}

/// A case with its readings.
#[derive(Clone, Debug)]
pub(crate) struct MeasuredCase {
    pub case: Case,
    /// The family that it is a member of, or that the climb to it began from.
    pub family: Option<&'static str>,
    pub readings: BTreeMap<GrowthMetric, Measurement>,
    /// What it took to build and to measure, in steps.
    pub effort: u64,
    /// Whether the construction crashed on the input. There are then no readings.
    pub has_crashed: bool,
}

impl MeasuredCase {
    /// With no reading yet of what was `built` for `case`.
    pub fn of(case: Case, built: &Built) -> MeasuredCase {
        let listed = built.table().map(|table| table.parts().rows.len());
        let rows =
            listed.or(built.answer().map(|answer| answer.as_written.transitions)).unwrap_or(0);
        let effort = tuning::EFFORT_OF_A_BUILD + tuning::EFFORT_OF_A_ROW_SENT * rows as u64;
        MeasuredCase { case, family: None, readings: BTreeMap::new(), effort, has_crashed: false }
    }

    /// For a `case` on whose input the construction crashed.
    pub fn of_a_crash(case: Case) -> MeasuredCase {
        let effort = tuning::EFFORT_OF_A_BUILD;
        MeasuredCase { case, family: None, readings: BTreeMap::new(), effort, has_crashed: true }
    }

    pub fn with_count(mut self, built: &Built, count: &SizeCount) -> MeasuredCase {
        let is_an_automaton = built.answer().is_some();
        for (resource, amount) in count.amounts() {
            if resource != Resource::Symbols || !is_an_automaton {
                self.note(resource, Some(amount), &built.claims_without_counters, count.is_whole);
            }
        }
        let window = count.window.as_ref().filter(|window| window.is_whole);
        for (&part, &met) in &count.factors {
            let is_whole =
                count.is_whole || window.is_some_and(|window| window.factors.contains_key(part));
            let claimed = Some(built.bound_on_factor(part));
            self.readings.insert(
                GrowthMetric::Factor(part),
                Measurement { measured: Some(met), claimed, is_whole },
            );
        }
        self.effort += tuning::EFFORT_OF_A_NEW_ROW * count.entries;
        self
    }

    /// With the run on its word, which is given up after `max_steps`.
    pub fn with_run(mut self, built: &Built, max_steps: u64) -> MeasuredCase {
        if built.answer().is_some() {
            return self;
        }
        let run = match built.cost.as_ref().is_some_and(|cost| cost.window.is_none()) {
            // One table update meets few of its states twice, so there is nothing to remember.
            true => built.machine_without_counters.run_uncached(&self.case.word, max_steps),
            false => {
                Runner::of(built.machine_without_counters.fresh()).run(&self.case.word, max_steps)
            }
        };
        for (resource, amount) in
            [(Resource::Visits, run.max_visits), (Resource::Blanks, run.blank_cells)]
        {
            self.note(
                resource,
                run.halted().then_some(amount),
                &built.claims_without_counters,
                true,
            );
        }
        self.effort += run.steps;
        self
    }

    pub fn note(
        &mut self,
        resource: Resource,
        measured: Option<u64>,
        claims: &Claims,
        is_whole: bool,
    ) {
        let reading = Measurement { measured, claimed: claims.bound_on(resource), is_whole };
        self.readings.insert(GrowthMetric::Of(resource), reading);
    }

    pub fn measured(&self, resource: Resource) -> Option<u64> {
        self.readings.get(&GrowthMetric::Of(resource))?.measured
    }

    /// Whether its case is a counterexample.
    pub fn is_broken(&self) -> bool {
        self.has_crashed || self.readings.values().any(Measurement::is_broken)
    }
}
