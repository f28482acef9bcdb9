//! The runner's tape, which grows on both sides as the head needs more blanks.
//!
//! A cell is known in two ways. Its *index* is its place in the stored list, and changes when the
//! tape grows on the left. Its *position* never changes: a word of m letters lies on positions 1 to
//! m, so an end-marked tape has ⊢ on position 0.

use super::cell::{Head, TapeCell};
use super::loops::ConfigurationView;
use super::row::initial_segment;
use super::symbol_code::SymbolCode;
use crate::model::automaton::{Direction, Letter};

/// The configuration of a run, with its visits and steps so far.
#[derive(Default)]
pub(super) struct Tape {
    /// The stored cells: some blanks, the word with any markers, and some more blanks.
    pub cells: Vec<TapeCell>,
    pub head: Head,
    /// The index of the first cell of the *initial segment*, which is the word with any markers.
    pub segment_start: usize,
    /// The index of the first cell after the initial segment.
    pub segment_end: usize,
    /// The number of letters in the word.
    pub word_length: usize,
    /// The position of the cell at `segment_start`: 0 if that is ⊢, and otherwise 1.
    first_position: i64,
    /// The steps taken in this run.
    pub steps: u64,
}

impl Tape {
    /// The blanks that are stored on each side at the start of a run.
    const MARGIN: usize = 32;

    /// Sets up the initial configuration on `word`, and reuses the memory of the last run.
    pub fn reset(&mut self, end_marked: bool, word: &[Letter]) {
        self.cells.clear();
        // This is room for both margins and the markers, with some to spare.
        self.cells.reserve(word.len() + 4 * Tape::MARGIN);
        self.cells.resize(Tape::MARGIN, TapeCell::default());
        self.segment_start = self.cells.len();
        let codes = initial_segment(end_marked, word).map(SymbolCode::of);
        self.cells.extend(codes.map(TapeCell::holding));
        self.segment_end = self.cells.len();
        self.cells.resize(self.segment_end + Tape::MARGIN, TapeCell::default());

        // The runner numbers the states, and the initial state is number 0.
        self.head = Head { state: 0, index: self.segment_start };
        self.word_length = word.len();
        self.first_position = if end_marked { 0 } else { 1 };
        self.steps = 0;
    }

    /// Doubles the cells that are stored on `side` of the initial segment. The head must have just
    /// left the stored cells on that side, and is then on the nearest of the new blanks.
    pub fn grow(&mut self, side: Direction) {
        match side {
            Direction::Right => {
                let added = self.cells.len() - self.segment_end;
                self.cells.resize(self.cells.len() + added, TapeCell::default());
            }
            Direction::Left => {
                let added = self.segment_start;
                self.cells.splice(..0, std::iter::repeat_n(TapeCell::default(), added));
                self.segment_start += added;
                self.segment_end += added;
                self.head.index = added - 1;
            }
        }
    }

    /// The position of the cell with this `index`.
    pub fn position_of(&self, index: usize) -> i64 {
        index as i64 - self.segment_start as i64 + self.first_position
    }
}

impl ConfigurationView for Tape {
    fn state(&self) -> u32 {
        self.head.state
    }

    fn position(&self) -> i64 {
        self.position_of(self.head.index)
    }

    fn symbol(&self, position: i64) -> SymbolCode {
        let index = usize::try_from(position - self.position_of(0)).ok();
        index.and_then(|index| self.cells.get(index)).map_or(SymbolCode::BLANK, |cell| cell.symbol)
    }

    /// The side on which the head is, if it is beyond the initial segment and every visited cell.
    fn frontier(&self) -> Option<Direction> {
        // The visited cells have no gaps, so an unvisited cell outside the initial segment is
        // beyond all of them. The visits of a walk are added to the cells only later, but no walk
        // passes a blank, so each visited cell out there has had one visit counted already.
        let index = self.head.index;
        if self.cells[index].visits > 0 {
            None
        } else if index < self.segment_start {
            Some(Direction::Left)
        } else if index >= self.segment_end {
            Some(Direction::Right)
        } else {
            None
        }
    }
}
