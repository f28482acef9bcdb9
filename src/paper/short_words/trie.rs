//! A machine that decides short words by having one state for each of them.
//!
//! The states form a *trie*, which is the tree of all words below some length. The machine sweeps
//! to the right once and writes nothing new, so it is a DFA. It halts on ⊣ in the state that is the
//! word, and that state is final if the automaton accepts the word.
//!
//! Which states are final is part of the machine's table, and is worked out on demand like the rest
//! of it. That uses the paper's recurrence for [the tables γ and τ](crate::paper::lemma3_update).
//! It never uses the oracle, since the oracle is what the machine is checked against.

use std::collections::BTreeSet;
use std::convert::Infallible;

use itertools::{Itertools, chain};

use crate::model::{
    Automaton, AutomatonQueries, ComposedMachine, Direction, Letter, Machine, Scanned, State,
    StateView, Step, Symbol,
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

    /// The table τ of a prefix zσ, from the table `tau` of z.
    ///
    /// Row p of a prefix's τ has the states in which the automaton can step off the right end of
    /// that prefix, after being on its last symbol in state p. Those are the targets of the right
    /// moves on σ from the states in [Zₚ](Self::z_of).
    fn next_tau(&self, tau: &[BTreeSet<State>], sigma: Scanned) -> Vec<BTreeSet<State>> {
        let mut rows = Vec::with_capacity(self.automaton.n());
        for p in 0..self.automaton.n() {
            let z = self.z_of(p, tau, sigma);
            let exits = z.iter().flat_map(|&r| self.automaton.targets(r, sigma, Direction::Right));
            rows.push(exits.collect());
        }
        rows
    }

    /// The paper's Zₚ: the states in which the automaton can be on `sigma`, after being there in
    /// state `p` and making any number of trips into the prefix on its left, whose table is `tau`.
    fn z_of(&self, p: State, tau: &[BTreeSet<State>], sigma: Scanned) -> BTreeSet<State> {
        let mut z = BTreeSet::from([p]);
        let mut unexplored = vec![p];
        while let Some(r) = unexplored.pop() {
            for s in self.automaton.targets(r, sigma, Direction::Left) {
                for &r_prime in &tau[s] {
                    if z.insert(r_prime) {
                        unexplored.push(r_prime);
                    }
                }
            }
        }
        z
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

    /// Whether the automaton accepts the word w that `node` stands for. γ is the set of states in
    /// which it can first step off a prefix of ⊢w⊣, so it accepts if the last γ has a final state.
    fn is_final(&self, node: TrieNode) -> bool {
        let mut gamma = BTreeSet::from([self.automaton.initial()]);
        // There are no left moves on ⊢, so the τ of the empty prefix is never looked at.
        let mut tau = Vec::new();
        // The last symbol, if it left τ as it was. Repeating that symbol leaves τ as it is again,
        // which saves most of the work on a long unary word.
        let mut symbol_that_keeps_tau = None;

        let letters = self.word(node).map(Scanned::Letter);
        for sigma in chain!([Scanned::LeftMarker], letters, [Scanned::RightMarker]) {
            if symbol_that_keeps_tau != Some(sigma) {
                let next_tau = self.next_tau(&tau, sigma);
                symbol_that_keeps_tau = if next_tau == tau { Some(sigma) } else { None };
                tau = next_tau;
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
