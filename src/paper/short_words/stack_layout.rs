//! How a call and the stack below it lie in the state and on the tape of a [`StackMachine`].
//!
//! A whole run of the paper's `reachable` or `reachableOneWay` takes too long on all but tiny
//! inputs. So their proofs are also checked one level of the recursion at a time: the check puts
//! the machine in the middle of a run, and watches which calls it makes and what it returns. This
//! file translates for that check, between the machine's configurations and a form of calls that
//! both functions share. No step of the machine uses it.
//!
//! A call that makes inner calls pushes its *record*, which is its arguments. The stack lies on a
//! track of the word from the first letter on, with one or two records to a cell. The machine's
//! state holds one *task*: to push a call, to read the tape symbol that decides a call for a path
//! of one move, or to hand a call's result to its caller.

use std::ops::Range;

use super::recursion::Recursion;
use super::stack::{StackCell, StackMachine, StackMachineState, StackTask};
use crate::model::{AutomatonQueries, Letter, State, Symbol};

/// A state of an automaton, and a position in a word. These are the nodes of the *computation
/// graph*, whose edges are the automaton's moves on that word. The state is `None` where it stands
/// for acceptance, which the paper writes as q_f.
pub(crate) type ComputationNode = (Option<State>, usize);

/// A call of either function, which asks for a path of at most `span` moves between two nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CallRecord {
    pub from: ComputationNode,
    pub to: ComputationNode,
    pub span: usize,
    /// Whether the call is for the second half of its caller's path.
    pub second: bool,
}

/// A [`Recursion`] that looks for a path in the computation graph by halving it, so that each of
/// its calls can be written as a [`CallRecord`].
///
/// [`call`](Self::call) and [`record`](Self::record) must undo each other, on every call that the
/// function can make.
pub(crate) trait ReachabilityRecursion: Recursion + Sized {
    /// What answers the function's questions about the automaton.
    type Automaton: AutomatonQueries;

    /// Whether the function is for 2NFAs. If not, it is for 1NFAs.
    const IS_TWO_WAY: bool;

    /// The machine that runs the function for `automaton`, without the rest of its theorem.
    fn machine(automaton: &Self::Automaton) -> StackMachine<Self>;

    /// The lengths of the words that the theorem gives to this function, for an automaton with `n`
    /// states. The range may be empty.
    fn lengths(n: usize) -> Range<usize>;

    /// The function's own form of the call `record`.
    fn call(&self, record: CallRecord) -> Self::Call;

    /// The shared form of `call`, which is made on a word of length `m`.
    fn record(&self, call: Self::Call, m: usize) -> CallRecord;
}

/// What the machine is about to do. The *depth* of a call is the number of records on the stack
/// below it.
pub(crate) enum RecursionEvent {
    /// `Enters(call, depth)`: the machine begins the call, by pushing it or reading its symbol.
    Enters(CallRecord, usize),
    /// `Returns(call, depth, result)`: the machine hands the call's result to the caller. A call
    /// that neither reads a symbol nor makes an inner call has only this event.
    Returns(CallRecord, usize, bool),
    /// The machine halts with this verdict.
    Ends(bool),
}

impl<R: Recursion> StackMachine<R> {
    /// The tape ⊢`word`⊣ with the calls of `stack` on it, outermost first. They must fit.
    pub fn tape_with_calls(
        word: &[Letter],
        stack: impl IntoIterator<Item = R::Call>,
    ) -> Vec<Symbol<StackCell<R::Call>>> {
        let mut records_by_letter = vec![Self::NO_RECORDS; word.len()];
        for (index, call) in stack.into_iter().enumerate() {
            let slot = Self::slot(index);
            // A slot is a position on the tape, where the first letter is at 1, and a place among
            // that cell's records.
            records_by_letter[slot.position - 1][slot.place] = Some(call);
        }

        let mut tape = vec![Symbol::LeftMarker];
        for (&letter, records) in word.iter().zip(records_by_letter) {
            if records == Self::NO_RECORDS {
                tape.push(Symbol::Input(letter));
            } else {
                tape.push(Symbol::Work(StackCell { letter, records }));
            }
        }
        tape.push(Symbol::RightMarker);
        tape
    }
}

impl<R: ReachabilityRecursion> StackMachine<R> {
    /// As [`StackMachine::tape_with_calls`], for calls in their shared form.
    pub fn tape_with_stack(
        &self,
        word: &[Letter],
        stack: &[CallRecord],
    ) -> Vec<Symbol<StackCell<R::Call>>> {
        Self::tape_with_calls(word, stack.iter().map(|&record| self.function.call(record)))
    }

    /// The state in which the call `record` begins, or in which it has returned if a `result` is
    /// given. The word has `m` letters, the head is at `position`, and the stack has `depth`
    /// records below the call.
    pub fn state_for_call(
        &self,
        record: CallRecord,
        result: Option<bool>,
        m: usize,
        position: usize,
        depth: usize,
    ) -> StackMachineState<R::Call> {
        let call = self.function.call(record);
        let task = match result {
            None => self.first_task(call),
            Some(result) => StackTask::Return(call, result),
        };
        match task {
            StackTask::Return(_, verdict) if depth == 0 => StackMachineState::Done(verdict),
            _ => StackMachineState::Run { m, position, depth, task },
        }
    }

    /// Whether the [event](Self::event) of `state` happens now. It does not while the machine is
    /// still finding the word's length, or while the head is on its way to the cell of the next
    /// task.
    pub fn is_at_an_event(&self, state: StackMachineState<R::Call>) -> bool {
        match state {
            StackMachineState::Measure { .. } => false,
            StackMachineState::Run { position, depth, task, .. } => {
                self.position_of(task, depth) == Some(position)
            }
            StackMachineState::Done(_) => true,
        }
    }

    /// What the machine does next from `state`, or `None` if it is still measuring the word.
    pub fn event(&self, state: StackMachineState<R::Call>) -> Option<RecursionEvent> {
        match state {
            StackMachineState::Measure { .. } => None,
            StackMachineState::Run { m, depth, task, .. } => match task {
                StackTask::Push(call) | StackTask::Read(call) => {
                    Some(RecursionEvent::Enters(self.function.record(call, m), depth))
                }
                StackTask::Return(call, result) => {
                    Some(RecursionEvent::Returns(self.function.record(call, m), depth, result))
                }
            },
            StackMachineState::Done(verdict) => Some(RecursionEvent::Ends(verdict)),
        }
    }
}
