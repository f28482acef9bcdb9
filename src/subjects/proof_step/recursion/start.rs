//! Where the check of one call of `reachable` or `reachableOneWay` starts, and how that is stored.
//!
//! The search shrinks and archives the start of every proof step in one form: a [`Start`], which is
//! a word and some named [`Value`]s. This file converts between that form and a [`CallOnStack`].
//!
//! Those two functions are the paper's recursions. A call asks for a path between two *nodes*, each
//! of which is a state of the automaton with a position in the word. It tries each node as the
//! path's *midpoint*, with one inner call for each half. The machine keeps the stack of its
//! recursion on the word's cells. A *record* is one entry of that stack, and holds the arguments of
//! one call.

use itertools::Itertools;

use crate::model::Word;
use crate::model::induction::{Start, StepError, Value};
use crate::paper::short_words::stack_layout::{CallRecord, ComputationNode, ReachabilityRecursion};

// The names of a start's values, one for each field of `CallOnStack`. Stored counterexamples have
// them, so their text must not change.
const CALL: &str = "call (from, to, T, is second)";
const STACK: &str = "stack";
const HEAD: &str = "head";

/// The moment at which the machine enters a call.
pub(crate) struct CallOnStack {
    /// The call to check. It asks for a path of at most `span` moves. The paper writes T for the
    /// span.
    pub call: CallRecord,
    /// The records that are on the stack already, bottom first. The call must leave them alone, so
    /// they need not be calls that would lead to it.
    pub stack: Vec<CallRecord>,
    /// The cell of ⊢w⊣ that the machine's head is on.
    pub head: usize,
}

impl CallOnStack {
    /// The start that has this call on `word`.
    pub fn into_start(self, word: Word) -> Start {
        let stack: Value = self.stack.into_iter().map(encode_record).collect();
        Start::on(word)
            .with(CALL, encode_record(self.call))
            .with(STACK, stack)
            .with(HEAD, self.head)
    }

    /// Reads the values of `start`. It does not check that they make sense on the start's word.
    ///
    /// # Errors
    /// [`StepError::NotAllowed`] if a value is missing or has the wrong form. That can happen in a
    /// start that comes from a file or from the shrinker.
    pub fn from_start(start: &Start) -> Result<Self, StepError> {
        Ok(CallOnStack {
            call: decode_record(start.get(CALL)?)?,
            stack: start.list(STACK)?.iter().map(decode_record).try_collect()?,
            head: start.number(HEAD)?,
        })
    }
}

/// The most records that `call` and its inner calls have on the stack at once. Each level halves
/// the span, and a call of span 1 pushes nothing, so this is ⌈log₂ span⌉.
pub(crate) fn records_needed(call: CallRecord) -> usize {
    call.span.next_power_of_two().ilog2() as usize
}

/// How many records of the recursion `R` fit on the cells of a word of this length.
pub(crate) fn stack_capacity<R: ReachabilityRecursion>(word_length: usize) -> usize {
    R::RECORDS_PER_CELL * word_length
}

/// Writes a record as the list `[from, to, span, second]`. The last item is 1 if the call is the
/// second of the two that its caller makes for a midpoint, and 0 if it is the first.
fn encode_record(record: CallRecord) -> Value {
    Value::List(vec![
        encode_node(record.from),
        encode_node(record.to),
        Value::Number(record.span),
        Value::Number(if record.second { 1 } else { 0 }),
    ])
}

fn decode_record(value: &Value) -> Result<CallRecord, StepError> {
    let [from, to, span, second] = value.list()? else { return Err(StepError::NotAllowed) };
    Ok(CallRecord {
        from: decode_node(from)?,
        to: decode_node(to)?,
        span: span.number()?,
        second: second.number()? > 0,
    })
}

/// Writes a node as the list `[state, position]`. A node with no state stands for any final state,
/// which the paper calls q_f, and is written as `[position]`.
fn encode_node((state, position): ComputationNode) -> Value {
    match state {
        Some(state) => Value::List(vec![Value::State(state), Value::Number(position)]),
        None => Value::List(vec![Value::Number(position)]),
    }
}

fn decode_node(value: &Value) -> Result<ComputationNode, StepError> {
    match value.list()? {
        [state, position] => Ok((Some(state.state()?), position.number()?)),
        [position] => Ok((None, position.number()?)),
        _ => Err(StepError::NotAllowed),
    }
}
