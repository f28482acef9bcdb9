//! An input of any type as text, laid out in [sections](super::sections).
//!
//! Every explanation of a counterexample opens with this text, and the web page that plays a run
//! shows it too. Nothing is run to make it. The text is meant for reading, so large inputs are cut
//! off or only summarized. The counterexample's JSON always has the whole input.

use itertools::Itertools;

use super::operands::operand_name;
use super::sections::{MAX_BODY_LINES, section, wrap_sentences};
use crate::format::{json, text_tables};
use crate::model::induction::StartValues;
use crate::model::{Automaton, Document, Operand, Operands};

/// The most states of an automaton whose table is shown. Each state takes a line or more.
const MAX_STATES_IN_A_TABLE: usize = MAX_BODY_LINES;

/// The most letters of an automaton whose table is shown.
const MAX_LETTERS_IN_A_TABLE: usize = 40;

/// The lines of text that show `input`, in one section or more. An automaton or a machine is called
/// the solution if an answer `is_graded` against it.
pub(crate) fn describe_input(input: &Document, is_graded: bool) -> Vec<String> {
    match input {
        Document::Automaton(automaton) if is_graded => describe_automaton("solution", automaton),
        Document::Automaton(automaton) => describe_automaton("automaton", automaton),
        Document::Operands(operands) => describe_operands(operands),
        Document::Start { automaton, values } => {
            [describe_automaton("automaton", automaton), describe_start(automaton, values)].concat()
        }
        // The input of Lemma 3, whose machine updates the tables γ and τ for one letter σ. `moves`
        // is an automaton with only that letter, and the machine's word is the bits of the tables.
        Document::Moves(moves) => {
            section("The moves on σ (the word is γ, then τ by rows):", automaton_table(moves))
        }
        Document::Machine(table) => {
            // With one row more than fits, the section shows that a longer table was cut off.
            let (heading, rows) = text_tables::machine_heading_and_rows(table, MAX_BODY_LINES + 1);
            let noun = if is_graded { "solution" } else { "input machine" };
            section(&format!("The {noun}, {heading}:"), wrap_sentences(rows))
        }
        // An input of a type of the user's own, whose `value` is JSON.
        Document::Custom { value, .. } => {
            section("The input:", wrap_sentences([value.to_string()]))
        }
    }
}

/// A section with the table of `automaton`, whose title calls it by `noun`.
fn describe_automaton(noun: &str, automaton: &Automaton) -> Vec<String> {
    let title = format!("The {noun}, with → on its initial state and * on the final ones:");
    section(&title, automaton_table(automaton))
}

/// One section for each automaton or expression that an operation is applied to.
fn describe_operands(operands: &Operands) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, operand) in operands.as_sent.iter().enumerate() {
        let aside = match operand {
            Operand::Expression(expression) => format!(", over {}", expression.alphabet.join(" ")),
            // Only the first title explains the → and the * in a table.
            _ if index == 0 => ", with → on initial states and * on final ones".to_owned(),
            _ => String::new(),
        };
        let title = format!("{}{aside}:", operand_name(operands, index));
        lines.extend(section(&title, operand_table(operand)));
    }
    lines
}

/// The named `values`, such as the tables γ and τ, that describe the configuration from which a
/// step of a proof was checked on `automaton`.
fn describe_start(automaton: &Automaton, values: &StartValues) -> Vec<String> {
    let equations = json::write_start(automaton, values)
        .into_iter()
        .map(|(name, value)| format!("{name} = {}", readable_json(&value)))
        .collect_vec();
    let title = if equations.is_empty() {
        "The step starts where the run does."
    } else {
        "The step starts from:"
    };
    section(title, wrap_sentences(equations))
}

/// `value` without quotation marks, and with a space after each comma.
fn readable_json(value: &serde_json::Value) -> String {
    value.to_string().replace('"', "").replace(',', ", ")
}

fn automaton_table(automaton: &Automaton) -> Vec<String> {
    operand_table(&automaton.clone().into())
}

/// The transition table of an automaton, or the text of an expression. For an automaton with too
/// many states or letters, the result is one line that gives its size.
pub(super) fn operand_table(operand: &Operand) -> Vec<String> {
    let states = operand.states().len();
    let letters = operand.alphabet().len();
    let is_an_expression = states == 0;
    if is_an_expression || (states <= MAX_STATES_IN_A_TABLE && letters <= MAX_LETTERS_IN_A_TABLE) {
        text_tables::operand_lines(operand)
    } else {
        vec![format!("{states} states and {letters} letters: see the JSON")]
    }
}
