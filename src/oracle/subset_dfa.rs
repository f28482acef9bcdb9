//! A DFA for the result of an operation, built as far as it is asked for.
//!
//! Its state after a prefix is the set of states that each operand can be in. It only leads a proof
//! to a word that seems wrong. The operation's definition then decides that word.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::lazy_dfa::{DfaState, LazyDfa};
use super::operand_stepper::OperandStepper;
use crate::model::{Letter, Operands, Operation, State, must_stop_after, was_cut_short};

#[derive(PartialEq, Eq, Hash)]
struct SubsetDfaState {
    of_operand: Vec<Vec<State>>,
    /// A star has the empty word, whatever the sets hold.
    is_the_start: bool,
}

pub(super) struct SubsetDfa {
    operation: Operation,
    operands: Vec<OperandStepper>,
    states: IndexSet<SubsetDfaState, FxBuildHasher>,
    next: FxHashMap<(DfaState, Letter), DfaState>,
    bytes: usize,
}

impl SubsetDfa {
    pub fn new(operands: &Operands) -> Self {
        let operation = operands.operation();
        let operands = OperandStepper::of(operands, operation == Operation::Reverse);
        let mut first: Vec<_> = operands.iter().map(|operand| operand.initial().to_vec()).collect();
        if operation == Operation::Concatenation {
            first[1].clear();
        }
        let mut dfa = SubsetDfa {
            operation,
            operands,
            states: IndexSet::default(),
            next: FxHashMap::default(),
            bytes: 0,
        };
        dfa.number(first, true);
        dfa
    }

    /// The state in which each operand is in `sets`, or wherever it can go from there without reading.
    fn number(&mut self, mut sets: Vec<Vec<State>>, is_the_start: bool) -> DfaState {
        sets.iter_mut().zip(&self.operands).for_each(|(set, operand)| operand.close(set));
        // Where a word of the first operand ends, the next word may start.
        let goes_on = matches!(self.operation, Operation::Star | Operation::Concatenation);
        if goes_on && self.operands[0].accepts(&sets[0]) {
            let last = sets.len() - 1;
            sets[last].extend(self.operands[last].initial());
            self.operands[last].close(&mut sets[last]);
        }
        let bytes = 150 + sets.iter().map(|set| 8 * set.len()).sum::<usize>();
        let (number, is_new) =
            self.states.insert_full(SubsetDfaState { of_operand: sets, is_the_start });
        self.bytes += 40 + usize::from(is_new) * bytes;
        number
    }
}

impl LazyDfa for SubsetDfa {
    fn accepts(&self, state: DfaState) -> bool {
        let SubsetDfaState { of_operand, is_the_start } = &self.states[state];
        let accepts = |index: usize| self.operands[index].accepts(&of_operand[index]);
        match self.operation {
            Operation::Reverse => accepts(0),
            Operation::Star => *is_the_start || accepts(0),
            Operation::Concatenation => accepts(1),
            other => other.combine_verdicts(accepts) == Some(true),
        }
    }

    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState {
        if let Some(&next) = self.next.get(&(state, letter)) {
            return next;
        }
        let work = self.states[state].of_operand.iter().map(Vec::len).sum();
        if must_stop_after(work) {
            return state;
        }
        let before = self.states[state].of_operand.iter().zip(&mut self.operands);
        let sets = before.map(|(set, operand)| operand.after(set, letter)).collect();
        if was_cut_short() {
            return state;
        }
        let next = self.number(sets, false);
        self.next.insert((state, letter), next);
        next
    }

    fn memory(&self) -> usize {
        self.bytes + self.operands.iter().map(OperandStepper::memory).sum::<usize>()
    }
}
