//! One-way automata as libraries have them: with ε-moves, and with any number of initial states.

use rustc_hash::FxHashSet;

use super::{Automaton, AutomatonError, Letter, Scanned, State};

/// An automaton that a [`Routine`](crate::Routine) takes or gives. Its fields are free to edit.
///
/// It accepts a word if some path that reads the word leads from an initial state to a final one.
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

/// What an [`Nfa`] may have that the paper's 1NFAs lack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NfaExtensions {
    /// Moves that read nothing.
    pub epsilon_moves: bool,
    /// Any number of initial states.
    pub initial_states: bool,
}

impl NfaExtensions {
    /// Neither.
    pub const NONE: NfaExtensions = NfaExtensions { epsilon_moves: false, initial_states: false };
    /// Both.
    pub const ALL: NfaExtensions = NfaExtensions { epsilon_moves: true, initial_states: true };
}

impl Nfa {
    /// With states `q0`, `q1`, …, none of them initial or final, and no moves.
    pub fn new(alphabet: &[String], states: usize) -> Self {
        Nfa {
            alphabet: alphabet.to_vec(),
            states: (0..states).map(|state| format!("q{state}")).collect(),
            initial: Vec::new(),
            finals: Vec::new(),
            moves: Vec::new(),
        }
    }

    /// Adds a state that is named after its number.
    pub fn add_state(&mut self) -> State {
        self.states.push(format!("q{}", self.n()));
        self.n() - 1
    }

    pub(crate) fn n(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn has_epsilon_moves(&self) -> bool {
        self.moves.iter().any(|&(_, letter, _)| letter.is_none())
    }

    /// With its lists sorted and distinct, as [`Nfa::targets`] and [`Nfa::is_final`] need them.
    pub(crate) fn tidied(mut self) -> Result<Self, AutomatonError> {
        for states in [&mut self.initial, &mut self.finals] {
            states.sort_unstable();
            states.dedup();
        }
        self.moves.sort_unstable();
        self.moves.dedup();
        let fits = |&(from, letter, to): &(State, Option<Letter>, State)| {
            from.max(to) < self.n() && letter < Some(self.alphabet.len())
        };
        let is_whole = self.moves.iter().all(fits)
            && self.initial.iter().chain(&self.finals).all(|&state| state < self.n());
        if is_whole { Ok(self) } else { Err(AutomatonError::OutOfRange) }
    }

    pub(crate) fn targets(
        &self,
        from: State,
        letter: Option<Letter>,
    ) -> impl Iterator<Item = State> {
        let first = self.moves.partition_point(|&edge| edge < (from, letter, 0));
        self.moves[first..]
            .iter()
            .take_while(move |edge| (edge.0, edge.1) == (from, letter))
            .map(|edge| edge.2)
    }

    /// `states` and all that ε-moves lead to from them, sorted.
    pub(crate) fn closure(&self, mut states: Vec<State>) -> Vec<State> {
        let mut is_reached = FxHashSet::default();
        let mut closed = Vec::new();
        while let Some(state) = states.pop() {
            if is_reached.insert(state) {
                closed.push(state);
                states.extend(self.targets(state, None));
            }
        }
        closed.sort_unstable();
        closed
    }

    pub(crate) fn is_final(&self, state: State) -> bool {
        self.finals.binary_search(&state).is_ok()
    }

    /// Sends each state q to `image[q]`, among the first `count` numbers. States with one image
    /// merge, and those with none go.
    pub(crate) fn map_states(&mut self, image: &[Option<State>], count: usize) {
        self.states = mapped_names(&self.states, image, count);
        for states in [&mut self.initial, &mut self.finals] {
            *states = states.iter().filter_map(|&state| image[state]).collect();
        }
        let mapped =
            |&(from, letter, to): &(State, _, State)| Some((image[from]?, letter, image[to]?));
        self.moves = self.moves.iter().filter_map(mapped).collect();
    }

    /// As [`Nfa::map_states`], for the letters.
    pub(crate) fn map_letters(&mut self, image: &[Option<Letter>], count: usize) {
        self.alphabet = mapped_names(&self.alphabet, image, count);
        let mapped = |&(from, letter, to): &(State, Option<Letter>, State)| match letter {
            Some(letter) => Some((from, Some(image[letter]?), to)),
            None => Some((from, None, to)),
        };
        self.moves = self.moves.iter().filter_map(mapped).collect();
    }
}

/// Of several names with one image, the first stays.
pub(crate) fn mapped_names(names: &[String], image: &[Option<usize>], count: usize) -> Vec<String> {
    let mut mapped = vec![String::new(); count];
    for (name, new) in names.iter().zip(image).rev() {
        if let &Some(new) = new {
            mapped[new].clone_from(name);
        }
    }
    mapped
}

/// It fails on a 2NFA.
impl TryFrom<&Automaton> for Nfa {
    type Error = AutomatonError;

    fn try_from(automaton: &Automaton) -> Result<Self, AutomatonError> {
        if automaton.is_two_way() {
            return Err(AutomatonError::NotOneWay);
        }
        let letter = |read| if let Scanned::Letter(letter) = read { Some(letter) } else { None };
        Ok(Nfa {
            alphabet: automaton.alphabet().to_vec(),
            states: automaton.states().to_vec(),
            initial: vec![automaton.initial()],
            finals: automaton.finals().collect(),
            moves: automaton.transitions().iter().map(|t| (t.from, letter(t.read), t.to)).collect(),
        })
    }
}
