//! The one editable automaton.
//!
//! A [`Draft`] is a plain record, and need not be one of the paper's automata. While it is edited,
//! its lists may be in any order and may have repeats, and it may have transitions that the paper's
//! model forbids. [`Draft::tidied`] makes it *tidy*: sorted, with no repeats and no forbidden
//! transitions. The methods that look moves up need a tidy draft. [`Draft::finish`] tidies a draft
//! that has one initial state and no ε-move, and makes an [`Automaton`](crate::Automaton) of it.
//!
//! The model forbids a one-way automaton to do anything but move right on a letter. It forbids a
//! two-way automaton to leave the tape, other than by moving off ⊣ into a final state.
//!
//! A *transition* reads a symbol and moves the head. An *ε-move* only changes the state. A *move*
//! is either of the two. The *standard names* are `q0`, `q1`, … for states and `a`, `b`, … for
//! letters.

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use super::error::AutomatonError;
use super::names::{letter_name, mapped_names, state_name};
use super::transition::{Direction, Letter, Scanned, State, Transition};

/// A one-way or two-way automaton that may have ε-moves and any number of initial states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Draft {
    /// Whether the automaton may read the end-markers and move left.
    pub two_way: bool,
    /// The name of each letter.
    pub alphabet: Vec<String>,
    /// The name of each state.
    pub states: Vec<String>,
    /// The initial states.
    pub initial: Vec<State>,
    /// For each state, whether it is final.
    pub finals: Vec<bool>,
    pub transitions: Vec<Transition>,
    /// The source and the target of each move that reads nothing and leaves the head where it is.
    pub epsilon_moves: Vec<(State, State)>,
}

/// A transition or an ε-move, for code that treats both alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct AnyMove {
    pub from: State,
    /// The symbol that the move reads and the way that the head then goes, or `None` for an ε-move.
    pub label: Option<(Scanned, Direction)>,
    pub to: State,
}

impl AnyMove {
    /// The letter that this move reads, or `None` if it is an ε-move or reads an end-marker.
    pub fn letter(self) -> Option<Letter> {
        match self.label {
            Some((Scanned::Letter(letter), _)) => Some(letter),
            _ => None,
        }
    }
}

/// Editing.
impl Draft {
    /// A draft with this many `states` and `letters` under their standard names. State 0 is
    /// initial, no state is final, and there is no move.
    pub fn new(two_way: bool, states: usize, letters: usize) -> Self {
        Draft {
            two_way,
            alphabet: (0..letters).map(letter_name).collect(),
            states: (0..states).map(state_name).collect(),
            initial: vec![0],
            finals: vec![false; states],
            transitions: Vec::new(),
            epsilon_moves: Vec::new(),
        }
    }

    /// Makes `state` the only initial state.
    pub fn set_initial(&mut self, state: State) {
        self.initial = vec![state];
    }

    /// Adds a transition, without checking it.
    pub fn add(&mut self, from: State, read: Scanned, direction: Direction, to: State) {
        self.transitions.push(Transition { from, read, direction, to });
    }

    /// Adds a one-way move on `letter`, or an ε-move if there is no letter.
    pub fn add_one_way(&mut self, from: State, letter: Option<Letter>, to: State) {
        match letter {
            Some(letter) => self.add(from, Scanned::Letter(letter), Direction::Right, to),
            None => self.epsilon_moves.push((from, to)),
        }
    }

    /// Removes `transition` if it is there, and otherwise adds it.
    pub fn toggle_transition(&mut self, transition: Transition) {
        if self.transitions.contains(&transition) {
            self.transitions.retain(|other| *other != transition);
        } else {
            self.transitions.push(transition);
        }
    }

    /// Adds a state that is not final, and returns its number. It is called `name`, with as many
    /// primes appended as it takes to make the name new.
    pub fn add_state(&mut self, name: &str) -> State {
        let mut name = name.to_owned();
        while self.states.contains(&name) {
            name.push('\'');
        }
        self.push_state(name)
    }

    /// Adds a state that is not final, and has the standard name for its number.
    pub fn add_numbered_state(&mut self) -> State {
        self.push_state(state_name(self.n()))
    }

