//! Expressions that are close to a given language, for operations on two operands and for
//! questions.
//!
//! Two expressions that are drawn blindly are seldom equal, and a single one is seldom universal or
//! empty. The functions here make one that is, and may then change one of its nodes. They work on
//! trees, so the text of a result has no needless brackets.

use super::random::draw;
use super::spelling::POSTFIX_OPERATORS;
use crate::model::{Choices, Expression};

/// Applies `operator` to `parts`. A postfix operator takes exactly one part. `then` or `or` with a
/// single part gives just that part.
fn node(operator: &str, parts: Vec<Expression>) -> Expression {
    Expression::from_operator(operator, parts).expect("it has the parts that it takes")
}

/// Draws a tree of size `n` that has no ∅.
fn draw_tree(choices: &mut dyn Choices, n: usize, alphabet: &[String]) -> Expression {
    let may_have_the_empty_set = false;
    draw(choices, n, alphabet, may_have_the_empty_set).tree
}

/// Gives `expression` rewritten at random, by laws that keep its language and its size. The two
/// expressions are then equal in a way that a comparison of their trees would miss.
pub(crate) fn rewritten(choices: &mut dyn Choices, expression: &Expression) -> Expression {
    // `mapped` replaces each node in turn, from the letters upwards.
    expression.mapped(&mut |part| match (part, choices.below(4)) {
        // e|f = f|e
        (Expression::Or(parts), 0 | 1) => Expression::Or(parts.into_iter().rev().collect()),
        // e* = (e+)?
        (Expression::Star(inner), 0) => node("maybe", vec![Expression::Plus(inner)]),
        // e* = (e?)+, which repeats a part that matches ε.
        (Expression::Star(inner), 1) => node("plus", vec![Expression::Maybe(inner)]),
        // (e|f)* = (e?f?)*, which also repeats a part that matches ε, and has no union left.
        (Expression::Star(inner), 2) => Expression::Star(Box::new(union_as_optional_parts(*inner))),
        // No law applies, or this node is to stay as it is.
        (unchanged, _) => unchanged,
    })
}

/// Turns e|f|… into e?f?…, which has the same star. Any other expression stays as it is.
fn union_as_optional_parts(expression: Expression) -> Expression {
    let Expression::Or(parts) = expression else { return expression };
    Expression::then(parts.into_iter().map(|part| node("maybe", vec![part])).collect())
}

/// Gives `expression` with one random node changed. That may change the verdicts of only a few
/// words, or of ε alone, or of none.
pub(crate) fn with_one_node_changed(
    choices: &mut dyn Choices,
    expression: &Expression,
    alphabet: &[String],
) -> Expression {
    let chosen = choices.below(expression.nodes().count());
    let mut nodes_seen = 0;
    expression.mapped(&mut |part| {
        let is_chosen = nodes_seen == chosen;
        nodes_seen += 1;
        if is_chosen { changed_at_the_root(choices, part, alphabet) } else { part }
    })
}

/// Gives a new part of size 1 in place of a letter, or `part` with its postfix operator replaced,
/// dropped or added.
fn changed_at_the_root(
    choices: &mut dyn Choices,
    part: Expression,
    alphabet: &[String],
) -> Expression {
    match part {
        Expression::Letter(_) if choices.one_in(2) => draw_tree(choices, 1, alphabet),
        Expression::Star(inner) | Expression::Plus(inner) | Expression::Maybe(inner) => {
            // `then` with a single part is that part, so picking it drops the postfix operator.
            node(choices.pick(&["then", "star", "plus", "maybe"]), vec![*inner])
        }
        _ => node(choices.pick(&POSTFIX_OPERATORS), vec![part]),
    }
}

/// Draws an expression of size `n` that matches every word, and half of the time makes one
/// [change](with_one_node_changed) to it. `n` is at least the number of letters in `alphabet`.
///
/// Before it is [rewritten], the expression is (e|a|b|…)*, where a, b, … are all the letters, and e
/// is a random part that brings the size up to `n`.
pub(crate) fn nearly_universal(
    choices: &mut dyn Choices,
    n: usize,
    alphabet: &[String],
) -> Expression {
    let mut parts = Vec::new();
    if n > alphabet.len() {
        parts.push(draw_tree(choices, n - alphabet.len(), alphabet));
    }
    parts.extend(alphabet.iter().cloned().map(Expression::Letter));
    let universal = rewritten(choices, &node("star", vec![Expression::or(parts)]));
    if choices.one_in(2) { universal } else { with_one_node_changed(choices, &universal, alphabet) }
}

/// Draws an expression of size `n` that matches no word, and half of the time makes one
/// [change](with_one_node_changed) to it.
pub(crate) fn nearly_empty(choices: &mut dyn Choices, n: usize, alphabet: &[String]) -> Expression {
    let tree = draw_tree(choices, n, alphabet);
    let empty = emptied(choices, tree);
    if choices.one_in(2) { empty } else { with_one_node_changed(choices, &empty, alphabet) }
}

/// Makes `expression` match no word, by concatenating ∅ with enough of its smallest parts: one in
/// each concatenation, and all in a union.
fn emptied(choices: &mut dyn Choices, expression: Expression) -> Expression {
    match expression {
        Expression::Or(parts) => {
            Expression::or(parts.into_iter().map(|part| emptied(choices, part)).collect())
        }
        Expression::Then(mut parts) if !parts.is_empty() => {
            let index = choices.below(parts.len());
            parts[index] = emptied(choices, parts[index].clone());
            Expression::then(parts)
        }
        Expression::Plus(inner) => Expression::Plus(Box::new(emptied(choices, *inner))),
        // A letter and ε have no parts. A star and an optional part match ε whatever is inside
        // them.
        other if choices.one_in(2) => Expression::then(vec![other, Expression::EMPTY_SET]),
        other => Expression::then(vec![Expression::EMPTY_SET, other]),
    }
}
