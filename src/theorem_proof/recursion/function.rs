//! Proves that `reachable` or `reachableOneWay` is right, by induction on the span of a call.
//!
//! The function's real methods are called on every call that a run can make, with each result of
//! each inner call. A call must either return the right answer at once, or go through its midpoints
//! just as [the definition](super::definition) does. One call asks the automaton for at most one
//! row of its table, so every answer can be tried, and no solver is needed.

use super::definition::RecursionDefinition;
use crate::model::{AutomatonQueries, Scanned};
use crate::paper::short_words::recursion::{CallOrReturn, CallStart};
use crate::paper::short_words::stack_layout::{CallRecord, ComputationNode, ReachabilityRecursion};
use crate::symbolic::{Answers, Exhausted, Resources, UnknownAutomaton};

/// The most departures that are kept for one length of word.
const MOST_DEPARTURES: usize = 2_000;

/// A place at which the function does not do what the definition says.
pub(super) struct CallDeparture {
    /// The call, or `None` if the function does not begin with the right one.
    pub call: Option<CallRecord>,
    /// The midpoint at which the call departs, if it has got as far as one.
    pub midpoint: Option<ComputationNode>,
    /// What the function had learnt of the automaton.
    pub answers: Answers,
}

/// The proof of `function`, which is built for `automaton`, on the words of one length.
pub(super) struct FunctionProof<'a, R> {
    pub function: &'a R,
    pub automaton: &'a UnknownAutomaton,
    pub definition: &'a RecursionDefinition,
    pub resources: &'a Resources,
}

/// Whether a call follows the definition. The error has the midpoint at which it departs, if any.
type CallCheck = Result<(), Option<ComputationNode>>;

impl<R: ReachabilityRecursion> FunctionProof<'_, R> {
    /// The first departures, by increasing span. The function is right if there are none.
    pub fn departures(&self) -> Result<Vec<CallDeparture>, Exhausted> {
        let mut departures = Vec::from_iter(self.departure_in(None, || self.check_beginning())?);
        // The midpoints of a 2NFA are the same for each call, and listing them is most of the work.
        let mut midpoints = self.definition.midpoints(self.definition.outermost_call(0));
        for call in self.definition.calls() {
            if !self.definition.is_two_way {
                midpoints = self.definition.midpoints(call);
            }
            departures.extend(self.departure_in(Some(call), || self.check_call(call, &midpoints))?);
            if departures.len() >= MOST_DEPARTURES {
                break;
            }
        }
        Ok(departures)
    }

    /// Runs `check`, which is about `call`, with each answer to what it asks of the automaton.
    /// Gives the first departure that it finds.
    fn departure_in(
        &self,
        call: Option<CallRecord>,
        check: impl Fn() -> CallCheck,
    ) -> Result<Option<CallDeparture>, Exhausted> {
        let failure = self.automaton.first_failure(check, self.resources)?;
        Ok(failure.map(|(midpoint, answers)| CallDeparture { call, midpoint, answers }))
    }

    /// Checks that the function begins with the outermost call. A 1NFA's path on the empty word has
    /// no moves, so the function must decide that word itself.
    fn check_beginning(&self) -> CallCheck {
        let initial = self.automaton.initial();
        let outermost = self.definition.outermost_call(initial);
        let expected = if outermost.span == 0 {
            CallOrReturn::Returns(self.automaton.is_final(initial))
        } else {
            CallOrReturn::Calls(self.function.call(outermost))
        };
        if self.function.root(self.definition.m()) == expected { Ok(()) } else { Err(None) }
    }

    fn check_call(&self, record: CallRecord, midpoints: &[ComputationNode]) -> CallCheck {
        let CallRecord { from, to, span, .. } = record;
        let call = self.function.call(record);
        let result = match self.function.enter(call) {
            CallStart::Calls(inner) if span > 1 => {
                return self.check_midpoints(record, inner, midpoints);
            }
            CallStart::Returns(result) => result,
            CallStart::Reads(position) if position <= self.definition.m() + 1 => {
                self.function.read(call, Scanned::at(&self.definition.word, position))
            }
            CallStart::Calls(_) | CallStart::Reads(_) => return Err(None),
        };

        // With no inner call, the answer is known only for a path of no move or of one.
        let is_right = if from == to {
            result
        } else {
            span == 1 && result == self.definition.has_move(self.automaton, from, to)
        };
        if is_right { Ok(()) } else { Err(None) }
    }

    /// Checks a call that has begun with the inner call `first_inner`. For each midpoint in turn it
    /// must ask for the first half, and if that exists for the second. It must return true if both
    /// exist, and false once no midpoint is left.
    fn check_midpoints(
        &self,
        record: CallRecord,
        first_inner: R::Call,
        midpoints: &[ComputationNode],
    ) -> CallCheck {
        let function = self.function;
        let call = function.call(record);
        let m = self.definition.m();

        let mut next = CallOrReturn::Calls(first_inner);
        for &midpoint in midpoints {
            let [first, second] =
                RecursionDefinition::halves(record, midpoint).map(|half| function.call(half));
            let after_a_failure = function.resume(call, first, false, m);
            let follows_the_definition = next == CallOrReturn::Calls(first)
                && function.resume(call, first, true, m) == CallOrReturn::Calls(second)
                && function.resume(call, second, true, m) == CallOrReturn::Returns(true)
                && function.resume(call, second, false, m) == after_a_failure;
            if !follows_the_definition {
                return Err(Some(midpoint));
            }
            next = after_a_failure;
        }
        if next == CallOrReturn::Returns(false) { Ok(()) } else { Err(None) }
    }
}
