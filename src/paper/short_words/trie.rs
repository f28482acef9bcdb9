//! A machine that decides short words by having one state for each of them.
//!
//! The states form a *trie*, which is the tree of all words below some length. The machine sweeps
//! to the right once and writes nothing new, so it is a DFA. It halts on ⊣ in the state that is the
//! word, and that state is final if the automaton accepts the word.
//!
//! Which states are final is part of the machine's table, and is worked out on demand like the rest
//! of it, by a search of the word's [`ComputationGraph`]. That never uses the oracle, since the
//! oracle is what the machine is checked against.

use std::convert::Infallible;

use itertools::Itertools;

use super::computation_graph::ComputationGraph;
use crate::model::{
    Automaton, AutomatonQueries, ComposedMachine, Letter, Machine, StateView, Step, Symbol,
};
use crate::paper::polynomial::Poly;
use crate::paper::size_bounds::SizeBounds;

/// The end-marked machine that agrees with an automaton on the words below some length.
pub(crate) struct Trie<A = Automaton> {
    /// The automaton, as a 2NFA.
    automaton: A,
    /// The trie has the words that are shorter than this. Its verdict on others means nothing.
    length_limit: usize,
}

/// A state of the trie, which is the word that has been read. The default is the empty word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TrieNode {
    length: usize,
    /// The word as a number in base |Σ|, with its first letter as the highest digit.
    digits: u128,
}

/// There are more short words than a [`TrieNode`] can number.
#[derive(Debug, thiserror::Error)]
#[error("the trie for short words has more than 2¹²⁸ states")]
pub(crate) struct TrieTooLarge;

impl Trie {
    /// The bounds of a trie with `node_count` states. It has no working symbols, and sweeps once.
    pub fn size(node_count: Poly) -> SizeBounds {
        SizeBounds { states: node_count, symbols: Poly::ZERO, visits: Poly::constant(1) }
    }

    /// The number of words over this many `letters` that are shorter than `length_limit`, or
    /// `u64::MAX` if there are more.
    pub fn node_count(length_limit: usize, letters: usize) -> u64 {
        (0..length_limit as u32)
            .map(|length| (letters as u64).saturating_pow(length))
            .fold(0, u64::saturating_add)
    }
}

impl<A: AutomatonQueries> Trie<A> {
    /// The trie of the words that are shorter than `length_limit`, which must be at least 1.
    pub fn new(automaton: &A, length_limit: usize) -> Result<Self, TrieTooLarge> {
        let longest = u32::try_from(length_limit - 1).unwrap_or(u32::MAX);
        let digits_fit = (automaton.letters() as u128).checked_pow(longest).is_some();
        if !digits_fit {
            return Err(TrieTooLarge);
        }
        Ok(Trie { automaton: automaton.to_two_way(), length_limit })
    }

    /// The letters of the word that `node` stands for, from first to last.
    fn word(&self, node: TrieNode) -> impl Iterator<Item = Letter> {
        let base = self.automaton.letters() as u128;
        (0..node.length)
            .rev()
            .map(move |place| (node.digits / base.pow(place as u32) % base) as Letter)
    }

    /// The graph of the automaton's moves on the word that the trie's state `node` stands for. That
    /// state is final just if the graph has an accepting path.
    pub fn graph_of(&self, node: TrieNode) -> ComputationGraph<'_, A> {
        ComputationGraph { automaton: &self.automaton, word: self.word(node).collect() }
    }
}

impl<A: AutomatonQueries> Machine for Trie<A> {
    type State = TrieNode;
    type Work = Infallible;

    fn end_marked(&self) -> bool {
        true
    }

    fn initial(&self) -> TrieNode {
        TrieNode::default()
    }

    /// Whether the automaton accepts the word that `node` stands for.
    fn is_final(&self, node: TrieNode) -> bool {
        self.graph_of(node).has_accepting_path()
    }

    fn step(
        &self,
        node: TrieNode,
        scanned: Symbol<Infallible>,
    ) -> Option<Step<TrieNode, Infallible>> {
        let next = match scanned {
            Symbol::LeftMarker => node,
            Symbol::Input(letter) if node.length + 1 < self.length_limit => TrieNode {
                length: node.length + 1,
                digits: node.digits * self.automaton.letters() as u128 + letter as u128,
            },
            _ => return None,
        };
        Some(Step::right(scanned, next))
    }

    fn state_view(&self, node: TrieNode) -> StateView {
        let mut names = self.word(node).map(|letter| self.automaton.alphabet()[letter].as_str());
        let word = if node.length == 0 { "ε".to_owned() } else { names.join(" ") };
        StateView::new("look the word up").with("so far", word)
    }
}

/// A trie can be part of a larger machine, but has no factors for the checks to count.
impl<A: AutomatonQueries> ComposedMachine for Trie<A> {}
