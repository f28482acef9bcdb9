//! An unknown automaton together with a circuit, whose inputs stand for the automaton's facts.

use std::cell::RefCell;
use std::convert::Infallible;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::circuit::{Circuit, Wire, WireValues};
use super::decision_tree::DecisionTree;
use super::unknown_automaton::{Fact, UnknownAutomaton};
use crate::model::{Automaton, AutomatonQueries, Direction, Scanned, State};

/// All that one symbolic proof leaves unknown.
pub(crate) struct Unknowns {
    pub automaton: UnknownAutomaton,
    /// The circuit of the proof. It has an input for each fact that has been asked about, and any
    /// others that the proof adds, such as the bits of a table on the tape.
    pub circuit: Circuit,
    inputs_of_facts: RefCell<IndexMap<Fact, Wire, FxBuildHasher>>,
}

impl Unknowns {
    pub fn new(automaton: UnknownAutomaton) -> Self {
        Unknowns { automaton, circuit: Circuit::new(), inputs_of_facts: RefCell::default() }
    }

    pub(super) fn input_of(&self, fact: Fact) -> Wire {
        *self.inputs_of_facts.borrow_mut().entry(fact).or_insert_with(|| self.circuit.new_input())
    }

    /// Turns `is_true`, which is a condition on the automaton, into a wire of the circuit. The wire
    /// is true for just those automata that meet the condition.
    pub fn wire_of(&self, is_true: impl Fn(&UnknownAutomaton) -> bool) -> Wire {
        let Ok(tree) =
            self.automaton.decision_tree::<_, Infallible>(|| Ok(is_true(&self.automaton)));
        self.wire_of_tree(&tree)
    }

    fn wire_of_tree(&self, tree: &DecisionTree<Fact, bool>) -> Wire {
        match tree {
            DecisionTree::Leaf(result) => Wire::constant(*result),
            DecisionTree::Asks(fork) => self.circuit.choose(
                self.input_of(fork.question),
                self.wire_of_tree(&fork.yes),
                self.wire_of_tree(&fork.no),
            ),
        }
    }

    /// The set of the states of which `is_member` holds, as a wire for each state.
    pub fn set_of_states(&self, is_member: impl Fn(&UnknownAutomaton, State) -> bool) -> Vec<Wire> {
        let states = 0..self.automaton.n();
        states.map(|state| self.wire_of(|automaton| is_member(automaton, state))).collect()
    }

    pub fn final_states(&self) -> Vec<Wire> {
        self.set_of_states(|automaton, state| automaton.is_final(state))
    }

    /// For each state, the set of the states to which it has a move on `read` in `direction`.
    pub fn moves(&self, read: Scanned, direction: Direction) -> Vec<Vec<Wire>> {
        let mut rows = Vec::new();
        for from in 0..self.automaton.n() {
            rows.push(self.set_of_states(|it, to| it.has_transition(from, read, direction, to)));
        }
        rows
    }

    /// The automaton whose facts have these `values`. A fact that has no input is false.
    pub fn automaton_with(&self, values: &WireValues) -> Automaton {
        let inputs = self.inputs_of_facts.borrow();
        let true_facts = inputs.iter().filter(|&(_, &input)| values.get(input));
        self.automaton.instance(true_facts.map(|(&fact, _)| fact))
    }
}
