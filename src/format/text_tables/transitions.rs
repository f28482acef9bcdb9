//! The moves of an automaton and the rows of a machine as text. Reports print these lines, and so
//! do the `Display` and `Debug` of [`Automaton`], [`Nfa`] and [`Table`].
//!
//! An automaton is shown as the usual table of its transition function δ, with a row for each state
//! and a column for each symbol. An arrow marks an initial state, a star marks a final one, and a
//! dot stands where there is no move:
//!
//! ```text
//!      a    b
//! → p  p q  p
//!  *q  ·    ·
//! ```

use std::fmt;

use itertools::Itertools;

use super::INDENTED_WIDTH;
use crate::format::columns::aligned_in_blocks;
use crate::format::text::escape_invisible;
use crate::model::{Automaton, Draft, Machine, Nfa, Operand, Scanned, State, Table, show_row};

/// The spaces between two columns. One space separates the targets within a column.
const GAP_BETWEEN_COLUMNS: usize = 2;

/// The lines that show `operand`: the table of an automaton, or the text of an expression.
pub(crate) fn operand_lines(operand: &Operand) -> Vec<String> {
    match operand {
        Operand::OneWay(draft) => draft_lines(draft),
        Operand::TwoWay(automaton) => draft_lines(automaton.as_draft()),
        Operand::Expression(expression) => {
            let characters = escape_invisible(&expression.text).chars().collect_vec();
            characters.chunks(INDENTED_WIDTH).map(String::from_iter).collect()
        }
    }
}

/// The lines of the table of δ. The `draft` must be [tidy](Draft::tidied).
///
/// Only a two-way automaton has columns for the end-markers. If there are ε-moves, they have the
/// last column. A table that is wider than [`INDENTED_WIDTH`] is split into blocks of columns, one
/// below the other.
fn draft_lines(draft: &Draft) -> Vec<String> {
    let symbols = Scanned::all(draft.alphabet.len())
        .filter(|read| draft.two_way || matches!(read, Scanned::Letter(_)))
        .collect_vec();
    let has_epsilon_moves = !draft.epsilon_moves.is_empty();

    let mut header = vec![String::new()];
    header.extend(symbols.iter().map(|read| read.name(&draft.alphabet).to_owned()));
    if has_epsilon_moves {
        header.push("ε".to_owned());
    }

    let mut rows = vec![header];
    for state in 0..draft.states.len() {
        let mut row = vec![marked_name(draft, state)];
        for &read in &symbols {
            row.push(dot_if_empty(targets(draft, state, read)));
        }
        if has_epsilon_moves {
            let targets = draft.epsilon_targets(state).map(|to| &draft.states[to]).join(" ");
            row.push(dot_if_empty(targets));
        }
        rows.push(row);
    }
    aligned_in_blocks(&rows, GAP_BETWEEN_COLUMNS, INDENTED_WIDTH)
}

/// The name of `state`, after the marks that say whether it is initial and whether it is final.
fn marked_name(draft: &Draft, state: State) -> String {
    let initial_mark = if draft.initial.binary_search(&state).is_ok() { "→" } else { " " };
    let final_mark = if draft.finals[state] { "*" } else { " " };
    format!("{initial_mark}{final_mark}{}", draft.states[state])
}

/// Lists δ(`state`, `read`), with `q` for each one-way move and `q/L` or `q/R` for each two-way
/// one.
fn targets(draft: &Draft, state: State, read: Scanned) -> String {
    let mut targets = draft.transitions_on(state, read).iter().map(|transition| {
        let to = &draft.states[transition.to];
        if draft.two_way { format!("{to}/{}", transition.direction.name()) } else { to.clone() }
    });
    targets.join(" ")
}

fn dot_if_empty(cell: String) -> String {
    if cell.is_empty() { "·".to_owned() } else { cell }
}

/// Returns a heading that names the initial and the final states of a machine, and a line for each
/// of its first `max_rows` rows. The caller must pass both through [`escape_invisible`], since
/// names may have any characters.
pub(crate) fn machine_heading_and_rows(table: &Table, max_rows: usize) -> (String, Vec<String>) {
    let parts = table.parts();
    let final_states = parts.finals.iter().positions(|&is_final| is_final);
    let final_names = final_states.map(|state| &parts.states[state]).join(", ");
    let initial = table.state_view(table.initial());
    let heading = format!("from {initial}, with final states {{{final_names}}}");

    let first_rows = table.rows().iter().take(max_rows);
    let lines = first_rows.map(|row| show_row(table, row, table.alphabet())).collect();
    (heading, lines)
}

impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&draft_lines(self.as_draft()).join("\n"))
    }
}

impl fmt::Debug for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.is_two_way() { "2NFA" } else { "1NFA" };
        write!(f, "{kind}\n{self}")
    }
}

impl fmt::Display for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_draft() {
            Ok(draft) => f.write_str(&draft_lines(&draft).join("\n")),
            Err(error) => write!(f, "{error}"),
        }
    }
}

impl fmt::Debug for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "NFA\n{self}")
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (heading, rows) = machine_heading_and_rows(self, usize::MAX);
        let kind = if self.end_marked() { "end-marked DTM" } else { "DTM" };
        write!(f, "{kind} {}, claiming {:?}", escape_invisible(&heading), self.claims())?;
        for row in &rows {
            write!(f, "\n  {}", escape_invisible(row))?;
        }
        Ok(())
    }
}
