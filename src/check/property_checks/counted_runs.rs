//! Repeating a few runs with Lemma 1's real counters, where nothing but the counters may change.
//!
//! That is some thirty times slower than an ordinary run, since no two steps on a cell are alike.

use rustc_hash::FxHashSet;

use super::{end_markers, weight_reducing};
use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::model::{
    Ending, Execution, Letter, Machine, NumberedMachine, Run, Runner, Symbol, must_stop,
};
use crate::paper::lemma1_counter::{Counted, CountedSymbol};

/// Repeats runs on the machine with its counters.
pub(in crate::check) struct CountedRuns {
    machine: Counted<NumberedMachine>,
    /// The state and the symbol of each row that has been checked, for as many as are counted.
    rows: FxHashSet<(u32, Symbol<CountedSymbol<u32>>)>,
    /// The steps for the first word of each branch whose verdict counts.
    reserve: u64,
    reserve_used_by: Vec<Option<&'static str>>,
}

/// How a repeated run went.
pub(in crate::check) enum CountedRunOutcome {
    ToTheEnd,
    /// Only the first steps of the run could be afforded.
    InPart,
    Failed(Failure),
}

impl CountedRuns {
    pub fn new(machine: Counted<NumberedMachine>, reserve: u64) -> Self {
        let rows = FxHashSet::default();
        CountedRuns { machine, rows, reserve, reserve_used_by: Vec::new() }
    }

    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// Repeats `bare`, which halted within its visit bound, if it is the first of its branch to count.
    pub fn repeat(
        &mut self,
        word: &[Letter],
        bare: &Run,
        is_compared: bool,
        alphabet: &[String],
    ) -> Option<CountedRunOutcome> {
        let is_first = !self.reserve_used_by.contains(&bare.branch());
        (is_compared && is_first && !word.is_empty() && bare.steps > 0 && self.reserve > 0).then(
            || {
                self.reserve_used_by.push(bare.branch());
                self.run(word, bare, self.reserve, alphabet)
            },
        )
    }

    fn run(
        &mut self,
        word: &[Letter],
        bare: &Run,
        steps: u64,
        alphabet: &[String],
    ) -> CountedRunOutcome {
        let mut execution = Execution::new(&self.machine, word);
        while execution.steps <= bare.steps
            && let Some(row) = execution.step()
        {
            let broken = end_markers::on_row(&self.machine, &row, alphabet)
                .or_else(|| weight_reducing::on_row(&self.machine, &row, alphabet));
            if let Some(failure) = broken {
                return CountedRunOutcome::Failed(failure);
            }
            if self.rows.len() < Runner::ROWS_ALWAYS_CACHED {
                self.rows.insert((row.state, row.read));
            }
            let is_over = execution.steps == steps
                || (execution.steps.is_multiple_of(1 << 16) && must_stop());
            if is_over && execution.steps < bare.steps {
                return CountedRunOutcome::InPart;
            }
        }
        let accepts = self.machine.is_final(execution.state);
        if execution.steps == bare.steps && accepts == (bare.ending == Ending::Accepted) {
            return CountedRunOutcome::ToTheEnd;
        }
        CountedRunOutcome::Failed(Failure::new(
            Property::VisitBound,
            format!("the same {} steps with counters as without", bare.steps),
            format!("another ending, after {} steps", execution.steps),
        ))
    }
}
