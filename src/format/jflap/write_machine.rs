//! Writing a Turing machine as a JFLAP file, so that students can step through it.
//!
//! JFLAP's machines differ from the paper's, so the file is not just the machine's table:
//!
//! - JFLAP has no end-markers. An end-marked machine gets two more states, which first write the
//!   markers around the word.
//! - JFLAP accepts as soon as it enters a final state, but the paper's machines must halt in one.
//!   So the file gets a new state `accept` as its only final state, and a move into that wherever
//!   the machine would halt and accept.
//! - JFLAP's symbols are single characters. [`SymbolCharacters`] picks them, and the file gets a
//!   *legend*, which says what each renamed symbol stands for.
//! - JFLAP has no place for the input alphabet or the claims. The user is warned of that.

use std::fmt::Write;

use itertools::Itertools;
use quick_xml::escape::escape;

use super::symbol_characters::SymbolCharacters;
use crate::format::FormatError;
use crate::format::text::{escape_invisible, excerpt};
use crate::model::{Claims, Machine, Symbol, Table};

/// The states lie on a grid. This is the x and the y of the first of them, in JFLAP's pixels.
const GRID_ORIGIN: usize = 100;
const COLUMN_WIDTH: usize = 160;
const ROW_HEIGHT: usize = 130;
/// The y of the `<note>`, a box of text in JFLAP's drawing, that holds the legend.
const LEGEND_TOP: usize = 40;

/// Returns the text of a JFLAP file for `table`, and sentences for the user on what the format
/// changes. It fails if the machine has more symbols than there are characters to give them.
pub(crate) fn machine_to_xml(table: &Table) -> Result<(String, Vec<String>), FormatError> {
    let characters = SymbolCharacters::choose(table)?;
    let legend = characters.legend();
    let xml = JflapMachine::of(table, &characters).to_xml(&characters, &legend);

    let mut notes = Vec::new();
    if !legend.is_empty() {
        let count = legend.len();
        notes.push(format!(
            "JFLAP's symbols are single characters, so the file has a note with a legend of {count}"
        ));
    }
    notes.extend(warnings_on_verdicts(table, &characters));
    Ok((xml, notes))
}

/// A machine in JFLAP's model. The table's states keep their numbers, and any new ones follow.
struct JflapMachine<'a> {
    /// The name of each state.
    names: Vec<&'a str>,
    /// For each state, whether it is final.
    is_final: Vec<bool>,
    initial: usize,
    transitions: Vec<JflapTransition>,
}

struct JflapTransition {
    from: usize,
    read: Symbol<u32>,
    to: usize,
    write: Symbol<u32>,
    /// `L`, `R`, or `S` if the head stays.
    head_move: &'static str,
}

impl<'a> JflapMachine<'a> {
    fn of(table: &'a Table, characters: &SymbolCharacters) -> Self {
        let parts = table.parts();
        let mut machine = JflapMachine {
            names: parts.states.iter().map(String::as_str).collect(),
            is_final: parts.finals.clone(),
            initial: parts.initial as usize,
            transitions: Vec::new(),
        };
        if accepts_as_jflap_does(table) {
            machine.add_rows(table);
            return machine;
        }

        let accept = machine.add_state("accept");
        if parts.end_marked {
            machine.add_states_that_write_the_markers(parts.alphabet.len());
        }
        machine.add_rows(table);
        machine.accept_only_in(accept, table, characters);
        machine
    }

    /// Adds a state that is not final, and returns its number.
    fn add_state(&mut self, name: &'a str) -> usize {
        self.names.push(name);
        self.is_final.push(false);
        self.names.len() - 1
    }

    /// Makes the machine start by walking right over the word to write ⊣, and back left to write ⊢.
    /// It then enters its old initial state with the head on ⊢.
    fn add_states_that_write_the_markers(&mut self, letter_count: usize) {
        let going_right = self.add_state("write ⊣");
        let going_left = self.add_state("write ⊢");
        for letter in (0..letter_count).map(Symbol::Input) {
            self.add_transition(going_right, letter, going_right, letter, "R");
            self.add_transition(going_left, letter, going_left, letter, "L");
        }
        self.add_transition(going_right, Symbol::Blank, going_left, Symbol::RightMarker, "L");
        self.add_transition(going_left, Symbol::Blank, self.initial, Symbol::LeftMarker, "S");
        self.initial = going_right;
    }

    fn add_rows(&mut self, table: &Table) {
        for row in table.rows() {
            let from = row.state as usize;
            let to = row.step.next as usize;
            self.add_transition(from, row.read, to, row.step.write, row.step.direction.name());
        }
    }

