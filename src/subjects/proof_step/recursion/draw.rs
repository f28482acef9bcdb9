//! Draws calls of the paper's recursive functions, `reachable` for a 2NFA and `reachableOneWay` for
//! a 1NFA, and stacks for them to run on.
//!
//! A call asks for a path between two nodes of the [`ConfigurationGraph`], of at most `span` moves.
//! A node is a state and a position, and the state `None` is the paper's single final state q_f,
//! which stands for any final state of the automaton. The machine tries each possible *midpoint* of
//! the path, and calls itself on the two halves. A *record* is one call as the stack holds it, and
//! the stack lies on the cells of the word.
//!
//! The answer to most calls does not depend on every detail: either no path exists, or the span is
//! ample. So a random search draws *borderline* calls, whose answer is likely to change if the
//! machine skips a midpoint or miscounts a move. An exhaustive search goes through all calls.
//!
//! Every function here requires a graph whose word is not empty.

use itertools::iproduct;

use super::start::{CallOnStack, records_needed, stack_capacity};
use crate::model::{Choices, State};
use crate::paper::short_words::stack_layout::{CallRecord, ComputationNode, ReachabilityRecursion};
use crate::subjects::proof_step::configuration_graph::ConfigurationGraph;

/// The most records that a drawn stack has below the call.
const MAX_STACK_DEPTH: usize = 12;

/// On words longer than this, half of a 1NFA's calls get a span of 1 or 2. Only at the bottom of
/// the recursion does a call read a letter, and such calls would otherwise seldom be drawn.
const LONG_WORD_LENGTH: usize = 20;

/// For a random search: a borderline call, on a stack of random records, with the head anywhere.
pub(super) fn borderline_call_on_any_stack<R: ReachabilityRecursion>(
    graph: &ConfigurationGraph,
    choices: &mut dyn Choices,
) -> CallOnStack {
    let call = borderline_call(graph, choices);
    // The call's own recursion needs room on the stack, and the drawn records may take the rest.
    let spare_records = stack_capacity::<R>(graph.word.len()).saturating_sub(records_needed(call));
    let depth = choices.between(0, spare_records.min(MAX_STACK_DEPTH));
    let stack = (0..depth).map(|_| any_call(graph, choices)).collect();
    let head = choices.between(0, graph.word.len() + 1);
    CallOnStack { call, stack, head }
}

/// For an exhaustive search, which tries every sequence of `choices`: any call, with the head on
/// the first letter. The stack is empty or, if there is room, has one copy of that call.
pub(super) fn call_on_shallow_stack<R: ReachabilityRecursion>(
    graph: &ConfigurationGraph,
    choices: &mut dyn Choices,
) -> CallOnStack {
    let call = any_call(graph, choices);
    let has_room = records_needed(call) < stack_capacity::<R>(graph.word.len());
    let stack = if has_room && choices.one_in(2) { vec![call] } else { Vec::new() };
    CallOnStack { call, stack, head: 1 }
}

/// Draws any [valid](ConfigurationGraph::is_valid_call) call, which is one whose nodes and span the
/// recursion may use on the graph's word.
fn any_call(graph: &ConfigurationGraph, choices: &mut dyn Choices) -> CallRecord {
    let n = graph.automaton.n();
    // The last position is that of ⊣ for a 2NFA, and the word's length for a 1NFA.
    let last = graph.last_position();
    // A record also says whether it is the second of its caller's two inner calls.
    let second = choices.one_in(2);

    if graph.automaton.is_two_way() {
        let from = (Some(choices.below(n)), choices.between(0, last));
        let to = match state_or_q_f(n, choices) {
            Some(state) => (Some(state), choices.between(0, last)),
            None => graph.accepting_node(),
        };
        // No shortest path is longer than `longest_distance`, so the largest span is always ample.
        let span = choices.between(1, graph.longest_distance() + 1);
        return CallRecord { from, to, span, second };
    }

    // A 1NFA moves right at every step, so its two positions differ by exactly the span.
    let wants_short_span = last > LONG_WORD_LENGTH && choices.one_in(2);
    let span = choices.between(1, if wants_short_span { 2 } else { last });
    let position = choices.between(0, last - span);
    let from = (state_or_q_f(n, choices), position);
    let to = (state_or_q_f(n, choices), position + span);
    CallRecord { from, to, span, second }
}

/// Draws one of the automaton's `n` states, or `None` for q_f, each with the same chance.
fn state_or_q_f(n: usize, choices: &mut dyn Choices) -> Option<State> {
    let number = choices.below(n + 1);
    if number < n { Some(number) } else { None }
}

/// Draws a call in which each detail matters. Most such calls go to a far node that can be reached,
/// and for a 2NFA their span is that node's distance or just beside it.
fn borderline_call(graph: &ConfigurationGraph, choices: &mut dyn Choices) -> CallRecord {
    let mut call = any_call(graph, choices);
    let (from_state, _) = call.from;
    let (to_state, to_position) = call.to;

    // Now and then the call ends in the state that it starts in. Otherwise it mostly ends in the
    // farthest of a few nodes that can be reached.
    let reachable = reachable_targets(graph, call);
    if choices.one_in(6) && from_state.is_some() && to_state.is_some() {
        call.to = (from_state, to_position);
    } else if !reachable.is_empty() && !choices.one_in(5) {
        let sample_size = choices.between(1, 4);
        let sample = (0..sample_size).map(|_| choices.pick(&reachable));
        if let Some((_distance, farthest)) = sample.max() {
            call.to = farthest;
        }
    }

    // Only a 2NFA's span can be chosen apart from the call's positions.
    if let Some(distance) = graph.distance(call.from, call.to)
        && graph.automaton.is_two_way()
        && !choices.one_in(5)
    {
        let too_short = distance.saturating_sub(1);
        // Repeating a span in the list makes it more likely.
        let spans = [distance, distance, distance, too_short, too_short, distance + 1];
        call.span = choices.pick(&spans).max(1);
    }
    call
}

/// The nodes that can be reached from `call.from` and could replace `call.to`, each as a pair of
/// its distance and the node. For a 1NFA they must keep the position of `call.to`.
fn reachable_targets(
    graph: &ConfigurationGraph,
    call: CallRecord,
) -> Vec<(usize, ComputationNode)> {
    let (_, to_position) = call.to;
    let positions = if graph.automaton.is_two_way() {
        0..=graph.last_position()
    } else {
        to_position..=to_position
    };
    let mut targets = Vec::new();
    for (state, position) in iproduct!(0..graph.automaton.n(), positions) {
        let node = (Some(state), position);
        if let Some(distance) = graph.distance(call.from, node) {
            targets.push((distance, node));
        }
    }
    targets
}
