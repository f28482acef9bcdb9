//! Reading a Turing machine of JFLAP into the paper's model.
//!
//! JFLAP's machines differ from the paper's in four ways:
//!
//! | JFLAP's machine | what is done about it |
//! |---|---|
//! | It accepts as soon as it enters a final state. | The moves from final states are dropped. |
//! | It may leave the head where it is. | Each stay move is joined to the move after it. |
//! | It may write the blank. | It writes [`ERASED`] instead, and reads that like the blank. |
//! | It names no input alphabet. | Each of its symbols is listed as a possible letter. |
//!
//! Machines with several tapes, nondeterminism, building blocks or wildcards are refused.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::graph::{JflapArrow, JflapGraph};
use super::xml::Element;
use crate::format::draft_builder::DraftBuilder;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limit, Limits, ParsedFile};
use crate::model::{Claims, Direction, Row, StayMove, Step, Symbol, Table, TableParts};

/// The working symbol that is written where the file writes the blank. In the paper's model, a
/// blank marks a cell that has never been visited, so no row may write one.
const ERASED: Symbol<u32> = Symbol::Work(0);

/// What the machine does in one state on one symbol.
#[derive(Clone, Copy, PartialEq)]
struct JflapAction {
    next: u32,
    write: Symbol<u32>,
    /// The way that the head moves, or `None` if it stays.
    direction: Option<Direction>,
}

/// The action for each state and symbol on which the machine does not halt.
type JflapActions = FxHashMap<(u32, Symbol<u32>), JflapAction>;

/// Reads the machine in `structure`, the top-level element of a file from JFLAP 6 or 7.
pub(super) fn read(structure: &Element, limits: &Limits) -> Result<ParsedFile, FormatError> {
    refuse_several_tapes(structure)?;
    refuse_building_blocks(structure)?;
    let graph = JflapGraph::of_version_6_or_7(structure)?;
    limits.check(Limit::TableSize, graph.arrows.len())?;
    let mut is_final = vec![false; graph.names.len()];
    for &state in &graph.finals {
        is_final[state] = true;
    }

    // The builder gets no moves. It only makes the states' names distinct, numbers the symbols,
    // and checks both against the limits.
    let mut builder = DraftBuilder::new(limits);
    for name in &graph.names {
        builder.add_new_state(name)?;
    }
    let actions = read_actions(&graph, &is_final, &mut builder)?;

    let erases = actions.values().any(|action| action.write == ERASED);
    let mut parts = TableParts {
        end_marked: false,
        blank: "□".to_owned(),
        work: if erases { vec!["erased".to_owned()] } else { Vec::new() },
        alphabet: builder.alphabet.into_iter().collect(),
        // The file names no input alphabet, so `alphabet` is just the symbols that it uses.
        takes_any_letter: true,
        // This counts the states that are not in the file, which `add_stays` may add below.
        added_states: 0,
        states: builder.states.into_iter().collect(),
        initial: graph.initial as u32,
        finals: is_final,
        rows: Vec::new(),
        claims: Claims::default(),
    };
    let stay_moves = add_moving_rows(&actions, erases, &mut parts.rows);
    // Each stay move becomes an ordinary row, which also does the moves after it up to the first
    // that moves the head.
    parts.add_stays(&stay_moves);

    let mut notes = Vec::new();
    if erases {
        let note = "the paper's machines never write the blank, so this one writes `erased` instead, and reads that like a blank";
        notes.push(note.to_owned());
    }
    if !stay_moves.is_empty() {
        notes.push(TableParts::STAY_MOVES_NOTE.to_owned());
    }
    Ok(ParsedFile::of(Table::new(parts), notes))
}

fn refuse_several_tapes(structure: &Element) -> Result<(), FormatError> {
    match structure.child("tapes")? {
        Some(tapes) if tapes.text.trim() != "1" => {
            Err(tapes.error("this machine has several tapes, and only one-tape machines are read"))
        }
        _ => Ok(()),
    }
}

/// Refuses a machine that has a *building block*, which is a whole machine that serves as one
/// state.
fn refuse_building_blocks(structure: &Element) -> Result<(), FormatError> {
    let machine = structure.child("automaton")?.unwrap_or(structure);
    for child in &machine.children {
        // A block keeps its own machine in an element that its <tag> names. So that element can be
        // told only by having states inside it.
        let holds_a_machine = !child.descendants_named(&["state", "block"]).is_empty();
        if holds_a_machine || child.attribute("block") == Some("true") {
            return Err(child.error("this machine has building blocks, which are not read"));
        }
    }
    Ok(())
}

