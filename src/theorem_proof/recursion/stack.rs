//! Proves that a [`StackMachine`] runs any recursive function rightly, on words of one length.
//!
//! The machine is generic in its function, so it cannot look inside a call. Its work is a series of
//! *tasks*, each of which takes one action of the function: it pushes a call, reads a symbol for
//! one, or hands a result to the caller. So a [`ScriptedRecursion`], which takes one given action,
//! can stand for all functions.
//!
//! Each task is run at each depth of the stack and from each position of the head, with each
//! outcome that the function can give it. It must lead to the right next task and the right stack,
//! and visit no cell twice.

use std::fmt;
use std::marker::PhantomData;

use itertools::{chain, iproduct};

use super::definition::word_of_distinct_letters;
use crate::model::induction::{Bench, Snapshot, StepError};
use crate::model::{Machine, Scanned};
use crate::paper::Poly;
use crate::paper::short_words::recursion::{CallOrReturn, CallStart, Recursion, SizeFactor};
use crate::paper::short_words::stack::{StackMachine, StackMachineState, StackTask};
use crate::subjects::proof_step::compare::{compare_verdicts, run_to_verdict};
use crate::theorem_proof::obligation::{ObligationContext, ObligationResult};

/// A call whose arguments do not matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum CallToken {
    /// The record on the stack that has this many below it.
    OnStack(usize),
    /// The call that the task under test is for.
    Current,
    /// The call that the task leads to.
    Next,
}

impl fmt::Display for CallToken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

/// What comes of one action of the function.
#[derive(Clone, Copy)]
enum ActionOutcome {
    /// A call returns this result.
    Returns(bool),
    /// The call [`CallToken::Next`] is made, and begins in this way.
    CallsNext(CallStart<CallToken>),
}

/// What the machine is about to do for the function.
#[derive(Clone, Copy)]
enum ScriptedAction {
    /// The machine measures the word, and asks for the outermost call.
    Root,
    /// The machine pushes the current call.
    Push,
    /// The machine reads the symbol at this position for the current call.
    Read(usize),
    /// The machine hands this result of the current call to the record on top of the stack.
    Resume(bool),
}

/// A function that takes one action. It has as many records to a cell as the real function `R`.
///
/// Its methods panic on any arguments but those of that action, which leaves the obligation
/// unproved.
struct ScriptedRecursion<R> {
    /// The word's length.
    m: usize,
    /// How many records are on the stack before the action.
    depth: usize,
    action: ScriptedAction,
    outcome: ActionOutcome,
    real_function: PhantomData<R>,
}

impl<R> ScriptedRecursion<R> {
    fn outcome_as_answer(&self) -> CallOrReturn<CallToken> {
        match self.outcome {
            ActionOutcome::Returns(result) => CallOrReturn::Returns(result),
            ActionOutcome::CallsNext(_) => CallOrReturn::Calls(CallToken::Next),
        }
    }

    /// The task that must follow the action, and the records that must then be on the stack.
    fn expected_task_and_stack(&self) -> (StackTask<CallToken>, Vec<CallToken>) {
        let mut stack: Vec<_> = (0..self.depth).map(CallToken::OnStack).collect();
        if let ScriptedAction::Push = self.action {
            stack.push(CallToken::Current);
        }
        let task = match (self.outcome, self.action) {
            (ActionOutcome::Returns(result), ScriptedAction::Resume(_)) => {
                StackTask::Return(stack.pop().expect("a caller is on the stack"), result)
            }
            (ActionOutcome::Returns(result), _) => StackTask::Return(CallToken::Current, result),
            (ActionOutcome::CallsNext(start), _) => match start {
                CallStart::Returns(result) => StackTask::Return(CallToken::Next, result),
                CallStart::Calls(_) => StackTask::Push(CallToken::Next),
                CallStart::Reads(_) => StackTask::Read(CallToken::Next),
            },
        };
        (task, stack)
    }
}

impl<R: Recursion> Recursion for ScriptedRecursion<R> {
    type Call = CallToken;

    const RECORDS_PER_CELL: usize = R::RECORDS_PER_CELL;
    const FIELDS: &[SizeFactor] = &[];

    fn length_limit() -> Poly {
        R::length_limit()
    }

    fn root(&self, m: usize) -> CallOrReturn<CallToken> {
        assert!(
            matches!(self.action, ScriptedAction::Root) && m == self.m,
            "the stack starts wrongly"
        );
        self.outcome_as_answer()
    }

    fn enter(&self, call: CallToken) -> CallStart<CallToken> {
        match (call, self.action, self.outcome) {
            (CallToken::Current, ScriptedAction::Push, _) => CallStart::Calls(CallToken::Next),
            (CallToken::Current, ScriptedAction::Read(position), _) => CallStart::Reads(position),
            (CallToken::Next, _, ActionOutcome::CallsNext(start)) => start,
            _ => panic!("the stack enters the wrong call"),
        }
    }

