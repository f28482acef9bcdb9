//! The graph of an automaton's configurations on one word, which answers the calls of a recursion.
//!
//! Theorem 4's `reachable` and section 5's `reachableOneWay` ask whether this graph has a path from
//! one node to another. A [`CallRecord`] is one such call: its two nodes, and its *span*, which is
//! the most moves that the path may have. In the paper, the span is the argument T of `reachable`,
//! or the difference of the two positions in `reachableOneWay`. This file says which calls are
//! valid, and gives their right answers by the oracle's breadth-first search.
//!
//! A node is a pair of a state and a position. The state `None` is the paper's single final state
//! q_f, and so stands for any final state of the automaton. On a word of m letters:
//!
//! | automaton | position i means | first node | accepting node |
//! |---|---|---|---|
//! | 2NFA | the head is on cell i of ⊢w⊣, from 0 to m + 1 | (q₀, 0) | (q_f, m + 2), past ⊣ |
//! | 1NFA | i letters have been read, from 0 to m | (q₀, 0) | (q_f, m) |

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::model::induction::StepError;
use crate::model::{Automaton, Letter};
use crate::oracle::{Configuration, Distances};
use crate::paper::short_words::stack_layout::{CallRecord, ComputationNode};

/// The configuration graph of `automaton` on `word`. Its distances are computed on demand.
pub(super) struct ConfigurationGraph<'a> {
    pub automaton: &'a Automaton,
    pub word: &'a [Letter],
    /// The node that was given to [`ConfigurationGraph::precompute_distances_to`], if any, with the
    /// distances from all nodes to that node.
    distances_to_target: Option<(ComputationNode, Distances)>,
    /// A cache. For each node that a search has started from, it has the distances to all nodes.
    distances_from: RefCell<FxHashMap<ComputationNode, Distances>>,
}

impl<'a> ConfigurationGraph<'a> {
    pub fn new(automaton: &'a Automaton, word: &'a [Letter]) -> Self {
        ConfigurationGraph {
            automaton,
            word,
            distances_to_target: None,
            distances_from: RefCell::default(),
        }
    }

    /// The node in which every computation starts.
    pub fn initial_node(&self) -> ComputationNode {
        (Some(self.automaton.initial()), 0)
    }

    /// The node in which every accepting computation ends.
    pub fn accepting_node(&self) -> ComputationNode {
        let last = self.last_position();
        (None, if self.automaton.is_two_way() { last + 1 } else { last })
    }

    /// The last position at which a node can have one of the automaton's own states.
    pub fn last_position(&self) -> usize {
        if self.automaton.is_two_way() { self.word.len() + 1 } else { self.word.len() }
    }

    /// The most moves that a shortest path can have.
    ///
    /// Such a path meets no node twice. So for a 2NFA this is one less than the paper's K, the
    /// number of nodes. A 1NFA makes one move for each letter.
    pub fn longest_distance(&self) -> usize {
        if self.automaton.is_two_way() {
            self.automaton.n() * (self.last_position() + 1)
        } else {
            self.last_position()
        }
    }

    /// Computes the distances from all nodes to `target`, by one search backwards.
    ///
    /// This changes no answer, and only saves time. The recursive calls that one call makes start
    /// from many different nodes, but most have the same target as their caller.
    pub fn precompute_distances_to(&mut self, target: ComputationNode) {
        let distances =
            Distances::to_targets(self.automaton, self.word, self.configurations(target));
        self.distances_to_target = Some((target, distances));
    }

    /// The fewest moves from one node to another, or `None` if there is no path. No path starts
    /// from q_f.
    pub fn distance(&self, from: ComputationNode, to: ComputationNode) -> Option<usize> {
        let (state, position) = from;
        let source = Configuration { state: state?, position: self.cell_under_head(position) };
        if let Some((target, distances)) = &self.distances_to_target
            && *target == to
        {
            return distances.distance_at(source);
        }

        let mut cache = self.distances_from.borrow_mut();
        let distances = cache
            .entry(from)
            .or_insert_with(|| Distances::from_source(self.automaton, self.word, source));
        self.configurations(to).into_iter().filter_map(|target| distances.distance_at(target)).min()
    }

    /// What `call` must return: whether some path between its nodes is within its span.
    pub fn answer(&self, call: CallRecord) -> bool {
        self.distance(call.from, call.to).is_some_and(|distance| distance <= call.span)
    }

    /// Compares the `result` that the machine has returned from `call` with the right answer.
    pub fn compare_result(&self, call: CallRecord, result: bool) -> Result<(), StepError> {
        let answer = self.answer(call);
        if result == answer {
            return Ok(());
        }
        let expected = format!("{answer}, as a graph search gives");
        let observed = format!("{} returns {result}", self.show_call(call));
        Err(StepError::broken(expected, observed))
    }

    /// Whether the recursion may make `call` on this word.
    pub fn is_valid_call(&self, call: CallRecord) -> bool {
        let CallRecord { from, to, span, .. } = call;
        let (from_state, from_position) = from;
        let (to_state, to_position) = to;
        let has_valid_ends = if self.automaton.is_two_way() {
            // q_f occurs only in the accepting node, and no call starts there.
            let ends_in_a_state = to_state.is_some() && self.is_in_range(to);
            from_state.is_some() && (ends_in_a_state || to == self.accepting_node())
        } else {
            // q_f is a state like any other, and the span follows from the two positions.
            self.is_in_range(to) && from_position + span == to_position
        };
        // Theorem 4's first call has the span K, which is one more than any distance.
        let valid_spans = 1..=self.longest_distance() + 1;
        has_valid_ends && self.is_in_range(from) && valid_spans.contains(&span)
    }

    /// Describes `call` for a message to the user.
    pub fn show_call(&self, call: CallRecord) -> String {
        let from = self.show_node(call.from);
        let to = self.show_node(call.to);
        format!("the call from {from} to {to} in {} moves", call.span)
    }

    fn show_node(&self, (state, position): ComputationNode) -> String {
        let name = state.and_then(|state| self.automaton.states().get(state));
        format!("({}, {position})", name.map_or("accept", String::as_str))
    }

    /// Whether the node's state is q_f or one of the automaton's, and its position is no further
    /// than [`ConfigurationGraph::last_position`].
    fn is_in_range(&self, (state, position): ComputationNode) -> bool {
        state.is_none_or(|state| state < self.automaton.n()) && position <= self.last_position()
    }

    /// The oracle's configurations that a node stands for. It has one for each final state if its
    /// state is q_f, and otherwise just one.
    fn configurations(&self, (state, position): ComputationNode) -> Vec<Configuration> {
        let position = self.cell_under_head(position);
        match state {
            Some(state) => vec![Configuration { state, position }],
            None => {
                self.automaton.finals().map(|state| Configuration { state, position }).collect()
            }
        }
    }

    /// Converts a node's position to the oracle's, which is always a cell of ⊢w⊣. A 1NFA that has
    /// read i letters has its head on cell i + 1.
    fn cell_under_head(&self, position: usize) -> usize {
        if self.automaton.is_two_way() { position } else { position + 1 }
    }
}
