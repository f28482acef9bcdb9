//! Cells whose letter has not been chosen yet, for the [method of frames](super).
//!
//! That method proves a machine by listing its *frames*. A frame is the machine's state and the
//! last few cells behind the head, as the head steps onto a new cell.
//!
//! Some machines walk over many letters, and even write on their cells, before they act on any of
//! them. To try each choice of those letters at once would take exponentially many frames. So such
//! a cell stays *unread*, and its letter is chosen only when the machine's next step depends on it.
//!
//! In place of a symbol, an unread cell holds a *content*: a list with one symbol for each letter,
//! which is what the cell would hold by now if that were its letter. The machine can step on the
//! cell for as long as all of those symbols lead to the same state and the same move.
//!
//! For example, over the letters a and b a new cell has the content (a, b). If the machine marks
//! either letter and moves right in the same state, the content becomes (a′, b′). If the letter is
//! later chosen to be b, the cell holds b′, just as if the letter had been known all along.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::model::{Direction, Letter, Step, Symbol, SymbolCode};

/// The estimated bytes for one content, besides its symbols.
const BYTES_PER_CONTENT: usize = 48;
/// The estimated bytes for one remembered step.
const BYTES_PER_STEP: usize = 24;

/// What the machine does on an unread cell.
#[derive(Clone, Copy)]
pub(super) enum UnreadCellStep {
    /// Every letter leads to the state `next` and to a move in `direction`. `written` is the number
    /// of the cell's new content.
    Steps { next: u32, written: SymbolCode, direction: Direction },
    /// The machine halts, whatever the letter.
    Halts,
    /// The machine cannot go on until the letter is chosen.
    DependsOnTheLetter,
}

/// An error that says that a step must not be taken on an unread cell, even if all letters agree.
/// That is so if the step panics, or if its row breaks a rule such as never to overwrite an
/// end-marker.
pub(super) struct LetterMustBeKnown;

/// The machine's step on one symbol, where `Ok(None)` is a halt. States and working symbols go by
/// their numbers.
type StepOnSymbol = Result<Option<Step<u32, u32>>, LetterMustBeKnown>;

/// A set of contents, in which a content's index is its number.
type NumberedContents = IndexSet<Box<[SymbolCode]>, FxBuildHasher>;

/// The contents met so far, and the machine's steps on them.
///
/// A cell of the tape holds a [`SymbolCode`], which is normally a symbol packed into one number. A
/// content's number is wrapped in that type so that it fits in a cell, but it is not the code of
/// any symbol. The tape keeps its unread cells together and counts them, and so can tell the two
/// apart.
pub(super) struct UnreadCellContents {
    contents: NumberedContents,
    /// The steps worked out so far, by state and content.
    steps: FxHashMap<(u32, SymbolCode), UnreadCellStep>,
}

impl UnreadCellContents {
    /// The number of the content of a new cell, in which each letter stands for itself.
    pub const UNTOUCHED: SymbolCode = SymbolCode(0);

    /// For words over an alphabet of this many `letters`.
    pub fn new(letters: usize) -> Self {
        let untouched = (0..letters).map(|letter| SymbolCode::of(Symbol::Input(letter))).collect();
        UnreadCellContents {
            contents: IndexSet::from_iter([untouched]),
            steps: FxHashMap::default(),
        }
    }

    /// The symbol that a cell with `content` holds, if its letter is `letter`.
    pub fn symbol(&self, content: SymbolCode, letter: Letter) -> SymbolCode {
        self.contents[content.0 as usize][letter]
    }

    /// Whether `content` has different symbols for different letters.
    pub fn depends_on_the_letter(&self, content: SymbolCode) -> bool {
        !self.contents[content.0 as usize].iter().all_equal()
    }

    /// What the machine does in `state` on a cell with `content`. `step_on` gives its step in that
    /// state on a single symbol, and is not called if the answer is remembered.
    pub fn step(
        &mut self,
        state: u32,
        content: SymbolCode,
        step_on: impl Fn(Symbol<u32>) -> StepOnSymbol,
    ) -> UnreadCellStep {
        let entry = self.steps.entry((state, content));
        *entry.or_insert_with(|| common_step(&mut self.contents, content, step_on))
    }

    /// About how many bytes the contents and the steps take.
    pub fn memory(&self) -> usize {
        let letters = self.contents[0].len();
        self.contents.len() * (BYTES_PER_CONTENT + size_of::<SymbolCode>() * letters)
            + BYTES_PER_STEP * self.steps.capacity()
    }
}

/// The step that all the symbols of `content` have in common, if they have one. The content that it
/// writes is added to `contents`.
fn common_step(
    contents: &mut NumberedContents,
    content: SymbolCode,
    step_on: impl Fn(Symbol<u32>) -> StepOnSymbol,
) -> UnreadCellStep {
    let mut steps = Vec::new();
    for code in &contents[content.0 as usize] {
        match step_on(code.symbol()) {
            Ok(step) => steps.push(step),
            Err(LetterMustBeKnown) => return UnreadCellStep::DependsOnTheLetter,
        }
    }

    // The steps may write different symbols, but must be alike in all else.
    let mut states_and_moves =
        steps.iter().map(|step| step.map(|step| (step.next, step.direction)));
    let Ok(common_state_and_move) = states_and_moves.all_equal_value() else {
        return UnreadCellStep::DependsOnTheLetter;
    };
    let Some((next, direction)) = common_state_and_move else { return UnreadCellStep::Halts };

    let written = steps.iter().flatten().map(|step| SymbolCode::of(step.write)).collect();
    let (number, _) = contents.insert_full(written);
    UnreadCellStep::Steps { next, written: SymbolCode(number as u32), direction }
}
