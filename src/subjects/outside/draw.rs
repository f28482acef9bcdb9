//! Drawing the operands of a routine. The larger has exactly the size that the search wants.

use crate::cases::generate::{self, expression, forms, operands};
use crate::check::{Draw, draw_automaton};
use crate::model::{Automaton, Expression, Forms, Kind, Operand, Operation};

pub(super) fn draw_operands(draw: &mut Draw, operation: Operation, forms: Forms) -> Vec<Operand> {
    let naming = draw.naming.take();
    let mut list = match draw.kind {
        Some(Kind::Regex) => expressions(draw, operation),
        _ => automata(draw, operation, forms),
    };
    if let Some(naming) = naming {
        operands::rename(naming, &mut list);
    }
    if draw.choices.one_in(2) {
        list.reverse();
    }
    list
}

fn automata(draw: &mut Draw, operation: Operation, forms: Forms) -> Vec<Operand> {
    let n = draw.states;
    draw.states -= forms::spare_states(draw.choices, forms, n);
    let first = draw_automaton(draw).input;
    let second = (operation.arity() == 2).then(|| partner(draw, &first));
    let mut with_forms = |automaton: Automaton, is_the_first: bool| {
        let room = n - automaton.n();
        let spare = if is_the_first { room } else { forms::spare_states(draw.choices, forms, n) };
        forms::with_forms(draw.choices, automaton, forms, spare.min(room))
    };
    let first = with_forms(first, true);
    [first].into_iter().chain(second.map(|second| with_forms(second, false))).collect()
}

/// A second automaton, with at most the states of `first`.
fn partner(draw: &mut Draw, first: &Automaton) -> Automaton {
    let second = if draw.choices.one_in(2) {
        operands::relative(draw.choices, first)
    } else {
        (draw.boundary, draw.max_letters) = (None, first.letters());
        draw.states = generate::states(draw.choices, first.n().min(8));
        draw_automaton(draw).input.with_letters(first.alphabet())
    };
    if draw.choices.one_in(4) { operands::flip_the_empty_word(&second) } else { second }
}

fn expressions(draw: &mut Draw, operation: Operation) -> Vec<Operand> {
    let (n, letters) = (draw.states, draw.letters());
    let choices = &mut *draw.choices;
    let alphabet = Expression::alphabet(generate::letters(choices, letters, Kind::Regex));
    let first = expression::draw(choices, n, &alphabet);
    let second = (operation.arity() == 2).then(|| {
        let (same, size) = (expression::rewritten(choices, &first), generate::states(choices, n));
        match choices.below(4) {
            0 => same,
            1 | 2 => expression::changed(choices, &same, &alphabet),
            _ => expression::draw(choices, size, &alphabet),
        }
    });
    [first]
        .into_iter()
        .chain(second)
        .map(|one| Operand::Expression(one, alphabet.clone()))
        .collect()
}
