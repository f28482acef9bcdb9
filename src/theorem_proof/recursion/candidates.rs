//! Draws automata on which a call that departs from the definition may return the wrong result.
//!
//! A call that skips a midpoint, or gives its halves too few moves, is wrong only if its path is
//! long and has no way round. A call that skips a letter, or allows too many moves, is wrong only
//! if there is nearly a path. So a candidate is an automaton whose moves on the word form one path
//! between the call's two nodes, which is about as long as the span and perhaps has a gap.

use super::definition::RecursionDefinition;
use super::function::CallDeparture;
use crate::model::induction::Start;
use crate::model::{Choices, Transition};
use crate::paper::short_words::stack_layout::{CallRecord, ComputationNode};
use crate::subjects::proof_step::recursion::start::CallOnStack;
use crate::symbolic::{Answers, Fact, UnknownAutomaton};
use crate::theorem_proof::completion::draw_facts;
use crate::theorem_proof::obligation::CandidateCase;

/// The most nodes that the search for one path may try.
const MOST_TRIED_NODES: usize = 2_000;

/// Draws a candidate for the proof step `step`, which may show that `departure` is a fault.
pub(super) fn draw(
    step: &'static str,
    automaton: &UnknownAutomaton,
    definition: &RecursionDefinition,
    departure: &CallDeparture,
    choices: &mut dyn Choices,
) -> CandidateCase {
    let word = definition.word.clone();
    let mut answers = departure.answers.clone();
    let start = match departure.call {
        None => Start::on(word),
        Some(call) => {
            let path = draw_path(definition, call, departure.midpoint, choices);
            answers.extend(facts_of_path(definition, &path, choices));
            CallOnStack { call, stack: Vec::new(), head: 0 }.into_start(word)
        }
    };
    let automaton = automaton.instance(draw_facts(automaton, &answers, choices));
    CandidateCase { step, automaton, start }
}

/// A path between the two nodes of `call` that has no node twice, or no nodes if none is found.
/// Most paths have the `midpoint` where the call would split them.
fn draw_path(
    definition: &RecursionDefinition,
    call: CallRecord,
    midpoint: Option<ComputationNode>,
    choices: &mut dyn Choices,
) -> Vec<ComputationNode> {
    let CallRecord { from: (_, start), to: (_, end), .. } = call;
    // Each move changes the position by one, which fixes the parity of the length. The length is
    // the greatest within the span, or now and then the least beyond it.
    let limit = if definition.is_two_way && choices.one_in(4) { call.span + 2 } else { call.span };
    let moves = limit - (limit + start + end) % 2;

    let mut fixed_nodes = vec![None; moves + 1];
    if !choices.one_in(4) && call.span / 2 < moves {
        fixed_nodes[call.span / 2] = midpoint;
    }
    fixed_nodes[moves] = Some(call.to);

    let mut search =
        PathSearch { definition, fixed_nodes, path: vec![call.from], tries_left: MOST_TRIED_NODES };
    if search.extend(choices) { search.path } else { Vec::new() }
}

/// A depth-first search for a path, in random order.
struct PathSearch<'a> {
    definition: &'a RecursionDefinition,
    /// For each place in the path, the node that must be there, if any. The last is fixed.
    fixed_nodes: Vec<Option<ComputationNode>>,
    path: Vec<ComputationNode>,
    tries_left: usize,
}

impl PathSearch<'_> {
    /// Extends the path to its full length, and says whether that succeeded.
    fn extend(&mut self, choices: &mut dyn Choices) -> bool {
        if self.path.len() == self.fixed_nodes.len() {
            return true;
        }
        let nodes = self.next_nodes();
        for index in choices.permutation(nodes.len()) {
            if self.tries_left == 0 {
                break;
            }
            self.tries_left -= 1;
            self.path.push(nodes[index]);
            if self.extend(choices) {
                return true;
            }
            self.path.pop();
        }
        false
    }

    /// The nodes that may come next in the path, and from which the next fixed node is in reach.
    fn next_nodes(&self) -> Vec<ComputationNode> {
        let (_, position) = self.path[self.path.len() - 1];
        let ahead = &self.fixed_nodes[self.path.len()..];
        let moves_after_this = ahead.iter().position(Option::is_some).expect("the last is fixed");
        let goal @ (_, goal_position) = ahead[moves_after_this].expect("it was just found");
        if moves_after_this == 0 {
            return if position.abs_diff(goal_position) == 1 { vec![goal] } else { Vec::new() };
        }

        let mut nodes = Vec::new();
        for next in position.saturating_sub(1)..=self.definition.last_position().min(position + 1) {
            if next != position && next.abs_diff(goal_position) <= moves_after_this {
                nodes.extend((0..self.definition.n).map(|state| (Some(state), next)));
            }
        }
        nodes.retain(|node| !self.path.contains(node) && !ahead.contains(&Some(*node)));
        nodes
    }
}

/// The facts that give an automaton the moves of `path`, of which one is sometimes left out.
///
/// The path also starts in the initial state and ends in a final one. So if the call covers the
/// whole word, a whole run may show the fault too.
fn facts_of_path(
    definition: &RecursionDefinition,
    path: &[ComputationNode],
    choices: &mut dyn Choices,
) -> Answers {
    // q_f stands for any final state.
    let some_final = choices.below(definition.n);
    let nodes: Vec<_> = path.iter().map(|&(state, at)| (state.unwrap_or(some_final), at)).collect();
    let [(first_state, _), .., (last_state, _)] = nodes[..] else { return Vec::new() };

    let mut facts = vec![(Fact::Final(last_state), true)];
    facts.extend((0..=first_state).map(|state| (Fact::Initial(state), state == first_state)));
    let gap = if choices.one_in(3) { Some(choices.below(nodes.len() - 1)) } else { None };
    for (index, (&(from, start), &(to, end))) in nodes.iter().zip(&nodes[1..]).enumerate() {
        let (read, direction) = definition.move_between(start, end);
        let transition = Transition { from, read, direction, to };
        facts.push((Fact::Move(transition), gap != Some(index)));
    }
    facts
}
