//! Makes any operand of an operation read a word from left to right, one letter at a time.
//!
//! An *operand* is a one-way automaton, a two-way automaton or a regular expression. The
//! [subset construction](super::subset_dfa) treats all three as NFAs: it keeps a set of states for
//! each, and steps that set on each letter. An expression is replaced by its NFA for that, and a
//! two-way automaton by its [`ShepherdsonDfa`], whose states are the paper's tables γ and τ.
//!
//! The subset construction cannot read the word backwards. So for the operation of reversal, the
//! operand itself is reversed here.

use itertools::iproduct;

use super::lazy_dfa::LazyDfa;
use super::shepherdson_dfa::ShepherdsonDfa;
use crate::model::{
    Automaton, Direction, Draft, Letter, Operand, Operands, Operation, Scanned, State, Transition,
};

/// One operand, as an automaton that reads from left to right. The caller keeps the set of states
/// that the operand can be in, and passes it to each method.
pub(super) enum OperandStepper {
    /// A one-way automaton. It is [tidy](Draft::tidied). The sets hold its own states.
    OneWay(Draft),
    /// The DFA of a two-way automaton. The sets hold that DFA's states. A set can have several,
    /// since a star or a concatenation may start the operand at several places in the word.
    TwoWay(Box<ShepherdsonDfa>),
}

impl OperandStepper {
    /// A stepper for each of the `operands`, in order. If their operation is reversal, the stepper
    /// accepts the operand's words written backwards.
    pub fn for_each_operand(operands: &Operands) -> Vec<OperandStepper> {
        let is_reversed = operands.operation() == Operation::Reverse;
        let mut steppers = Vec::new();
        for (index, operand) in operands.list.iter().enumerate() {
            if let Operand::TwoWay(automaton) = operand {
                let automaton = if is_reversed { &reversed_two_way(automaton) } else { automaton };
                steppers.push(OperandStepper::TwoWay(Box::new(ShepherdsonDfa::new(automaton))));
            } else {
                let nfa = operands.draft(index);
                let nfa = if is_reversed { reversed_one_way(nfa) } else { nfa.clone() };
                steppers.push(OperandStepper::OneWay(nfa));
            }
        }
        steppers
    }

    /// The initial states. The set is not yet [closed](OperandStepper::close).
    pub fn initial(&self) -> &[State] {
        match self {
            OperandStepper::OneWay(nfa) => &nfa.initial,
            // The DFA numbers its states as it meets them, so its initial state is 0.
            OperandStepper::TwoWay(_) => &[0],
        }
    }

    /// Whether `set`, which must be [closed](OperandStepper::close), has an accepting state.
    pub fn accepts(&self, set: &[State]) -> bool {
        match self {
            OperandStepper::OneWay(nfa) => set.iter().any(|&state| nfa.finals[state]),
            OperandStepper::TwoWay(dfa) => set.iter().any(|&state| dfa.accepts(state)),
        }
    }

    /// The states that `letter` leads to from those in `set`. The result may have repeats, and is
    /// not yet [closed](OperandStepper::close).
    ///
    /// A two-way operand obeys the deadline as [`LazyDfa::next`] does, so the result means nothing
    /// if the work [was cut short](crate::model::was_cut_short).
    pub fn after(&mut self, set: &[State], letter: Letter) -> Vec<State> {
        match self {
            OperandStepper::OneWay(nfa) => set
                .iter()
                .flat_map(|&state| nfa.transitions_on(state, Scanned::Letter(letter)))
                .map(|transition| transition.to)
                .collect(),
            OperandStepper::TwoWay(dfa) => {
                set.iter().map(|&state| dfa.next(state, letter)).collect()
            }
        }
    }

    /// Replaces `set` by its ε-closure, sorted and without repeats. Two closed sets with the same
    /// members are therefore equal as vectors.
    pub fn close(&self, set: &mut Vec<State>) {
        match self {
            OperandStepper::OneWay(nfa) => *set = nfa.epsilon_closure(std::mem::take(set)),
            OperandStepper::TwoWay(_) => {
                set.sort_unstable();
                set.dedup();
            }
        }
    }

    /// An estimate of the bytes that stepping has taken so far. Only a two-way operand grows.
    pub fn memory(&self) -> usize {
        match self {
            OperandStepper::OneWay(_) => 0,
            OperandStepper::TwoWay(dfa) => dfa.memory(),
        }
    }
}

/// A tidy one-way automaton that accepts the words of the one-way `draft` written backwards. Every
/// move is turned round, and the initial and the final states are swapped.
fn reversed_one_way(draft: &Draft) -> Draft {
    let mut reversed = draft.clone();
    reversed.initial = draft.final_states().collect();
    reversed.finals.fill(false);
    for &state in &draft.initial {
        reversed.finals[state] = true;
    }
    for transition in &mut reversed.transitions {
        std::mem::swap(&mut transition.from, &mut transition.to);
    }
    for (from, to) in &mut reversed.epsilon_moves {
        std::mem::swap(from, to);
    }
    reversed.tidied()
}

/// A 2NFA that accepts the words of the 2NFA `automaton` written backwards.
///
/// The new automaton runs the old one in a mirror, with left and right swapped and the two markers
/// swapped. But every 2NFA must start on ⊢ and accept by moving off ⊣. So the new one has two more
/// states:
///
/// 1. In the state `arriving`, it walks from ⊢ to ⊣, where the mirrored run begins.
/// 2. The mirrored run would accept by moving off ⊢. The new automaton goes to the state `leaving`
///    there, and in that state walks right until it has moved off ⊣.
fn reversed_two_way(automaton: &Automaton) -> Automaton {
    let mut draft = automaton.draft();
    let arriving = draft.add_state("arriving");
    let leaving = draft.add_state("leaving");
    draft.set_initial(arriving);
    // The old final states may stay final, since no mirrored move leads off ⊣.
    draft.finals[leaving] = true;

    for transition in &mut draft.transitions {
        *transition = mirrored(*transition, leaving);
    }

    // On ⊣, `arriving` makes the first move of the mirrored run.
    for first_move in automaton.transitions_on(automaton.initial(), Scanned::LeftMarker) {
        draft.add(arriving, Scanned::RightMarker, Direction::Left, first_move.to);
    }

    // Both new states walk right over every symbol. `Draft::finish` drops the move of `arriving`
    // off ⊣ again, since only a final state may be entered by that move.
    for (state, read) in iproduct!([arriving, leaving], Scanned::all(automaton.letters())) {
        draft.add(state, read, Direction::Right, state);
    }
    draft.finish()
}

/// `transition` with left and right swapped, and with ⊢ and ⊣ swapped. An accepting move, which
/// goes right off ⊣, becomes a move that goes right off ⊢ into the state `leaving`.
fn mirrored(transition: Transition, leaving: State) -> Transition {
    let direction = transition.direction.reversed();
    match (transition.read, transition.direction) {
        (Scanned::Letter(_), _) => Transition { direction, ..transition },
        (Scanned::LeftMarker, _) => {
            Transition { read: Scanned::RightMarker, direction, ..transition }
        }
        (Scanned::RightMarker, Direction::Left) => {
            Transition { read: Scanned::LeftMarker, direction, ..transition }
        }
        (Scanned::RightMarker, Direction::Right) => {
            Transition { read: Scanned::LeftMarker, to: leaving, ..transition }
        }
    }
}
