//! What the operands of a counterexample do on its word, in sentences.

use itertools::Itertools;

use crate::format::words;
use crate::model::{Letter, Operands, Operation};
use crate::oracle::operation::{
    accepting_run, result_contains, split_for_concatenation, split_for_star,
};

/// What the operand with this index is called.
pub(super) fn name(operands: &Operands, index: usize) -> String {
    let place = if operands.list.len() == 1 { "" } else { ["first ", "second "][index] };
    format!("The {place}{}", noun(operands))
}

fn noun(operands: &Operands) -> &'static str {
    if operands.expressions().is_empty() { "automaton" } else { "expression" }
}

pub(super) fn on_word(operands: &Operands, word: &[Letter]) -> Vec<String> {
    let (operation, noun) = (operands.operation(), noun(operands));
    let show = |word: &[Letter]| words::show(word, operands.alphabet());
    let does = |index: usize, word: &[Letter]| {
        let (states, name, shown) =
            (operands.list[index].states(), name(operands, index), show(word));
        let Some(run) = accepting_run(operands.draft(index), word) else {
            return format!("{name} rejects {shown}.");
        };
        if states.is_empty() {
            return format!("{name} accepts {shown}.");
        }
        let run = run.iter().map(|at| format!("{}@{}", states[at.state], at.position)).join(" ");
        format!("{name} accepts {shown} by this run, as state@cell: {run}")
    };
    let mut sentences = match operation {
        Operation::Reverse => vec![does(0, &word.iter().rev().copied().collect_vec())],
        Operation::Star => match split_for_star(operands, word) {
            Some(none) if none.is_empty() => vec!["Every star has the empty word.".to_owned()],
            Some(pieces) => pieces.into_iter().map(|piece| does(0, piece)).collect(),
            None => {
                vec![format!("The word cannot be cut into words that the {noun} accepts.")]
            }
        },
        Operation::Concatenation => match split_for_concatenation(operands, word) {
            Some([first, second]) => vec![does(0, first), does(1, second)],
            None => vec![format!(
                "The word cannot be cut into a word of the first {noun} and one of the second."
            )],
        },
        _ => (0..operands.list.len()).map(|index| does(index, word)).collect(),
    };
    if operation != Operation::Identity && !operation.is_a_question() {
        let has = if result_contains(operands, word) { "has" } else { "lacks" };
        sentences.push(format!("So the {operation} {has} {}.", show(word)));
    }
    sentences
}
