//! A DFA for the result of an operation, built as far as it is asked for.
//!
//! Its state after a prefix is the set of states that each operand can be in. It only leads a proof
//! to a word that seems wrong. The operation's definition then decides that word.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::language::{DfaState, LazyDfa};
use crate::model::{Letter, Nfa, Operands, Operation, State};

#[derive(PartialEq, Eq, Hash)]
struct Sets {
    of_operand: Vec<Vec<State>>,
    /// A star has the empty word, whatever the sets hold.
    is_the_start: bool,
}

pub(super) struct Subsets {
    operation: Operation,
    automata: Vec<Nfa>,
    states: IndexSet<Sets, FxBuildHasher>,
    next: FxHashMap<(DfaState, Letter), DfaState>,
    bytes: usize,
}

impl Subsets {
    pub fn new(operands: &Operands) -> Self {
        let (operation, mut automata) = (operands.operation(), operands.automata().to_vec());
        if operation == Operation::Reverse {
            let nfa = &mut automata[0];
            std::mem::swap(&mut nfa.initial, &mut nfa.finals);
            nfa.moves.iter_mut().for_each(|(from, _, to)| std::mem::swap(from, to));
            nfa.moves.sort_unstable();
        }
        let mut first: Vec<_> = automata.iter().map(|nfa| nfa.initial.clone()).collect();
        if operation == Operation::Concatenation {
            first[1].clear();
        }
        let mut dfa = Subsets {
            operation,
            automata,
            states: IndexSet::default(),
            next: FxHashMap::default(),
            bytes: 0,
        };
        dfa.number(first, true);
        dfa
    }

    /// The state in which each operand is in `sets`, or wherever it can go from there without reading.
    fn number(&mut self, mut sets: Vec<Vec<State>>, is_the_start: bool) -> DfaState {
        sets.iter_mut().zip(&self.automata).for_each(|(set, nfa)| close(set, nfa));
        // Where a word of the first operand ends, the next word may start.
        let goes_on = matches!(self.operation, Operation::Star | Operation::Concatenation);
        if goes_on && self.has_a_final_state(&sets, 0) {
            let last = sets.len() - 1;
            sets[last].extend(&self.automata[last].initial);
            close(&mut sets[last], &self.automata[last]);
        }
        let bytes = 150 + sets.iter().map(|set| 8 * set.len()).sum::<usize>();
        let (number, is_new) = self.states.insert_full(Sets { of_operand: sets, is_the_start });
        self.bytes += 40 + usize::from(is_new) * bytes;
        number
    }

    fn has_a_final_state(&self, sets: &[Vec<State>], operand: usize) -> bool {
        sets[operand].iter().any(|&state| self.automata[operand].is_final(state))
    }
}

/// Adds all that ε-moves lead to, and sorts the set.
fn close(set: &mut Vec<State>, nfa: &Nfa) {
    let mut closed = BTreeSet::new();
    while let Some(state) = set.pop() {
        if closed.insert(state) {
            set.extend(nfa.targets(state, None));
        }
    }
    *set = closed.into_iter().collect();
}

impl LazyDfa for Subsets {
    fn accepts(&self, state: DfaState) -> bool {
        let Sets { of_operand, is_the_start } = &self.states[state];
        let accepts = |operand| self.has_a_final_state(of_operand, operand);
        match self.operation {
            Operation::Identity | Operation::Reverse => accepts(0),
            Operation::Complement => !accepts(0),
            Operation::Star => *is_the_start || accepts(0),
            Operation::Union => accepts(0) || accepts(1),
            Operation::Intersection => accepts(0) && accepts(1),
            Operation::Difference => accepts(0) && !accepts(1),
            Operation::Concatenation => accepts(1),
        }
    }

    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState {
        if let Some(&next) = self.next.get(&(state, letter)) {
            return next;
        }
        let after = |(set, nfa): (&Vec<State>, &Nfa)| {
            set.iter().flat_map(|&state| nfa.targets(state, Some(letter))).collect()
        };
        let sets = self.states[state].of_operand.iter().zip(&self.automata).map(after).collect();
        let next = self.number(sets, false);
        self.next.insert((state, letter), next);
        next
    }

    fn memory(&self) -> usize {
        self.bytes
    }
}
