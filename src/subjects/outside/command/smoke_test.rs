//! The simplest inputs that a user's command can be sent, to find out whether it works at all.
//!
//! A command that crashes on some input has a fault, and that input is a counterexample. But a
//! command that was mistyped, or that never flushes its output, fails on every input, and no
//! counterexample would help its user. So after its first crash or timeout, a command is sent the
//! inputs from this file. If it fails on all of them, the search ends with an error.
//!
//! There are two such inputs, since a command that works may have a fault on either one alone.

use crate::model::{
    Automaton, Direction, Document, Draft, Operand, Row, Scanned, Step, Symbol, Table, TableParts,
    WrittenExpression,
};

/// Two tiny inputs of the same sort as `failed_input`. That means the same operation, if there is
/// one, and the same choice among one-way automata, two-way automata, expressions and machines.
///
/// Both are over the single letter `a`. The first accepts all words, and the second only `a`. For a
/// machine, the second accepts the words that start with `a`.
pub(super) fn simplest_inputs_like(failed_input: &Document) -> [Document; 2] {
    if failed_input.as_machine().is_some() {
        return [machine_with_one_row(1).into(), machine_with_one_row(2).into()];
    }
    [
        input_like(failed_input, automaton_with_one_move(1), "a*"),
        input_like(failed_input, automaton_with_one_move(2), "a"),
    ]
}

/// The machine with `n` states whose only row reads a letter, and leads from the first state to the
/// last, which is final.
fn machine_with_one_row(n: usize) -> Table {
    let letters = 1;
    let working_symbols = 1;
    let mut parts = TableParts::of_size(n, letters, working_symbols);
    parts.finals[n - 1] = true;
    let step = Step::right(Symbol::Work(0), n as u32 - 1);
    parts.rows.push(Row { state: 0, read: Symbol::Input(0), step });
    parts.claims.weight_reducing = true;
    Table::new(parts)
}

/// The 1NFA with `n` states whose only move leads from the first state to the last, which is final.
/// With one state, that move is a loop.
fn automaton_with_one_move(n: usize) -> Automaton {
    let is_two_way = false;
    let letters = 1;
    let mut draft = Draft::new(is_two_way, n, letters);
    draft.finals[n - 1] = true;
    draft.add(0, Scanned::Letter(0), Direction::Right, n - 1);
    draft.finish()
}

/// An input of the same sort as `failed_input`, for one language. That language is given both as
/// the 1NFA `automaton` and as the text of an `expression`. An operation gets it for each of its
/// operands.
fn input_like(failed_input: &Document, automaton: Automaton, expression: &str) -> Document {
    let Some(operands) = failed_input.as_operands() else {
        let is_two_way = failed_input.as_automaton().is_some_and(Automaton::is_two_way);
        return if is_two_way { automaton.to_two_way().into() } else { automaton.into() };
    };
    let operand = match operands.list[0] {
        Operand::OneWay(_) => automaton.into(),
        Operand::TwoWay(_) => automaton.to_two_way().into(),
        Operand::Expression(..) => {
            let expression = expression.parse().expect("it is an expression");
            // The operand's alphabet is just the letters that occur in the expression.
            let further_letters = &[];
            WrittenExpression::of_tree(&expression, further_letters).into()
        }
    };
    let list = vec![operand; operands.list.len()];
    operands.with_operands(list).expect("they are of one form").into()
}
