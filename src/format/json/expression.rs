//! The JSON form of a regular expression: its `tree`, its text, or both.

use serde::Serializer;
use serde::ser::SerializeMap;
use serde_json::Value;

use super::Version;
use crate::format::limits::check_time;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limits, expression};
use crate::model::{Expression, Kind, without_deadline};

/// Where there are both, they must say the same, since a program may have changed just one of them.
pub(super) fn read(
    tree: Option<&Value>,
    text: Option<&str>,
    limits: &Limits,
) -> Result<Expression, FormatError> {
    if let Some(tree) = tree {
        expression::check_node_count(nodes(tree), limits).map_err(|error| error.at("tree"))?;
    }
    let tree = tree.map(from_tree).transpose().map_err(|error| error.at("tree"))?;
    let parsed = text.map(|text| expression::from_text(text, limits)).transpose();
    match (tree, parsed.map_err(|error| error.at("expression"))?) {
        (Some(tree), Some(parsed)) if tree != parsed => Err(FormatError::new(format!(
            "its `tree` is {}, and its `expression` is not; give just one of them",
            excerpt(&tree.to_string())
        ))),
        (tree, parsed) => {
            tree.or(parsed).ok_or_else(|| FormatError::new("it needs a `tree` or an `expression`"))
        }
    }
}

/// Each node is one name: a letter, or the operator that starts a list.
fn nodes(tree: &Value) -> usize {
    match tree {
        Value::Array(items) => items.iter().map(nodes).sum(),
        _ => 1,
    }
}

fn from_tree(tree: &Value) -> Result<Expression, FormatError> {
    check_time(1)?;
    let expression = match tree {
        Value::String(name) if !name.is_empty() => Some(Expression::Letter(name.clone())),
        Value::Number(name) if !name.is_f64() => Some(Expression::Letter(name.to_string())),
        Value::Array(items) => match &items[..] {
            [Value::String(operator), parts @ ..] => Expression::from_operator(
                operator,
                parts.iter().map(from_tree).collect::<Result<_, _>>()?,
            ),
            _ => None,
        },
        _ => None,
    };
    expression.ok_or_else(|| {
        FormatError::new(format!(
            "{} is no letter, no `then` or `or` with its parts, and no `star`, `plus` or `maybe` with one part",
            excerpt(&tree.to_string())
        ))
    })
}

fn to_tree(expression: &Expression) -> Value {
    match expression.operator_and_parts() {
        (name, _) if matches!(expression, Expression::Letter(_)) => name.into(),
        (operator, parts) => [operator.into()]
            .into_iter()
            .chain(parts.iter().map(to_tree))
            .collect::<Vec<Value>>()
            .into(),
    }
}

pub(super) fn write<S: Serializer>(
    expression: &Expression,
    alphabet: &[String],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    map.serialize_entry("version", &Version)?;
    map.serialize_entry("kind", &Kind::Regex)?;
    map.serialize_entry("alphabet", alphabet)?;
    // Other letters have no spelling that reads back.
    let text = expression.to_string();
    let read_back =
        without_deadline(|| expression::from_text(&text, &Limits::NO_STATE_OR_TABLE_LIMIT));
    if read_back.as_ref() == Ok(expression) {
        map.serialize_entry("expression", &text)?;
    }
    map.serialize_entry("tree", &to_tree(expression))?;
    map.end()
}
