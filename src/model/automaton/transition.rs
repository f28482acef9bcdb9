//! What a transition is made of: states, letters, the end-markers and the head's directions.
//!
//! A two-way automaton reads a word w of m letters from the tape ⊢w⊣. The *end-marker* ⊢ is at
//! position 0, the letters are at 1 to m, and the end-marker ⊣ is at m + 1. A one-way automaton
//! uses the same [`Transition`] type, but only reads letters and only moves right.

use super::error::AutomatonError;

/// A state of an automaton, as an index into [`Automaton::states`](crate::Automaton::states).
pub type State = usize;

/// An input symbol, as an index into [`Automaton::alphabet`](crate::Automaton::alphabet).
pub type Letter = usize;

/// A string of input symbols.
pub type Word = Vec<Letter>;

/// Where a head moves. The head of an automaton or a machine never stays where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    /// One cell to the left.
    Left,
    /// One cell to the right.
    Right,
}

impl Direction {
    pub(crate) fn reversed(self) -> Self {
        match self {
            Direction::Left => Direction::Right,
            Direction::Right => Direction::Left,
        }
    }

    /// The position that a head reaches from `position` by one move in this direction. It must not
    /// move left from 0.
    pub(crate) fn moved(self, position: usize) -> usize {
        match self {
            Direction::Left => position - 1,
            Direction::Right => position + 1,
        }
    }

    /// The name of this direction in files and tables.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Direction::Left => "L",
            Direction::Right => "R",
        }
    }
}

/// What an automaton's head can find on a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Scanned {
    /// ⊢, at position 0.
    LeftMarker,
    /// An input symbol.
    Letter(Letter),
    /// ⊣, at position m + 1.
    RightMarker,
}

impl Scanned {
    /// The symbol at `position` of the tape ⊢`word`⊣. Any position past the end gives ⊣.
    pub(crate) fn at(word: &[Letter], position: usize) -> Self {
        match position.checked_sub(1) {
            None => Scanned::LeftMarker,
            Some(index) => word.get(index).map_or(Scanned::RightMarker, |&a| Scanned::Letter(a)),
        }
    }

    /// Every symbol of an automaton with this many `letters`, in increasing order: ⊢, the letters,
    /// and ⊣.
    pub(crate) fn all(letters: usize) -> impl Iterator<Item = Self> + Clone {
        let inner = (0..letters).map(Scanned::Letter);
        [Scanned::LeftMarker].into_iter().chain(inner).chain([Scanned::RightMarker])
    }

    /// The index of this symbol in [`Scanned::all`], which is its column in a table of transitions.
    pub(crate) fn column(self, letters: usize) -> usize {
        match self {
            Scanned::LeftMarker => 0,
            Scanned::Letter(letter) => letter + 1,
            Scanned::RightMarker => letters + 1,
        }
    }

    /// The marker's sign, or the letter's name in `alphabet`.
    pub(crate) fn name(self, alphabet: &[String]) -> &str {
        match self {
            Scanned::LeftMarker => "⊢",
            Scanned::Letter(letter) => &alphabet[letter],
            Scanned::RightMarker => "⊣",
        }
    }
}

/// One move of an automaton. In the paper's terms, (`to`, `direction`) ∈ δ(`from`, `read`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Transition {
    /// The state before the move.
    pub from: State,
    /// The scanned symbol.
    pub read: Scanned,
    /// The head's move: always right in a 1NFA.
    pub direction: Direction,
    /// The state after the move.
    pub to: State,
}

impl Transition {
    /// Checks that the paper's model lets the head move in this direction from the symbol that it
    /// reads. `two_way` and `is_final` describe the automaton that the transition is for.
    ///
    /// # Errors
    /// If a one-way automaton does anything but move right on a letter, or if a two-way automaton
    /// leaves the tape other than by moving off ⊣ into a final state.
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
