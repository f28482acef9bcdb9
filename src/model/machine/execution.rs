//! The definition of a run, one step at a time. The fast [`Runner`](super::Runner) is held to it.

use std::collections::VecDeque;

use super::{Ending, Machine, Row, RowOf, Run, Symbol, initial_segment};
use crate::model::automaton::{Direction, Letter};
use crate::model::step_count;

/// A configuration of a machine, with the visits made so far.
///
/// The word lies on positions 1 to m, so an end-marked tape has ⊢ on position 0.
pub(crate) struct Execution<'m, M: Machine> {
    machine: &'m M,
    cells: VecDeque<(Symbol<M::Work>, u64)>,
    /// The position of `cells[0]`.
    first: i64,
    head: usize,
    pub state: M::State,
    pub steps: u64,
}

// A derived one would ask for a machine that can be cloned.
impl<M: Machine> Clone for Execution<'_, M> {
    fn clone(&self) -> Self {
        Execution { cells: self.cells.clone(), ..*self }
    }
}

impl<'m, M: Machine> Execution<'m, M> {
    pub fn new(machine: &'m M, word: &[Letter]) -> Self {
        let mut cells: VecDeque<_> =
            initial_segment(machine.end_marked(), word).map(|symbol| (symbol, 0)).collect();
        if cells.is_empty() {
            cells.push_back((Symbol::Blank, 0));
        }
        let first = if machine.end_marked() { 0 } else { 1 };
        Execution { machine, cells, first, head: 0, state: machine.initial(), steps: 0 }
    }

    /// Takes one step and returns the row used, or `None` if the machine has halted.
    #[inline]
    pub fn step(&mut self) -> Option<RowOf<M>> {
        let (symbol, visits) = &mut self.cells[self.head];
        let row =
            Row { state: self.state, read: *symbol, step: self.machine.step(self.state, *symbol)? };
        *symbol = row.step.write;
        *visits += 1;
        self.state = row.step.next;
        self.steps += 1;
        step_count::add(1);
        match row.step.direction {
            Direction::Left if self.head == 0 => {
                self.cells.push_front((Symbol::Blank, 0));
                self.first -= 1;
            }
            direction => self.head = direction.moved(self.head),
        }
        if self.head == self.cells.len() {
            self.cells.push_back((Symbol::Blank, 0));
        }
        Some(row)
    }

    /// The ending, steps, visits and blanks of the run on a word of this length. Its other fields are empty.
    pub fn finish(mut self, length: usize, max_steps: u64) -> Run {
        while self.steps < max_steps && self.step().is_some() {}
        let ending = match self.machine.step(self.state, self.cells[self.head].0) {
            Some(_) => Ending::Unfinished,
            None if self.machine.is_final(self.state) => Ending::Accepted,
            None => Ending::Rejected,
        };
        let was_blank =
            |position: &i64| !self.machine.end_marked() && !(1..=length as i64).contains(position);
        let blanks = self.extent().filter(was_blank).filter(|&position| self.visits(position) > 0);
        let max_visits = self.cells.iter().map(|&(_, visits)| visits).max().unwrap_or(0);
        Run {
            ending,
            steps: self.steps,
            effort: self.steps,
            max_visits,
            blank_cells: blanks.count() as u64,
            ..Run::REJECTED_WITHOUT_STEPS
        }
    }

    pub fn position(&self) -> i64 {
        self.first + self.head as i64
    }

    /// The positions that held input or have been under the head.
    pub fn extent(&self) -> std::ops::Range<i64> {
        self.first..self.first + self.cells.len() as i64
    }

    pub fn symbol(&self, position: i64) -> Symbol<M::Work> {
        self.cell(position).0
    }

    pub fn visits(&self, position: i64) -> u64 {
        self.cell(position).1
    }

    fn cell(&self, position: i64) -> (Symbol<M::Work>, u64) {
        let index = usize::try_from(position - self.first).ok();
        index.and_then(|index| self.cells.get(index).copied()).unwrap_or((Symbol::Blank, 0))
    }
}
