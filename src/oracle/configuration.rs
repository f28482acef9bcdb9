//! The configuration graph of an automaton on one word.
//!
//! A *configuration* is a state together with a position of the head. The graph has a node for each
//! configuration and an edge for each move, so a *run* of the automaton is a path in the graph. The
//! graph is never stored: the functions here give the edges that leave one node.
//!
//! For a word of m letters, ⊢ is at position 0, the letters are at 1 to m, and ⊣ is at m + 1. A
//! two-way automaton starts on ⊢, and accepts by moving off ⊣ to position m + 2. A one-way
//! automaton reads no marker, so it starts at position 1 and accepts at m + 1.
//!
//! The edges are given for two types. An [`Automaton`] has the paper's form. A [`Draft`] may also
//! have ε-moves and any number of initial states.

use crate::model::{Automaton, Draft, Letter, Scanned, State, Transition};

/// A node of the configuration graph: an automaton's state, and where its head is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    /// The automaton's state.
    pub state: State,
    /// The head's position: ⊢ is 0, the letters are 1 to m, and ⊣ is m + 1.
    pub position: usize,
}

impl Configuration {
    /// The configuration that `transition` leads to from this one.
    #[inline]
    pub(super) fn after(self, transition: &Transition) -> Self {
        Configuration { state: transition.to, position: transition.direction.moved(self.position) }
    }
}

/// The configurations in which the runs of `draft` start. The head is on ⊢ if the draft is two-way,
/// and otherwise on the first letter.
pub(super) fn initial_configurations(draft: &Draft) -> impl Iterator<Item = Configuration> + '_ {
    let position = if draft.two_way { 0 } else { 1 };
    draft.initial.iter().map(move |&state| Configuration { state, position })
}

/// The transitions that `automaton` can take in the configuration `at`, on the tape ⊢`word`⊣.
///
/// The head must be on the tape. A position past ⊣ would be taken for ⊣.
#[inline]
pub(super) fn transitions_at<'a>(
    automaton: &'a Automaton,
    word: &[Letter],
    at: Configuration,
) -> &'a [Transition] {
    automaton.transitions_on(at.state, Scanned::at(word, at.position))
}

/// The configurations that one move of `automaton` leads to from `at`, whose head must be on the
/// tape ⊢`word`⊣.
#[inline]
pub(super) fn successors(
    automaton: &Automaton,
    word: &[Letter],
    at: Configuration,
) -> impl Iterator<Item = Configuration> {
    transitions_at(automaton, word, at).iter().map(move |transition| at.after(transition))
}

/// The configurations that one move of `draft` leads to from `at`. The draft must be
/// [tidy](Draft::tidied).
///
/// The transitions come first, and then the ε-moves, which leave the head where it is. There are no
/// transitions once the head has left ⊣.
pub(super) fn successors_in_draft(
    draft: &Draft,
    word: &[Letter],
    at: Configuration,
) -> impl Iterator<Item = Configuration> {
    let is_on_the_tape = at.position <= word.len() + 1;
    let transitions = if is_on_the_tape {
        draft.transitions_on(at.state, Scanned::at(word, at.position))
    } else {
        &[]
    };
    let by_transitions = transitions.iter().map(move |transition| at.after(transition));
    let by_epsilon_moves =
        draft.epsilon_targets(at.state).map(move |state| Configuration { state, ..at });
    by_transitions.chain(by_epsilon_moves)
}
