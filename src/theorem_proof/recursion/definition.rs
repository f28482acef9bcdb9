//! What the paper's two recursive functions must do, on the words of one length.
//!
//! A *node* is a state of the automaton at a position, and a call asks whether a path of at most
//! *span* moves leads from one node to another. A path of more than one move exists just if, for
//! some *midpoint*, both its halves do. This file lists the calls, their halves and the moves
//! between nodes. It uses nothing of the functions themselves.
//!
//! | automaton | position i means | accepting node | midpoints |
//! |---|---|---|---|
//! | 2NFA | the head is on cell i of ⊢w⊣ | position m + 2 | each state at each position up to m + 1 |
//! | 1NFA | i letters have been read | q_f at position m | each state and q_f, half way |
//!
//! q_f is written `None`. It stands for any final state, and has no moves. One word stands for all
//! those of its length, which is [`word_of_distinct_letters`].

use std::collections::BTreeSet;

use itertools::{Itertools, chain, iproduct};
use num_bigint::BigUint;

use crate::model::{AutomatonQueries, Direction, Scanned, State, Word};
use crate::paper::short_words::stack_layout::{CallRecord, ComputationNode};
use crate::subjects::proof_step::recursion::start::records_needed;

/// A word of `m` letters that all differ, so that it shows if the wrong one is read. They are in
/// falling order, so that it also shows if a letter is taken for its position.
pub(super) fn word_of_distinct_letters(m: usize) -> Word {
    (0..m).rev().collect()
}

/// The recursion for the automata with `n` states on the words of `m` letters.
pub(super) struct RecursionDefinition {
    pub is_two_way: bool,
    pub n: usize,
    pub word: Word,
}

impl RecursionDefinition {
    pub fn new(is_two_way: bool, n: usize, m: usize) -> Self {
        RecursionDefinition { is_two_way, n, word: word_of_distinct_letters(m) }
    }

    pub fn m(&self) -> usize {
        self.word.len()
    }

    /// The last position at which a node has one of the automaton's own states.
    pub fn last_position(&self) -> usize {
        if self.is_two_way { self.m() + 1 } else { self.m() }
    }

    fn accepting_node(&self) -> ComputationNode {
        (None, if self.is_two_way { self.m() + 2 } else { self.m() })
    }

    /// The call that decides the word, for an automaton with this `initial` state. For a 2NFA its
    /// span is the number of nodes, and no shortest path is as long as that.
    pub fn outermost_call(&self, initial: State) -> CallRecord {
        let span = if self.is_two_way { self.n * (self.m() + 2) + 1 } else { self.m() };
        CallRecord { from: (Some(initial), 0), to: self.accepting_node(), span, second: false }
    }

    /// The most records that the stack holds.
    pub fn most_records(&self) -> usize {
        records_needed(self.outermost_call(0))
    }

    /// The most calls in one run. A call makes at most two inner calls for each midpoint.
    pub fn most_calls(&self) -> BigUint {
        let inner_calls = BigUint::from(2 * self.midpoints(self.outermost_call(0)).len());
        (0..=self.most_records() as u32).map(|level| inner_calls.pow(level)).sum()
    }

    /// The midpoints of `call`, in the order in which they are tried.
    pub fn midpoints(&self, call: CallRecord) -> Vec<ComputationNode> {
        if self.is_two_way {
            return iproduct!((0..self.n).map(Some), 0..=self.last_position()).collect();
        }
        let (_, start) = call.from;
        self.nodes_of_a_1nfa_at(start + call.span / 2).collect()
    }

    fn nodes_of_a_1nfa_at(
        &self,
        position: usize,
    ) -> impl Iterator<Item = ComputationNode> + Clone + use<> {
        chain!((0..self.n).map(Some), [None]).map(move |state| (state, position))
    }

    /// The two inner calls of `call` for `midpoint`.
    pub fn halves(call: CallRecord, midpoint: ComputationNode) -> [CallRecord; 2] {
        [
            CallRecord { from: call.from, to: midpoint, span: call.span / 2, second: false },
            CallRecord { from: midpoint, to: call.to, span: call.span.div_ceil(2), second: true },
        ]
    }

    /// A list that has each outermost call, and the halves of each call in the list.
    pub fn calls(&self) -> Box<dyn Iterator<Item = CallRecord> + '_> {
        let outermost = self.outermost_call(0);
        let stretches = stretches_by_halving(outermost.span);
        if self.is_two_way {
            let sources = self.midpoints(outermost);
            let targets = chain!(sources.clone(), [outermost.to]).collect_vec();
            let spans = stretches.into_iter().map(|(span, _)| span).dedup();
            let calls = iproduct!(spans, sources, targets, [false, true]);
            return Box::new(calls.map(|(span, from, to, second)| CallRecord {
                from,
                to,
                span,
                second,
            }));
        }
        Box::new(stretches.into_iter().flat_map(|(span, start)| {
            let sources = self.nodes_of_a_1nfa_at(start);
            let calls = iproduct!(sources, self.nodes_of_a_1nfa_at(start + span), [false, true]);
            calls.map(move |(from, to, second)| CallRecord { from, to, span, second })
        }))
    }

    /// The symbol that the automaton reads at `position`.
    pub fn symbol_read_at(&self, position: usize) -> Scanned {
        Scanned::at(&self.word, if self.is_two_way { position } else { position + 1 })
    }

    /// The symbol that a move from the position `start` to its neighbour `end` reads, and the
    /// direction of that move.
    pub fn move_between(&self, start: usize, end: usize) -> (Scanned, Direction) {
        let direction = if end < start { Direction::Left } else { Direction::Right };
        (self.symbol_read_at(start), direction)
    }

    /// Whether one move of `automaton` leads from the node `from` to the node `to`.
    pub fn has_move(
        &self,
        automaton: &impl AutomatonQueries,
        (source, start): ComputationNode,
        (target, end): ComputationNode,
    ) -> bool {
        let Some(p) = source else { return false };
        if start.abs_diff(end) != 1 {
            return false;
        }
        let (read, direction) = self.move_between(start, end);
        match target {
            Some(q) => automaton.has_transition(p, read, direction, q),
            None => (0..self.n)
                .any(|q| automaton.has_transition(p, read, direction, q) && automaton.is_final(q)),
        }
    }
}

/// The stretches that come of halving one of `length` again and again, down to single steps. Each
/// is given by its length and its start, and the shortest come first.
fn stretches_by_halving(length: usize) -> Vec<(usize, usize)> {
    let mut stretches = BTreeSet::new();
    let mut unsplit = if length == 0 { Vec::new() } else { vec![(length, 0)] };
    while let Some((length, start)) = unsplit.pop() {
        stretches.insert((length, start));
        if length > 1 {
            unsplit.extend([(length / 2, start), (length.div_ceil(2), start + length / 2)]);
        }
    }
    stretches.into_iter().collect()
}
