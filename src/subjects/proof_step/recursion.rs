//! `reachable` and `reachableOneWay`, one level at a time.
//!
//! The claim: from any record on any stack, a call returns what a graph search gives, and leaves the
//! stack as it was. By induction its inner calls do, if they are smaller. So those are not run: the
//! check writes down the state in which each has returned the right answer. One level then takes
//! about K calls, where the whole recursion takes K to the power of log K.

use std::marker::PhantomData;

use itertools::Itertools;

use super::compare::{compare_configurations, compare_verdicts};
use super::configuration_graph::ConfigurationGraph;
use crate::model::induction::{Bench, ProofStep, Snapshot, Start, StepError, Value};
use crate::model::{Automaton, Choices, Kind, Letter, Machine, enumerate_choices};
use crate::oracle;
use crate::paper::short_words::stack::StackMachine;
use crate::paper::short_words::stack_layout::{
    CallRecord, ComputationNode, ReachabilityRecursion, RecursionEvent,
};

pub(super) struct RecursionProofStep<R> {
    name: &'static str,
    recursion: PhantomData<fn() -> R>,
}

impl<R> RecursionProofStep<R> {
    pub fn new(name: &'static str) -> Self {
        RecursionProofStep { name, recursion: PhantomData }
    }
}

/// A node is its state and its position, or for acceptance just its position.
fn value_of(CallRecord { from, to, span, second }: CallRecord) -> Value {
    let node = |(state, position): ComputationNode| {
        state.map(Value::State).into_iter().chain([position.into()]).collect()
    };
    [node(from), node(to), span.into(), usize::from(second).into()].into_iter().collect()
}

fn record_of(value: &Value) -> Result<CallRecord, StepError> {
    let node = |value: &Value| match value.list()? {
        [state, position] => Ok((Some(state.state()?), position.number()?)),
        [position] => Ok((None, position.number()?)),
        _ => Err(StepError::NotAllowed),
    };
    let [from, to, span, second] = value.list()? else { return Err(StepError::NotAllowed) };
    Ok(CallRecord {
        from: node(from)?,
        to: node(to)?,
        span: span.number()?,
        second: second.number()? > 0,
    })
}

/// How many records a call with this span puts on the stack.
fn depth_of(span: usize) -> usize {
    span.next_power_of_two().ilog2() as usize
}

const CALL: &str = "call (from, to, T, is second)";

impl<R: ReachabilityRecursion> RecursionProofStep<R> {
    /// Past this many lengths or letters, a level would cost more than a whole run.
    const LONGEST: usize = 100;

    fn lengths(automaton: &Automaton) -> std::ops::Range<usize> {
        let all = R::lengths(automaton.n());
        all.start..all.end.min(Self::LONGEST)
    }

    /// A call on `word`, which is not empty, with at most one record below it.
    fn any_call(automaton: &Automaton, word: &[Letter], choices: &mut dyn Choices) -> Start {
        let record = ConfigurationGraph::new(automaton, word).any_record(choices);
        let has_room = depth_of(record.span) < R::RECORDS_PER_CELL * word.len();
        let stack: Value =
            (has_room && choices.one_in(2)).then(|| value_of(record)).into_iter().collect();
        Start::on(word.to_vec()).with(CALL, value_of(record)).with("stack", stack).with("head", 1)
    }

    fn starting(
        graph: &ConfigurationGraph,
        record: CallRecord,
        depth: usize,
        choices: &mut dyn Choices,
    ) -> Start {
        let stack: Value = (0..depth).map(|_| value_of(graph.any_record(choices))).collect();
        Start::on(graph.word.to_vec())
            .with(CALL, value_of(record))
            .with("stack", stack)
            .with("head", choices.between(0, graph.word.len() + 1))
    }

