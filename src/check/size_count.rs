//! Counting the states, the working symbols and the transitions of a machine or an automaton.
//!
//! Every part of hennie measures size with this code, so a size never depends on which words were
//! run, on walks or on a cache. A machine's size is that of its table without Lemma 1's counters.
//!
//! A table that is written down is simply measured. A machine that computes its steps on demand is
//! counted through its [`TableClosure`]: each state met so far is tried on each symbol met so far,
//! until nothing new turns up. One such pair of a state and a symbol is an *entry*, which is the
//! unit of work here. The rows are counted and not kept.
//!
//! If the closure is too large to finish, what was met is still a lower bound. But that bound is
//! poor for the states, since the entries are spent on the many symbols before many states are
//! reached. So two parts of one of the paper's machines are then counted on their own:
//!
//! - the states that one short run meets in the *recursion*, which is the branch that decides short
//!   words with a call stack on the tape (Theorem 4, Section 5);
//! - the machine that slides its window along the word (Theorems 1 and 5), by itself, which is
//!   called the *window* for short. That leaves out the wrappers that fold the tape or pick a
//!   method by the word's length.

use std::collections::BTreeMap;

use crate::construction::Built;
use crate::model::{
    Execution, FactorCounts, FactorName, Letter, NumberedMachine, Resource, TableClosure, must_stop,
};

/// A count asks whether to stop early only after each batch of this many entries. So a small table
/// is counted whole even if it is larger than claimed, and the report of that can give its true
/// size.
const ENTRIES_PER_BATCH: u64 = 1 << 16;

/// The most steps of the one run in which the states of a recursion are counted.
const MOST_STEPS_OF_A_RUN: u64 = 1 << 20;

/// As the number of symbols on which the closure tries each state, this means no limit.
const ALL_SYMBOLS: usize = usize::MAX;

/// The states, the working symbols and the transitions of a machine or an automaton.
#[derive(Clone, Debug, Default)]
pub(crate) struct SizeCount {
    pub states: u64,
    pub symbols: u64,
    pub transitions: u64,
    /// How many values were met of each *factor*. The states and the symbols of a large machine are
    /// tuples, and a factor is one of their components, which has a declared bound of its own.
    pub factors: BTreeMap<FactorName, u64>,
    /// Whether the whole table was counted. Otherwise each number is a lower bound.
    pub is_whole: bool,
    /// The work that the closure took, in entries. It is 0 if no closure was needed.
    pub entries: u64,
    /// The count of the machine's window alone, if the machine itself was too large to count.
    pub window: Option<Box<SizeCount>>,
}

/// How far a count may go.
#[derive(Clone, Copy)]
pub(crate) struct SizeCountLimits {
    /// The most entries for the machine itself.
    pub entries: u64,
    /// The most entries for its window, if that is counted too.
    pub entries_of_the_window: u64,
    /// The most bytes for the states and the symbols that one closure has met.
    pub memory: usize,
}

impl SizeCountLimits {
    /// This many entries for the machine and as many for its window, in whatever memory they take.
    pub fn of(entries: u64) -> Self {
        SizeCountLimits { entries, entries_of_the_window: entries, memory: usize::MAX }
    }
}

impl SizeCount {
    /// The size of `built`, whose alphabet has this many `letters`.
    ///
    /// `is_enough` is shown the count so far after each batch of entries, and ends the count by
    /// giving true. The deadline ends it too.
    pub fn of(
        built: &Built,
        letters: usize,
        limits: SizeCountLimits,
        is_enough: impl Fn(&SizeCount) -> bool,
    ) -> SizeCount {
        if let Some(answer) = built.answer() {
            // The result is an automaton. Its size is the one that it had in its file, before
            // hennie removed any moves that leave the head where it is.
            return SizeCount {
                states: answer.as_written.states as u64,
                transitions: answer.as_written.transitions as u64,
                is_whole: true,
                ..SizeCount::default()
            };
        }
        if let Some(table) = built.table() {
            let parts = table.parts();
            // A file's machine may have moves that leave the head where it is. The states that
            // hennie added to remove those do not count.
            return SizeCount {
                states: (parts.states.len() - parts.added_states) as u64,
                symbols: parts.work.len() as u64,
                transitions: parts.rows.len() as u64,
                is_whole: true,
                ..SizeCount::default()
            };
        }
        SizeCount::of_computed(built, letters, limits, &is_enough)
    }

    /// The three totals, each with the resource that a claim would bound it by.
    pub fn amounts(&self) -> [(Resource, u64); 3] {
        [
            (Resource::States, self.states),
            (Resource::Symbols, self.symbols),
            (Resource::Transitions, self.transitions),
        ]
    }

