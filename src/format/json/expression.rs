//! The JSON form of a regular expression.
//!
//! ```json
//! {"kind": "regex", "alphabet": ["a", "b"], "expression": "(a|b)*b",
//!  "tree": ["then", ["star", ["or", "a", "b"]], "b"]}
//! ```
//!
//! The field `expression` is the text, which people and other libraries can read. The text can have
//! only letters that are one character, whereas the field `tree` can hold any
//! letter. In the tree, a string or a whole number is a letter, and a list is an operator followed
//! by its parts. `then` is concatenation and `or` is union, and `star`, `plus` and `maybe` are `*`,
//! `+` and `?`. Either field is enough.

use serde::Serializer;
use serde::ser::SerializeMap;
use serde_json::Value;

use super::version::Version;
use crate::format::expression::{check_node_count, from_text};
use crate::format::limits::check_time;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limits};
use crate::model::{Expression, Kind, without_deadline};

/// Reads an expression from its `tree`, its `text`, or both. The classes of the text range over
/// `alphabet`.
///
/// If there are both, they must say the same, since a program may have changed just one of them.
pub(super) fn read(
    tree: Option<&Value>,
    text: Option<&str>,
    alphabet: Option<&[String]>,
    limits: &Limits,
) -> Result<Expression, FormatError> {
    let tree = tree.map(|tree| read_tree(tree, limits)).transpose();
    let tree = tree.map_err(|error| error.at("tree"))?;
    let parsed_text = text.map(|text| from_text(text, alphabet, limits)).transpose();
    let parsed_text = parsed_text.map_err(|error| error.at("expression"))?;

    match (tree, parsed_text) {
        (Some(tree), Some(parsed_text)) if tree != parsed_text => Err(FormatError::new(format!(
            "its `tree` is {}, and its `expression` is not; give just one of them",
            excerpt(&tree.to_string())
        ))),
        (Some(expression), _) | (None, Some(expression)) => Ok(expression),
        (None, None) => Err(FormatError::new("it needs a `tree` or an `expression`")),
    }
}

fn read_tree(tree: &Value, limits: &Limits) -> Result<Expression, FormatError> {
    check_node_count(count_nodes(tree), limits)?;
    from_tree(tree)
}

/// The number of nodes of the expression for `tree`. Each node is written with one name, which is
/// a letter or the operator that starts a list.
pub(super) fn count_nodes(tree: &Value) -> usize {
    match tree {
        Value::Array(items) => items.iter().map(count_nodes).sum(),
        _ => 1,
    }
}

fn from_tree(tree: &Value) -> Result<Expression, FormatError> {
    // Each node is one unit of work, and reading fails once the deadline has passed.
    check_time(1)?;
    match tree {
        Value::String(name) if !name.is_empty() => Ok(Expression::Letter(name.clone())),
        Value::Number(name) if !name.is_f64() => Ok(Expression::Letter(name.to_string())),
        Value::Array(items) => {
            let [Value::String(operator), parts @ ..] = &items[..] else {
                return Err(malformed_tree(tree));
            };
            let parts = parts.iter().map(from_tree).collect::<Result<_, _>>()?;
            Expression::from_operator(operator, parts).ok_or_else(|| malformed_tree(tree))
        }
        _ => Err(malformed_tree(tree)),
    }
}

fn malformed_tree(tree: &Value) -> FormatError {
    FormatError::new(format!(
        "{} is no letter, no `then` or `or` with its parts, and no `star`, `plus` or `maybe` with one part",
        excerpt(&tree.to_string())
    ))
}

/// Writes `expression` over `alphabet`, with its tree, and with its text if that reads back.
pub(super) fn write<S: Serializer>(
    expression: &Expression,
    alphabet: &[String],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    map.serialize_entry("version", &Version)?;
    map.serialize_entry("kind", &Kind::Regex)?;
    map.serialize_entry("alphabet", alphabet)?;
    if let Some(text) = text_that_reads_back(expression, alphabet) {
        map.serialize_entry("expression", &text)?;
    }
    map.serialize_entry("tree", &to_tree(expression))?;
    map.end()
}

/// The text of `expression`, if parsing that gives the same expression again. It does not if a
/// letter has several characters.
fn text_that_reads_back(expression: &Expression, alphabet: &[String]) -> Option<String> {
    let text = expression.to_string();
    // What is written must not depend on the clock.
    let read_back =
        without_deadline(|| from_text(&text, Some(alphabet), &Limits::NO_STATE_OR_TABLE_LIMIT));
    if read_back.as_ref() == Ok(expression) { Some(text) } else { None }
}

fn to_tree(expression: &Expression) -> Value {
    if let Expression::Letter(name) = expression {
        return Value::from(name.as_str());
    }
    let (operator, parts) = expression.operator_and_parts();
    let mut items = Vec::with_capacity(1 + parts.len());
    items.push(Value::from(operator));
    items.extend(parts.iter().map(to_tree));
    Value::Array(items)
}