    /// The base: the machine must measure the word and make the call that decides it.
    fn first_call(
        machine: &StackMachine<R>,
        graph: &ConfigurationGraph,
        now: &mut Snapshot<StackMachine<R>>,
        bench: &mut Bench,
    ) -> Result<Option<CallRecord>, StepError> {
        bench.run(machine, now, |state, _| machine.is_at_an_event(state))?;
        let fits = |root: CallRecord| depth_of(root.span) <= R::RECORDS_PER_CELL * graph.word.len();
        match machine.event(now.state) {
            Some(RecursionEvent::Enters(root, 0))
                if (root.from, root.to) == graph.root()
                    && root.span >= graph.longest_span()
                    && fits(root) =>
            {
                Ok(Some(root))
            }
            Some(RecursionEvent::Ends(_)) => compare_verdicts(
                machine.is_final(now.state),
                oracle::accepts(graph.automaton, graph.word),
            )
            .map(|()| None),
            _ => Err(StepError::broken(
                "a first call that asks for any accepting run",
                format!("it is in state {}", machine.state_view(now.state)),
            )),
        }
    }

    /// Runs `call`, with `depth` records below it, until it returns.
    fn follow(
        machine: &StackMachine<R>,
        graph: &ConfigurationGraph,
        call: CallRecord,
        depth: usize,
        now: &mut Snapshot<StackMachine<R>>,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let midpoints = if R::IS_TWO_WAY { graph.longest_span() } else { graph.automaton.n() + 1 };
        // A call stops twice for each of its two inner calls for each midpoint, and twice for itself.
        for _ in 0..4 * midpoints + 4 {
            let inner = match machine.event(now.state) {
                Some(RecursionEvent::Enters(reached, below))
                    if (reached, below) == (call, depth) =>
                {
                    None
                }
                Some(RecursionEvent::Returns(reached, below, result))
                    if (reached, below) == (call, depth) =>
                {
                    return graph.expect(call, result);
                }
                Some(RecursionEvent::Ends(result)) if depth == 0 => {
                    return graph
                        .expect(call, result)
                        .and(compare_verdicts(machine.is_final(now.state), result));
                }
                Some(RecursionEvent::Enters(inner, below)) if below == depth + 1 => {
                    Some((inner, None))
                }
                Some(RecursionEvent::Returns(inner, below, result)) if below == depth + 1 => {
                    Some((inner, Some(result)))
                }
                _ => {
                    return Err(StepError::broken(
                        format!("{} to go on", graph.show(call)),
                        format!("it is in state {}", machine.state_view(now.state)),
                    ));
                }
            };
            if let Some((inner, result)) = inner {
                if !graph.allows(inner)
                    || inner.span > call.span.div_ceil(2)
                    || inner.span == call.span
                {
                    return Err(StepError::broken(
                        "inner calls of half the span",
                        format!("{} makes {}", graph.show(call), graph.show(inner)),
                    ));
                }
                result.map_or(Ok(()), |result| graph.expect(inner, result))?;
                now.state = machine.state_for_call(
                    inner,
                    Some(graph.answer(inner)),
                    graph.word.len(),
                    now.head,
                    depth + 1,
                );
            }
            bench.run(machine, now, |state, _| machine.is_at_an_event(state))?;
        }
        Err(StepError::broken(
            "at most two inner calls for each midpoint",
            format!("{} does not return", graph.show(call)),
        ))
    }
}

impl<R: ReachabilityRecursion> ProofStep for RecursionProofStep<R> {
    fn name(&self) -> &str {
        self.name
    }

    fn kind(&self) -> Kind {
        if R::IS_TWO_WAY { Kind::TwoWay } else { Kind::OneWay }
    }

    /// Each length of the branch comes once at least.
    fn turns(&self, automaton: &Automaton) -> usize {
        let lengths = Self::lengths(automaton).len();
        if lengths == 0 { 0 } else { lengths.max(if R::IS_TWO_WAY { 24 } else { 64 }) }
    }