    fn read(&self, call: CallToken, scanned: Scanned) -> bool {
        match (call, self.action, self.outcome) {
            (
                CallToken::Current,
                ScriptedAction::Read(position),
                ActionOutcome::Returns(result),
            ) if scanned == Scanned::at(&word_of_distinct_letters(self.m), position) => result,
            _ => panic!("the stack reads the wrong symbol"),
        }
    }

    fn resume(
        &self,
        call: CallToken,
        inner: CallToken,
        result: bool,
        m: usize,
    ) -> CallOrReturn<CallToken> {
        let is_as_scripted = matches!(self.action, ScriptedAction::Resume(it) if it == result)
            && call == CallToken::OnStack(self.depth - 1)
            && inner == CallToken::Current
            && m == self.m;
        assert!(is_as_scripted, "the stack resumes the wrong call");
        self.outcome_as_answer()
    }

    fn field_values(_call: CallToken) -> impl IntoIterator<Item = usize> {
        []
    }
}

/// Proves the machine for `R` with this `length_limit`, on words of `m` letters, for stacks of up
/// to `most_records` records. Those must fit on the word.
pub(super) fn prove<R: Recursion>(
    length_limit: usize,
    m: usize,
    most_records: usize,
    context: &ObligationContext,
) -> ObligationResult {
    for depth in 0..=most_records {
        for (action, outcome) in actions_at(depth, m, most_records) {
            context.resources.check_time()?;
            let function =
                ScriptedRecursion::<R> { m, depth, action, outcome, real_function: PhantomData };
            let machine = StackMachine { function, length_limit };
            let last_head = if let ScriptedAction::Root = action { 0 } else { m + 1 };
            for head in 0..=last_head {
                check_action(&machine, head)?;
            }
        }
    }
    Ok(())
}

/// Each action that a function can take with `depth` records on the stack, with each of its
/// outcomes.
fn actions_at(depth: usize, m: usize, most_records: usize) -> Vec<(ScriptedAction, ActionOutcome)> {
    let positions = 0..=m + 1;
    let results = [false, true].map(ActionOutcome::Returns);
    // The machine does not look at a call's first inner call until it pushes that call, so any
    // token will do for it.
    let starts = chain!(
        [CallStart::Returns(false), CallStart::Returns(true), CallStart::Calls(CallToken::Current)],
        positions.clone().map(CallStart::Reads),
    );
    let calls = starts.map(ActionOutcome::CallsNext);
    let any_outcome = chain!(results, calls.clone());

    let mut actions: Vec<_> = iproduct!(positions.map(ScriptedAction::Read), results).collect();
    if depth == 0 {
        actions.extend(iproduct!([ScriptedAction::Root], any_outcome));
    } else {
        actions.extend(iproduct!([false, true].map(ScriptedAction::Resume), any_outcome));
    }
    if depth < most_records {
        actions.extend(iproduct!([ScriptedAction::Push], calls));
    }
    actions
}

/// Checks the one action of the machine's function, from where the head is at `head`.
fn check_action<R: Recursion>(
    machine: &StackMachine<ScriptedRecursion<R>>,
    head: usize,
) -> Result<(), StepError> {
    let ScriptedRecursion { m, depth, action, .. } = machine.function;
    let word = word_of_distinct_letters(m);
    let task_under_test = match action {
        ScriptedAction::Root => None,
        ScriptedAction::Push => Some(StackTask::Push(CallToken::Current)),
        ScriptedAction::Read(_) => Some(StackTask::Read(CallToken::Current)),
        ScriptedAction::Resume(result) => Some(StackTask::Return(CallToken::Current, result)),
    };
    let mut now = Snapshot {
        state: match task_under_test {
            Some(task) => StackMachineState::Run { m, position: head, depth, task },
            None => machine.initial(),
        },
        tape: StackMachine::<ScriptedRecursion<R>>::tape_with_calls(
            &word,
            (0..depth).map(CallToken::OnStack),
        ),
        head,
    };

    let mut bench = Bench::new(u64::MAX);
    bench.hold_visits_to(1);
    bench.run(machine, &mut now, |state, _scanned| match state {
        StackMachineState::Measure { .. } => false,
        StackMachineState::Run { task, .. } => Some(task) != task_under_test,
        StackMachineState::Done(_) => true,
    })?;

    let (task, stack) = machine.function.expected_task_and_stack();
    let depth = stack.len();
    if now.tape != StackMachine::<ScriptedRecursion<R>>::tape_with_calls(&word, stack) {
        return Err(StepError::broken(
            format!("a stack of {depth} records"),
            "the tape has another",
        ));
    }
    if let StackTask::Return(_, verdict) = task
        && depth == 0
    {
        // The outermost call has returned, so the machine must halt with no further step.
        bench.hold_visits_to(0);
        return compare_verdicts(run_to_verdict(machine, now, &mut bench)?, verdict);
    }
    let expected = StackMachineState::Run { m, position: now.head, depth, task };
    if now.state == expected {
        return Ok(());
    }
    Err(StepError::broken(format!("the state {expected:?}"), format!("it is in {:?}", now.state)))
}
