//! What a computed machine's table is: the *closure* of its initial state and its input symbols.
//!
//! Each state that has been met is tried on each symbol that has been met, until nothing new turns up.
//! That covers every run, and usually rows that no run uses. Listing a table and counting it both go
//! this way, so they cannot disagree.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Machine, NumberedMachine, Row, Symbol};

pub(crate) struct TableClosure {
    /// It has met just the states and the symbols of the rows so far.
    pub machine: NumberedMachine,
    symbols: IndexSet<Symbol<u32>, FxBuildHasher>,
    /// State q has been tried on the first `tried[q]` symbols.
    tried: Vec<u32>,
    next: usize,
    /// How many pairs of a state and a symbol have been tried.
    pub entries: u64,
}

impl TableClosure {
    pub fn new(machine: &NumberedMachine, letters: usize) -> Self {
        let ends: &[_] = match machine.end_marked() {
            true => &[Symbol::LeftMarker, Symbol::RightMarker],
            false => &[Symbol::Blank],
        };
        let symbols = ends.iter().copied().chain((0..letters).map(Symbol::Input)).collect();
        TableClosure { machine: machine.fresh(), symbols, tried: vec![0], next: 0, entries: 0 }
    }

    /// How many symbols have been met, with the letters and the markers or the blank.
    pub fn symbols(&self) -> usize {
        self.symbols.len()
    }

    /// Tries one more state on the first `most` symbols, and shows its new rows to `visit`. False if
    /// every state has been tried on those.
    pub fn advance(&mut self, most: usize, mut visit: impl FnMut(Row<u32, u32>)) -> bool {
        let (known, states) = (self.symbols.len().min(most), self.tried.len());
        let mut in_turn = (self.next..states).chain(0..self.next);
        let Some(state) = in_turn.find(|&state| (self.tried[state] as usize) < known) else {
            return false;
        };
        for index in self.tried[state] as usize..known {
            let read = self.symbols[index];
            if let Some(step) = self.machine.step(state as u32, read) {
                if step.write != read {
                    self.symbols.insert(step.write);
                }
                visit(Row { state: state as u32, read, step });
            }
            self.entries += 1;
        }
        (self.tried[state], self.next) = (known as u32, state + 1);
        self.tried.resize(self.machine.states_and_symbols_met().0, 0);
        true
    }
}
