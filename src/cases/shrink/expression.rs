//! Edits that shrink a regular expression, as a tree.
//!
//! Three functions here each list some replacements for a single node, and [`at_each_node`] tries
//! such a list at every node of a tree. No edit adds a node for the empty set, which a routine
//! need not take.
//!
//! Operators go by their names in JSON: `then` is concatenation, `or` is union, and `star`, `plus`
//! and `maybe` are `*`, `+` and `?`. The *parts* of a node are its children.
//! [`Expression::from_operator`] builds a node, or gives `None` if the operator does not take that
//! many parts.

use super::lists::{ranges_to_delete, with_replaced, without};
use crate::model::Expression;

const OPERATORS: [&str; 5] = ["then", "or", "star", "plus", "maybe"];

/// Copies of `expression` that each have one node replaced by one of that node's `replacements`.
/// The root comes first, and then the nodes of each part in turn.
pub(super) fn at_each_node(
    expression: Expression,
    replacements: fn(&Expression) -> Vec<Expression>,
) -> Box<dyn Iterator<Item = Expression>> {
    let at_the_root = replacements(&expression).into_iter();
    let part_count = parts_of(&expression).len();
    let within_parts = (0..part_count).flat_map(move |index| {
        let parent = expression.clone();
        let edited_parts = at_each_node(parts_of(&parent)[index].clone(), replacements);
        edited_parts.filter_map(move |edited| {
            let (operator, parts) = parent.operator_and_parts();
            Expression::from_operator(operator, with_replaced(parts, index, edited))
        })
    });
    Box::new(at_the_root.chain(within_parts))
}

/// Replacements for `node` that lie within it: its first letter, and then each of its parts.
pub(super) fn a_letter_or_part_of(node: &Expression) -> Vec<Expression> {
    let first_letter = node.letters().next().cloned().map(Expression::Letter);
    first_letter.into_iter().chain(parts_of(node).iter().cloned()).collect()
}

/// Copies of `node` that each lack a stretch of adjacent parts, though never all of them. The
/// longest stretches are left out first.
pub(super) fn fewer_parts(node: &Expression) -> Vec<Expression> {
    let (operator, parts) = node.operator_and_parts();
    ranges_to_delete(parts.len())
        .filter(|range| range.len() < parts.len())
        .filter_map(|range| Expression::from_operator(operator, without(parts, range)))
        .collect()
}

/// Replacements for `node` with the same parts: under each operator that takes that many parts, and
/// then in reverse order under its own operator. A letter has none.
pub(super) fn rearranged(node: &Expression) -> Vec<Expression> {
    let (operator, parts) = node.operator_and_parts();
    if parts.is_empty() {
        return Vec::new();
    }
    let mut replacements = Vec::new();
    for other_operator in OPERATORS {
        replacements.extend(Expression::from_operator(other_operator, parts.to_vec()));
    }
    let backwards = parts.iter().rev().cloned().collect();
    replacements.extend(Expression::from_operator(operator, backwards));
    replacements
}

fn parts_of(node: &Expression) -> &[Expression] {
    let (_, parts) = node.operator_and_parts();
    parts
}
