//! An automaton under construction, and the rules that make it one of the paper's.

use std::sync::Arc;

use itertools::Itertools;

use super::nfa::mapped_names;
use super::{Automaton, Direction, IndexedAutomaton, Kind, Letter, Scanned, State, Transition};

/// Why some parts do not make an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AutomatonError {
    /// A state or letter does not exist.
    #[error("a state or letter is out of range")]
    OutOfRange,
    /// A unary automaton was asked for with several letters, or none.
    #[error("a unary automaton has exactly one letter")]
    NotUnary,
    /// A 1NFA moves left or reads a marker.
    #[error("a 1NFA neither moves left nor reads the end-markers")]
    NotOneWay,
    /// A 2NFA moves left on ⊢.
    #[error("this moves left off the marker ⊢")]
    OffLeftMarker,
    /// A 2NFA moves right on ⊣ into a state that is not final.
    #[error("this moves right off the marker ⊣ into a state that is not final")]
    OffRightMarker,
    /// A DFA was asked for, and some state has two moves on one symbol.
    #[error("a DFA has at most one move from each state on each symbol")]
    NotDeterministic,
    /// An operation was given too many or too few automata.
    #[error(
        "union, intersection, difference, concatenation, is-subset and is-equal take two automata, and the other operations one"
    )]
    Arity,
    /// The two operands of an operation have different forms.
    #[error("the two operands must both be one-way, both two-way, or both expressions")]
    MixedOperands,
}

impl Transition {
    /// Whether the paper's model lets the head move this way from what it reads.
    pub(crate) fn check_move(
        self,
        two_way: bool,
        is_final: impl Fn(State) -> bool,
    ) -> Result<(), AutomatonError> {
        match (self.read, self.direction) {
            (Scanned::Letter(_), Direction::Right) => Ok(()),
            _ if !two_way => Err(AutomatonError::NotOneWay),
            (Scanned::LeftMarker, Direction::Left) => Err(AutomatonError::OffLeftMarker),
            (Scanned::RightMarker, Direction::Right) if !is_final(self.to) => {
                Err(AutomatonError::OffRightMarker)
            }
            _ => Ok(()),
        }
    }
}

/// The parts of an automaton, free to edit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Draft {
    pub two_way: bool,
    pub alphabet: Vec<String>,
    pub states: Vec<String>,
    pub initial: State,
    pub finals: Vec<bool>,
    pub transitions: Vec<Transition>,
}

impl Draft {
    /// Standard names, initial state 0, no final state and no transition.
    pub fn new(two_way: bool, states: usize, letters: usize) -> Self {
        Draft {
            two_way,
            alphabet: (0..letters).map(letter_name).collect(),
            states: (0..states).map(|state| format!("q{state}")).collect(),
            initial: 0,
            finals: vec![false; states],
            transitions: Vec::new(),
        }
    }

    pub fn add(&mut self, from: State, read: Scanned, direction: Direction, to: State) {
        self.transitions.push(Transition { from, read, direction, to });
    }

    /// Removes `transition` if it is there, and otherwise adds it.
    pub fn flip(&mut self, transition: Transition) {
        if self.transitions.extract_if(.., |t| *t == transition).count() == 0 {
            self.transitions.push(transition);
        }
    }

    /// Adds a state that is not final, called `name` or, if that is taken, `name` with primes.
    pub fn add_state(&mut self, name: &str) -> State {
        let mut name = name.to_owned();
        while self.states.contains(&name) {
            name.push('\'');
        }
        self.states.push(name);
        self.finals.push(false);
        self.states.len() - 1
    }

    /// Makes this a 2NFA that leaves ⊢ into `first`, and ⊣ from every final state.
    pub fn add_markers(&mut self, first: State) {
        self.two_way = true;
        self.add(self.initial, Scanned::LeftMarker, Direction::Right, first);
        for state in 0..self.states.len() {
            if self.finals[state] {
                self.add(state, Scanned::RightMarker, Direction::Right, state);
            }
        }
    }

    /// Whether the paper's model allows `transition` here.
    pub fn admits(&self, transition: &Transition) -> Result<(), AutomatonError> {
        let Transition { from, read, to, .. } = *transition;
        let is_foreign = matches!(read, Scanned::Letter(a) if a >= self.alphabet.len());
        if from.max(to) >= self.states.len() || is_foreign {
            return Err(AutomatonError::OutOfRange);
        }
        transition.check_move(self.two_way, |state| self.finals[state])
    }

    /// Every transition that the model allows between these states.
    pub fn admissible(&self) -> Vec<Transition> {
        let states = 0..self.states.len();
        let directions = [Direction::Left, Direction::Right];
        itertools::iproduct!(states.clone(), Scanned::all(self.alphabet.len()), directions, states)
            .map(|(from, read, direction, to)| Transition { from, read, direction, to })
            .filter(|transition| self.admits(transition).is_ok())
            .collect()
    }

    /// Sends each state q to `image[q]`, among the first `count` numbers. States with one image
    /// merge, and those with none go. The initial state must have one.
    pub fn map_states(&mut self, image: &[Option<State>], count: usize) {
        let mut finals = vec![false; count];
        for (&is_final, new) in self.finals.iter().zip(image) {
            new.iter().for_each(|&new| finals[new] |= is_final);
        }
        (self.states, self.finals) = (mapped_names(&self.states, image, count), finals);
        self.initial = image[self.initial].expect("the initial state is kept");
        self.transitions = (self.transitions.iter())
            .filter_map(|t| Some(Transition { from: image[t.from]?, to: image[t.to]?, ..*t }))
            .collect();
    }

    /// As [`Self::map_states`], for the letters.
    pub fn map_letters(&mut self, image: &[Option<Letter>], count: usize) {
        self.alphabet = mapped_names(&self.alphabet, image, count);
        self.transitions = (self.transitions.iter())
            .filter_map(|&t| match t.read {
                Scanned::Letter(a) => Some(Transition { read: Scanned::Letter(image[a]?), ..t }),
                _ => Some(t),
            })
            .collect();
    }

    /// Gives states and letters their standard names.
    pub fn rename(&mut self) {
        let standard = Draft::new(self.two_way, self.states.len(), self.alphabet.len());
        (self.states, self.alphabet) = (standard.states, standard.alphabet);
    }

    /// As [`Self::finish`]. For a deterministic kind, only the first move that the model allows
    /// from each state on each symbol stays.
    pub fn finish_as(mut self, kind: Kind) -> Automaton {
        if kind.is_deterministic() {
            let allowed = self.transitions.iter().filter(|t| self.admits(t).is_ok());
            self.transitions = allowed.unique_by(|t| (t.from, t.read)).copied().collect();
        }
        self.finish()
    }

    /// The automaton, less any transition that the model forbids. Readers of users' input call
    /// [`Transition::check_move`] first, so that nothing is dropped silently.
    pub fn finish(mut self) -> Automaton {
        let mut transitions = std::mem::take(&mut self.transitions);
        transitions.retain(|transition| self.admits(transition).is_ok());
        transitions.sort_unstable();
        transitions.dedup();
        self.transitions = transitions;
        Automaton(Arc::new(IndexedAutomaton::new(self)))
    }
}

/// `a` to `z`, then `s26`, `s27`, …
pub(crate) fn letter_name(letter: Letter) -> String {
    ('a'..='z').nth(letter).map_or_else(|| format!("s{letter}"), String::from)
}

/// Whether `name` spells an end-marker, and so cannot be a letter.
pub(crate) fn is_marker_name(name: &str) -> bool {
    matches!(name, "⊢" | "|-" | "⊣" | "-|")
}
