//! What a Turing machine's table is made of: tape symbols, steps and rows.
//!
//! The table is the transition function δ. One [`Row`] of it says, for one state and one scanned
//! [`Symbol`], which [`Step`] the machine takes. The types are generic in the machine's own states
//! `S` and working symbols `W`. Where both are `u32`, as in `Row<u32, u32>`, they are numbers that
//! stand for states and working symbols.

use crate::model::automaton::{Direction, Letter, Scanned};

/// A tape symbol of a machine whose own working symbols are `W`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol<W> {
    /// The blank, which no machine may write.
    Blank,
    /// ⊢, on an end-marked tape.
    LeftMarker,
    /// ⊣, on an end-marked tape.
    RightMarker,
    /// A letter of the input alphabet.
    Input(Letter),
    /// A working symbol, which is any symbol but the letters, the markers and the blank.
    Work(W),
}

impl<W> Symbol<W> {
    #[inline(always)]
    pub(crate) fn is_marker(&self) -> bool {
        matches!(self, Symbol::LeftMarker | Symbol::RightMarker)
    }

    /// Replaces a working symbol by what `replace` gives for it, and keeps any other symbol.
    /// Returns `None` only if `replace` does.
    #[inline(always)]
    pub(crate) fn try_map<V>(
        self,
        replace: impl FnOnce(W) -> Option<Symbol<V>>,
    ) -> Option<Symbol<V>> {
        match self {
            Symbol::Blank => Some(Symbol::Blank),
            Symbol::LeftMarker => Some(Symbol::LeftMarker),
            Symbol::RightMarker => Some(Symbol::RightMarker),
            Symbol::Input(letter) => Some(Symbol::Input(letter)),
            Symbol::Work(work) => replace(work),
        }
    }

    /// Converts a working symbol with `convert`, and keeps any other symbol.
    #[inline(always)]
    pub(crate) fn map<V>(self, convert: impl FnOnce(W) -> V) -> Symbol<V> {
        self.try_map(|work| Some(Symbol::Work(convert(work)))).expect("every symbol has an image")
    }
}

impl<W> From<Scanned> for Symbol<W> {
    fn from(scanned: Scanned) -> Self {
        match scanned {
            Scanned::LeftMarker => Symbol::LeftMarker,
            Scanned::Letter(letter) => Symbol::Input(letter),
            Scanned::RightMarker => Symbol::RightMarker,
        }
    }
}

/// The value of δ on one state and symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step<S, W> {
    /// The state entered.
    pub next: S,
    /// What overwrites the scanned symbol.
    pub write: Symbol<W>,
    /// Where the head goes.
    pub direction: Direction,
}

impl<S, W> Step<S, W> {
    /// Writes `write`, moves left and enters `next`.
    pub fn left(write: Symbol<W>, next: S) -> Self {
        Step { next, write, direction: Direction::Left }
    }

    /// Writes `write`, moves right and enters `next`.
    pub fn right(write: Symbol<W>, next: S) -> Self {
        Step { next, write, direction: Direction::Right }
    }
}

/// One line of a machine's table: in `state`, with the head on the symbol `read`, the machine takes
/// `step`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row<S, W> {
    pub state: S,
    pub read: Symbol<W>,
    pub step: Step<S, W>,
}

/// The symbols on the tape before a run, without the blanks around them: `word`, between ⊢ and ⊣ if
/// the machine is `end_marked`. The paper calls these cells the *initial segment*.
pub(crate) fn initial_segment<W>(
    end_marked: bool,
    word: &[Letter],
) -> impl Iterator<Item = Symbol<W>> {
    let left = end_marked.then_some(Symbol::LeftMarker);
    let right = end_marked.then_some(Symbol::RightMarker);
    left.into_iter().chain(word.iter().map(|&letter| Symbol::Input(letter))).chain(right)
}
