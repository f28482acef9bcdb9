//! The method for an automaton that is given in place of a machine: its own DFA, with nothing to guess.

use super::graph::{End, Method, RunEnd, Successors, Visits};
use super::meter::{Meter, Stuck};
use crate::model::Letter;
use crate::oracle::{DfaState, LazyDfa};

impl Method for Box<dyn LazyDfa> {
    type Node = DfaState;

    fn start(&mut self, _: &mut Meter) -> Successors<DfaState> {
        Ok(vec![(0, Visits::default())])
    }

    fn follow(
        &mut self,
        &state: &DfaState,
        letter: Letter,
        meter: &mut Meter,
    ) -> Successors<DfaState> {
        meter.add(1);
        Ok(vec![(self.next(state, letter), Visits::default())])
    }

    fn finish(&mut self, &state: &DfaState, _: &mut Meter) -> Result<End, Stuck> {
        Ok(Some((RunEnd::Halted { accepted: self.accepts(state) }, Visits::default())))
    }

    fn bytes_of(_: &DfaState) -> usize {
        0
    }

    fn memory(&self) -> usize {
        self.as_ref().memory()
    }
}
