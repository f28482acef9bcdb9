//! The words that a machine or an answer must accept, in the form that a proof needs.

use itertools::Itertools;

use super::shepherdson_dfa::ShepherdsonDfa;
use super::subset_dfa::SubsetDfa;
use crate::model::{Automaton, Letter, Operands, Word, must_stop, was_cut_short};

/// A state of a [`LazyDfa`], numbered in the order met. The initial one is 0.
pub(crate) type DfaState = usize;

/// A DFA that is built as far as it is asked for.
pub(crate) trait LazyDfa {
    fn accepts(&self, state: DfaState) -> bool;

    /// If it [must stop](crate::model::must_stop) meanwhile, the answer means nothing and is not remembered.
    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState;

    /// About how many bytes it takes.
    fn memory(&self) -> usize;
}

/// What a search for a shortest accepted word came to.
pub(crate) enum ShortestWord {
    Word(Word),
    NoWord,
    /// It ran out of memory or of time.
    Unknown,
}

impl ShortestWord {
    /// `dfa` must not have taken a step yet, so that its states are met in breadth-first order.
    pub fn search(mut dfa: Box<dyn LazyDfa>, letters: usize, memory: usize) -> Self {
        // The state and the letter that first led to each state.
        let (mut arrivals, mut state) = (vec![None], 0);
        while state < arrivals.len() {
            if dfa.accepts(state) {
                let path = std::iter::successors(arrivals[state], |&(before, _)| arrivals[before]);
                let backwards = path.map(|(_, letter)| letter).collect_vec();
                return ShortestWord::Word(backwards.into_iter().rev().collect());
            }
            for letter in 0..letters {
                if dfa.next(state, letter) == arrivals.len() {
                    arrivals.push(Some((state, letter)));
                }
                if dfa.memory() > memory || must_stop() {
                    return ShortestWord::Unknown;
                }
            }
            state += 1;
        }
        ShortestWord::NoWord
    }
}

pub(crate) enum Language {
    Of(Automaton),
    ResultOf(Operands),
}

impl Language {
    pub fn alphabet(&self) -> &[String] {
        match self {
            Language::Of(automaton) => automaton.alphabet(),
            Language::ResultOf(operands) => operands.alphabet(),
        }
    }

    pub fn letters(&self) -> usize {
        self.alphabet().len()
    }

    /// The states of its automaton, or of the larger operand.
    pub fn n(&self) -> usize {
        match self {
            Language::Of(automaton) => automaton.n(),
            Language::ResultOf(operands) => operands.n(),
        }
    }

    /// Whether it is certain that no word of `least` letters or more has this verdict. It is not if
    /// the DFA takes more than `memory` bytes.
    pub fn has_no_word_with_verdict(&self, accepted: bool, least: usize, memory: usize) -> bool {
        let (mut dfa, mut successors, mut entering) = (self.dfa(), Vec::new(), vec![0]);
        while successors.len() < entering.len() {
            let state = successors.len();
            let is_a_witness = least == 0 && dfa.accepts(state) == accepted;
            if is_a_witness || must_stop() {
                return false;
            }
            let mut targets = Vec::new();
            for letter in 0..self.letters() {
                if dfa.memory() > memory || was_cut_short() {
                    return false;
                }
                targets.push(dfa.next(state, letter));
            }
            for &target in &targets {
                entering.resize(entering.len().max(target + 1), 0);
                entering[target] += 1;
            }
            successors.push(targets);
        }
        // As in a topological sort, layer k has the states whose longest word has k letters.
        let mut layer = Vec::from_iter((entering[0] == 0).then_some(0));
        let mut is_left = vec![true; entering.len()];
        for _ in 0..least.min(entering.len()) {
            for state in std::mem::take(&mut layer) {
                is_left[state] = false;
                for &target in &successors[state] {
                    entering[target] -= 1;
                    layer.extend((entering[target] == 0).then_some(target));
                }
            }
        }
        !must_stop() && (0..is_left.len()).all(|q| !is_left[q] || dfa.accepts(q) != accepted)
    }

    pub fn dfa(&self) -> Box<dyn LazyDfa> {
        match self {
            Language::Of(automaton) => Box::new(ShepherdsonDfa::new(automaton)),
            Language::ResultOf(operands) => Box::new(SubsetDfa::new(operands)),
        }
    }
}
