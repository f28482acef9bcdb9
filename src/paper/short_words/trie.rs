//! A 1DFA with one state for each word below some length.
//!
//! Which states are final is part of its table, and like the rest is worked out on demand: from
//! the paper's recurrence for γ and τ, never from the oracle.

use std::collections::BTreeSet;
use std::convert::Infallible;

use itertools::Itertools;

use crate::model::{
    Automaton, ComposedMachine, Direction, Letter, Machine, Scanned, State, StateView, Step, Symbol,
};
use crate::paper::polynomial::Poly;
use crate::paper::size_bounds::SizeBounds;

pub(crate) struct Trie {
    automaton: Automaton,
    below: usize,
}

/// A word, as a number in base |Σ| with `length` digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct TrieNode {
    length: usize,
    digits: u128,
}

/// There are more short words than a [`TrieNode`] can number.
#[derive(Debug, thiserror::Error)]
#[error("the trie for short words has more than 2¹²⁸ states")]
pub(crate) struct TrieTooLarge;

impl Trie {
    /// For the words shorter than `below`.
    pub fn new(automaton: &Automaton, below: usize) -> Result<Self, TrieTooLarge> {
        let depth = u32::try_from(below - 1).unwrap_or(u32::MAX);
        match (automaton.letters() as u128).checked_pow(depth) {
            Some(_) => Ok(Trie { automaton: automaton.to_two_way(), below }),
            None => Err(TrieTooLarge),
        }
    }

    /// One sweep, writing nothing new.
    pub fn size(nodes: Poly) -> SizeBounds {
        SizeBounds { states: nodes, symbols: Poly::ZERO, visits: Poly::constant(1) }
    }

    /// The number of words shorter than `below`.
    pub fn nodes(below: usize, letters: usize) -> u64 {
        (0..below as u32)
            .map(|length| (letters as u64).saturating_pow(length))
            .fold(0, u64::saturating_add)
    }

    fn word(&self, node: TrieNode) -> impl Iterator<Item = Letter> {
        let base = self.automaton.letters() as u128;
        (0..node.length)
            .rev()
            .map(move |place| (node.digits / base.pow(place as u32) % base) as Letter)
    }

    /// τ of zσ from τ of z: the right moves from Zₚ, for each p.
    fn next_tau(&self, tau: &[BTreeSet<State>], sigma: Scanned) -> Vec<BTreeSet<State>> {
        let row = |p: State| {
            let (mut z, mut unexplored) = (BTreeSet::from([p]), vec![p]);
            while let Some(r) = unexplored.pop() {
                let returns =
                    self.automaton.targets(r, sigma, Direction::Left).flat_map(|s| &tau[s]);
                unexplored.extend(returns.filter(|&&back| z.insert(back)));
            }
            z.iter().flat_map(|&r| self.automaton.targets(r, sigma, Direction::Right)).collect()
        };
        (0..self.automaton.n()).map(row).collect()
    }
}

impl Machine for Trie {
    type State = TrieNode;
    type Work = Infallible;

    fn end_marked(&self) -> bool {
        true
    }

    fn initial(&self) -> TrieNode {
        TrieNode::default()
    }

    fn is_final(&self, node: TrieNode) -> bool {
        let letters = self.word(node).map(Scanned::Letter);
        let (mut gamma, mut tau) = (BTreeSet::from([self.automaton.initial()]), Vec::new());
        // The symbol that is known to leave τ as it is. A long unary word soon has one.
        let mut settled = None;
        for sigma in [Scanned::LeftMarker].into_iter().chain(letters).chain([Scanned::RightMarker])
        {
            if settled != Some(sigma) {
                let next = self.next_tau(&tau, sigma);
                (settled, tau) = ((next == tau).then_some(sigma), next);
            }
            gamma = gamma.iter().flat_map(|&p| &tau[p]).copied().collect();
        }
        gamma.iter().any(|&q| self.automaton.is_final(q))
    }

    fn step(
        &self,
        node: TrieNode,
        scanned: Symbol<Infallible>,
    ) -> Option<Step<TrieNode, Infallible>> {
        let next = match scanned {
            Symbol::LeftMarker => node,
            Symbol::Input(letter) if node.length + 1 < self.below => TrieNode {
                length: node.length + 1,
                digits: node.digits * self.automaton.letters() as u128 + letter as u128,
            },
            _ => return None,
        };
        Some(Step::right(scanned, next))
    }

    fn state_view(&self, node: TrieNode) -> StateView {
        let letters = self.word(node).map(|letter| self.automaton.alphabet()[letter].as_str());
        let word = if node.length == 0 { "ε".to_owned() } else { { letters }.join(" ") };
        StateView::new("look the word up").with("so far", word)
    }
}

impl ComposedMachine for Trie {}