    /// Makes `accept` the only final state. Each final state of `table` moves to it on every symbol
    /// on which the table halts there.
    fn accept_only_in(&mut self, accept: usize, table: &Table, characters: &SymbolCharacters) {
        let mut symbols = characters.symbols().collect_vec();
        // An end-marked machine never gets to a blank.
        if !table.parts().end_marked {
            symbols.push(Symbol::Blank);
        }
        for state in table.parts().finals.iter().positions(|&is_final| is_final) {
            self.is_final[state] = false;
            for &symbol in &symbols {
                if table.step(state as u32, symbol).is_none() {
                    self.add_transition(state, symbol, accept, symbol, "S");
                }
            }
        }
        self.is_final[accept] = true;
    }

    fn add_transition(
        &mut self,
        from: usize,
        read: Symbol<u32>,
        to: usize,
        write: Symbol<u32>,
        head_move: &'static str,
    ) {
        self.transitions.push(JflapTransition { from, read, to, write, head_move });
    }

    /// The text of the file. The grid of states is about square, and the lines of any `legend` are
    /// a note to its right.
    fn to_xml(&self, characters: &SymbolCharacters, legend: &[String]) -> String {
        let mut xml = String::from(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n  <type>turing</type>\n  <automaton>\n",
        );
        let columns = self.names.len().isqrt() + 1;
        for (state, name) in self.names.iter().enumerate() {
            let x = GRID_ORIGIN + COLUMN_WIDTH * (state % columns);
            let y = GRID_ORIGIN + ROW_HEIGHT * (state / columns);
            let initial_mark = if state == self.initial { "<initial/>" } else { "" };
            let final_mark = if self.is_final[state] { "<final/>" } else { "" };
            let name = escape(escape_invisible(name));
            let _ = writeln!(
                xml,
                "    <state id=\"{state}\" name=\"{name}\"><x>{x}.0</x><y>{y}.0</y>{initial_mark}{final_mark}</state>"
            );
        }
        for &JflapTransition { from, read, to, write, head_move } in &self.transitions {
            let read = escape(characters.spelling(read));
            let write = escape(characters.spelling(write));
            let _ = writeln!(
                xml,
                "    <transition><from>{from}</from><to>{to}</to><read>{read}</read><write>{write}</write><move>{head_move}</move></transition>"
            );
        }
        if !legend.is_empty() {
            let text = escape(legend.join("\n"));
            let x = GRID_ORIGIN + COLUMN_WIDTH * columns;
            let _ = writeln!(
                xml,
                "    <note><text>{text}</text><x>{x}.0</x><y>{LEGEND_TOP}.0</y></note>"
            );
        }
        xml + "  </automaton>\n</structure>\n"
    }
}

/// Whether `table` accepts as soon as it enters a final state, whatever letter it then scans, and
/// has no end-markers. Such a machine is written as it is.
///
/// A machine that was read from JFLAP is of this kind. It has `takes_any_letter` set, so it may be
/// run on letters that it does not name, and moves into a state `accept` could not cover those.
fn accepts_as_jflap_does(table: &Table) -> bool {
    let parts = table.parts();
    let leaves_a_final_state = table.rows().iter().any(|row| parts.finals[row.state as usize]);
    parts.takes_any_letter && !parts.end_marked && !leaves_a_final_state
}

/// A warning for each reason why hennie, if it reads the written file and checks it, may give
/// another verdict than it gives `table`. Where a warning says "the other side", it means the
/// automaton that the file is compared with.
fn warnings_on_verdicts(table: &Table, characters: &SymbolCharacters) -> Vec<String> {
    let parts = table.parts();
    let has_added_states = !accepts_as_jflap_does(table);
    let mut notes = Vec::new();

    let mut letters = (0..parts.alphabet.len()).map(Symbol::Input);
    if let Some(letter) = letters.find(|&letter| characters.is_renamed(letter)) {
        let name = excerpt(table.symbol_name(letter));
        let character = characters.spelling(letter);
        notes.push(format!(
            "the file accepts other words, since letters are renamed: {name} is {character}, and the legend has any others"
        ));
    }
    let has_working_symbols = !parts.work.is_empty();
    if has_added_states || has_working_symbols {
        let note = "JFLAP names no input alphabet, so the file is compared on the other side's letters alone. Its verdicts are this machine's if those are the letters of this machine";
        notes.push(note.to_owned());
    }
    if has_added_states {
        let note = "the file has further states and moves, which accept and write any end-markers, so claims about its size, visits, blanks and weights may come out differently";
        notes.push(note.to_owned());
    }
    if parts.claims.agrees_from > 0 {
        let length = parts.claims.agrees_from;
        notes.push(format!(
            "JFLAP has no claims, so the file is held to all words, and not just to those of length {length} or more"
        ));
    } else if parts.claims != Claims::default() {
        notes.push("JFLAP has no claims, so this machine's are left out".to_owned());
    }
    notes
}
