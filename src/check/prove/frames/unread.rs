//! Cells whose letter has not been chosen yet.
//!
//! Such a cell holds one symbol for each letter: what it would hold by now if that were its letter.
//! The machine can step on it for as long as all of those lead to the same state and the same move.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{Direction, Letter, Step, Symbol, SymbolCode};

/// What the machine does on an unread cell.
#[derive(Clone, Copy)]
pub(super) enum UnreadCellStep {
    Steps { next: u32, written: SymbolCode, direction: Direction },
    Halts,
    DependsOnTheLetter,
}

/// The contents met so far. An unread cell holds the number of one, in place of a symbol's code.
pub(super) struct UnreadCellContents {
    contents: IndexSet<Box<[SymbolCode]>, FxBuildHasher>,
    moves: FxHashMap<(u32, SymbolCode), UnreadCellStep>,
}

impl UnreadCellContents {
    /// The content in which each letter stands for itself.
    pub const UNTOUCHED: SymbolCode = SymbolCode(0);

    pub fn new(letters: usize) -> Self {
        let untouched = (0..letters).map(|letter| SymbolCode::of(Symbol::Input(letter))).collect();
        UnreadCellContents {
            contents: IndexSet::from_iter([untouched]),
            moves: FxHashMap::default(),
        }
    }

    pub fn symbol(&self, content: SymbolCode, letter: Letter) -> SymbolCode {
        self.contents[content.0 as usize][letter]
    }

    pub fn depends_on_the_letter(&self, content: SymbolCode) -> bool {
        !self.contents[content.0 as usize].iter().all_equal()
    }

    /// `step` is δ in this state, or `None` for a symbol on which the letter must be known.
    pub fn step(
        &mut self,
        state: u32,
        content: SymbolCode,
        step: impl Fn(Symbol<u32>) -> Option<Option<Step<u32, u32>>>,
    ) -> UnreadCellStep {
        *self.moves.entry((state, content)).or_insert_with(|| {
            let symbols = self.contents[content.0 as usize].iter();
            let steps: Vec<_> =
                symbols.map(|code| step(code.symbol())).collect::<Option<_>>().unwrap_or_default();
            let mut moves = steps.iter().map(|step| step.map(|step| (step.next, step.direction)));
            match moves.all_equal_value() {
                Ok(Some((next, direction))) => {
                    let written =
                        steps.iter().flatten().map(|step| SymbolCode::of(step.write)).collect();
                    UnreadCellStep::Steps {
                        next,
                        written: SymbolCode(self.contents.insert_full(written).0 as u32),
                        direction,
                    }
                }
                Ok(None) => UnreadCellStep::Halts,
                Err(_) => UnreadCellStep::DependsOnTheLetter,
            }
        })
    }

    pub fn memory(&self) -> usize {
        self.contents.len() * (48 + 4 * self.contents[0].len()) + 24 * self.moves.capacity()
    }
}
