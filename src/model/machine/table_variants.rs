//! Variants of a [`Table`] that make its language easier to find, or to compare with another.
//!
//! None of them keeps the machine's claims, since each changes what those are about.

use indexmap::IndexSet;

use super::claims::Claims;
use super::definition::Machine;
use super::row::{Row, Step, Symbol};
use super::table::{Table, TableParts};
use crate::model::automaton::{Direction, Letter};

impl Table {
    /// A machine with the same language, which halts as soon as it is in a state from which no rows
    /// lead to a final one. People often write a machine that rejects by looping in such states.
    pub(crate) fn halting_once_it_cannot_accept(&self) -> Table {
        let mut parts = self.parts_without_claims();
        let mut sources = vec![Vec::new(); parts.states.len()];
        for row in &parts.rows {
            sources[row.step.next as usize].push(row.state);
        }

        // The set keeps the order of insertion, so it is also the queue of a search backwards.
        let states = 0..parts.states.len() as u32;
        let mut may_accept: IndexSet<u32> = states.filter(|&state| self.is_final(state)).collect();
        let mut index = 0;
        while let Some(&state) = may_accept.get_index(index) {
            may_accept.extend(&sources[state as usize]);
            index += 1;
        }

        parts.rows.retain(|row| may_accept.contains(&row.state));
        Table::new(parts)
    }

    /// The same rows, with exactly this `alphabet`. Each letter of this machine that is not in it
    /// becomes a working symbol. This is for a machine whose file names no alphabet, and whose
    /// symbols were therefore all read as letters.
    pub(crate) fn with_only_the_letters(&self, alphabet: &[String]) -> Table {
        let mut parts = self.with_letters(alphabet).parts_without_claims();
        let first_new_working_symbol = parts.work.len();
        let mut other_letters = parts.alphabet.split_off(alphabet.len());
        parts.work.append(&mut other_letters);
        parts.takes_any_letter = false;

        for symbol in parts.rows.iter_mut().flat_map(|row| [&mut row.read, &mut row.step.write]) {
            if let Symbol::Input(letter) = *symbol
                && let Some(index) = letter.checked_sub(alphabet.len())
            {
                *symbol = Symbol::Work((first_new_working_symbol + index) as u32);
            }
        }
        Table::new(parts)
    }

    /// A machine with the same language, whose alphabet also has those of `letters` that this one
    /// lacks. It rejects every word with such a letter.
    ///
    /// This machine might accept without ever reading that letter. So the new one first walks to
    /// the end of its word and back, and only then starts on the rows of this one.
    pub(crate) fn rejecting_further_letters(&self, letters: &[String]) -> Table {
        let own_letters = 0..self.alphabet().len();
        let all_letters: IndexSet<&String> = self.alphabet().iter().chain(letters).collect();
        let mut parts = self.parts_without_claims();
        parts.alphabet = all_letters.into_iter().cloned().collect();
        // A working symbol may have the name of a new letter, and then needs another name.
        for index in 0..parts.work.len() {
            if parts.alphabet.contains(&parts.work[index]) {
                parts.work[index] = parts.unused_symbol_name(&parts.work[index]);
            }
        }
        if parts.alphabet.contains(&parts.blank) {
            parts.blank = parts.unused_symbol_name(&parts.blank);
        }

        let old_initial = parts.initial;
        let forth = parts.add_copy_of(old_initial, "checking the letters");
        let back = parts.add_copy_of(old_initial, "walking back");
        // The machine halts in `forth` on a new letter, and in `back` only where it would have
        // halted at once.
        parts.finals[forth as usize] = false;
        parts.initial = forth;
        parts.add_walk(forth, own_letters.clone(), Direction::Right);
        parts.add_walk(back, own_letters, Direction::Left);

        if parts.end_marked {
            parts.add_row(forth, Symbol::LeftMarker, Step::right(Symbol::LeftMarker, forth));
            parts.add_row(forth, Symbol::RightMarker, Step::left(Symbol::RightMarker, back));
            if let Some(first_step) = self.step(old_initial, Symbol::LeftMarker) {
                parts.add_row(back, Symbol::LeftMarker, first_step);
            }
        } else {
            // No row may write a blank, so the two blanks beside the word get a symbol that the
            // machine treats as one.
            let visited_blank = Symbol::Work(parts.work.len() as u32);
            parts.work.push(parts.unused_symbol_name(&parts.blank));
            for row in self.rows().iter().filter(|row| row.read == Symbol::Blank) {
                parts.add_row(row.state, visited_blank, row.step);
            }
            parts.add_row(forth, Symbol::Blank, Step::left(visited_blank, back));
            parts.add_row(back, Symbol::Blank, Step::right(visited_blank, old_initial));
        }
        Table::new(parts)
    }

    fn parts_without_claims(&self) -> TableParts {
        TableParts { claims: Claims::ONLY_AGREEMENT, ..self.parts().clone() }
    }
}

impl TableParts {
    fn add_row(&mut self, state: u32, read: Symbol<u32>, step: Step<u32, u32>) {
        self.rows.push(Row { state, read, step });
    }

    /// Adds the rows by which `state` passes over `letters` in `direction`, and leaves them as they
    /// are.
    fn add_walk(
        &mut self,
        state: u32,
        letters: impl Iterator<Item = Letter>,
        direction: Direction,
    ) {
        for letter in letters.map(Symbol::Input) {
            self.add_row(state, letter, Step { next: state, write: letter, direction });
        }
    }

    /// `name` with as many primes after it as it takes to differ from the name of every symbol.
    fn unused_symbol_name(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while name == self.blank || self.alphabet.contains(&name) || self.work.contains(&name) {
            name.push('\'');
        }
        name
    }
}
