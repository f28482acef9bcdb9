//! An operand as something that reads a word from left to right, through a set of states.

use itertools::Itertools;

use super::lazy_dfa::LazyDfa;
use super::shepherdson_dfa::ShepherdsonDfa;
use crate::model::{
    Automaton, Direction, Draft, Letter, Operand, Operands, Scanned, State, Transition,
};

pub(super) enum OperandStepper {
    OneWay(Draft),
    /// The states are those of its DFA.
    TwoWay(Box<ShepherdsonDfa>),
}

impl OperandStepper {
    /// Each of the `operands`, or if `backwards`, something that accepts its words backwards.
    pub fn of(operands: &Operands, backwards: bool) -> Vec<OperandStepper> {
        let stepper = |(index, operand): (usize, &Operand)| match operand {
            Operand::TwoWay(automaton) => {
                let automaton = if backwards { &mirrored(automaton) } else { automaton };
                OperandStepper::TwoWay(Box::new(ShepherdsonDfa::new(automaton)))
            }
            _ if backwards => OperandStepper::OneWay(turned(operands.draft(index))),
            _ => OperandStepper::OneWay(operands.draft(index).clone()),
        };
        operands.list.iter().enumerate().map(stepper).collect()
    }

    pub fn initial(&self) -> &[State] {
        if let OperandStepper::OneWay(nfa) = self { &nfa.initial } else { &[0] }
    }

    pub fn accepts(&self, set: &[State]) -> bool {
        set.iter().any(|&state| match self {
            OperandStepper::OneWay(nfa) => nfa.finals[state],
            OperandStepper::TwoWay(dfa) => dfa.accepts(state),
        })
    }

    pub fn after(&mut self, set: &[State], letter: Letter) -> Vec<State> {
        match self {
            OperandStepper::OneWay(nfa) => set
                .iter()
                .flat_map(|&q| nfa.moves(q, Scanned::Letter(letter)))
                .map(|t| t.to)
                .collect(),
            OperandStepper::TwoWay(dfa) => {
                set.iter().map(|&state| dfa.next(state, letter)).collect()
            }
        }
    }

    /// Adds all that ε-moves lead to, and sorts the set.
    pub fn close(&self, set: &mut Vec<State>) {
        *set = match self {
            OperandStepper::OneWay(nfa) => nfa.epsilon_closure(std::mem::take(set)),
            OperandStepper::TwoWay(_) => set.drain(..).sorted().dedup().collect(),
        };
    }

    pub fn memory(&self) -> usize {
        if let OperandStepper::TwoWay(dfa) = self { dfa.memory() } else { 0 }
    }
}

/// A one-way `draft` with every move turned round, and its initial and final states swapped.
fn turned(draft: &Draft) -> Draft {
    let mut turned = draft.clone();
    turned.initial = draft.final_states().collect();
    turned.finals.fill(false);
    for &state in &draft.initial {
        turned.finals[state] = true;
    }
    for transition in &mut turned.transitions {
        std::mem::swap(&mut transition.from, &mut transition.to);
    }
    for (from, to) in &mut turned.epsilon_moves {
        std::mem::swap(from, to);
    }
    turned.tidied()
}

/// It goes to ⊣, and from there runs `automaton` with left and right swapped. Where that accepts, it
/// stands on ⊢, and has only to leave the tape.
fn mirrored(automaton: &Automaton) -> Automaton {
    let mut draft = automaton.draft();
    let [arriving, leaving] = ["arriving", "leaving"].map(|name| draft.add_state(name));
    draft.set_initial(arriving);
    draft.finals[leaving] = true;
    for t in &mut draft.transitions {
        let direction = t.direction.reversed();
        *t = match (t.read, t.direction) {
            (Scanned::Letter(_), _) => Transition { direction, ..*t },
            (Scanned::LeftMarker, _) => Transition { read: Scanned::RightMarker, direction, ..*t },
            (_, Direction::Left) => Transition { read: Scanned::LeftMarker, direction, ..*t },
            (_, Direction::Right) => Transition { read: Scanned::LeftMarker, to: leaving, ..*t },
        };
    }
    for t in automaton.moves(automaton.initial(), Scanned::LeftMarker) {
        draft.add(arriving, Scanned::RightMarker, Direction::Left, t.to);
    }
    // The model drops the move of `arriving` off ⊣, since that state is not final.
    for (state, read) in
        itertools::iproduct!([arriving, leaving], Scanned::all(automaton.letters()))
    {
        draft.add(state, read, Direction::Right, state);
    }
    draft.finish()
}
