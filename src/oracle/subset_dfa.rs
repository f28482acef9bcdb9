//! A DFA for the result of an operation, such as the union of two operands. It is *lazy*: a state
//! is built only when it is first reached.
//!
//! This is the subset construction, run on all the operands side by side. The DFA's state after a
//! prefix has one set for each operand: the states that the operand can then be in. An
//! [`OperandStepper`] makes any operand, even a two-way one, read from left to right like that. For
//! that, an expression is replaced by its NFA, and a two-way automaton by a DFA whose states are
//! the tables γ and τ.
//!
//! | operation | how the sets are used |
//! |---|---|
//! | concatenation | The second set starts empty. Whenever the first set accepts, the second gains its operand's initial states. The second set gives the verdict. |
//! | star | Whenever the one set accepts, it gains its operand's initial states. The empty word is always accepted. |
//! | reversal | The stepper is built for the reversed operand, and its set gives the verdict. |
//! | any other | The verdicts of the sets are [combined](Operation::combine_verdicts), as by "or" for a union. |
//!
//! The prover compares the result under test with this DFA. No failure rests on the DFA alone. It
//! only leads the prover to a word on which the two differ, and [`operation`](super::operation)
//! then decides that word by the operation's definition. But a proof that finds no such word does
//! rest on this DFA.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::lazy_dfa::{DfaState, LazyDfa};
use super::operand_stepper::OperandStepper;
use crate::model::{Letter, Operands, Operation, State, must_stop_after, was_cut_short};

/// The estimated bytes for one of the DFA's states, apart from the members of its sets.
const BYTES_PER_STATE: usize = 150;
/// The estimated bytes for one member of a set.
const BYTES_PER_MEMBER: usize = 8;
/// The estimated bytes for one of the DFA's transitions.
const BYTES_PER_TRANSITION: usize = 40;

/// All that the DFA remembers of a prefix.
#[derive(PartialEq, Eq, Hash)]
struct SubsetDfaState {
    /// For each operand, the states that it can be in. Each set is sorted and closed under ε-moves.
    sets: Vec<Vec<State>>,
    /// Whether the prefix is the empty word. A star contains that word, whatever the sets hold.
    is_initial: bool,
}

/// The part of the DFA for the result of one operation that has been built so far.
pub(super) struct SubsetDfa {
    operation: Operation,
    /// A stepper for each operand, in order.
    steppers: Vec<OperandStepper>,
    /// The DFA's states. The index of each is its [`DfaState`].
    states: IndexSet<SubsetDfaState, FxBuildHasher>,
    /// The target of each of the DFA's transitions that has been computed.
    targets: FxHashMap<(DfaState, Letter), DfaState>,
    /// The estimated bytes of `states` and `targets`.
    bytes: usize,
}

impl SubsetDfa {
    /// The DFA for the operation that `operands` name, with only its initial state.
    pub fn new(operands: &Operands) -> Self {
        let operation = operands.operation();
        let steppers = OperandStepper::for_each_operand(operands);
        let mut sets: Vec<_> = steppers.iter().map(|stepper| stepper.initial().to_vec()).collect();
        if operation == Operation::Concatenation {
            // The second operand starts only where a word of the first one ends.
            sets[1].clear();
        }

        let mut dfa = SubsetDfa {
            operation,
            steppers,
            states: IndexSet::default(),
            targets: FxHashMap::default(),
            bytes: 0,
        };
        dfa.close(&mut sets);
        dfa.intern(SubsetDfaState { sets, is_initial: true });
        dfa
    }

    /// Adds to `sets` all the states that the operands can get to without reading a letter.
    fn close(&self, sets: &mut [Vec<State>]) {
        for (set, stepper) in sets.iter_mut().zip(&self.steppers) {
            stepper.close(set);
        }

        // Where a word of the first operand ends, a word of the last operand may start. In a star,
        // those two operands are the same.
        let joins_words = matches!(self.operation, Operation::Star | Operation::Concatenation);
        if joins_words && self.steppers[0].accepts(&sets[0]) {
            let last = sets.len() - 1;
            sets[last].extend(self.steppers[last].initial());
            self.steppers[last].close(&mut sets[last]);
        }
    }

    /// The number of `state`, which is added if it is new. Each call also counts the memory for one
    /// transition into that state.
    fn intern(&mut self, state: SubsetDfaState) -> DfaState {
        let members = state.member_count();
        let (number, is_new) = self.states.insert_full(state);
        self.bytes += BYTES_PER_TRANSITION;
        if is_new {
            self.bytes += BYTES_PER_STATE + BYTES_PER_MEMBER * members;
        }
        number
    }
}

impl SubsetDfaState {
    /// The sizes of all the sets, added up.
    fn member_count(&self) -> usize {
        self.sets.iter().map(Vec::len).sum()
    }
}

impl LazyDfa for SubsetDfa {
    fn accepts(&self, state: DfaState) -> bool {
        let SubsetDfaState { sets, is_initial } = &self.states[state];
        let operand_accepts = |index: usize| self.steppers[index].accepts(&sets[index]);
        match self.operation {
            Operation::Reverse => operand_accepts(0),
            Operation::Star => *is_initial || operand_accepts(0),
            Operation::Concatenation => operand_accepts(1),
            // Only the three operations above have no way to combine verdicts, and give `None`.
            other => other.combine_verdicts(operand_accepts) == Some(true),
        }
    }

    /// If the deadline cuts the work short, the result is `state` itself and means nothing. So the
    /// caller must ask `was_cut_short` before it draws a conclusion.
    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState {
        if let Some(&target) = self.targets.get(&(state, letter)) {
            return target;
        }
        let work = self.states[state].member_count();
        if must_stop_after(work) {
            return state;
        }

        let sets_before = self.states[state].sets.iter().zip(&mut self.steppers);
        let mut sets: Vec<_> =
            sets_before.map(|(set, stepper)| stepper.after(set, letter)).collect();
        if was_cut_short() {
            // A two-way operand's step may be incomplete, so the sets must not become a state.
            return state;
        }

        self.close(&mut sets);
        let target = self.intern(SubsetDfaState { sets, is_initial: false });
        self.targets.insert((state, letter), target);
        target
    }

    fn memory(&self) -> usize {
        self.bytes + self.steppers.iter().map(OperandStepper::memory).sum::<usize>()
    }
}
