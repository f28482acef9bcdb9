//! What `hennie convert` prints about the file that it has written: its size, and for a minimal DFA
//! also the size of what that was made from.

use std::path::Path;

use serde_json::{Value, json};

use crate::cli::options::CommonOptions;
use crate::cli::result::CliResult;
use crate::cli::terminal::{self, JSON_VERSION};
use crate::format::columns::wrapped;
use crate::format::text::{escape_invisible, format_count};
use crate::model::{Automaton, Document, Operand};

/// Prints the name of the `output` file, and the size of the `document` that it holds.
pub(super) fn print_size(
    output: &Path,
    document: &Document,
    common: &CommonOptions,
) -> CliResult<()> {
    if common.json {
        return terminal::print_json(&size_as_json(output, document));
    }
    terminal::print_lines([size_line(output, document)])
}

/// As [`print_size`] for a minimal `dfa`, with the size of the `source` that it was made from. If
/// the DFA itself went to standard output, the sizes go to standard error.
pub(super) fn print_sizes_of_both(
    output: &Path,
    dfa: &Automaton,
    source: &Document,
    common: &CommonOptions,
) -> CliResult<()> {
    let has_a_dead_state = has_a_dead_state(dfa);
    let document = dfa.clone().into();
    let mut size = size_line(output, &document);
    if has_a_dead_state {
        size += " (one state is dead)";
    }
    let origin = format!("It is the minimal DFA of {}.", describe_source(source));

    if output == Path::new("-") {
        terminal::note(&format!("{size}. {origin}"));
        return Ok(());
    }
    if common.json {
        let mut sizes = size_as_json(output, &document);
        sizes["has_a_dead_state"] = has_a_dead_state.into();
        sizes["from"] = json!({
            "states": source.states(),
            "symbols": source.as_machine().map(|machine| machine.working_symbols().len()),
            "transitions": source.transitions(),
        });
        return terminal::print_json(&sizes);
    }
    let no_indent = "";
    terminal::print_lines([size].into_iter().chain(wrapped(&origin, no_indent, no_indent)))
}

fn size_line(output: &Path, document: &Document) -> String {
    let states = format_count(document.states() as u64, "state");
    let transitions = format_count(document.transitions() as u64, "transition");
    format!("{}: {states}, {transitions}", escape_invisible(&output.to_string_lossy()))
}

fn size_as_json(output: &Path, document: &Document) -> Value {
    json!({
        "version": JSON_VERSION,
        "file": output.to_string_lossy(),
        "states": document.states(),
        "transitions": document.transitions(),
    })
}

/// Whether no word is accepted from some state of the minimal `dfa`. All such states are
/// equivalent, so there is at most one, and it leads only to itself.
fn has_a_dead_state(dfa: &Automaton) -> bool {
    (0..dfa.n()).any(|state| {
        !dfa.is_final(state) && dfa.transitions_from(state).iter().all(|step| step.to == state)
    })
}

/// A phrase with the kind and the size of `source`, the input that a minimal DFA was made from, as
/// in "an automaton with 3 states and 4 transitions".
fn describe_source(source: &Document) -> String {
    let n = source.states() as u64;
    let states = format_count(n, "state");
    let transitions = format_count(source.transitions() as u64, "transition");
    if let Some(machine) = source.as_machine() {
        let symbols = format_count(machine.working_symbols().len() as u64, "working symbol");
        return format!("a machine with {states}, {symbols} and {transitions}");
    }
    let operand = source.as_operands().map(|operands| &operands.list[0]);
    if matches!(operand, Some(Operand::Expression(..))) {
        return format!("an expression in which letters occur {}", format_count(n, "time"));
    }
    format!("an automaton with {states} and {transitions}")
}
