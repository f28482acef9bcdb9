//! What one case costs.

use crate::check::{Allowance, Count};
use crate::model::{Claims, Resource, Runner};
use crate::paper::Built;

/// One quantity of a case, or the most of it among several cases.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reading {
    /// `None` if no run ended within the budget, or an automaton has no such thing.
    pub measured: Option<u64>,
    /// The bound that the machine of that case is held to.
    pub claimed: Option<u64>,
}

/// The readings of one case, or the largest of each among several.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    pub visits: Reading,
    pub states: Reading,
    pub symbols: Reading,
    pub blanks: Reading,
    /// Whether states and symbols were only counted as far as they were met.
    pub is_unlisted: bool,
    /// Whether the visits were added up from single letters, with no whole run.
    pub is_from_letters: bool,
    /// The family whose member had the most visits, or led to the case that had them.
    pub family: Option<&'static str>,
}

impl Cost {
    /// The cost with only the machine's size in it. Of a computed table, at most `entries` are
    /// listed.
    pub fn of_table(built: &Built, letters: usize, entries: usize) -> Cost {
        let Claims { visits, blank_cells, states, symbols, .. } = built.claims;
        let allowance =
            Allowance { entries: entries as u64, entries_of_the_window: 0, memory: usize::MAX };
        let count = Count::of(built, letters, allowance, |_| false);
        let (size, is_listed) = (
            [
                Some(count.states as usize),
                built.answer().is_none().then_some(count.symbols as usize),
            ],
            count.is_whole,
        );
        let reading = |count: Option<usize>, claimed| Reading {
            measured: count.map(|count| count as u64),
            claimed,
        };
        Cost {
            visits: reading(None, visits),
            blanks: reading(None, blank_cells),
            states: reading(size[0], states),
            symbols: reading(size[1], symbols),
            is_unlisted: !is_listed,
            ..Cost::default()
        }
    }

    /// Adds the cost of the run on `word`, which is given up after `max_steps`.
    pub fn with_run(mut self, built: &Built, word: &[usize], max_steps: u64) -> (Cost, u64) {
        if built.answer().is_some() {
            return (self, 0);
        }
        let run = match built.cost.as_ref().is_some_and(|cost| cost.window.is_none()) {
            // One table update meets few of its states twice, so there is nothing to remember.
            true => built.machine.run_plainly(word, max_steps),
            false => Runner::of(built.machine.fresh()).run(word, max_steps),
        };
        if run.halted() {
            self.visits.measured = self.visits.measured.max(Some(run.max_visits));
            self.blanks.measured = self.blanks.measured.max(Some(run.blank_cells));
        }
        (self, run.steps)
    }

    pub fn of(&self, resource: Resource) -> Reading {
        match resource {
            Resource::Visits => self.visits,
            Resource::States => self.states,
            Resource::Symbols => self.symbols,
            Resource::Blanks => self.blanks,
            Resource::Transitions | Resource::AgreesFrom => Reading::default(),
        }
    }

    /// The larger of each quantity.
    pub fn or_worse(self, other: Cost) -> Cost {
        let worse =
            |one: Reading, other: Reading| if other.measured > one.measured { other } else { one };
        let busier = if other.visits.measured > self.visits.measured { other } else { self };
        Cost {
            states: worse(self.states, other.states),
            symbols: worse(self.symbols, other.symbols),
            blanks: worse(self.blanks, other.blanks),
            is_unlisted: self.is_unlisted || other.is_unlisted,
            ..busier
        }
    }
}
