//! One arbitrary transition of an arbitrary machine, for checking the two ways of folding a tape.
//!
//! Lemma 2's [fold](super::fold) and Theorem 2's [crease](super::crease) each wrap an *inner*
//! machine, and simulate it on a folded tape. Each is right if it simulates any one transition of
//! the inner machine, from any tape. A transition is also called a *row*, of the machine's table.
//!
//! Neither wrapper can look inside the inner machine's states or working symbols. So a machine with
//! a single row, [`OneRowMachine`], can stand for all machines. Each written cell of its tape gets
//! a working symbol of its own, so that it shows if a wrapper mixes two cells up.
//!
//! A [`Start`] holds the tape and the row as named values. [`RowStartValues`] draws those values,
//! and [`UnfoldedTransition`] reads them back as the inner machine's configurations before and
//! after the row. The automaton that comes with a start matters only for its numbers of states and
//! letters.

use std::ops::Range;

use itertools::iproduct;

use crate::check::Enumeration;
use crate::model::induction::{Snapshot, Start, StepError, Value};
use crate::model::{Automaton, Choices, Direction, Draft, Machine, Step, Symbol, Word};

// The names of a start's values. Stored counterexamples have them, so their text must not change.
// The fields of `RowStartValues` say what each value means.
const WRITTEN_LEFT: &str = "written on the left";
const WRITTEN_RIGHT: &str = "written on the right";
const REWRITTEN: &str = "rewritten";
const HEAD: &str = "head";
const ROW: &str = "row";
const MOVES_LEFT: &str = "moves left";

// The kinds of row. A start stores the number, so these must not change either.

/// The machine has no transition, and halts in a state that is not final.
const ROW_REJECTS: usize = 0;
/// The machine has no transition, and halts in a final state.
const ROW_ACCEPTS: usize = 1;
/// The row writes what it reads. A blank cannot be written, so there it writes a new symbol.
const ROW_KEEPS_THE_SYMBOL: usize = 2;
/// The row writes a working symbol that is on no other cell.
pub(super) const ROW_WRITES_A_NEW_SYMBOL: usize = 3;
/// The row writes the first letter of the input alphabet.
pub(super) const ROW_WRITES_A_LETTER: usize = 4;
/// The number of kinds of row.
const ROW_KINDS: usize = 5;

/// The working symbol that a row writes. Every other working symbol is the index of its cell.
const NEW_SYMBOL: Symbol<usize> = Symbol::Work(usize::MAX);

/// The states of a [`OneRowMachine`]. Messages to the user show the names of these variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OneRowState {
    /// The initial state. Only the base of an induction starts in it, so that it shows if a wrapper
    /// takes this state for the present one.
    Initial,
    BeforeTheRow,
    AfterTheRow,
    /// The wrapper has passed on some symbol other than the one under the unfolded head, or another
    /// state. No expected configuration has this state, so the check then fails.
    ShownTheWrongSymbol,
}

/// A machine that takes at most one step, and then halts.
#[derive(Clone, Copy)]
pub(crate) struct OneRowMachine {
    /// The state that the row is for.
    pub state: OneRowState,
    /// The symbol under the head, which the row is for.
    pub read: Symbol<usize>,
    /// What the row does, or `None` if the machine halts without a step.
    pub row: Option<Step<OneRowState, usize>>,
    /// The machine's verdict when it halts.
    pub accepts: bool,
}

impl OneRowMachine {
    /// The machine with the row that `start` describes, for a head that is on the symbol `read`.
    fn from_start(start: &Start, read: Symbol<usize>) -> Result<Self, StepError> {
        Ok(OneRowMachine::new(read, start.number(ROW)?, start.flag(MOVES_LEFT)?))
    }

    /// The machine that halts and rejects in its initial state, on the symbol `read`.
    pub fn halting_at_once(read: Symbol<usize>) -> Self {
        OneRowMachine { state: OneRowState::Initial, read, row: None, accepts: false }
    }

    /// A machine with each kind of row for the symbol `read`, and each direction.
    pub fn all_on(read: Symbol<usize>) -> impl Iterator<Item = Self> {
        iproduct!(0..ROW_KINDS, [false, true])
            .map(move |(kind, moves_left)| OneRowMachine::new(read, kind, moves_left))
    }

