//! Small random Turing machines, as inputs for Lemmas 1 and 2.
//!
//! Lemma 1 adds a counter of visits to each cell of a machine, and Lemma 2 folds the blanks that a
//! machine uses back onto its word. So a good input comes back to cells often, and goes out onto
//! the blanks on both sides. To get such runs, each state has a usual direction, and the machine
//! sweeps that way for as long as it stays in the state.

use itertools::iproduct;

use crate::model::{
    Choices, Claims, Direction, Execution, Row, Step, Symbol, Table, TableParts, letter_name,
};

/// [`busy_machine`] draws a few *candidates* to choose from, and runs each on a word of this many
/// letters.
const TEST_WORD_LENGTH: usize = 3;

/// A candidate that has not halted within this many steps counts as one that never halts.
const TEST_STEPS: usize = 100;

/// A candidate's score gains nothing from reaching more than this many cells beyond one end of the
/// word.
const USEFUL_CELLS_PER_SIDE: i64 = 2;

/// Draws a few [`machine`]s, and gives the one that does most on a short word. Most random machines
/// halt at once, or never go past both ends of the word.
///
/// Two calls in three prefer a machine that halts, and the third prefers one that does not.
pub(crate) fn busy_machine(choices: &mut dyn Choices, n: usize, for_lemma_1: bool) -> Table {
    let should_halt = !choices.one_in(3);
    let count = choices.between(1, 12);
    let candidates = (0..count).map(|_| machine(choices, n, for_lemma_1));
    candidates
        .max_by_key(|table| CandidateScore::of(table, should_halt))
        .expect("there is at least one")
}

/// How much a machine does on the test word. Scores compare field by field, and greater is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CandidateScore {
    halts_as_wanted: bool,
    /// The cells that the head has reached outside the word, up to [`USEFUL_CELLS_PER_SIDE`] on
    /// each side.
    cells_outside_the_word: i64,
    steps: u64,
}

impl CandidateScore {
    fn of(table: &Table, should_halt: bool) -> Self {
        let first_letter = 0;
        let mut execution = Execution::new(table, &[first_letter; TEST_WORD_LENGTH]);
        let halts = (0..TEST_STEPS).any(|_| execution.step().is_none());

        // `word` and `reached` are ranges of positions, with the first letter at 1. The word's own
        // cells always count as reached.
        let word = 1..TEST_WORD_LENGTH as i64 + 1;
        let reached = execution.extent();
        let on_the_left = (word.start - reached.start).min(USEFUL_CELLS_PER_SIDE);
        let on_the_right = (reached.end - word.end).min(USEFUL_CELLS_PER_SIDE);
        CandidateScore {
            halts_as_wanted: halts == should_halt,
            cells_outside_the_word: on_the_left + on_the_right,
            steps: execution.steps,
        }
    }
}

/// Draws a DTM with `n` states. It may well not halt.
///
/// A machine `for_lemma_1` may have end-markers instead of blanks, which Lemma 2 does not allow. It
/// also claims a bound on the visits to a cell, from which Lemma 1's counters count down. The claim
/// need not be true.
pub(crate) fn machine(choices: &mut dyn Choices, n: usize, for_lemma_1: bool) -> Table {
    let style = RandomMachineStyle::draw(choices, n, for_lemma_1);
    let mut rows = Vec::new();
    for (state, read) in iproduct!(0..n, style.symbols()) {
        if let Some(step) = style.draw_step(choices, state, read) {
            rows.push(Row { state: state as u32, read, step });
        }
    }
    let finals = (0..n).map(|_| choices.one_in(2)).collect();
    let visits = if for_lemma_1 { Some(choices.between(1, 6) as u64) } else { None };

    Table::new(TableParts {
        end_marked: style.is_end_marked,
        // The next two fields are for a machine that was read from a file, which may have named no
        // alphabet, or may have needed further states in place of its stay moves.
        takes_any_letter: false,
        added_states: 0,
        alphabet: (0..style.letters).map(letter_name).collect(),
        blank: "_".to_owned(),
        work: (0..style.working_symbols).map(|symbol| format!("x{symbol}")).collect(),
        states: (0..n).map(|state| format!("s{state}")).collect(),
        initial: 0,
        finals,
        rows,
        claims: Claims { visits, ..Claims::default() },
    })
}

