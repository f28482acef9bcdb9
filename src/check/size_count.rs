//! The one count of a result's size, which depends on no word, walk or cache.
//!
//! A machine's size is that of its table without Lemma 1's counters. A table that is not written down
//! is counted by its [`Closure`], of which only the states and the symbols are kept.
//!
//! A table that is too large for that still has lower bounds, but the closure gets lost among its many
//! symbols. So two more parts of it are counted: the window alone, as it is before it is folded, and
//! what the recursion meets on the shortest word of its first letter.

use std::collections::BTreeMap;

use crate::construction::Built;
use crate::model::{
    Execution, FactorCounts, FactorName, Letter, NumberedMachine, Resource, TableClosure, must_stop,
};

/// The states, the working symbols and the transitions of a machine or an automaton.
#[derive(Clone, Debug, Default)]
pub(crate) struct SizeCount {
    pub states: u64,
    pub symbols: u64,
    pub transitions: u64,
    /// How many values each factor of its declared size has.
    pub factors: BTreeMap<FactorName, u64>,
    /// If it is not whole, each number is a lower bound.
    pub is_whole: bool,
    /// The pairs of a state and a symbol that it took.
    pub entries: u64,
    /// The count of its window alone, if that was needed.
    pub window: Option<Box<SizeCount>>,
}

/// How far a count may go.
#[derive(Clone, Copy)]
pub(crate) struct SizeCountLimits {
    pub entries: u64,
    pub entries_of_the_window: u64,
    pub memory: usize,
}

impl SizeCountLimits {
    /// This many entries, in whatever memory they take.
    pub fn of(entries: u64) -> Self {
        SizeCountLimits { entries, entries_of_the_window: entries, memory: usize::MAX }
    }
}

/// The limits are looked at after this many entries. So a small table is counted whole even if it is
/// over its bound, and the failure can give its true size.
const STRIDE: u64 = 1 << 16;

impl SizeCount {
    /// The size of `built`, which has this many `letters`. The count ends early once it `is_enough`.
    pub fn of(
        built: &Built,
        letters: usize,
        allowance: SizeCountLimits,
        is_enough: impl Fn(&SizeCount) -> bool,
    ) -> SizeCount {
        let [states, symbols, transitions] = match (built.answer(), built.table()) {
            (Some(answer), _) => [answer.as_written.states, 0, answer.as_written.transitions],
            (_, Some(table)) => {
                let parts = table.parts();
                [parts.states.len() - parts.added_states, parts.work.len(), parts.rows.len()]
            }
            _ => return SizeCount::of_computed(built, letters, allowance, &is_enough),
        }
        .map(|count| count as u64);
        SizeCount { states, symbols, transitions, is_whole: true, ..SizeCount::default() }
    }

    fn of_computed(
        built: &Built,
        letters: usize,
        allowance: SizeCountLimits,
        is_enough: &dyn Fn(&SizeCount) -> bool,
    ) -> SizeCount {
        let mut count =
            SizeCount::of_closure(&built.machine_without_counters, letters, allowance, is_enough);
        if count.is_whole || is_enough(&count) {
            return count;
        }
        let mut lengths = (1..=usize::BITS as usize).filter(|_| letters > 0);
        if let Some(length) = lengths.find(|&length| built.recursion_steps(length) > Some(0)) {
            count.include(&SizeCount::of_a_run(
                &built.machine_without_counters,
                &vec![0; length],
                allowance.entries,
            ));
        }
        if let Some(unfolded) = built.unfolded_window_builder() {
            let allowance =
                SizeCountLimits { entries: allowance.entries_of_the_window, ..allowance };
            let window = SizeCount::of_closure(&unfolded(), letters, allowance, is_enough);
            count.include(&window);
            count.window = Some(Box::new(window));
        }
        count
    }

    /// Raises these lower bounds to those of a `part` of the same table.
    fn include(&mut self, part: &SizeCount) {
        self.states = self.states.max(part.states);
        for (&factor, &met) in &part.factors {
            let known = self.factors.entry(factor).or_default();
            *known = met.max(*known);
        }
    }

    fn of_a_run(machine: &NumberedMachine, word: &[Letter], steps: u64) -> SizeCount {
        const MOST_STEPS: u64 = 1 << 20;
        let (machine, mut census) = (machine.fresh(), FactorCounts::default());
        let mut execution = Execution::new(&machine, word);
        while execution.steps < steps.min(MOST_STEPS) && execution.step().is_some() {}
        machine.note_factors_since((0, 0), &mut census);
        SizeCount {
            states: machine.states_and_symbols_met().0 as u64,
            factors: census.counts().collect(),
            ..SizeCount::default()
        }
    }

    fn of_closure(
        machine: &NumberedMachine,
        letters: usize,
        allowance: SizeCountLimits,
        is_enough: &dyn Fn(&SizeCount) -> bool,
    ) -> SizeCount {
        let mut closure = TableClosure::new(machine, letters);
        let (mut count, mut census) = (SizeCount::default(), FactorCounts::default());
        // The input symbols go first. In a vast table they lead to the longest words, where trying
        // all symbols would get lost among the shortest.
        let mut symbols = closure.symbols();
        loop {
            let end = allowance.entries.min(closure.entries + STRIDE);
            while closure.entries < end && !count.is_whole {
                if !closure.advance(symbols, |_| count.transitions += 1) {
                    (count.is_whole, symbols) = (symbols == usize::MAX, usize::MAX);
                }
            }
            let (machine, since) =
                (&closure.machine, (count.states as usize, count.symbols as usize));
            machine.note_factors_since(since, &mut census);
            (count.states, count.symbols) = (
                machine.states_and_symbols_met().0 as u64,
                machine.states_and_symbols_met().1 as u64,
            );
            (count.factors, count.entries) = (census.counts().collect(), closure.entries);
            let is_spent =
                count.entries >= allowance.entries || machine.memory() > allowance.memory;
            if count.is_whole || is_spent || is_enough(&count) || must_stop() {
                return count;
            }
        }
    }

    pub fn amounts(&self) -> [(Resource, u64); 3] {
        [
            (Resource::States, self.states),
            (Resource::Symbols, self.symbols),
            (Resource::Transitions, self.transitions),
        ]
    }
}
