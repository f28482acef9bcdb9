//! The method of proof for a result under test that is an automaton, and not a machine.
//!
//! The prover asks an [`NfaMethod`] for an NFA with the language of the result. The oracle can
//! determinize the automaton under test, and the [`LazyDfa`] that it gives, whose states are
//! computed on demand, already is such an NFA. So this file only adapts one trait to the other.
//! Each node of the NFA is a state of the DFA, and so has one successor on each letter. A DFA has
//! no tape, so no edge counts any visits to a cell. Each transition counts as one step of the
//! budget.

use super::explored_nfa::{
    EdgeVisits, EndOfWord, EndOfWordResult, NfaMethod, NfaRunEnd, Successors,
};
use super::meter::{ProofBudgetMeter, ProofLimit};
use crate::model::Letter;
use crate::oracle::{DfaState, LazyDfa};

impl NfaMethod for Box<dyn LazyDfa> {
    type Node = DfaState;

    fn start(&mut self, _: &mut ProofBudgetMeter) -> Successors<DfaState> {
        let initial_state = 0;
        Ok(vec![(initial_state, EdgeVisits::default())])
    }

    fn follow(
        &mut self,
        &state: &DfaState,
        letter: Letter,
        meter: &mut ProofBudgetMeter,
    ) -> Successors<DfaState> {
        meter.add(1);
        Ok(vec![(self.next(state, letter), EdgeVisits::default())])
    }

    fn finish(
        &mut self,
        &state: &DfaState,
        _: &mut ProofBudgetMeter,
    ) -> Result<EndOfWordResult, ProofLimit> {
        // Other methods guess what the rest of the word will be like, and give `None` if ending
        // here makes a guess wrong. A DFA never guesses.
        Ok(Some(EndOfWord::at_once(NfaRunEnd::Halted { accepted: self.accepts(state) })))
    }

    fn bytes_of(_: &DfaState) -> usize {
        // This counts what a node holds beyond its own type, and a state is only a number.
        0
    }

    fn memory(&self) -> usize {
        // Without `as_ref`, this function would call itself and not `LazyDfa::memory`.
        self.as_ref().memory()
    }
}
