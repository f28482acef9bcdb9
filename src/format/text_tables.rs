//! Tapes and tables as aligned text.

use std::fmt;

use indexmap::IndexMap;
use itertools::Itertools;

use super::columns::{WIDTH, aligned_in_blocks};
use super::text::escape_invisible;
use crate::model::{
    Automaton, Draft, Execution, Machine, Nfa, Operand, Scanned, State, Table, show_row, tracks_of,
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

/// δ of a tidy `draft` as a table, with → on the initial states and * on the final ones. If there
/// are ε-moves, they have the last column.
fn draft_lines(draft: &Draft) -> Vec<String> {
    let symbols = Scanned::all(draft.alphabet.len())
        .filter(|read| draft.two_way || matches!(read, Scanned::Letter(_)))
        .collect_vec();
    let has_epsilon_moves = !draft.epsilon_moves.is_empty();
    let mut header = symbols.iter().map(|read| read.name(&draft.alphabet)).collect_vec();
    if has_epsilon_moves {
        header.push("ε");
    }
    let rows = draft.states.iter().enumerate().map(|(state, name)| {
        let mut cells = symbols.iter().map(|&read| targets_cell(draft, state, read)).collect_vec();
        if has_epsilon_moves {
            cells.push(draft.epsilon_targets(state).map(|to| &draft.states[to]).join(" "));
        }
        let is_initial = draft.initial.binary_search(&state).is_ok();
        state_row(name, is_initial, draft.finals[state], cells.into_iter())
    });
    table_of_moves(header, rows)
}

/// δ(`state`, `read`), as `q` for each one-way move and as `q/L` or `q/R` for each two-way one.
fn targets_cell(draft: &Draft, state: State, read: Scanned) -> String {
    let mut targets = draft.moves(state, read).iter().map(|t| {
        let to = &draft.states[t.to];
        if draft.two_way { format!("{to}/{}", t.direction.name()) } else { to.clone() }
    });
    targets.join(" ")
}

pub(crate) fn operand_lines(operand: &Operand) -> Vec<String> {
    match operand {
        Operand::OneWay(draft) => draft_lines(draft),
        Operand::TwoWay(automaton) => draft_lines(automaton.as_draft()),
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
        f.write_str(&draft_lines(self.as_draft()).join("\n"))
    }
}

impl fmt::Debug for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{self}", if self.is_two_way() { "2NFA" } else { "1NFA" })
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
        let (states, rows) = machine_heading_and_rows(self, usize::MAX);
        let kind = if self.end_marked() { "end-marked DTM" } else { "DTM" };
        write!(f, "{kind} {}, claiming {:?}", escape_invisible(&states), self.claims())?;
        rows.iter().try_for_each(|row| write!(f, "\n  {}", escape_invisible(row)))
    }
}