/// The settings from which all the rows of one machine are drawn.
struct RandomMachineStyle {
    /// The number of input letters.
    letters: usize,
    /// The number of working symbols.
    working_symbols: u32,
    /// Whether each row must write a lower symbol than it reads, except on the end-markers. The
    /// working symbols are ordered by their numbers, and lie below the letters and the blank.
    is_weight_reducing: bool,
    is_end_marked: bool,
    /// How many rows in ten are left out, so that the machine halts there.
    missing_tenths: usize,
    /// How many rows in four go to a random state. The others stay in their state.
    state_change_quarters: usize,
    /// For each state, the direction in which most of the rows into that state move.
    usual_directions: Vec<Direction>,
}

impl RandomMachineStyle {
    fn draw(choices: &mut dyn Choices, n: usize, may_be_end_marked: bool) -> Self {
        // The fields are drawn in the order in which they are written here.
        RandomMachineStyle {
            letters: choices.between(1, 2),
            working_symbols: choices.between(1, 4) as u32,
            is_weight_reducing: !choices.one_in(4),
            is_end_marked: may_be_end_marked && choices.one_in(3),
            missing_tenths: choices.between(0, 3),
            state_change_quarters: choices.between(1, 4),
            usual_directions: (0..n)
                .map(|_| choices.pick(&[Direction::Right, Direction::Left]))
                .collect(),
        }
    }

    /// Every symbol that the machine can read.
    fn symbols(&self) -> Vec<Symbol<u32>> {
        let mut symbols = if self.is_end_marked {
            vec![Symbol::LeftMarker, Symbol::RightMarker]
        } else {
            vec![Symbol::Blank]
        };
        symbols.extend((0..self.letters).map(Symbol::Input));
        symbols.extend((0..self.working_symbols).map(Symbol::Work));
        symbols
    }

    /// Draws what the machine does in `state` on the symbol `read`. `None` means that it halts.
    fn draw_step(
        &self,
        choices: &mut dyn Choices,
        state: usize,
        read: Symbol<u32>,
    ) -> Option<Step<u32, u32>> {
        let n = self.usual_directions.len();
        let changes_state = choices.chance(self.state_change_quarters, 4);
        let next = if changes_state { choices.below(n) } else { state };
        let usual = self.usual_directions[next];
        let drawn_direction = if choices.one_in(8) { usual.reversed() } else { usual };

        // An end-marker stays as it is, and sends the head back inwards.
        let (write, direction) = match read {
            Symbol::LeftMarker => (read, Direction::Right),
            Symbol::RightMarker => (read, Direction::Left),
            _ => (self.draw_symbol_to_write(choices, read)?, drawn_direction),
        };
        if choices.chance(self.missing_tenths, 10) {
            return None;
        }
        Some(Step { next: next as u32, write, direction })
    }

    /// Draws the symbol that overwrites `read`, which is no end-marker. Gives `None` if the machine
    /// is weight-reducing and no symbol is lower.
    fn draw_symbol_to_write(
        &self,
        choices: &mut dyn Choices,
        read: Symbol<u32>,
    ) -> Option<Symbol<u32>> {
        // The working symbols below this number may be written.
        let allowed = match read {
            Symbol::Work(number) if self.is_weight_reducing => number,
            _ => self.working_symbols,
        };
        if allowed == 0 {
            None
        } else if !self.is_weight_reducing && choices.one_in(4) {
            Some(Symbol::Input(choices.below(self.letters)))
        } else if choices.one_in(2) {
            Some(Symbol::Work(choices.below(allowed as usize) as u32))
        } else {
            // If each visit must lower the cell's symbol, the highest one that is allowed leaves
            // room for the most further visits.
            Some(Symbol::Work(allowed - 1))
        }
    }
}