    fn draw(&self, automaton: &Automaton, turn: usize, choices: &mut dyn Choices) -> Start {
        let lengths = Self::lengths(automaton);
        let word = choices.word(automaton.letters(), lengths.start + turn % lengths.len().max(1));
        if word.is_empty() || choices.one_in(12) {
            return Start::on(word);
        }
        let graph = ConfigurationGraph::new(automaton, &word);
        let record = graph.telling_record(choices);
        let room = (R::RECORDS_PER_CELL * word.len()).saturating_sub(depth_of(record.span));
        let depth = choices.between(0, room.min(12));
        Self::starting(&graph, record, depth, choices)
    }

    /// Every call on every word, on an empty stack and on one record.
    fn starts_one_by_one<'a>(
        &'a self,
        automaton: &'a Automaton,
    ) -> Option<Box<dyn Iterator<Item = Start> + 'a>> {
        let of_length =
            move |m| enumerate_choices(move |choices| choices.word(automaton.letters(), m));
        let on_a_word = move |word: Vec<Letter>| {
            let base = Start::on(word.clone());
            let calls = if word.is_empty() {
                None
            } else {
                Some(enumerate_choices(move |choices| Self::any_call(automaton, &word, choices)))
            };
            [base].into_iter().chain(calls.into_iter().flatten())
        };
        Some(Box::new(Self::lengths(automaton).flat_map(of_length).flat_map(on_a_word)))
    }

    /// The whole recursion is run, up to the first call that returns the wrong answer.
    fn departure(
        &self,
        automaton: &Automaton,
        word: &[Letter],
        bench: &mut Bench,
    ) -> Option<String> {
        let (machine, graph) = (R::machine(automaton), ConfigurationGraph::new(automaton, word));
        let mut now = Snapshot {
            state: machine.initial(),
            tape: machine.tape_with_stack(word, &[]),
            head: 0,
        };
        let root = R::lengths(automaton.n())
            .contains(&word.len())
            .then(|| Self::first_call(&machine, &graph, &mut now, bench))?
            .ok()??;
        loop {
            let steps = bench.steps;
            bench.run(&machine, &mut now, |state, _| machine.is_at_an_event(state)).ok()?;
            let (call, result) = match machine.event(now.state).filter(|_| bench.steps > steps)? {
                RecursionEvent::Enters(..) => continue,
                RecursionEvent::Returns(call, _, result) => (call, result),
                RecursionEvent::Ends(result) => (root, result),
            };
            if graph.allows(call) && result != graph.answer(call) {
                return Some(format!("where {} returns {result}", graph.show(call)));
            }
        }
    }

    fn check(
        &self,
        automaton: &Automaton,
        start: &Start,
        bench: &mut Bench,
    ) -> Result<(), StepError> {
        let (machine, word) = (R::machine(automaton), &start.word);
        StepError::allows(R::lengths(automaton.n()).contains(&word.len()))?;
        let graph = ConfigurationGraph::new(automaton, word);
        let mut now = Snapshot {
            state: machine.initial(),
            tape: machine.tape_with_stack(word, &[]),
            head: 0,
        };
        let (call, stack) = if start.is_base() {
            let Some(root) = Self::first_call(&machine, &graph, &mut now, bench)? else {
                return Ok(());
            };
            (root, Vec::new())
        } else {
            let call = record_of(start.get(CALL)?)?;
            let stack: Vec<_> = start.list("stack")?.iter().map(record_of).try_collect()?;
            let (head, room) = (start.number("head")?, R::RECORDS_PER_CELL * word.len());
            StepError::allows(
                graph.allows(call)
                    && stack.len() + depth_of(call.span) <= room
                    && head <= word.len() + 1,
            )?;
            now = Snapshot {
                state: machine.state_for_call(call, None, word.len(), head, stack.len()),
                tape: machine.tape_with_stack(word, &stack),
                head,
            };
            (call, stack)
        };
        Self::follow(&machine, &graph.towards(call.to), call, stack.len(), &mut now, bench)?;
        let as_it_was = Snapshot {
            state: now.state,
            tape: machine.tape_with_stack(word, &stack),
            head: now.head,
        };
        compare_configurations(&machine, &now, &as_it_was, automaton.alphabet())
    }
}
