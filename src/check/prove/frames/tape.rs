//! The short tape on which the [method of frames](super) runs a machine.
//!
//! That method proves a machine right on all words. It follows the machine from one *frame* to the
//! next, where a frame is the state and the last few symbols as the head steps onto a new cell.
//!
//! The short tape is only the end of the real one: the last few cells, up to the furthest one
//! that the head has reached. The word is not known in advance, so the tape grows on the right as
//! the machine needs more of it. From left to right, it has:
//!
//! 1. cells whose symbols are known;
//! 2. any number of [unread](super::unread) cells, whose letters are left open until a step depends
//!    on them;
//! 3. once the word has ended, ⊣ or some blanks.

use std::ops::Range;

use super::unread::UnreadCellContents;
use crate::check::prove::explored_nfa::NfaRunEnd;
use crate::model::{Head, Symbol, SymbolCode, TapeCell};

/// The last cells of a machine's tape, with its head.
#[derive(Clone)]
pub(super) struct FrameTape {
    /// The cells, each with the visits that it has had since this tape was made. In place of a
    /// symbol, an unread cell has the number of one of the [`UnreadCellContents`]. Such a content
    /// says, for each letter, what the cell would hold by now if that were its letter.
    pub cells: Vec<TapeCell>,
    /// The state, and the head's index in `cells`. On a new cell, the head is just past their end.
    pub head: Head,
    /// How many cells are unread.
    pub unread: usize,
    /// Whether the tape goes on past the word's last letter, with ⊣ or a blank.
    pub is_word_ended: bool,
}

impl FrameTape {
    /// Adds a cell with `symbol` on the right, where a working symbol is given by its number. ⊣ or
    /// a blank ends the word.
    pub fn push(&mut self, symbol: Symbol<u32>) {
        self.is_word_ended = matches!(symbol, Symbol::RightMarker | Symbol::Blank);
        self.cells.push(TapeCell::holding(SymbolCode::of(symbol)));
    }

    /// Adds a cell on the right that holds some letter, without choosing which.
    pub fn push_unread(&mut self) {
        self.cells.push(TapeCell::holding(UnreadCellContents::UNTOUCHED));
        self.unread += 1;
    }

    /// The indices of the unread cells. If there are none, the range is the empty one at the end of
    /// the tape.
    pub fn unread_cells(&self) -> Range<usize> {
        let mut end = self.cells.len();
        // Only a tape with end-markers has unread cells, so at most ⊣ follows them.
        if self.is_word_ended && self.unread > 0 {
            end -= 1;
        }
        end - self.unread..end
    }
}

/// Why the machine has stopped running on a [`FrameTape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FrameStop {
    /// The head has stepped off the right end of the tape, and the word may go on there.
    AtANewCell,
    /// The head is on an unread cell, and the next step depends on that cell's letter.
    OnAnUnreadCell,
    /// The machine has halted or is in a cycle, or the method has stopped following it. That last
    /// happens if the machine breaks a rule about rows or one of its claims, or goes past a limit
    /// of the method.
    Over(NfaRunEnd),
}
