//! Repeating a few runs with Lemma 1's real counters.
//!
//! Lemma 1 makes a machine weight-reducing by keeping, on each cell, a counter of the visits that
//! the cell has left. A checker's other runs, called *ordinary* here, leave those counters out. A
//! *counted* run has them, and is some thirty times slower, since each visit changes the cell's
//! counter, so that its steps do not repeat and caching them would not help.
//!
//! Therefore only one word is repeated for each *branch* of the machine, which is one of the
//! methods among which it picks by the length of the word. The counted run must write a symbol of
//! lower weight than it reads, except on a marker. It must neither overwrite an end-marker nor move
//! past one, and it must end with the same steps and verdict as the ordinary run.

use rustc_hash::FxHashSet;

use super::{end_markers, weight_reducing};
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::model::{
    Ending, Execution, Letter, Machine, NumberedMachine, Run, Runner, Symbol, must_stop,
};
use crate::paper::lemma1_counter::{Counted, CountedSymbol};

/// A counted run looks at the deadline after this many steps.
const STEPS_BETWEEN_DEADLINE_CHECKS: u64 = 1 << 16;

/// Repeats runs on one machine with its counters.
pub(in crate::check) struct CountedRuns {
    machine: Counted<NumberedMachine>,
    /// The state and the symbol of each row that has been checked. They are kept only so that a
    /// report can say how many there were. That count stops at [`Runner::ROWS_ALWAYS_CACHED`], as
    /// the count of the ordinary runs' rows does.
    checked_rows: FxHashSet<(u32, Symbol<CountedSymbol<u32>>)>,
    /// The most steps of one counted run. With 0, nothing is repeated.
    max_steps: u64,
    /// The branches that have had their counted run. `None` stands for a run for which the machine
    /// names no branch, as when it has only one method.
    repeated_branches: Vec<Option<&'static str>>,
}

/// How a counted run went.
pub(in crate::check) enum CountedRunOutcome {
    /// The whole run was repeated, and broke nothing.
    ToTheEnd,
    /// Only the first steps of the run could be afforded, and those broke nothing.
    InPart,
    Failed(Failure),
}

impl CountedRuns {
    /// Each counted run of `machine` gets at most `max_steps` steps.
    pub fn new(machine: Counted<NumberedMachine>, max_steps: u64) -> Self {
        CountedRuns {
            machine,
            checked_rows: FxHashSet::default(),
            max_steps,
            repeated_branches: Vec::new(),
        }
    }

    /// How many distinct rows the counted runs have checked, at least.
    pub fn rows(&self) -> usize {
        self.checked_rows.len()
    }

    /// Repeats the `ordinary` run on `word` with the counters. That run must have halted within its
    /// visit bound.
    ///
    /// The result is `None` if the run is not repeated. That is so if its branch has had a counted
    /// run already, or if it would waste that one run by having no letters or no steps.
    pub fn repeat_if_first_of_its_branch(
        &mut self,
        word: &[Letter],
        ordinary: &Run,
        alphabet: &[String],
    ) -> Option<CountedRunOutcome> {
        let is_trivial = word.is_empty() || ordinary.steps == 0;
        if self.max_steps == 0 || is_trivial || self.repeated_branches.contains(&ordinary.branch())
        {
            return None;
        }
        self.repeated_branches.push(ordinary.branch());
        Some(self.repeat(word, ordinary, alphabet))
    }

    fn repeat(
        &mut self,
        word: &[Letter],
        ordinary: &Run,
        alphabet: &[String],
    ) -> CountedRunOutcome {
        let mut execution = Execution::new(&self.machine, word);
        // One step more than the ordinary run took is allowed, to see whether this run halts there.
        while execution.steps <= ordinary.steps
            && let Some(row) = execution.step()
        {
            let failure = end_markers::on_row(&self.machine, &row, alphabet)
                .or_else(|| weight_reducing::on_row(&self.machine, &row, alphabet));
            if let Some(failure) = failure {
                return CountedRunOutcome::Failed(failure);
            }
            if self.checked_rows.len() < Runner::ROWS_ALWAYS_CACHED {
                self.checked_rows.insert((row.state, row.read));
            }

            let is_out_of_budget = execution.steps == self.max_steps
                || (execution.steps.is_multiple_of(STEPS_BETWEEN_DEADLINE_CHECKS) && must_stop());
            if is_out_of_budget && execution.steps < ordinary.steps {
                return CountedRunOutcome::InPart;
            }
        }

        let accepts = self.machine.is_final(execution.state);
        if execution.steps == ordinary.steps && accepts == (ordinary.ending == Ending::Accepted) {
            return CountedRunOutcome::ToTheEnd;
        }
        // Counters can change a run only by running out, so this counts against the visit bound.
        CountedRunOutcome::Failed(Failure::new(
            Property::VisitBound,
            format!("the same {} steps with counters as without", ordinary.steps),
            format!("another ending, after {} steps", execution.steps),
        ))
    }
}