    /// The configuration to which the row leads from `before`, which is `before` itself if the
    /// machine has no row.
    ///
    /// # Errors
    /// [`StepError::NotAllowed`] if the row would move the head left of the first cell.
    pub fn after_its_row(&self, before: &Snapshot<Self>) -> Result<Snapshot<Self>, StepError> {
        let mut after = Snapshot { tape: before.tape.clone(), ..*before };
        if let Some(Step { next, write, direction }) = self.row {
            StepError::allows(before.head > 0 || direction == Direction::Right)?;
            after.tape[before.head] = write;
            after.state = next;
            after.head = direction.moved(before.head);
        }
        Ok(after)
    }

    /// The machine with this `kind` of row, which is one of the `ROW_` constants.
    fn new(read: Symbol<usize>, kind: usize, moves_left: bool) -> Self {
        let state = OneRowState::BeforeTheRow;
        if kind == ROW_REJECTS || kind == ROW_ACCEPTS {
            return OneRowMachine { state, read, row: None, accepts: kind == ROW_ACCEPTS };
        }

        // No machine may overwrite a marker, or move past it.
        let write = match kind {
            _ if read.is_marker() => read,
            ROW_KEEPS_THE_SYMBOL if read != Symbol::Blank => read,
            ROW_WRITES_A_LETTER => Symbol::Input(0),
            _ => NEW_SYMBOL,
        };
        let direction = match read {
            Symbol::LeftMarker => Direction::Right,
            Symbol::RightMarker => Direction::Left,
            _ if moves_left => Direction::Left,
            _ => Direction::Right,
        };
        let row = Step { next: OneRowState::AfterTheRow, write, direction };
        OneRowMachine { state, read, row: Some(row), accepts: true }
    }
}

impl Machine for OneRowMachine {
    type State = OneRowState;
    type Work = usize;

    fn end_marked(&self) -> bool {
        false
    }

    fn initial(&self) -> OneRowState {
        OneRowState::Initial
    }

    fn is_final(&self, state: OneRowState) -> bool {
        let is_wrongly_initial = state == OneRowState::Initial && state != self.state;
        if is_wrongly_initial { !self.accepts } else { self.accepts }
    }

    fn step(&self, state: OneRowState, scanned: Symbol<usize>) -> Option<Step<OneRowState, usize>> {
        match state {
            _ if state == self.state && scanned == self.read => self.row,
            OneRowState::Initial | OneRowState::BeforeTheRow => {
                Some(Step::left(scanned, OneRowState::ShownTheWrongSymbol))
            }
            OneRowState::AfterTheRow | OneRowState::ShownTheWrongSymbol => None,
        }
    }
}

/// The values of a start that has been drawn: an unfolded tape, a head and a row.
///
/// ```text
/// | blank | written_left cells | the word | written_right cells | blank |
///  head = 0
/// ```
pub(super) struct RowStartValues {
    word: Word,
    /// How many blanks just left of the word have been overwritten.
    written_left: usize,
    /// How many blanks just right of the word have been overwritten.
    written_right: usize,
    /// The indices in the word of the letters that have been overwritten.
    rewritten: Vec<usize>,
    /// The head's cell, counted from the blank just left of all the written cells.
    pub head: usize,
    /// The kind of row, as one of the `ROW_` constants.
    pub row: usize,
    /// 1 if the row moves the head left, and 0 if it moves it right.
    pub moves_left: usize,
}

impl RowStartValues {
    /// Draws the rewritten letters, the head and the row, for a tape with the given numbers of
    /// cells. The word itself is not random: it cycles through the automaton's letters.
    pub fn draw(
        choices: &mut dyn Choices,
        automaton: &Automaton,
        word_length: usize,
        written_left: usize,
        written_right: usize,
    ) -> Self {
        let word = (0..automaton.letters()).cycle().take(word_length).collect();
        let mut rewritten = Vec::new();
        for index in 0..word_length {
            if choices.one_in(2) {
                rewritten.push(index);
            }
        }
        let head = choices.below(written_left + word_length + written_right + 2);
        let row = choices.below(ROW_KINDS);
        let moves_left = choices.below(2);
        RowStartValues { word, written_left, written_right, rewritten, head, row, moves_left }
    }

