//! The questions that the paper's machines may ask of their automaton.
//!
//! A machine's table depends on its automaton only through the answers to these questions. Each of
//! the paper's machines is generic in who answers them. For a user, that is an [`Automaton`]. In a
//! proof for all automata, it is a stand-in that notes each question, and has the same step taken
//! again for each possible answer. So the proof runs the very code that users run.

use super::checked::Automaton;
use super::transition::{Direction, Scanned, State, Transition};

/// An automaton, as one of the paper's machines sees it. Each method means what the method of
/// [`Automaton`] with the same name does.
///
/// The iterators are lazy, so that a machine which stops early has asked only for what it took.
pub(crate) trait AutomatonQueries: Clone + 'static {
    /// The names of the states.
    fn states(&self) -> &[String];

    /// The names of the letters.
    fn alphabet(&self) -> &[String];

    /// The initial state.
    fn initial(&self) -> State;

    /// Whether `state` is final.
    fn is_final(&self, state: State) -> bool;

    /// Whether (`to`, `direction`) ∈ δ(`from`, `read`).
    fn has_transition(&self, from: State, read: Scanned, direction: Direction, to: State) -> bool;

    /// The states q with (q, `direction`) ∈ δ(`from`, `read`), in increasing order.
    fn targets(
        &self,
        from: State,
        read: Scanned,
        direction: Direction,
    ) -> impl Iterator<Item = State>;

    /// Every transition. A step must not go through them all, since no proof could then follow it.
    fn all_transitions(&self) -> impl Iterator<Item = Transition>;

    /// A 2NFA with the same language and the same number of states.
    fn to_two_way(&self) -> Self;

    /// The number of states.
    fn n(&self) -> usize {
        self.states().len()
    }

    /// The number of letters.
    fn letters(&self) -> usize {
        self.alphabet().len()
    }
}

impl AutomatonQueries for Automaton {
    fn states(&self) -> &[String] {
        Automaton::states(self)
    }

    fn alphabet(&self) -> &[String] {
        Automaton::alphabet(self)
    }

    fn initial(&self) -> State {
        Automaton::initial(self)
    }

    fn is_final(&self, state: State) -> bool {
        Automaton::is_final(self, state)
    }

    #[inline]
    fn has_transition(&self, from: State, read: Scanned, direction: Direction, to: State) -> bool {
        Automaton::has_transition(self, from, read, direction, to)
    }

    #[inline]
    fn targets(
        &self,
        from: State,
        read: Scanned,
        direction: Direction,
    ) -> impl Iterator<Item = State> {
        Automaton::targets(self, from, read, direction)
    }

    fn all_transitions(&self) -> impl Iterator<Item = Transition> {
        self.transitions().iter().copied()
    }

    fn to_two_way(&self) -> Self {
        Automaton::to_two_way(self)
    }
}
