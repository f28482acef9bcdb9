//! Sentences that say why the result of an operation has a word, or lacks it.
//!
//! A routine of an automata library is tested on [`Operands`]: an operation, such as union, with
//! the one or two automata or regular expressions that it is applied to. When the routine's result
//! is wrong on a word, these sentences show the right verdict. They say what each operand does on
//! the word, or on the pieces of the word, and what follows for the result. All of that comes from
//! the oracle, and nothing from the routine under test.

use itertools::Itertools;

use crate::format::words;
use crate::model::{Letter, Operands, Operation};
use crate::oracle::operation::{
    accepting_run, result_contains, split_for_concatenation, split_for_star,
};

/// What the operand with this `index` is called at the start of a sentence, such as "The automaton"
/// or "The second expression".
pub(super) fn operand_name(operands: &Operands, index: usize) -> String {
    let ordinal = if operands.list.len() == 1 { "" } else { ["first ", "second "][index] };
    format!("The {ordinal}{}", operand_noun(operands))
}

fn operand_noun(operands: &Operands) -> &'static str {
    if operands.expressions().is_empty() { "automaton" } else { "expression" }
}

/// The sentences on what the operands do on `word`, and on whether the result should have `word`.
pub(super) fn explain_word(operands: &Operands, word: &[Letter]) -> Vec<String> {
    let operation = operands.operation();
    let mut sentences = match operation {
        Operation::Reverse => {
            let reversed = word.iter().rev().copied().collect_vec();
            vec![verdict_of_operand(operands, 0, &reversed)]
        }
        Operation::Star => explain_star(operands, word),
        Operation::Concatenation => explain_concatenation(operands, word),
        _ => (0..operands.list.len())
            .map(|index| verdict_of_operand(operands, index, word))
            .collect(),
    };

    // The identity's result is its operand. The result of a question, such as whether two languages
    // are equal, is a yes or no. So only the other operations have a conclusion to draw.
    if operation != Operation::Identity && !operation.is_a_question() {
        let has_or_lacks = if result_contains(operands, word) { "has" } else { "lacks" };
        let shown_word = words::show(word, operands.alphabet());
        sentences.push(format!("So the {operation} {has_or_lacks} {shown_word}."));
    }
    sentences
}

/// Shows how `word` is cut into pieces that the operand accepts, or says that it cannot be.
fn explain_star(operands: &Operands, word: &[Letter]) -> Vec<String> {
    let Some(pieces) = split_for_star(operands, word) else {
        let noun = operand_noun(operands);
        return vec![format!("The word cannot be cut into words that the {noun} accepts.")];
    };
    if pieces.is_empty() {
        return vec!["Every star has the empty word.".to_owned()];
    }
    pieces.into_iter().map(|piece| verdict_of_operand(operands, 0, piece)).collect()
}

/// Shows how `word` is cut into one piece for each operand, or says that it cannot be.
fn explain_concatenation(operands: &Operands, word: &[Letter]) -> Vec<String> {
    let Some([prefix, suffix]) = split_for_concatenation(operands, word) else {
        let noun = operand_noun(operands);
        return vec![format!(
            "The word cannot be cut into a word of the first {noun} and one of the second."
        )];
    };
    vec![verdict_of_operand(operands, 0, prefix), verdict_of_operand(operands, 1, suffix)]
}

/// A sentence on whether the operand with this `index` accepts `word`, and by which run. The run is
/// written as in `q0@1 q2@2`, with each state followed by the head's cell. The letters are on the
/// cells 1 to m and ⊢ is on cell 0.
fn verdict_of_operand(operands: &Operands, index: usize, word: &[Letter]) -> String {
    let name = operand_name(operands, index);
    let shown_word = words::show(word, operands.alphabet());
    let Some(run) = accepting_run(operands.draft(index), word) else {
        return format!("{name} rejects {shown_word}.");
    };

    // An expression has no states in which to show a run.
    let states = operands.list[index].states();
    if states.is_empty() {
        return format!("{name} accepts {shown_word}.");
    }
    let run = run.iter().map(|at| format!("{}@{}", states[at.state], at.position)).join(" ");
    format!("{name} accepts {shown_word} by this run, as state@cell: {run}")
}
