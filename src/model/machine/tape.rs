//! The runner's tape, which grows on both sides.

use super::loops::ConfigurationView;
use super::{Head, SymbolCode, TapeCell, initial_segment};
use crate::model::automaton::{Direction, Letter};

#[derive(Default)]
pub(super) struct Tape {
    pub cells: Vec<TapeCell>,
    pub head: Head,
    /// `cells[start..end]` is the initial segment, with any markers.
    pub start: usize,
    pub end: usize,
    /// The word's length, and the position of `cells[start]`.
    pub length: usize,
    first_position: i64,
    pub steps: u64,
}

impl Tape {
    const MARGIN: usize = 32;

    pub fn reset(&mut self, end_marked: bool, word: &[Letter]) {
        self.cells.clear();
        self.cells.reserve(word.len() + 4 * Tape::MARGIN);
        self.cells.resize(Tape::MARGIN, TapeCell::default());
        self.cells.extend(
            initial_segment(end_marked, word)
                .map(|symbol| TapeCell::holding(SymbolCode::of(symbol))),
        );
        (self.start, self.end) = (Tape::MARGIN, self.cells.len());
        self.cells.resize(self.end + Tape::MARGIN, TapeCell::default());
        self.head = Head { state: 0, index: self.start };
        (self.length, self.first_position, self.steps) = (word.len(), i64::from(!end_marked), 0);
    }

    /// Doubles the blanks on `side`.
    pub fn grow(&mut self, side: Direction) {
        if side == Direction::Right {
            return self.cells.resize(2 * self.cells.len() - self.end, TapeCell::default());
        }
        let added = self.start;
        self.cells.splice(..0, std::iter::repeat_n(TapeCell::default(), added));
        (self.start, self.end, self.head.index) = (self.start + added, self.end + added, added - 1);
    }

    pub fn position_of(&self, index: usize) -> i64 {
        index as i64 - self.start as i64 + self.first_position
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

    fn frontier(&self) -> Option<Direction> {
        match self.head.index {
            index if self.cells[index].visits > 0 => None,
            index if index < self.start => Some(Direction::Left),
            index => (index >= self.end).then_some(Direction::Right),
        }
    }
}
