//! Draws the one or two operands for a user's routine, such as a union or a test of emptiness.
//!
//! Operands that are drawn blindly seldom show a fault. Two unrelated automata share hardly any
//! word, and nearly every automaton is plainly neither empty nor universal. So:
//!
//! - a second operand is often a small variation of the first;
//! - for a *question*, which is an operation that answers yes or no, most automata are built so
//!   that the answer is yes, or is no because of a single word, the *witness*. Many
//!   expressions are built so that the answer is yes, or would be but for one node.
//!
//! The larger operand has exactly the size that the search asks for in [`Draw::states`].

use super::features::OperandFeatures;
use crate::cases::generate::{self, Boundary, expression, nfa_extensions, operands, questions};
use crate::check::{Draw, draw_automaton};
use crate::model::{
    Automaton, Expression, Kind, NfaExtensions, Operand, Operation, WrittenExpression,
};

/// The most states that are set aside to spell out a witness. Each letter of the witness takes a
/// state, and each such state may get a move for every letter of the alphabet.
const MAX_STATES_FOR_A_WITNESS: usize = 1_000;

/// The most states of a second automaton that is drawn independently of the first.
const MAX_STATES_OF_AN_UNRELATED_OPERAND: usize = 8;

/// Draws the operands for `operation`. `features` says what they may have, such as ε-moves.
///
/// This changes `draw`, whose fields it uses to pass smaller requests on to the generators.
pub(super) fn draw_operands(
    draw: &mut Draw,
    operation: Operation,
    features: OperandFeatures,
) -> Vec<Operand> {
    // The search may ask for unusual names of states and letters, by supplying `name_choices` to
    // draw them from. They are given to all operands together at the end, so that the operands keep
    // one alphabet. Taking the request out of `draw` keeps `draw_automaton` from renaming each
    // operand on its own.
    let name_choices = draw.name_choices.take();
    let mut list = match draw.kind {
        Some(Kind::Regex) => draw_expressions(draw, operation, features.empty_set),
        _ => draw_automata(draw, operation, features.extensions),
    };
    if let Some(name_choices) = name_choices {
        operands::rename(name_choices, &mut list);
    }

    // So far the first operand is the larger, which a routine must not be able to rely on.
    if draw.choices.one_in(2) {
        list.reverse();
    }
    // One pair in four keeps a single alphabet, since the routine must be right on those too.
    if features.two_alphabets
        && let Ok(pair) = <&mut [Operand; 2]>::try_from(&mut list[..])
        && !draw.choices.one_in(4)
    {
        operands::draw_two_alphabets(draw.choices, pair);
    }
    list
}

/// Draws automata with one initial state and no ε-moves, and then gives them the `extensions`.
fn draw_automata(draw: &mut Draw, operation: Operation, extensions: NfaExtensions) -> Vec<Operand> {
    // Adding ε-moves and initial states adds states, so some of the n states are held back for
    // that.
    let n = draw.states;
    draw.states -= nfa_extensions::spare_states(draw.choices, extensions, n);

    let plain_automata = if operation.is_a_question() && !draw.choices.one_in(4) {
        draw_borderline_automata(draw, operation)
    } else {
        draw_ordinary_automata(draw, operation)
    };

    let mut list = Vec::new();
    for (index, automaton) in plain_automata.into_iter().enumerate() {
        // The first operand grows to exactly n states, and the second to at most n.
        let mut added_states = n - automaton.n();
        if index > 0 {
            let wanted = nfa_extensions::spare_states(draw.choices, extensions, n);
            added_states = added_states.min(wanted);
        }
        list.push(nfa_extensions::with_extensions(
            draw.choices,
            automaton,
            extensions,
            added_states,
        ));
    }
    list
}

/// Draws any automaton, and a second one if `operation` takes two.
fn draw_ordinary_automata(draw: &mut Draw, operation: Operation) -> Vec<Automaton> {
    let first = draw_automaton(draw).input;
    if operation.arity() == 2 {
        let second = draw_second_automaton(draw, &first);
        vec![first, second]
    } else {
        vec![first]
    }
}