    /// Counts a machine that computes its steps on demand.
    fn of_computed(
        built: &Built,
        letters: usize,
        limits: SizeCountLimits,
        is_enough: &dyn Fn(&SizeCount) -> bool,
    ) -> SizeCount {
        let machine = &built.machine_without_counters;
        let mut count = SizeCount::of_closure(machine, letters, limits, is_enough);
        if count.is_whole || is_enough(&count) {
            return count;
        }

        if let Some(word) = shortest_word_for_the_recursion(built, letters) {
            count.raise_to(&SizeCount::of_a_run(machine, &word, limits.entries));
        }

        if let Some(build_window) = built.unfolded_window_builder() {
            let limits = SizeCountLimits { entries: limits.entries_of_the_window, ..limits };
            let window = SizeCount::of_closure(&build_window(), letters, limits, is_enough);
            count.raise_to(&window);
            count.window = Some(Box::new(window));
        }
        count
    }

    /// Raises the lower bounds on the states and the factors to those of a `part` of the table.
    fn raise_to(&mut self, part: &SizeCount) {
        self.states = self.states.max(part.states);
        for (&factor, &values_in_part) in &part.factors {
            let values = self.factors.entry(factor).or_default();
            *values = values_in_part.max(*values);
        }
    }

    /// The states and the factors that `machine` meets on `word`, within `max_steps` steps.
    fn of_a_run(machine: &NumberedMachine, word: &[Letter], max_steps: u64) -> SizeCount {
        // A fresh copy has met only its initial state, so no earlier run is counted.
        let machine = machine.fresh();
        let mut execution = Execution::new(&machine, word);
        while execution.steps < max_steps.min(MOST_STEPS_OF_A_RUN) {
            if execution.step().is_none() {
                break;
            }
        }

        let mut factors = FactorCounts::default();
        let no_states_or_symbols = (0, 0);
        machine.note_factors_since(no_states_or_symbols, &mut factors);
        let (states, _) = machine.states_and_symbols_met();
        SizeCount {
            states: states as u64,
            factors: factors.counts().collect(),
            ..SizeCount::default()
        }
    }

    /// Counts as much of the closure of `machine` as `limits` allow.
    ///
    /// There are two phases. In the first, states are tried only on the symbols that an untouched
    /// tape has: the letters, and the markers or the blank. In a vast table those lead to the
    /// states that long words reach, while trying all symbols would spend every entry on the states
    /// that the shortest words reach. In the second phase, states are tried on all symbols.
    fn of_closure(
        machine: &NumberedMachine,
        letters: usize,
        limits: SizeCountLimits,
        is_enough: &dyn Fn(&SizeCount) -> bool,
    ) -> SizeCount {
        let mut closure = TableClosure::new(machine, letters);
        let mut count = SizeCount::default();
        let mut factors = FactorCounts::default();
        let symbols_of_an_untouched_tape = closure.symbols();
        let mut most_symbols = symbols_of_an_untouched_tape;
        loop {
            let end_of_batch = limits.entries.min(closure.entries + ENTRIES_PER_BATCH);
            while closure.entries < end_of_batch && !count.is_whole {
                let has_advanced = closure.advance(most_symbols, |_row| count.transitions += 1);
                if !has_advanced {
                    // This phase is over. If it was the second one, the count is whole.
                    count.is_whole = most_symbols == ALL_SYMBOLS;
                    most_symbols = ALL_SYMBOLS;
                }
            }
            count.catch_up_with(&closure, &mut factors);

            let is_at_a_limit =
                count.entries >= limits.entries || closure.machine.memory() > limits.memory;
            if count.is_whole || is_at_a_limit || is_enough(&count) || must_stop() {
                return count;
            }
        }
    }

    /// Adds the states and the symbols that `closure` has met since the last call. `factors` keeps
    /// the values of each factor from one call to the next.
    fn catch_up_with(&mut self, closure: &TableClosure, factors: &mut FactorCounts) {
        let already_counted = (self.states as usize, self.symbols as usize);
        closure.machine.note_factors_since(already_counted, factors);

        let (states, symbols) = closure.machine.states_and_symbols_met();
        self.states = states as u64;
        self.symbols = symbols as u64;
        self.factors = factors.counts().collect();
        self.entries = closure.entries;
    }
}

/// The shortest word that repeats the first letter and that `built` decides by a recursion. It is
/// `None` if there is no such word.
fn shortest_word_for_the_recursion(built: &Built, letters: usize) -> Option<Vec<Letter>> {
    if letters == 0 {
        return None;
    }
    // `recursion_steps` estimates the steps of a run, and is `None` past the short words that a
    // recursion may get. Theorem 4 looks the words of up to log₂ n letters up in a trie, for which
    // the estimate is 0 steps. So a recursion begins at ⌊log₂ n⌋ + 1 letters at the latest, and n
    // is a `usize`.
    let length = (1..=usize::BITS as usize)
        .find(|&length| built.recursion_steps(length).is_some_and(|steps| steps > 0))?;
    Some(vec![0; length])
}
