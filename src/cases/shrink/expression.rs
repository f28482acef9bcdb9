//! Edits of a regular expression, as a tree. None makes ε or the empty set, which are never drawn.

use super::word;
use crate::model::Expression;

/// `expression` with one node replaced by each of its `edits`, from the root downwards.
pub(super) fn at_each_node(
    expression: Expression,
    edits: fn(&Expression) -> Vec<Expression>,
) -> Box<dyn Iterator<Item = Expression>> {
    let at_the_root = edits(&expression).into_iter();
    let below = (0..expression.operator_and_parts().1.len()).flat_map(move |index| {
        let whole = expression.clone();
        at_each_node(whole.operator_and_parts().1[index].clone(), edits).filter_map(move |edit| {
            let (operator, parts) = whole.operator_and_parts();
            Expression::from_operator(
                operator,
                [&parts[..index], &[edit], &parts[index + 1..]].concat(),
            )
        })
    });
    Box::new(at_the_root.chain(below))
}

/// Each of its parts in its place, or its first letter.
pub(super) fn a_part_of(node: &Expression) -> Vec<Expression> {
    let letter = node.letters().next().cloned().map(Expression::Letter);
    letter.into_iter().chain(node.operator_and_parts().1.iter().cloned()).collect()
}

/// Without some of its parts.
pub(super) fn fewer_parts(node: &Expression) -> Vec<Expression> {
    let (operator, parts) = node.operator_and_parts();
    let ranges = word::chunks(parts.len()).filter(|range| range.len() < parts.len());
    ranges
        .filter_map(|range| Expression::from_operator(operator, word::without(parts, range)))
        .collect()
}

/// With another operator, or with its parts backwards.
pub(super) fn rearranged(node: &Expression) -> Vec<Expression> {
    let (operator, parts) = node.operator_and_parts();
    let backwards = Expression::from_operator(operator, parts.iter().rev().cloned().collect());
    let others = ["then", "or", "star", "plus", "maybe"]
        .map(|other| Expression::from_operator(other, parts.to_vec()));
    others.into_iter().chain([backwards]).flatten().filter(|_| !parts.is_empty()).collect()
}