/// Draws a second operand over the letters of `first`, with at most as many states. Half of the
/// time it is a variation of `first`.
fn draw_second_automaton(draw: &mut Draw, first: &Automaton) -> Automaton {
    let second = if draw.choices.one_in(2) {
        operands::related_automaton(draw.choices, first)
    } else {
        // A `boundary` is the search's request for an unusually large input. This operand is small
        // all the same.
        draw.boundary = None;
        draw.max_letters = first.letters();
        let max_states = first.n().min(MAX_STATES_OF_AN_UNRELATED_OPERAND);
        draw.states = generate::state_count(draw.choices, max_states);
        draw_automaton(draw).input.with_letters(first.alphabet())
    };
    // Now and then the second operand is changed in whether it accepts the empty word.
    if draw.choices.one_in(4) { operands::flip_the_empty_word(&second) } else { second }
}

/// Draws operands for which the answer to `question` is yes, or is no with just one witness.
///
/// It starts from an `original` automaton for which the answer is yes. For a question about two
/// automata, that is any automaton compared with itself. The first operand is a larger copy of the
/// original, whose language is the same or differs in one word. The second is the original.
fn draw_borderline_automata(draw: &mut Draw, question: Operation) -> Vec<Automaton> {
    let added_states = draw.choices.below(draw.states).min(MAX_STATES_FOR_A_WITNESS);
    draw.states -= added_states;
    let drawn = draw_automaton(draw).input;

    let kind = draw.kind.unwrap_or(Kind::OneWay);
    let choices = &mut *draw.choices;
    let original = match question {
        Operation::IsEmpty => questions::with_empty_language(&drawn),
        Operation::IsUniversal => questions::with_universal_language(choices, &drawn, kind),
        _ => drawn,
    };

    // There are four equally likely ways to use the added states. In way 0 they are copies of the
    // original's states. In the other ways they spell out one word, which in ways 2 and 3 is the
    // one word in which the two languages differ.
    let way = choices.below(4);
    let enlarged = if way == 0 {
        questions::with_equivalent_states(choices, &original, added_states)
    } else {
        let changes_verdict = way >= 2;
        questions::with_path_for_one_word(choices, &original, added_states, changes_verdict)
    };
    if question.arity() == 2 { vec![enlarged, original] } else { vec![enlarged] }
}

/// Draws one or two regular expressions over one alphabet. The size of an expression is the number
/// of places at which it has a letter.
fn draw_expressions(
    draw: &mut Draw,
    operation: Operation,
    may_have_the_empty_set: bool,
) -> Vec<Operand> {
    let size = draw.states;
    let allowed_letter_counts = draw.alphabet_sizes();
    let choices = &mut *draw.choices;
    let letters = generate::letter_count(choices, allowed_letter_counts, Kind::Regex);
    let alphabet = &Expression::standard_alphabet(letters);
    let is_about_many_letters = matches!(draw.boundary, Some(Boundary::Letters(_)));

    // An expression that matches nearly every word needs a place for each letter.
    let first = if operation == Operation::IsUniversal && size >= letters && choices.one_in(2) {
        WrittenExpression::of_tree(&expression::nearly_universal(choices, size, alphabet), alphabet)
    } else if operation == Operation::IsEmpty && choices.one_in(2) {
        WrittenExpression::of_tree(&expression::nearly_empty(choices, size, alphabet), alphabet)
    } else if is_about_many_letters && size == letters {
        expression::draw_with_every_letter(choices, alphabet)
    } else {
        expression::draw(choices, size, alphabet, may_have_the_empty_set)
    };
    if operation.arity() == 1 {
        return vec![first.into()];
    }

    // The second operand is unrelated, or equivalent to the first, or one change away from that.
    let second = if choices.one_in(4) {
        let unrelated_size = generate::state_count(choices, size);
        expression::draw(choices, unrelated_size, alphabet, may_have_the_empty_set)
    } else {
        let mut tree = expression::rewritten(choices, &first.tree);
        if !choices.one_in(3) {
            tree = expression::with_one_node_changed(choices, &tree, alphabet);
        }
        WrittenExpression::of_tree(&tree, alphabet)
    };
    vec![first.into(), second.into()]
}