    pub fn into_start(self) -> Start {
        let rewritten: Value = self.rewritten.into_iter().map(Value::Number).collect();
        Start::on(self.word)
            .with(WRITTEN_LEFT, self.written_left)
            .with(WRITTEN_RIGHT, self.written_right)
            .with(REWRITTEN, rewritten)
            .with(HEAD, self.head)
            .with(ROW, self.row)
            .with(MOVES_LEFT, self.moves_left)
    }
}

/// One transition of the inner machine on its own, unfolded tape.
pub(super) struct UnfoldedTransition {
    pub machine: OneRowMachine,
    pub before: Snapshot<OneRowMachine>,
    /// The configuration after the row. It equals `before` if the machine has no row.
    pub after: Snapshot<OneRowMachine>,
    /// The indices of the cells on which the word lies, in both configurations.
    pub word_cells: Range<usize>,
}

impl UnfoldedTransition {
    /// The transition that `start` describes.
    ///
    /// Before anything is written, the tape has `padding` blanks, the word, the symbol `end` (a
    /// blank or ⊣), and `padding` more blanks. A start with no values is the base of the induction
    /// on the inner machine's steps. It has nothing written, the head at the beginning of the word,
    /// and no row.
    ///
    /// # Errors
    /// [`StepError::NotAllowed`] if a value is missing, or does not fit on that tape. Each call of
    /// [`StepError::allows`] gives that error unless its condition holds.
    pub fn from_start(
        start: &Start,
        padding: usize,
        end: Symbol<usize>,
    ) -> Result<Self, StepError> {
        let word_cells = padding..padding + start.word.len();
        let mut tape = vec![Symbol::Blank; padding];
        tape.extend(start.word.iter().map(|&letter| Symbol::Input(letter)));
        tape.push(end);
        tape.resize(tape.len() + padding, Symbol::Blank);
        let mut before = Snapshot { state: OneRowState::BeforeTheRow, tape, head: padding };

        let machine = if start.is_base() {
            before.state = OneRowState::Initial;
            OneRowMachine::halting_at_once(before.tape[before.head])
        } else {
            write_cells_and_place_head(start, &word_cells, &mut before)?;
            OneRowMachine::from_start(start, before.tape[before.head])?
        };

        let after = machine.after_its_row(&before)?;
        Ok(UnfoldedTransition { machine, before, after, word_cells })
    }
}

/// Overwrites the cells of `configuration` that `start` says are written, each with a symbol of its
/// own, and moves the head to where `start` has it.
fn write_cells_and_place_head(
    start: &Start,
    word_cells: &Range<usize>,
    configuration: &mut Snapshot<OneRowMachine>,
) -> Result<(), StepError> {
    let padding = word_cells.start;
    let left = start.number(WRITTEN_LEFT)?;
    let right = start.number(WRITTEN_RIGHT)?;
    StepError::allows(left.max(right) <= padding)?;

    // The start counts its head from the blank that lies `left + 1` cells before the word.
    let head = start.number(HEAD)?;
    StepError::allows(head <= left + word_cells.len() + right + 1)?;
    configuration.head =
        (word_cells.start + head).checked_sub(left + 1).ok_or(StepError::NotAllowed)?;

    for index_in_word in start.list(REWRITTEN)? {
        let cell = word_cells.start + index_in_word.number()?;
        StepError::allows(word_cells.contains(&cell))?;
        configuration.tape[cell] = Symbol::Work(cell);
    }
    let left_cells = word_cells.start - left..word_cells.start;
    let right_cells = word_cells.end..word_cells.end + right;
    for cell in left_cells.chain(right_cells) {
        configuration.tape[cell] = Symbol::Work(cell);
    }
    Ok(())
}

/// The automata with `n` states for an exhaustive search, or `None` if `n` is too large for one.
///
/// An automaton's moves do not matter here, so a single automaton stands for all of its size.
pub(super) fn enumerate_automata(n: usize) -> Option<Enumeration<Automaton>> {
    // The fold and the crease use longer tapes for a larger n, and an exhaustive search goes
    // through every start on those tapes.
    const LARGEST_N: usize = 8;
    if n > LARGEST_N {
        return None;
    }
    let is_two_way = true;
    let letters = 2;
    Some(Enumeration::new(1, move |_| Draft::new(is_two_way, n, letters).finish()))
}
