//! Regular expressions with what compilers get wrong: repetitions inside repetitions, parts that match
//! ε, and operators whose precedence matters.

use itertools::Itertools;

use super::Choices;
use crate::model::Expression;

/// Deeper trees would pass the limit on the nesting of JSON.
const DEEPEST: usize = 12;
const POSTFIX: [&str; 3] = ["star", "plus", "maybe"];

fn node(operator: &str, parts: Vec<Expression>) -> Expression {
    Expression::from_operator(operator, parts).expect("it has the parts that it takes")
}

/// What one expression has much or little of. Where nearly all is repeated, few words are rejected.
struct ExpressionStyle<'a> {
    alphabet: &'a [String],
    /// How many parts in eight get a postfix operator, and those that there are.
    repeats: usize,
    postfix: &'a [&'a str],
}

/// An expression that has a letter of `alphabet` in exactly `n` places.
pub(crate) fn draw(choices: &mut dyn Choices, n: usize, alphabet: &[String]) -> Expression {
    let postfix =
        choices.pick(&[&POSTFIX[..], &POSTFIX, &POSTFIX[..1], &POSTFIX[..2], &POSTFIX[1..]]);
    let style = ExpressionStyle { alphabet, repeats: choices.pick(&[1, 2, 2, 3, 3, 5]), postfix };
    let is_a_choice = choices.one_in(3);
    style.part(choices, n, is_a_choice, 0)
}

impl ExpressionStyle<'_> {
    fn part(
        &self,
        choices: &mut dyn Choices,
        n: usize,
        is_a_choice: bool,
        depth: usize,
    ) -> Expression {
        let mut part = if n == 1 {
            Expression::Letter(self.alphabet[choices.below(self.alphabet.len())].clone())
        } else {
            let count = if depth == DEEPEST { n } else { choices.pick(&[2, 2, 3, 4]).min(n) };
            let cuts = choices.permutation(n - 1).into_iter().take(count - 1).map(|cut| cut + 1);
            let parts = cuts.chain([0, n]).sorted().tuple_windows().map(|(start, end)| {
                let is_a_choice = is_a_choice ^ !choices.one_in(3);
                self.part(choices, end - start, is_a_choice, depth + 1)
            });
            node(if is_a_choice { "or" } else { "then" }, parts.collect())
        };
        for _ in 0..2 {
            if !choices.chance(self.repeats, 8) {
                break;
            }
            part = node(choices.pick(self.postfix), vec![part]);
        }
        part
    }
}

/// `expression` rewritten by laws that keep its language and its number of letters.
pub(crate) fn rewritten(choices: &mut dyn Choices, expression: &Expression) -> Expression {
    expression.mapped(&mut |part| match (part, choices.below(4)) {
        (Expression::Or(parts), 0 | 1) => Expression::Or(parts.into_iter().rev().collect()),
        (Expression::Star(inner), 0) => node("maybe", vec![Expression::Plus(inner)]),
        (Expression::Star(inner), 1) => node("plus", vec![Expression::Maybe(inner)]),
        (Expression::Star(inner), 2) => Expression::Star(match *inner {
            Expression::Or(parts) => {
                node("then", parts.into_iter().map(|one| node("maybe", vec![one])).collect()).into()
            }
            other => other.into(),
        }),
        (other, _) => other,
    })
}

/// `expression` with another letter or postfix operator in one place, which may change few words or only ε.
pub(crate) fn changed(
    choices: &mut dyn Choices,
    expression: &Expression,
    alphabet: &[String],
) -> Expression {
    let (place, mut places) = (choices.below(expression.nodes().count()), 0..);
    expression.mapped(&mut |part| match part {
        _ if places.next() != Some(place) => part,
        Expression::Letter(_) if choices.one_in(2) => draw(choices, 1, alphabet),
        Expression::Star(inner) | Expression::Plus(inner) | Expression::Maybe(inner) => {
            node(choices.pick(&["then", "star", "plus", "maybe"]), vec![*inner])
        }
        _ => node(choices.pick(&POSTFIX), vec![part]),
    })
}

/// A star over each letter and one further part, perhaps [changed]. `n` is at least the number of letters.
pub(crate) fn nearly_universal(
    choices: &mut dyn Choices,
    n: usize,
    alphabet: &[String],
) -> Expression {
    let further = (n > alphabet.len()).then(|| draw(choices, n - alphabet.len(), alphabet));
    let parts = further.into_iter().chain(alphabet.iter().cloned().map(Expression::Letter));
    let universal = rewritten(choices, &node("star", vec![node("or", parts.collect())]));
    if choices.one_in(2) { universal } else { changed(choices, &universal, alphabet) }
}
