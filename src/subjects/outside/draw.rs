//! Drawing the operands of a routine. The larger has exactly the size that the search wants.

use crate::cases::generate::{self, expression, nfa_extensions, operands, questions};
use crate::check::{Draw, draw_automaton};
use crate::model::{Automaton, Expression, Kind, NfaExtensions, Operand, Operation};

/// Each letter of a planted witness takes a state, which may get a move for every letter.
const LONGEST_WITNESS: usize = 1_000;

pub(super) fn draw_operands(
    draw: &mut Draw,
    operation: Operation,
    forms: NfaExtensions,
) -> Vec<Operand> {
    let naming = draw.name_choices.take();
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

fn automata(draw: &mut Draw, operation: Operation, forms: NfaExtensions) -> Vec<Operand> {
    let n = draw.states;
    draw.states -= nfa_extensions::spare_states(draw.choices, forms, n);
    let (first, second) = if operation.is_a_question() && !draw.choices.one_in(4) {
        near_the_answer(draw, operation)
    } else {
        let first = draw_automaton(draw).input;
        let second = (operation.arity() == 2).then(|| partner(draw, &first));
        (first, second)
    };
    let mut with_forms = |automaton: Automaton, is_the_first: bool| {
        let room = n - automaton.n();
        let spare =
            if is_the_first { room } else { nfa_extensions::spare_states(draw.choices, forms, n) };
        nfa_extensions::with_forms(draw.choices, automaton, forms, spare.min(room))
    };
    let first = with_forms(first, true);
    [first].into_iter().chain(second.map(|second| with_forms(second, false))).collect()
}

/// The answer is yes, or else just one word is a witness.
fn near_the_answer(draw: &mut Draw, question: Operation) -> (Automaton, Option<Automaton>) {
    let spare = draw.choices.below(draw.states).min(LONGEST_WITNESS);
    draw.states -= spare;
    let drawn = draw_automaton(draw).input;
    let (kind, choices) = (draw.kind.unwrap_or(Kind::OneWay), &mut *draw.choices);
    let plain = match question {
        Operation::IsEmpty => questions::with_empty_language(&drawn),
        Operation::IsUniversal => questions::with_universal_language(choices, &drawn, kind),
        _ => drawn,
    };
    let near = match choices.below(4) {
        0 => questions::with_equivalent_states(choices, &plain, spare),
        way => questions::with_path_for_one_word(choices, &plain, spare, way > 1),
    };
    (near, (question.arity() == 2).then_some(plain))
}

/// A second automaton, with at most the states of `first`.
fn partner(draw: &mut Draw, first: &Automaton) -> Automaton {
    let second = if draw.choices.one_in(2) {
        operands::related_automaton(draw.choices, first)
    } else {
        (draw.boundary, draw.max_letters) = (None, first.letters());
        draw.states = generate::state_count(draw.choices, first.n().min(8));
        draw_automaton(draw).input.with_letters(first.alphabet())
    };
    if draw.choices.one_in(4) { operands::flip_the_empty_word(&second) } else { second }
}

fn expressions(draw: &mut Draw, operation: Operation) -> Vec<Operand> {
    let (n, letters) = (draw.states, draw.letters());
    let choices = &mut *draw.choices;
    let alphabet =
        Expression::standard_alphabet(generate::letter_count(choices, letters, Kind::Regex));
    let first =
        match operation == Operation::IsUniversal && n >= alphabet.len() && choices.one_in(2) {
            true => expression::nearly_universal(choices, n, &alphabet),
            false => expression::draw(choices, n, &alphabet),
        };
    let second = (operation.arity() == 2).then(|| {
        let (same, size) =
            (expression::rewritten(choices, &first), generate::state_count(choices, n));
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
