//! Finding the table of a machine that computes its rows on demand.
//!
//! Such a machine lists neither its states nor its symbols. So its table is defined as a *closure*:
//! start from the initial state and the symbols that a tape can hold at the start, and try each
//! known state on each known symbol. A step may enter a new state or write a new symbol, which then
//! becomes known too. The table is complete when nothing new turns up.
//!
//! The closure has every row that any run uses, and usually some rows that no run uses. Listing a
//! table and counting its size both go this way, so they cannot disagree.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::definition::Machine;
use super::numbered::NumberedMachine;
use super::row::{Row, Symbol};

/// The search for a machine's closure. It goes one state at a time, so that the caller can stop at
/// any size.
pub(crate) struct TableClosure {
    /// A copy of the machine, which gives each state and working symbol a number when it first
    /// meets it. It has met only those found here, so its counts of them are the size of the
    /// closure so far.
    pub machine: NumberedMachine,
    /// The known symbols in the order in which they were found: the markers or the blank, the
    /// letters, and then what the rows write.
    symbols: IndexSet<Symbol<u32>, FxBuildHasher>,
    /// State q has been tried on the first `tried[q]` symbols. Every known state has an item here.
    tried: Vec<u32>,
    /// The states take turns. The search for one with untried symbols resumes at this state.
    next_state: usize,
    /// How many *entries* of the table have been tried. An entry is a pair of a state and a symbol,
    /// whether or not it has a row.
    pub entries: u64,
}

impl TableClosure {
    /// Starts the closure of `machine`, whose input alphabet has this many `letters`.
    pub fn new(machine: &NumberedMachine, letters: usize) -> Self {
        let around_the_word: &[_] = if machine.end_marked() {
            &[Symbol::LeftMarker, Symbol::RightMarker]
        } else {
            &[Symbol::Blank]
        };
        let letters = (0..letters).map(Symbol::Input);
        TableClosure {
            machine: machine.fresh(),
            symbols: around_the_word.iter().copied().chain(letters).collect(),
            // Only the initial state is known, and it has been tried on no symbol.
            tried: vec![0],
            next_state: 0,
            entries: 0,
        }
    }

    /// How many symbols are known, counting the letters, and the markers or the blank.
    pub fn symbols(&self) -> usize {
        self.symbols.len()
    }

    /// Takes the next state that has not been tried on all of the first `most_symbols` known
    /// symbols, tries it on the rest of those, and calls `visit` with each row found.
    ///
    /// Returns false if there is no such state. With `usize::MAX` for `most_symbols`, that means
    /// that the closure is complete. A lower number lets the caller follow the states on the first
    /// symbols, before any work is spent on the symbols that the rows write.
    pub fn advance(&mut self, most_symbols: usize, mut visit: impl FnMut(Row<u32, u32>)) -> bool {
        let symbol_count = self.symbols.len().min(most_symbols);
        let mut in_turn = (self.next_state..self.tried.len()).chain(0..self.next_state);
        let Some(state) = in_turn.find(|&state| (self.tried[state] as usize) < symbol_count) else {
            return false;
        };

        for index in self.tried[state] as usize..symbol_count {
            let read = self.symbols[index];
            if let Some(step) = self.machine.step(state as u32, read) {
                if step.write != read {
                    self.symbols.insert(step.write);
                }
                visit(Row { state: state as u32, read, step });
            }
            self.entries += 1;
        }
        self.tried[state] = symbol_count as u32;
        self.next_state = state + 1;

        // The steps above have given a number to each new state that they enter.
        let (known_states, _) = self.machine.states_and_symbols_met();
        self.tried.resize(known_states, 0);
        true
    }
}
