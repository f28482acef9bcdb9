//! Runs an automaton as a Turing machine, so that it can go through the same checks as a machine.
//!
//! A user's construction may answer with an automaton or a regular expression in place of a
//! machine. [`DfaSweepMachine`] accepts the same language as that answer, by running a DFA for that
//! language in one sweep from left to right. The DFA may be exponentially large, so its states are
//! built only as the words reach them.
//!
//! Only the sweep's verdict is of interest. Its steps and its size say nothing about the answer, so
//! it is given no claims.

use std::cell::RefCell;

use crate::model::{Answer, Machine, StateView, Step, Symbol, Tracks, track};
use crate::oracle::{DfaState, LazyDfa, dfa_of_result};

/// A machine whose states are those of a DFA. It reads each letter once, and halts on the blank
/// after the word.
pub(super) struct DfaSweepMachine {
    /// The DFA grows as it is run, and [`Machine::step`] has only `&self`, hence the `RefCell`.
    dfa: RefCell<Box<dyn LazyDfa>>,
}

impl DfaSweepMachine {
    /// The machine that accepts the language of `answer`.
    pub fn new(answer: &Answer) -> Self {
        // `answer.output` is the operation `Identity` with the automaton as its operand, so its
        // result is the answer's own language.
        DfaSweepMachine { dfa: RefCell::new(dfa_of_result(&answer.output)) }
    }
}

impl Machine for DfaSweepMachine {
    type State = DfaState;
    /// The only working symbol marks a letter that has been read.
    type Work = ();

    fn end_marked(&self) -> bool {
        false
    }

    /// A [`LazyDfa`] numbers its states as it meets them, so its initial state is 0.
    fn initial(&self) -> DfaState {
        0
    }

    fn is_final(&self, state: DfaState) -> bool {
        self.dfa.borrow().accepts(state)
    }

    fn step(&self, state: DfaState, scanned: Symbol<()>) -> Option<Step<DfaState, ()>> {
        let Symbol::Input(letter) = scanned else { return None };
        let next = self.dfa.borrow_mut().next(state, letter);
        Some(Step::right(Symbol::Work(()), next))
    }

    fn state_view(&self, state: DfaState) -> StateView {
        StateView::new("sweep").with("state of the deterministic automaton", state)
    }

    /// Shows a letter that has been read as `×`.
    fn tracks(&self, _work: (), _alphabet: &[String]) -> Tracks {
        vec![track("input", "×")]
    }
}
