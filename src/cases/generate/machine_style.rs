//! Drawing the rows of a small Turing machine.
//!
//! A good test machine comes back to cells often, and goes out onto the blanks on both sides of its
//! word. To get such runs, each state has a usual direction, and the machine sweeps that way for as
//! long as it stays in the state.

use itertools::iproduct;

use crate::model::{Choices, Direction, Row, Step, Symbol, TableParts};

/// The settings from which all the rows of one machine are drawn.
pub(super) struct RandomMachineStyle {
    /// The number of input letters.
    pub letters: usize,
    /// The number of working symbols.
    pub working_symbols: u32,
    /// Whether each row must write a lower symbol than it reads, except on the end-markers. The
    /// working symbols are ordered by their numbers, and lie below the letters and the blank.
    pub is_weight_reducing: bool,
    pub is_end_marked: bool,
    /// How many rows in ten are left out, so that the machine halts there.
    pub missing_tenths: usize,
    /// How many rows in four go to a random state. The others stay in their state.
    pub state_change_quarters: usize,
    /// For each state, the direction in which most of the rows into that state move.
    pub usual_directions: Vec<Direction>,
}

impl RandomMachineStyle {
    /// Draws a usual direction for each of `n` states.
    pub fn draw_directions(choices: &mut dyn Choices, n: usize) -> Vec<Direction> {
        (0..n).map(|_| choices.pick(&[Direction::Right, Direction::Left])).collect()
    }

    /// Draws the rows and the final states of a machine with standard names and no claims.
    pub fn draw_machine(&self, choices: &mut dyn Choices) -> TableParts {
        let n = self.usual_directions.len();
        let mut parts = TableParts::of_size(n, self.letters, self.working_symbols as usize);
        parts.end_marked = self.is_end_marked;
        for (state, read) in iproduct!(0..n, self.symbols()) {
            if let Some(step) = self.draw_step(choices, state, read) {
                parts.rows.push(Row { state: state as u32, read, step });
            }
        }
        parts.finals = (0..n).map(|_| choices.one_in(2)).collect();
        parts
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
