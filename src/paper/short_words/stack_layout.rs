//! How a call and its stack lie in the [`Stack`] machine, for checking one level of a recursion.

use std::ops::Range;

use super::stack::{Cell, Phase, Recursion, Stack, Task};
use crate::model::{Automaton, Letter, State, Symbol};

/// A state and a position. No state stands for acceptance.
pub(crate) type Node = (Option<State>, usize);

/// A call, which asks for a path of at most `span` moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Record {
    pub from: Node,
    pub to: Node,
    pub span: usize,
    /// Whether it is its caller's second call.
    pub second: bool,
}

/// A recursion whose calls are [`Record`]s.
pub(crate) trait Reachability: Recursion + Sized {
    const IS_TWO_WAY: bool;

    fn machine(automaton: &Automaton) -> Stack<Self>;

    /// The lengths of the words that its construction gives it, with `n` states.
    fn lengths(n: usize) -> Range<usize>;

    fn call(&self, record: Record) -> Self::Call;

    /// On a word of length `m`.
    fn record(&self, call: Self::Call, m: usize) -> Record;
}

/// What the machine is about to do. The number is that of the records on the stack below the call.
pub(crate) enum Point {
    Enters(Record, usize),
    Returns(Record, usize, bool),
    Ends(bool),
}

impl<R: Reachability> Stack<R> {
    pub fn laid(&self, word: &[Letter], stack: &[Record]) -> Vec<Symbol<Cell<R::Call>>> {
        let mut records = vec![[None; 2]; word.len()];
        for (index, &record) in stack.iter().enumerate() {
            let (position, place) = Self::slot(index);
            records[position - 1][place] = Some(self.function.call(record));
        }
        let cell = |(&letter, records): (&Letter, [Option<R::Call>; 2])| match records {
            [None, None] => Symbol::Input(letter),
            records => Symbol::Work(Cell { letter, records }),
        };
        let cells = word.iter().zip(records).map(cell);
        [Symbol::LeftMarker].into_iter().chain(cells).chain([Symbol::RightMarker]).collect()
    }

    /// The state in which `record` is entered, or has returned `result`, with the head on `position`.
    pub fn state(
        &self,
        record: Record,
        result: Option<bool>,
        m: usize,
        position: usize,
        depth: usize,
    ) -> Phase<R::Call> {
        let call = self.function.call(record);
        match result.map_or_else(|| self.task_for(call), |result| Task::Return(call, result)) {
            Task::Return(_, result) if depth == 0 => Phase::Done(result),
            task => Phase::Run { m, position, depth, task },
        }
    }

    /// False while it measures the word, or walks to the cell of its next task.
    pub fn is_at_a_point(&self, phase: Phase<R::Call>) -> bool {
        match phase {
            Phase::Measure { .. } => false,
            Phase::Run { position, depth, task, .. } => {
                self.position_of(task, depth) == Some(position)
            }
            Phase::Done(_) => true,
        }
    }

    pub fn point(&self, phase: Phase<R::Call>) -> Option<Point> {
        match phase {
            Phase::Measure { .. } => None,
            Phase::Run { m, depth, task: Task::Push(call) | Task::Read(call), .. } => {
                Some(Point::Enters(self.function.record(call, m), depth))
            }
            Phase::Run { m, depth, task: Task::Return(call, result), .. } => {
                Some(Point::Returns(self.function.record(call, m), depth, result))
            }
            Phase::Done(result) => Some(Point::Ends(result)),
        }
    }
}
