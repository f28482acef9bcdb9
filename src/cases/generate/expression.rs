//! Draws regular expressions that have what is often got wrong in turning them into automata:
//! repetitions inside repetitions, parts that match ε, and operators whose precedence matters.
//!
//! The *size* n of an expression is the number of places at which it has a letter. Operators go by
//! their names in JSON: `then` is concatenation, `or` is union, and the postfix operators `star`,
//! `plus` and `maybe` are `*`, `+` and `?`. A *part* is a subexpression, and the parts of a node
//! are its children.

use itertools::Itertools;

use crate::model::{Choices, Expression};

/// The depth at which a node of size n is split straight into n parts of size 1. Deeper trees would
/// exceed the limit on how deeply hennie's JSON may nest.
const DEEPEST: usize = 12;

/// The most postfix operators that are put directly on one another.
const MOST_STACKED_POSTFIX: usize = 2;

const POSTFIX_OPERATORS: [&str; 3] = ["star", "plus", "maybe"];

/// The postfix operators that one expression may use. Each expression picks one of these lists, and
/// the full list is there twice to make it more likely.
const POSTFIX_SUBSETS: [&[&str]; 5] =
    [&POSTFIX_OPERATORS, &POSTFIX_OPERATORS, &["star"], &["star", "plus"], &["plus", "maybe"]];

/// Applies `operator` to `parts`. A postfix operator takes exactly one part. `then` or `or` with a
/// single part gives just that part.
fn node(operator: &str, parts: Vec<Expression>) -> Expression {
    Expression::from_operator(operator, parts).expect("it has the parts that it takes")
}

/// Draws an expression of size `n` over `alphabet`.
pub(crate) fn draw(choices: &mut dyn Choices, n: usize, alphabet: &[String]) -> Expression {
    let postfix_operators = choices.pick(&POSTFIX_SUBSETS);
    let postfix_eighths = choices.pick(&[1, 2, 2, 3, 3, 5]);
    let style = ExpressionStyle { alphabet, postfix_operators, postfix_eighths };
    let operator = if choices.one_in(3) { "or" } else { "then" };
    let depth = 0;
    style.draw_part(choices, n, operator, depth)
}

/// The settings for all the parts of one expression. They vary between expressions, since one in
/// which nearly every part is repeated rejects few words.
struct ExpressionStyle<'a> {
    alphabet: &'a [String],
    /// The postfix operators that the expression may use.
    postfix_operators: &'a [&'a str],
    /// How many parts in eight get a postfix operator.
    postfix_eighths: usize,
}

impl ExpressionStyle<'_> {
    /// Draws a part of size `n` that lies `depth` levels below the root. Unless it is a single
    /// letter, it joins smaller parts by `operator`, which is `or` or `then`.
    fn draw_part(
        &self,
        choices: &mut dyn Choices,
        n: usize,
        operator: &str,
        depth: usize,
    ) -> Expression {
        let mut part = if n == 1 {
            Expression::Letter(self.alphabet[choices.below(self.alphabet.len())].clone())
        } else {
            let count = if depth == DEEPEST { n } else { choices.pick(&[2, 2, 3, 4]).min(n) };
            let other_operator = if operator == "or" { "then" } else { "or" };
            let mut parts = Vec::new();
            for size in split_size(choices, n, count) {
                // The two operators mostly alternate, which is where precedence matters.
                let inner_operator = if choices.one_in(3) { operator } else { other_operator };
                parts.push(self.draw_part(choices, size, inner_operator, depth + 1));
            }
            node(operator, parts)
        };

        for _ in 0..MOST_STACKED_POSTFIX {
            if !choices.chance(self.postfix_eighths, 8) {
                break;
            }
            part = node(choices.pick(self.postfix_operators), vec![part]);
        }
        part
    }
}

/// Draws `count` positive sizes that add up to `n`, by cutting a row of n letters at random gaps.
fn split_size(choices: &mut dyn Choices, n: usize, count: usize) -> Vec<usize> {
    let gaps = choices.permutation(n - 1);
    let cuts = gaps[..count - 1].iter().map(|gap| gap + 1);
    cuts.chain([0, n]).sorted().tuple_windows().map(|(start, end)| end - start).collect()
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
        // (e|f)* = (e?f?)*, which does so too, and has no union left.
        (Expression::Star(inner), 2) => Expression::Star(Box::new(union_as_optional_parts(*inner))),
        // No law applies, or this node is to stay as it is.
        (unchanged, _) => unchanged,
    })
}

/// Turns e|f|… into e?f?…, which has the same star. Any other expression stays as it is.
fn union_as_optional_parts(expression: Expression) -> Expression {
    let Expression::Or(parts) = expression else { return expression };
    node("then", parts.into_iter().map(|part| node("maybe", vec![part])).collect())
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

/// Gives `part` with another letter, or with its postfix operator replaced, dropped or added.
fn changed_at_the_root(
    choices: &mut dyn Choices,
    part: Expression,
    alphabet: &[String],
) -> Expression {
    match part {
        Expression::Letter(_) if choices.one_in(2) => draw(choices, 1, alphabet),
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
        parts.push(draw(choices, n - alphabet.len(), alphabet));
    }
    parts.extend(alphabet.iter().cloned().map(Expression::Letter));
    let universal = rewritten(choices, &node("star", vec![node("or", parts)]));
    if choices.one_in(2) { universal } else { with_one_node_changed(choices, &universal, alphabet) }
}
