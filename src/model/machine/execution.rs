//! The plain simulator, which runs a machine one step at a time, exactly by the definition.
//!
//! It caches nothing, takes no shortcuts and never notices that a run is endless. Traces and the
//! explanations of counterexamples use it since it shows every step, and the tests compare the fast
//! [`Runner`](super::Runner) with it.

use std::collections::VecDeque;

use super::definition::{Machine, RowOf};
use super::row::{Row, Symbol, initial_segment};
use super::run::{Ending, Run};
use crate::model::automaton::{Direction, Letter};
use crate::model::step_count;

/// A configuration of a machine, with the visits made so far.
///
/// A cell is known by its *position*. A word of m letters lies on positions 1 to m, and the cells
/// on its left have the positions 0, −1 and so on. An *end-marked* machine gets its word between ⊢
/// and ⊣, so that ⊢ is on position 0.
pub(crate) struct Execution<'m, M: Machine> {
    machine: &'m M,
    /// The cells of the [extent](Execution::extent), from left to right.
    cells: VecDeque<ExecutionCell<M::Work>>,
    /// The position of `cells[0]`.
    first_position: i64,
    /// The index in `cells` of the cell that the head is on.
    head: usize,
    pub state: M::State,
    /// The steps taken so far.
    pub steps: u64,
}

/// One cell of an [`Execution`]'s tape.
#[derive(Clone, Copy)]
struct ExecutionCell<W> {
    symbol: Symbol<W>,
    /// How many steps have been taken with the head on this cell.
    visits: u64,
}

impl<W> ExecutionCell<W> {
    fn unvisited(symbol: Symbol<W>) -> Self {
        ExecutionCell { symbol, visits: 0 }
    }
}

// A derived `Clone` would require `M: Clone`, although only a reference to the machine is copied.
impl<M: Machine> Clone for Execution<'_, M> {
    fn clone(&self) -> Self {
        Execution { cells: self.cells.clone(), ..*self }
    }
}

impl<'m, M: Machine> Execution<'m, M> {
    /// The initial configuration of `machine` on `word`.
    pub fn new(machine: &'m M, word: &[Letter]) -> Self {
        // The initial segment is the word, between ⊢ and ⊣ if the machine is end-marked.
        let mut cells: VecDeque<_> =
            initial_segment(machine.end_marked(), word).map(ExecutionCell::unvisited).collect();
        if cells.is_empty() {
            cells.push_back(ExecutionCell::unvisited(Symbol::Blank));
        }
        let first_position = if machine.end_marked() { 0 } else { 1 };
        Execution { machine, cells, first_position, head: 0, state: machine.initial(), steps: 0 }
    }

    /// Takes one step and returns the row used, or `None` if the machine has halted.
    #[inline]
    pub fn step(&mut self) -> Option<RowOf<M>> {
        let ExecutionCell { symbol, visits } = &mut self.cells[self.head];
        let step = self.machine.step(self.state, *symbol)?;
        let row = Row { state: self.state, read: *symbol, step };

        *symbol = step.write;
        *visits += 1;
        self.state = step.next;
        self.steps += 1;
        // The thread keeps a total of all machines' steps, which a search reports.
        step_count::add(1);

        // Move the head, and add a blank cell if it leaves the stored ones.
        match step.direction {
            Direction::Left if self.head == 0 => {
                self.cells.push_front(ExecutionCell::unvisited(Symbol::Blank));
                self.first_position -= 1;
            }
            direction => self.head = direction.moved(self.head),
        }
        if self.head == self.cells.len() {
            self.cells.push_back(ExecutionCell::unvisited(Symbol::Blank));
        }
        Some(row)
    }

    /// Runs on until the machine halts or has taken `max_steps` steps in all.
    ///
    /// The result has the ending, the steps, the effort, the most visits and the blanks
    /// overwritten. Its other fields are 0 or `None`.
    pub fn finish(mut self, word_length: usize, max_steps: u64) -> Run {
        while self.steps < max_steps && self.step().is_some() {}
        let ending = match self.machine.step(self.state, self.cells[self.head].symbol) {
            Some(_) => Ending::Unfinished,
            None if self.machine.is_final(self.state) => Ending::Accepted,
            None => Ending::Rejected,
        };
        let max_visits = self.cells.iter().map(|cell| cell.visits).max().unwrap_or(0);
        Run {
            ending,
            steps: self.steps,
            effort: self.steps,
            max_visits,
            blank_cells: self.blanks_overwritten(word_length),
            ..Run::REJECTED_WITHOUT_STEPS
        }
    }

    /// How many cells outside the word have been visited. For an end-marked machine the answer is
    /// 0, since the markers are no blanks and its head must stay between them.
    fn blanks_overwritten(&self, word_length: usize) -> u64 {
        if self.machine.end_marked() {
            return 0;
        }
        let word = 1..=word_length as i64;
        let outside = self.extent().filter(|position| !word.contains(position));
        outside.filter(|&position| self.visits(position) > 0).count() as u64
    }

    /// The position of the head.
    pub fn position(&self) -> i64 {
        self.first_position + self.head as i64
    }

    /// The positions that held the word or an end-marker at the start, or have been under the head.
    pub fn extent(&self) -> std::ops::Range<i64> {
        self.first_position..self.first_position + self.cells.len() as i64
    }

    pub fn symbol(&self, position: i64) -> Symbol<M::Work> {
        self.cell(position).symbol
    }

    pub fn visits(&self, position: i64) -> u64 {
        self.cell(position).visits
    }

    /// The cell at any `position`. Outside the extent, a cell is an unvisited blank.
    fn cell(&self, position: i64) -> ExecutionCell<M::Work> {
        let index = usize::try_from(position - self.first_position).ok();
        index
            .and_then(|index| self.cells.get(index).copied())
            .unwrap_or(ExecutionCell::unvisited(Symbol::Blank))
    }
}
