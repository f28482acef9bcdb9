//! The one count of a result's size, which depends on no word, walk or cache.
//!
//! A machine's size is that of its table without Lemma 1's counters. A table that is not written down
//! is counted by its [`Closure`], of which only the states and the symbols are kept.
//!
//! Folding a tape squares its symbols, and a count of the folded machine gets lost among them. So where
//! that count is not whole, the machine inside the fold is counted too. Its states are among the others.

use std::collections::BTreeMap;

use crate::model::{Census, Closure, Numbered, Part, Resource, must_stop};
use crate::paper::Built;

/// The states, the working symbols and the transitions of a machine or an automaton.
#[derive(Clone, Debug, Default)]
pub(crate) struct Count {
    pub states: u64,
    pub symbols: u64,
    pub transitions: u64,
    /// How many values each factor of its declared size has.
    pub factors: BTreeMap<Part, u64>,
    /// If it is not whole, each number is a lower bound.
    pub is_whole: bool,
    /// The pairs of a state and a symbol that it took.
    pub entries: u64,
    /// The count of its window alone, if that was needed.
    pub window: Option<Box<Count>>,
}

/// How far a count may go.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    pub entries: u64,
    pub entries_of_the_window: u64,
    pub memory: usize,
}

/// The limits are looked at after this many entries. So a small table is counted whole even if it is
/// over its bound, and the failure can give its true size.
const STRIDE: u64 = 1 << 16;

impl Count {
    /// The size of `built`, which has this many `letters`. The count ends early once it `is_enough`.
    pub fn of(
        built: &Built,
        letters: usize,
        allowance: Allowance,
        is_enough: impl Fn(&Count) -> bool,
    ) -> Count {
        let [states, symbols, transitions] = match (built.answer(), built.table()) {
            (Some(answer), _) => [answer.states, 0, answer.transitions],
            (_, Some(table)) => {
                let parts = table.parts();
                [parts.states.len() - parts.added_states, parts.work.len(), parts.rows.len()]
            }
            _ => return Count::of_computed(built, letters, allowance, &is_enough),
        }
        .map(|count| count as u64);
        Count { states, symbols, transitions, is_whole: true, ..Count::default() }
    }

    fn of_computed(
        built: &Built,
        letters: usize,
        allowance: Allowance,
        is_enough: &dyn Fn(&Count) -> bool,
    ) -> Count {
        let count = Count::of_closure(&built.machine, letters, allowance, is_enough);
        let is_open = !count.is_whole && !is_enough(&count);
        let Some(unfolded) = built.folded_window().filter(|_| is_open) else { return count };
        let allowance = Allowance { entries: allowance.entries_of_the_window, ..allowance };
        let is_enough = |window: &Count| is_enough(&count.clone().with_window(window.clone()));
        let window = Count::of_closure(&unfolded(), letters, allowance, &is_enough);
        count.with_window(window)
    }

    fn with_window(mut self, window: Count) -> Count {
        self.states = self.states.max(window.states);
        for (&part, &met) in &window.factors {
            let known = self.factors.entry(part).or_default();
            *known = met.max(*known);
        }
        Count { window: Some(Box::new(window)), ..self }
    }

    fn of_closure(
        machine: &Numbered,
        letters: usize,
        allowance: Allowance,
        is_enough: &dyn Fn(&Count) -> bool,
    ) -> Count {
        let mut closure = Closure::new(machine, letters);
        let (mut count, mut census) = (Count::default(), Census::default());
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
            machine.take_census(since, &mut census);
            (count.states, count.symbols) = (machine.met().0 as u64, machine.met().1 as u64);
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
