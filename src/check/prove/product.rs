//! Breadth-first search of the product of the machine's NFA and the automaton's DFA.
//!
//! Each word has one path through the NFA, and that path carries its verdict. So no subset
//! construction is needed: a wrong word is a path to a node whose two verdicts differ.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::explored_nfa::{ExploredNfa, NfaMethod, NfaRunEnd};
use super::meter::{ProofBudgetMeter, ProofLimit};
use crate::construction::Built;
use crate::model::{Letter, Word};
use crate::oracle::{DfaState, Language, LazyDfa};

/// Where the machine and the automaton stand after a word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NfaDfaPair {
    /// `None` once the word has a letter that the machine lacks, and so is rejected.
    node: Option<u32>,
    state: u32,
    /// The word's length, up to the one from which the machine claims to be right.
    length: usize,
}

/// A word, with the pairs that it is the first to reach.
struct Prefix {
    shorter: usize,
    letter: Letter,
    pairs: Range<usize>,
}

pub(super) struct ProductSearch<'a, M: NfaMethod> {
    graph: &'a mut ExploredNfa<M>,
    built: &'a Built,
    dfa: Box<dyn LazyDfa>,
    pairs: IndexSet<NfaDfaPair, FxBuildHasher>,
    /// By length, and then in the order of the alphabet.
    prefixes: Vec<Prefix>,
}

impl<'a, M: NfaMethod> ProductSearch<'a, M> {
    pub fn new(graph: &'a mut ExploredNfa<M>, built: &'a Built, language: &Language) -> Self {
        let (pairs, prefixes) = (IndexSet::default(), Vec::new());
        ProductSearch { graph, built, dfa: language.dfa(), pairs, prefixes }
    }

    /// The first word on which something seems wrong, or `None` if the search closes. An error comes
    /// with the word that was being read.
    pub fn first_word_to_confirm(
        mut self,
        meter: &mut ProofBudgetMeter,
    ) -> Result<Option<Word>, (ProofLimit, Word)> {
        let initial_edges = self.graph.start(meter).map_err(|stuck| (stuck, Word::new()))?;
        let first = initial_edges.iter().map(|edge| Some(edge.target as u32));
        self.pairs.extend(first.map(|node| NfaDfaPair { node, state: 0, length: 0 }));
        self.prefixes.push(Prefix { shorter: 0, letter: 0, pairs: 0..self.pairs.len() });

        let mut prefix = 0;
        while prefix < self.prefixes.len() {
            if self.is_suspect(prefix, meter).map_err(|stuck| (stuck, self.word(prefix)))? {
                return Ok(Some(self.word(prefix)));
            }
            for letter in 0..self.graph.letters {
                self.extend(prefix, letter, meter)
                    .map_err(|stuck| (stuck, [self.word(prefix), vec![letter]].concat()))?;
            }
            prefix += 1;
        }
        Ok(None)
    }

    fn is_suspect(
        &mut self,
        prefix: usize,
        meter: &mut ProofBudgetMeter,
    ) -> Result<bool, ProofLimit> {
        for index in self.prefixes[prefix].pairs.clone() {
            meter.check(self.memory())?;
            let NfaDfaPair { node, state, length } = self.pairs[index];
            let outcome = match node {
                Some(node) => self.graph.finish(node as usize, meter)?,
                None => Some(NfaRunEnd::Halted { accepted: false }),
            };
            let is_wrong = |accepted: bool| {
                length == self.built.claims_without_counters.agrees_from
                    && accepted != self.dfa.accepts(state as DfaState)
            };
            match outcome {
                Some(NfaRunEnd::NeedsConfirming) => return Ok(true),
                Some(NfaRunEnd::Halted { accepted }) if is_wrong(accepted) => return Ok(true),
                _ => {}
            }
        }
        Ok(false)
    }

    fn extend(
        &mut self,
        shorter: usize,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Result<(), ProofLimit> {
        let known = self.pairs.len();
        for index in self.prefixes[shorter].pairs.clone() {
            meter.check(self.memory())?;
            let NfaDfaPair { node, state, length } = self.pairs[index];
            let state = self.dfa.next(state as DfaState, letter) as u32;
            let length = self.built.claims_without_counters.agrees_from.min(length + 1);
            let Some(node) = node.filter(|_| !self.built.missing_letters().contains(&letter))
            else {
                self.pairs.insert(NfaDfaPair { node: None, state, length });
                continue;
            };
            let edges = self.graph.follow(node as usize, letter, meter)?;
            let next = edges.iter().map(|edge| Some(edge.target as u32));
            self.pairs.extend(next.map(|node| NfaDfaPair { node, state, length }));
        }
        if self.pairs.len() > known {
            self.prefixes.push(Prefix { shorter, letter, pairs: known..self.pairs.len() });
        }
        Ok(())
    }

    fn memory(&self) -> usize {
        self.graph.memory() + self.dfa.memory() + 80 * self.pairs.len() + 48 * self.prefixes.len()
    }

    fn word(&self, mut prefix: usize) -> Word {
        let mut word = Word::new();
        while prefix > 0 {
            word.push(self.prefixes[prefix].letter);
            prefix = self.prefixes[prefix].shorter;
        }
        word.reverse();
        word
    }
}
