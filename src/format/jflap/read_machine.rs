//! Reading a JFLAP Turing machine into the paper's model.
//!
//! JFLAP's machines accept as soon as they enter a final state, may stay, and may write the blank. They
//! name no input alphabet, so any of their symbols may be a letter.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::graph::{JflapGraph, field};
use super::xml::Element;
use crate::format::draft_builder::DraftBuilder;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limit, Limits, ParsedFile};
use crate::model::{Claims, Direction, Row, Step, Symbol, Table, TableParts};

/// What is written in place of the blank, and read like it.
const ERASED: Symbol<u32> = Symbol::Work(0);

/// The next state, the symbol written, and the move unless it stays.
type Action = (u32, Symbol<u32>, Option<Direction>);

pub(super) fn read(structure: &Element, limits: &Limits) -> Result<ParsedFile, FormatError> {
    refuse_extensions(structure)?;
    let graph = JflapGraph::of_version_7(structure)?;
    limits.check(Limit::TableSize, graph.arrows.len())?;
    let mut finals = vec![false; graph.names.len()];
    graph.finals.iter().for_each(|&state| finals[state] = true);
    let mut names = DraftBuilder::new(limits);
    graph.names.iter().try_for_each(|name| names.add_new_state(name).map(drop))?;

    let mut actions = FxHashMap::<(u32, Symbol<u32>), Action>::default();
    for &(from, arrow, to) in &graph.arrows {
        if field(arrow, "read")?.trim() == "!" {
            return Err(arrow.place(wildcard("!")));
        }
        let mut symbol =
            |name| symbol(field(arrow, name)?, &mut names).map_err(|error| arrow.place(error));
        let (read, write) = (symbol("read")?, symbol("write")?);
        let action =
            (to as u32, if write == Symbol::Blank { ERASED } else { write }, direction(arrow)?);
        if !finals[from] && *actions.entry((from as u32, read)).or_insert(action) != action {
            let state = excerpt(&graph.names[from]);
            return Err(arrow.error(format!(
                "the machine is nondeterministic: {state} has a second move on this symbol"
            )));
        }
    }
    Ok(assemble(names, graph.initial, finals, &actions))
}

fn refuse_extensions(structure: &Element) -> Result<(), FormatError> {
    if let Some(tapes) = structure.child("tapes")?.filter(|tapes| tapes.text.trim() != "1") {
        return Err(
            tapes.error("this machine has several tapes, and only one-tape machines are read")
        );
    }
    // A building block keeps its own machine in an element that its <tag> names.
    let top = structure.child("automaton")?.unwrap_or(structure);
    let holds_a_machine = |child: &&Element| !child.named(&["state", "block"]).is_empty();
    let is_a_block =
        |child: &&Element| holds_a_machine(child) || child.attribute("block") == Some("true");
    match top.children.iter().find(is_a_block) {
        Some(block) => Err(block.error("this machine has building blocks, which are not read")),
        None => Ok(()),
    }
}

fn symbol(text: &str, names: &mut DraftBuilder) -> Result<Symbol<u32>, FormatError> {
    let text = if text == " " { text } else { text.trim() };
    match text.chars().at_most_one() {
        Ok(None | Some('□')) => Ok(Symbol::Blank),
        _ if text == "~" || (text.len() > 1 && (text.starts_with('!') || text.contains('}'))) => {
            Err(wildcard(text))
        }
        Ok(Some(_)) => {
            // The markers are ordinary symbols to JFLAP, and no letter may be called so here.
            let name = match text {
                "⊢" | "⊣" => &format!("{text}'"),
                _ => text,
            };
            names.find_or_add_letter(name).map(Symbol::Input)
        }
        Err(_) => Err(FormatError::new(format!(
            "a tape symbol is one character, and {} is not",
            excerpt(text)
        ))),
    }
}

fn wildcard(text: &str) -> FormatError {
    FormatError::new(format!(
        "the wildcard {} is not read; list its symbols one by one",
        excerpt(text)
    ))
}

fn direction(arrow: &Element) -> Result<Option<Direction>, FormatError> {
    match arrow.required("move")?.text.trim().to_uppercase().as_str() {
        "L" => Ok(Some(Direction::Left)),
        "R" => Ok(Some(Direction::Right)),
        "S" => Ok(None),
        other => Err(arrow.error(format!("the move {} is not L, R or S", excerpt(other)))),
    }
}

fn assemble(
    names: DraftBuilder,
    initial: usize,
    finals: Vec<bool>,
    actions: &FxHashMap<(u32, Symbol<u32>), Action>,
) -> ParsedFile {
    let erases = actions.values().any(|&(_, write, _)| write == ERASED);
    let (mut rows, mut stays) = (Vec::new(), Vec::new());
    for (&(state, read), &(next, write, direction)) in
        actions.iter().sorted_by_key(|(situation, _)| **situation)
    {
        for read in [read].into_iter().chain((erases && read == Symbol::Blank).then_some(ERASED)) {
            match direction {
                Some(direction) => {
                    rows.push(Row { state, read, step: Step { next, write, direction } })
                }
                None => stays.push(((state, read), (next, write))),
            }
        }
    }
    let alphabet: IndexSet<String> = names.alphabet;
    let mut parts = TableParts {
        end_marked: false,
        blank: "□".to_owned(),
        work: erases.then(|| "erased".to_owned()).into_iter().collect(),
        alphabet: alphabet.into_iter().collect(),
        takes_any_letter: true,
        added_states: 0,
        states: names.states.into_iter().collect(),
        initial: initial as u32,
        finals,
        rows,
        claims: Claims::default(),
    };
    parts.add_stays(&stays);
    let notes = [
        (
            erases,
            "the paper's machines never write the blank, so this one writes `erased` instead, and reads that like a blank",
        ),
        (!stays.is_empty(), TableParts::STAY_MOVES_NOTE),
    ];
    let notes = notes.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.to_owned());
    ParsedFile::of(Table::new(parts), notes.collect())
}
