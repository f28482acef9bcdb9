//! The method for an automaton that is given in place of a machine: its own DFA, with nothing to guess.

use super::explored_nfa::{EdgeVisits, EndOfWordResult, NfaMethod, NfaRunEnd, Successors};
use super::meter::{ProofBudgetMeter, ProofLimit};
use crate::model::Letter;
use crate::oracle::{DfaState, LazyDfa};

impl NfaMethod for Box<dyn LazyDfa> {
    type Node = DfaState;

    fn start(&mut self, _: &mut ProofBudgetMeter) -> Successors<DfaState> {
        Ok(vec![(0, EdgeVisits::default())])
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
        Ok(Some((NfaRunEnd::Halted { accepted: self.accepts(state) }, EdgeVisits::default())))
    }

    fn bytes_of(_: &DfaState) -> usize {
        0
    }

    fn memory(&self) -> usize {
        self.as_ref().memory()
    }
}
