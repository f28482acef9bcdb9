//! Tapes and tables as aligned text.

use std::fmt;

use indexmap::IndexMap;
use itertools::Itertools;

use super::columns::{WIDTH, aligned_in_blocks};
use super::text::escape_invisible;
use crate::model::{
    Automaton, AutomatonError, Execution, Machine, Nfa, Operand, Scanned, State, Table, Transition,
    show_row, tracks_of,
};

/// These tables are printed indented.
pub(crate) const INDENTED_WIDTH: usize = WIDTH - 4;

/// Sorts the names of tracks: the input, the other tracks of a cell, and then those folded onto it.
pub(crate) fn track_order(name: &str) -> impl Ord + use<> {
    (name.starts_with("fold"), name.contains("far"), name != "input")
}

/// The tape, a line for each track, at most `reach` cells either side of the head.
pub(crate) fn tape_lines<M: Machine>(
    machine: &M,
    execution: &Execution<M>,
    alphabet: &[String],
    reach: i64,
) -> Vec<String> {
    let (head, extent) = (execution.position(), execution.extent());
    let positions = extent.start.max(head - reach)..extent.end.min(head + reach + 1);
    let mut tracks: IndexMap<String, Vec<String>> =
        IndexMap::from([("input".to_owned(), Vec::new())]);
    for (column, position) in positions.clone().enumerate() {
        for (name, content) in tracks_of(machine, execution.symbol(position), alphabet) {
            let track = tracks.entry(name).or_default();
            track.resize(column, String::new());
            track.push(content);
        }
    }
    tracks.retain(|_, cells| !cells.is_empty());
    tracks.sort_by_key(|name, _| track_order(name));
    let row = |name: &str, cells: Vec<String>| [vec![format!("{name} ")], cells].concat();
    let mut rows =
        vec![row("cell", positions.clone().map(|position| position.to_string()).collect())];
    rows.extend(tracks.into_iter().map(|(name, cells)| row(&name, cells)));
    rows.push(row(
        "head",
        positions.map(|position| if position == head { "^" } else { "" }.to_owned()).collect(),
    ));
    aligned_in_blocks(&rows, 1, INDENTED_WIDTH)
}

/// δ as a table, with → on the initial state and * on the final ones.
fn automaton(automaton: &Automaton) -> Vec<String> {
    let columns = Scanned::all(automaton.letters())
        .filter(|read| automaton.is_two_way() || matches!(read, Scanned::Letter(_)));
    let header = columns.clone().map(|read| read.name(automaton.alphabet())).collect();
    let row = |(state, name): (State, &String)| {
        let target = |t: &Transition| match automaton.is_two_way() {
            true => format!("{}/{}", automaton.states()[t.to], t.direction.name()),
            false => automaton.states()[t.to].clone(),
        };
        let cells =
            columns.clone().map(|read| automaton.moves(state, read).iter().map(target).join(" "));
        state_row(name, state == automaton.initial(), automaton.is_final(state), cells)
    };
    table_of_moves(header, automaton.states().iter().enumerate().map(row))
}

/// The table of an NFA's moves, with a column for the ε-moves if there are any.
fn nfa(nfa: &Nfa) -> Vec<String> {
    let Ok(nfa) = nfa.clone().tidied() else { return vec![AutomatonError::OutOfRange.to_string()] };
    let columns = (0..nfa.alphabet.len()).map(Some).chain(nfa.has_epsilon_moves().then_some(None));
    let header =
        columns.clone().map(|letter| letter.map_or("ε", |letter| &nfa.alphabet[letter])).collect();
    let row = |(state, name): (State, &String)| {
        let cells = columns
            .clone()
            .map(|letter| nfa.targets(state, letter).map(|to| &nfa.states[to]).join(" "));
        state_row(name, nfa.initial.contains(&state), nfa.is_final(state), cells)
    };
    table_of_moves(header, nfa.states.iter().enumerate().map(row))
}

pub(crate) fn operand_lines(operand: &Operand) -> Vec<String> {
    match operand {
        Operand::OneWay(one_way) => nfa(one_way),
        Operand::TwoWay(two_way) => automaton(two_way),
        Operand::Expression(expression, _) => {
            let text = escape_invisible(&expression.to_string()).chars().collect_vec();
            text.chunks(INDENTED_WIDTH).map(String::from_iter).collect()
        }
    }
}

fn state_row(
    name: &str,
    is_initial: bool,
    is_final: bool,
    cells: impl Iterator<Item = String>,
) -> Vec<String> {
    let label =
        format!("{}{}{name}", if is_initial { "→" } else { " " }, if is_final { "*" } else { " " });
    [label]
        .into_iter()
        .chain(cells.map(|cell| if cell.is_empty() { "·".to_owned() } else { cell }))
        .collect()
}

fn table_of_moves(symbols: Vec<&str>, rows: impl Iterator<Item = Vec<String>>) -> Vec<String> {
    let header = [""].into_iter().chain(symbols).map(str::to_owned).collect();
    aligned_in_blocks(&[header].into_iter().chain(rows).collect_vec(), 2, INDENTED_WIDTH)
}

/// The initial and the final states of a machine, and its first `rows` rows.
pub(crate) fn machine_heading_and_rows(table: &Table, rows: usize) -> (String, Vec<String>) {
    let parts = table.parts();
    let finals = parts.states.iter().zip(&parts.finals).filter(|(_, is_final)| **is_final);
    let states = format!(
        "from {}, with final states {{{}}}",
        table.state_view(table.initial()),
        finals.map(|(name, _)| name).join(", ")
    );
    let rows = table.rows().iter().take(rows).map(|row| show_row(table, row, table.alphabet()));
    (states, rows.collect())
}

impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&automaton(self).join("\n"))
    }
}

impl fmt::Debug for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{self}", if self.is_two_way() { "2NFA" } else { "1NFA" })
    }
}

impl fmt::Display for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&nfa(self).join("\n"))
    }
}

impl fmt::Debug for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "NFA\n{self}")
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (states, rows) = machine_heading_and_rows(self, usize::MAX);
        let kind = if self.end_marked() { "end-marked DTM" } else { "DTM" };
        write!(f, "{kind} {}, claiming {:?}", escape_invisible(&states), self.claims())?;
        rows.iter().try_for_each(|row| write!(f, "\n  {}", escape_invisible(row)))
    }
}