    fn push_state(&mut self, name: String) -> State {
        self.states.push(name);
        self.finals.push(false);
        self.n() - 1
    }

    /// Turns a 1NFA into a 2NFA by adding its moves on the end-markers. Each initial state moves
    /// right off ⊢ into `on_first_letter`, and each final state moves right off ⊣ into itself.
    ///
    /// To keep the language, pass the 1NFA's only initial state as `on_first_letter`.
    pub fn add_markers(&mut self, on_first_letter: State) {
        self.two_way = true;
        for state in self.initial.clone() {
            self.add(state, Scanned::LeftMarker, Direction::Right, on_first_letter);
        }
        for state in self.final_states().collect_vec() {
            self.add(state, Scanned::RightMarker, Direction::Right, state);
        }
    }

    /// Renumbers the states, so that state q becomes `image[q]` and there are `count` states.
    ///
    /// States with the same image are merged, and the result is final if any of them was. A state
    /// whose image is `None` is removed, and so are its moves.
    pub fn map_states(&mut self, image: &[Option<State>], count: usize) {
        let mut finals = vec![false; count];
        for state in self.final_states().filter_map(|state| image[state]) {
            finals[state] = true;
        }
        self.finals = finals;
        self.states = mapped_names(&self.states, image, count);
        self.initial = self.initial.iter().filter_map(|&state| image[state]).collect();
        self.transitions = self
            .transitions
            .iter()
            .filter_map(|t| Some(Transition { from: image[t.from]?, to: image[t.to]?, ..*t }))
            .collect();
        self.epsilon_moves = self
            .epsilon_moves
            .iter()
            .filter_map(|&(from, to)| Some((image[from]?, image[to]?)))
            .collect();
    }

    /// As [`Draft::map_states`], for the letters.
    pub fn map_letters(&mut self, image: &[Option<Letter>], count: usize) {
        self.alphabet = mapped_names(&self.alphabet, image, count);
        self.transitions = self
            .transitions
            .iter()
            .filter_map(|&t| match t.read {
                Scanned::Letter(a) => Some(Transition { read: Scanned::Letter(image[a]?), ..t }),
                _ => Some(t),
            })
            .collect();
    }

    /// The same draft over `alphabet`, in which the old letter a becomes the letter `image[a]`. It
    /// loses its transitions on a letter whose image is `None`.
    pub fn over_alphabet(mut self, alphabet: &[String], image: &[Option<Letter>]) -> Self {
        self.map_letters(image, alphabet.len());
        self.alphabet = alphabet.to_vec();
        self
    }

    /// Resets the names of all states and letters to the standard ones.
    pub fn reset_names(&mut self) {
        self.states = (0..self.n()).map(state_name).collect();
        self.alphabet = (0..self.alphabet.len()).map(letter_name).collect();
    }

    /// Sorts the lists, removes repeats, and drops any transition that the paper's model forbids.
    ///
    /// Code that reads a user's file calls [`Transition::check_move`] first, so that none of the
    /// user's transitions is dropped silently.
    pub fn tidied(mut self) -> Self {
        let mut transitions = std::mem::take(&mut self.transitions);
        transitions.retain(|transition| self.check_transition(transition).is_ok());
        self.transitions = sorted_and_distinct(transitions);
        self.epsilon_moves = sorted_and_distinct(self.epsilon_moves);
        self.initial = sorted_and_distinct(self.initial);
        self
    }
}

/// Questions about any draft.
impl Draft {
    /// The number of states.
    pub fn n(&self) -> usize {
        self.states.len()
    }