/// Reads the action of each *arrow*, which is a `<transition>` of the file, and adds the symbols
/// that it mentions to the alphabet of `builder`.
fn read_actions(
    graph: &JflapGraph,
    is_final: &[bool],
    builder: &mut DraftBuilder,
) -> Result<JflapActions, FormatError> {
    let mut actions = JflapActions::default();
    for arrow in &graph.arrows {
        let (read, action) = read_arrow(arrow, builder)?;
        // JFLAP has accepted by the time that it could take an arrow from a final state.
        if is_final[arrow.from] {
            continue;
        }
        let first_action = *actions.entry((arrow.from as u32, read)).or_insert(action);
        if first_action != action {
            let state = excerpt(&graph.names[arrow.from]);
            return Err(arrow.element.error(format!(
                "the machine is nondeterministic: {state} has a second move on this symbol"
            )));
        }
    }
    Ok(actions)
}

/// Returns the symbol that `arrow` reads, and what the machine then does.
fn read_arrow(
    arrow: &JflapArrow,
    builder: &mut DraftBuilder,
) -> Result<(Symbol<u32>, JflapAction), FormatError> {
    // A lone `!` is a wildcard only in `<read>`. In `<write>` it is an ordinary symbol.
    if arrow.field("read")?.trim() == "!" {
        return Err(arrow.element.locate(wildcard_error("!")));
    }
    let read = parse_symbol(arrow.field("read")?, builder).map_err(|e| arrow.element.locate(e))?;
    let write =
        parse_symbol(arrow.field("write")?, builder).map_err(|e| arrow.element.locate(e))?;
    let action = JflapAction {
        next: arrow.to as u32,
        write: if write == Symbol::Blank { ERASED } else { write },
        direction: read_direction(arrow.element)?,
    };
    Ok((read, action))
}

/// The symbol that `text` spells. It is the blank if `text` is empty or `□`. Any other symbol is a
/// letter, and is added to the alphabet of `builder` if it is new.
fn parse_symbol(text: &str, builder: &mut DraftBuilder) -> Result<Symbol<u32>, FormatError> {
    let text = if text == " " { text } else { text.trim() };
    if text.is_empty() || text == "□" {
        return Ok(Symbol::Blank);
    }
    if is_a_wildcard(text) {
        return Err(wildcard_error(text));
    }
    if text.chars().count() > 1 {
        let cause = format!("a tape symbol is one character, and {} is not", excerpt(text));
        return Err(FormatError::new(cause));
    }
    // The end-markers are ordinary symbols to JFLAP. In hennie no letter may have their names, so
    // they become `⊢'` and `⊣'`.
    let name = if matches!(text, "⊢" | "⊣") { &format!("{text}'") } else { text };
    builder.find_or_add_letter(name).map(Symbol::Input)
}

/// Whether `text` is one of JFLAP's short forms for many symbols: `~` for any symbol, `!a` for any
/// but `a`, or `a,b}x`, which also stores the symbol in a variable.
fn is_a_wildcard(text: &str) -> bool {
    text == "~" || (text.len() > 1 && (text.starts_with('!') || text.contains('}')))
}

fn wildcard_error(text: &str) -> FormatError {
    FormatError::new(format!(
        "the wildcard {} is not read; list its symbols one by one",
        excerpt(text)
    ))
}

/// The direction in the `<move>` of a `transition`, or `None` if the head stays.
fn read_direction(transition: &Element) -> Result<Option<Direction>, FormatError> {
    match transition.required_child("move")?.text.trim().to_uppercase().as_str() {
        "L" => Ok(Some(Direction::Left)),
        "R" => Ok(Some(Direction::Right)),
        "S" => Ok(None),
        other => Err(transition.error(format!("the move {} is not L, R or S", excerpt(other)))),
    }
}

/// Adds each action that moves the head to `rows`, and returns the others as stay moves. If the
/// machine `erases`, each action on the blank is also taken on [`ERASED`].
fn add_moving_rows(
    actions: &JflapActions,
    erases: bool,
    rows: &mut Vec<Row<u32, u32>>,
) -> Vec<StayMove> {
    let mut stay_moves = Vec::new();
    // The actions are sorted, so that the result does not depend on the order of the hash map.
    for (&(state, symbol), action) in actions.iter().sorted_by_key(|(key, _)| **key) {
        let JflapAction { next, write, direction } = *action;
        let symbols_read: &[Symbol<u32>] =
            if erases && symbol == Symbol::Blank { &[symbol, ERASED] } else { &[symbol] };
        for &read in symbols_read {
            match direction {
                Some(direction) => {
                    rows.push(Row { state, read, step: Step { next, write, direction } })
                }
                None => stay_moves.push(((state, read), (next, write))),
            }
        }
    }
    stay_moves
}
