//! One-way automata as libraries have them: with ε-moves, and with any number of initial states.
//!
//! [`Nfa`] is only the public form of such an automaton, which users' code reads and fills in. It
//! becomes a [`Draft`] when it enters the crate, and its indices are checked then.

use super::checked::Automaton;
use super::draft::Draft;
use super::error::AutomatonError;
use super::names::state_name;
use super::transition::{Letter, State};

/// An automaton that a [`Routine`](crate::Routine) takes or gives. Its fields are free to edit.
///
/// The automaton accepts a word if some path that reads the word leads from an initial state to a
/// final one.
///
/// It displays as a table of the targets for each state and letter, in which → marks an initial
/// state, `*` a final one, and · no move.
///
/// ```
/// let mut a_star = hennie::Nfa::new(&["a".to_owned()], 2);
/// (a_star.initial, a_star.finals) = (vec![0], vec![0]);
/// a_star.moves = vec![(0, Some(0), 1), (1, None, 0)];
/// assert_eq!(a_star.to_string(), "      a   ε\n→*q0  q1  ·\n  q1  ·   q0");
/// ```
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Nfa {
    /// The names of the letters.
    pub alphabet: Vec<String>,
    /// The names of the states.
    pub states: Vec<String>,
    /// The initial states.
    pub initial: Vec<State>,
    /// The final states.
    pub finals: Vec<State>,
    /// Each move's source, letter and target. An ε-move has no letter, and reads nothing.
    pub moves: Vec<(State, Option<Letter>, State)>,
}

/// Which of two *extensions* are allowed, which an [`Nfa`] may have and the paper's 1NFAs lack.
/// This says, for example, what a drawn input may have, or what is not converted away when a file
/// is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NfaExtensions {
    /// Whether an automaton may have ε-moves, which read nothing.
    pub epsilon_moves: bool,
    /// Whether an automaton may have any number of initial states, in place of exactly one.
    pub initial_states: bool,
}

impl NfaExtensions {
    /// No ε-moves and exactly one initial state, as in the paper's 1NFAs.
    pub const NONE: NfaExtensions = NfaExtensions { epsilon_moves: false, initial_states: false };
    /// Allows both ε-moves and any number of initial states.
    pub const ALL: NfaExtensions = NfaExtensions { epsilon_moves: true, initial_states: true };
}

impl Nfa {
    /// An automaton over `alphabet` with this many `states`, named `q0`, `q1`, … No state is
    /// initial or final, and there are no moves.
    pub fn new(alphabet: &[String], states: usize) -> Self {
        Nfa {
            alphabet: alphabet.to_vec(),
            states: (0..states).map(state_name).collect(),
            initial: Vec::new(),
            finals: Vec::new(),
            moves: Vec::new(),
        }
    }

    /// Adds a state that is named after its number, and returns that number.
    pub fn add_state(&mut self) -> State {
        let state = self.states.len();
        self.states.push(state_name(state));
        state
    }

    /// The public form of a one-way `draft`.
    pub(crate) fn of_draft(draft: &Draft) -> Self {
        Nfa {
            alphabet: draft.alphabet.clone(),
            states: draft.states.clone(),
            initial: draft.initial.clone(),
            finals: draft.final_states().collect(),
            moves: draft.all_moves().map(|move_| (move_.from, move_.letter(), move_.to)).collect(),
        }
    }

    /// The same automaton as a [tidy](Draft::tidied) draft.
    ///
    /// # Errors
    /// If a state or a letter is out of range.
    pub(crate) fn to_draft(&self) -> Result<Draft, AutomatonError> {
        if !self.has_all_indices_in_range() {
            return Err(AutomatonError::OutOfRange);
        }
        let mut draft = Draft {
            two_way: false,
            alphabet: self.alphabet.clone(),
            states: self.states.clone(),
            initial: self.initial.clone(),
            finals: vec![false; self.states.len()],
            transitions: Vec::new(),
            epsilon_moves: Vec::new(),
        };
        for &state in &self.finals {
            draft.finals[state] = true;
        }
        for &(from, letter, to) in &self.moves {
            draft.add_one_way(from, letter, to);
        }
        Ok(draft.tidied())
    }

    fn has_all_indices_in_range(&self) -> bool {
        let ends_of_moves = self.moves.iter().flat_map(|(from, _, to)| [from, to]);
        let mut states = self.initial.iter().chain(&self.finals).chain(ends_of_moves);
        let mut letters = self.moves.iter().filter_map(|&(_, letter, _)| letter);
        states.all(|&state| state < self.states.len())
            && letters.all(|letter| letter < self.alphabet.len())
    }
}

/// Converts a 1NFA. A 2NFA gives [`AutomatonError::NotOneWay`].
impl TryFrom<&Automaton> for Nfa {
    type Error = AutomatonError;

    fn try_from(automaton: &Automaton) -> Result<Self, AutomatonError> {
        if automaton.is_two_way() {
            return Err(AutomatonError::NotOneWay);
        }
        Ok(Nfa::of_draft(automaton.as_draft()))
    }
}