    /// The final states, in increasing order.
    pub fn final_states(&self) -> impl Iterator<Item = State> + '_ {
        self.finals.iter().positions(|&is_final| is_final)
    }

    /// Whether the draft has one initial state and no ε-move, as the paper's automata do.
    pub fn is_of_the_papers_form(&self) -> bool {
        self.initial.len() == 1 && self.epsilon_moves.is_empty()
    }

    /// The number of transitions and ε-moves.
    pub fn move_count(&self) -> usize {
        self.transitions.len() + self.epsilon_moves.len()
    }

    /// Every transition and ε-move. If the draft is tidy, they come in increasing order, with each
    /// state's ε-moves before its transitions.
    pub fn all_moves(&self) -> impl Iterator<Item = AnyMove> + '_ {
        let epsilon_moves =
            self.epsilon_moves.iter().map(|&(from, to)| AnyMove { from, label: None, to });
        let transitions = self.transitions.iter().map(|t| AnyMove {
            from: t.from,
            label: Some((t.read, t.direction)),
            to: t.to,
        });
        epsilon_moves.merge(transitions)
    }

    /// How many states and letters do not have their standard names.
    pub fn nonstandard_name_count(&self) -> usize {
        let states = (0..self.n()).filter(|&state| self.states[state] != state_name(state));
        let letters = (0..self.alphabet.len()).filter(|&a| self.alphabet[a] != letter_name(a));
        states.count() + letters.count()
    }

    /// Checks that the paper's model allows `transition` in this draft.
    ///
    /// # Errors
    /// If a state or the letter is out of range, or [`Transition::check_move`] fails.
    pub fn check_transition(&self, transition: &Transition) -> Result<(), AutomatonError> {
        let Transition { from, read, to, .. } = *transition;
        let is_unknown_letter = matches!(read, Scanned::Letter(a) if a >= self.alphabet.len());
        if from.max(to) >= self.n() || is_unknown_letter {
            return Err(AutomatonError::OutOfRange);
        }
        transition.check_move(self.two_way, |state| self.finals[state])
    }

    /// Lists every transition that the paper's model would allow in this draft, whether or not the
    /// draft has it. The list is in increasing order.
    pub fn admissible_transitions(&self) -> Vec<Transition> {
        let directions = [Direction::Left, Direction::Right];
        iproduct!(0..self.n(), Scanned::all(self.alphabet.len()), directions, 0..self.n())
            .map(|(from, read, direction, to)| Transition { from, read, direction, to })
            .filter(|transition| self.check_transition(transition).is_ok())
            .collect()
    }
}

/// Questions about a [tidy](Draft::tidied) draft, whose moves can be found by binary search.
impl Draft {
    pub fn transitions_from(&self, from: State) -> &[Transition] {
        let rest = &self.transitions[self.transitions.partition_point(|t| t.from < from)..];
        &rest[..rest.partition_point(|t| t.from == from)]
    }

    /// The transitions from state `from` on the symbol `read`, which is δ(`from`, `read`).
    pub fn transitions_on(&self, from: State, read: Scanned) -> &[Transition] {
        let first = self.transitions.partition_point(|t| (t.from, t.read) < (from, read));
        let rest = &self.transitions[first..];
        let count = rest.iter().take_while(|t| t.from == from && t.read == read).count();
        &rest[..count]
    }

    /// The states that one ε-move leads to from `from`.
    pub fn epsilon_targets(&self, from: State) -> impl Iterator<Item = State> + '_ {
        let first = self.epsilon_moves.partition_point(|&(source, _)| source < from);
        let rest = self.epsilon_moves[first..].iter();
        rest.take_while(move |&&(source, _)| source == from).map(|&(_, target)| target)
    }

    /// The ε-closure of `states`, sorted: every state that zero or more ε-moves lead to from them.
    pub fn epsilon_closure(&self, mut states: Vec<State>) -> Vec<State> {
        let mut reached = FxHashSet::default();
        let mut closed = Vec::new();
        while let Some(state) = states.pop() {
            if reached.insert(state) {
                closed.push(state);
                states.extend(self.epsilon_targets(state));
            }
        }
        closed.sort_unstable();
        closed
    }

    /// A witness of nondeterminism: the first transition such that another one leaves the same
    /// state on the same symbol. ε-moves and initial states are not looked at.
    pub fn nondeterministic_transition(&self) -> Option<Transition> {
        let mut neighbours = self.transitions.iter().tuple_windows();
        let (first, _) = neighbours.find(|(t, next)| t.from == next.from && t.read == next.read)?;
        Some(*first)
    }
}

fn sorted_and_distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
