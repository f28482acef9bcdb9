//! The graph of a 2NFA's moves on one word, from which the [trie](super::trie) gets its verdicts.
//!
//! A *node* is a state of the automaton with a position of its head on ⊢w⊣, where ⊢ is at 0 and ⊣
//! is at m + 1. An edge is a move. The automaton accepts w if a path leads from its initial state
//! at position 0 to position m + 2, since it may move right off ⊣ only into a final state.
//!
//! The oracle searches the same graph, with code of its own. The two share none, since a fault in
//! shared code would cancel itself out.

use fixedbitset::FixedBitSet;

use crate::model::{AutomatonQueries, Direction, Scanned, State, Word};

/// A state of the automaton, and the position of its head.
pub(crate) type GraphNode = (State, usize);

/// The computation graph of `automaton`, which must be a 2NFA, on `word`.
pub(crate) struct ComputationGraph<'a, A> {
    pub automaton: &'a A,
    pub word: Word,
}

impl<A: AutomatonQueries> ComputationGraph<'_, A> {
    /// The node in which every computation starts.
    pub fn initial_node(&self) -> GraphNode {
        (self.automaton.initial(), 0)
    }

    /// Whether the head has left the tape on the right.
    pub fn is_accepting(&self, (_, position): GraphNode) -> bool {
        position == self.word.len() + 2
    }

    /// The nodes to which one move in `direction` leads from a node that is not accepting.
    pub fn successors(
        &self,
        (p, position): GraphNode,
        direction: Direction,
    ) -> impl Iterator<Item = GraphNode> {
        let targets = self.automaton.targets(p, Scanned::at(&self.word, position), direction);
        targets.map(move |q| (q, direction.moved(position)))
    }

    /// Whether a path leads from the initial node to an accepting one. This is a depth-first
    /// search, which looks at the graph only through the three methods above.
    pub fn has_accepting_path(&self) -> bool {
        let n = self.automaton.n();
        let mut explored = FixedBitSet::with_capacity(n * (self.word.len() + 2));
        let mut unexplored = vec![self.initial_node()];
        while let Some(node) = unexplored.pop() {
            if self.is_accepting(node) {
                return true;
            }
            let (state, position) = node;
            let was_explored = explored.put(position * n + state);
            if !was_explored {
                unexplored.extend(self.successors(node, Direction::Left));
                unexplored.extend(self.successors(node, Direction::Right));
            }
        }
        false
    }
}
