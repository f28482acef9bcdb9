//! Spending one input's steps where they buy evidence.
//!
//! On a large automaton the words that matter are few and costly: the theorems for long words promise
//! nothing on the short ones. So the cost of a letter is measured first. Then one accepted and one
//! rejected word is run between each two lengths at which the machine changes its behaviour, and the
//! other words get what is left. A word that is out of reach is not begun, and the report says so.

use std::ops::Range;

use itertools::Itertools;

use crate::check::Shortfall;
use crate::construction::Built;
use crate::document::Document;
use crate::generate::words::thresholds;
use crate::machine::{Machine, Numbered, Runner};

/// The steps of one input, and what its words are expected to take.
pub(super) struct Schedule {
    /// The steps left in all, and the most of them that the ordinary words may take.
    left: u64,
    ordinary: u64,
    /// The plan's `max_steps`, and the steps taken so far.
    max_steps: u64,
    spent: u64,
    /// `None` where it was not worth measuring, or says nothing about longer words.
    cost: Option<Cost>,
}

/// A run of m letters through the window takes about `start + m·letter` steps.
#[derive(Clone, Copy)]
struct Cost {
    window_from: usize,
    start: u64,
    letter: u64,
}

/// What a word is given.
pub(super) enum Share {
    Steps(u64),
    /// It is not expected to end within what is left.
    OutOfReach(Shortfall),
}

impl Schedule {
    /// `reserve` is for the needed words alone.
    pub fn new(max_steps: u64, reserve: u64) -> Self {
        let left = max_steps.saturating_add(reserve);
        Schedule { left, ordinary: max_steps, max_steps, spent: 0, cost: None }
    }

    /// Finds out what a letter costs, by two short runs.
    pub fn measure(&mut self, built: &Built, input: &Document, memory: usize) {
        let letters = input.alphabet().len();
        let Some(pace) = &built.pace else {
            // Only a machine that is bound to halt can be called slow on the strength of a short run.
            let has_bounded_tape = built.machine.end_marked() || built.claims.blank_cells.is_some();
            if built.claims.visits.is_some() && has_bounded_tape && built.table.is_none() {
                self.cost = Some(self.measured(built.machine.fresh(), letters, memory));
            }
            return;
        };
        let typical = Cost { window_from: pace.window_from, start: 0, letter: pace.typical_letter };
        let is_hopeless = typical.of(pace.window_from.max(4)) / 4 > self.left;
        self.cost = Some(match is_hopeless {
            true => typical,
            false => Cost {
                window_from: pace.window_from,
                ..self.measured(pace.unfolded(), letters, memory)
            },
        });
    }

    /// A run that does not end still shows how much a letter costs at least.
    fn measured(&self, machine: Numbered, letters: usize, memory: usize) -> Cost {
        let mut runner = Runner::of(machine).with_memory(memory);
        let mut run = |length: usize| {
            let word = (0..letters).cycle().take(length).collect_vec();
            runner.run(&word, self.left / 4)
        };
        let one = run(1);
        let three = if one.halted() { run(3) } else { one };
        let letter =
            if three.halted() { three.steps.saturating_sub(one.steps) / 2 } else { one.steps / 2 };
        Cost { window_from: 0, start: one.steps.saturating_sub(letter), letter }
    }

    /// The longest ordinary word that could be afforded.
    pub fn longest(&self) -> usize {
        let letters =
            |cost: Cost| usize::try_from((self.ordinary / 2).checked_div(cost.letter)?).ok();
        self.cost.and_then(letters).unwrap_or(usize::MAX)
    }

    /// The ranges of lengths on which the machine behaves alike, and its verdict counts.
    pub fn needed_lengths(built: &Built, input: &Document) -> Vec<Range<usize>> {
        let [_, n, _, window] = thresholds(input.states().max(1));
        let is_one_way = input.as_automaton().is_some_and(|automaton| !automaton.is_two_way());
        let own = match &built.pace {
            Some(pace) => pace.thresholds.clone(),
            None => vec![if is_one_way { n } else { window }.saturating_add(1)],
        };
        let first = built.claims.agrees_from.max(1);
        let starts = own.into_iter().filter(|&length| length > first).chain([first, usize::MAX]);
        starts.sorted().dedup().tuple_windows().map(|(start, end)| start..end).collect()
    }

    /// A needed word may take all that is left, or half if there is no telling what it will take.
    pub fn for_needed(&self, built: &Built, length: usize) -> Share {
        let (steps, margin) = match ((built.cost)(length), self.cost) {
            // A recursion's cost varies far more from word to word than a window's.
            (Some(typical), _) => (typical, 4),
            (None, Some(cost)) => (cost.of(length), 1),
            (None, None) => return Share::Steps(self.left / 2),
        };
        if steps.saturating_mul(margin) <= self.left {
            return Share::Steps(self.left);
        }
        // Enough for both verdicts, and a little more.
        let both = steps.saturating_mul(margin).saturating_mul(3);
        Share::OutOfReach(Shortfall::new(length, steps, self.spent.saturating_add(both)))
    }

    /// An ordinary word may take half of what is left for them.
    pub fn for_ordinary(&self, built: &Built, length: usize) -> Share {
        let half = self.ordinary.min(self.left) / 2;
        let (steps, most) = match ((built.cost)(length), self.cost) {
            (Some(typical), _) => (typical, self.max_steps / 100),
            (None, cost) => (cost.map_or(0, |cost| cost.of(length)), half),
        };
        match steps <= most {
            true => Share::Steps(half),
            false => Share::OutOfReach(Shortfall::new(length, steps, steps.saturating_mul(100))),
        }
    }

    pub fn spend(&mut self, steps: u64, is_ordinary: bool) {
        self.left = self.left.saturating_sub(steps);
        self.spent += steps;
        if is_ordinary {
            self.ordinary = self.ordinary.saturating_sub(steps);
        }
    }
}

impl Cost {
    fn of(self, length: usize) -> u64 {
        if length < self.window_from {
            return 0;
        }
        self.start.saturating_add(self.letter.saturating_mul(length as u64))
    }
}
