//! How a call and its stack lie in the [`Stack`] machine, for checking one level of a recursion.

use std::ops::Range;

use super::stack::{Recursion, StackCell, StackMachine, StackMachineState, StackTask};
use crate::model::{Automaton, Letter, State, Symbol};

/// A state and a position. No state stands for acceptance.
pub(crate) type ComputationNode = (Option<State>, usize);

/// A call, which asks for a path of at most `span` moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CallRecord {
    pub from: ComputationNode,
    pub to: ComputationNode,
    pub span: usize,
    /// Whether it is its caller's second call.
    pub second: bool,
}

/// A recursion whose calls are [`Record`]s.
pub(crate) trait ReachabilityRecursion: Recursion + Sized {
    const IS_TWO_WAY: bool;

    fn machine(automaton: &Automaton) -> StackMachine<Self>;

    /// The lengths of the words that its construction gives it, with `n` states.
    fn lengths(n: usize) -> Range<usize>;

    fn call(&self, record: CallRecord) -> Self::Call;

    /// On a word of length `m`.
    fn record(&self, call: Self::Call, m: usize) -> CallRecord;
}

/// What the machine is about to do. The number is that of the records on the stack below the call.
pub(crate) enum RecursionEvent {
    Enters(CallRecord, usize),
    Returns(CallRecord, usize, bool),
    Ends(bool),
}

impl<R: ReachabilityRecursion> StackMachine<R> {
    pub fn tape_with_stack(
        &self,
        word: &[Letter],
        stack: &[CallRecord],
    ) -> Vec<Symbol<StackCell<R::Call>>> {
        let mut records = vec![[None; 2]; word.len()];
        for (index, &record) in stack.iter().enumerate() {
            let (position, place) = Self::slot(index);
            records[position - 1][place] = Some(self.function.call(record));
        }
        let cell = |(&letter, records): (&Letter, [Option<R::Call>; 2])| match records {
            [None, None] => Symbol::Input(letter),
            records => Symbol::Work(StackCell { letter, records }),
        };
        let cells = word.iter().zip(records).map(cell);
        [Symbol::LeftMarker].into_iter().chain(cells).chain([Symbol::RightMarker]).collect()
    }

    /// The state in which `record` is entered, or has returned `result`, with the head on `position`.
    pub fn state_for_call(
        &self,
        record: CallRecord,
        result: Option<bool>,
        m: usize,
        position: usize,
        depth: usize,
    ) -> StackMachineState<R::Call> {
        let call = self.function.call(record);
        match result.map_or_else(|| self.task_for(call), |result| StackTask::Return(call, result)) {
            StackTask::Return(_, result) if depth == 0 => StackMachineState::Done(result),
            task => StackMachineState::Run { m, position, depth, task },
        }
    }

    /// False while it measures the word, or walks to the cell of its next task.
    pub fn is_at_an_event(&self, phase: StackMachineState<R::Call>) -> bool {
        match phase {
            StackMachineState::Measure { .. } => false,
            StackMachineState::Run { position, depth, task, .. } => {
                self.position_of(task, depth) == Some(position)
            }
            StackMachineState::Done(_) => true,
        }
    }

    pub fn event(&self, phase: StackMachineState<R::Call>) -> Option<RecursionEvent> {
        match phase {
            StackMachineState::Measure { .. } => None,
            StackMachineState::Run {
                m,
                depth,
                task: StackTask::Push(call) | StackTask::Read(call),
                ..
            } => Some(RecursionEvent::Enters(self.function.record(call, m), depth)),
            StackMachineState::Run { m, depth, task: StackTask::Return(call, result), .. } => {
                Some(RecursionEvent::Returns(self.function.record(call, m), depth, result))
            }
            StackMachineState::Done(result) => Some(RecursionEvent::Ends(result)),
        }
    }
}
