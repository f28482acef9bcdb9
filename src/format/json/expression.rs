//! The JSON form of a regular expression.
//!
//! ```json
//! {"kind": "regex", "alphabet": ["a", "b"], "expression": "(a|b)*b",
//!  "tree": ["then", ["star", ["or", "a", "b"]], "b"]}
//! ```
//!
//! The field `expression` is the text, which people and other libraries can read. The text can have
//! only letters that are one character, whereas the field `tree` can hold any letter. In the tree,
//! a string or a whole number is a letter, and a list is an operator followed by its parts. `then`
//! is concatenation and `or` is union, and `star`, `plus` and `maybe` are `*`, `+` and `?`. Either
//! field is enough.

use serde::Serializer;
use serde::ser::SerializeMap;
use serde_json::Value;

use super::version::Version;
use crate::format::expression::{check_node_count, from_text};
use crate::format::limits::check_time;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limits};
use crate::model::{Expression, Kind, WrittenExpression};

/// Reads an expression from its `tree`, its `text`, or both. The classes of the text range over
/// `alphabet`, whose letters come first in the result. Without one, the letters of the tree serve.
///
/// If there are both, they must say the same, since a program may have changed just one of them.
pub(super) fn read(
    tree: Option<&Value>,
    text: Option<&str>,
    alphabet: Option<&[String]>,
    limits: &Limits,
) -> Result<WrittenExpression, FormatError> {
    let tree = tree.map(|tree| read_tree(tree, limits)).transpose();
    let tree = tree.map_err(|error| error.at("tree"))?;
    let of_tree = tree.map(|tree| WrittenExpression::of_tree(&tree, alphabet.unwrap_or_default()));
    let Some(text) = text else {
        return of_tree.ok_or_else(|| FormatError::new("it needs a `tree` or an `expression`"));
    };

    let alphabet = alphabet.or(of_tree.as_ref().map(|written| &written.alphabet[..]));
    let meaning = from_text(text, alphabet, limits).map_err(|error| error.at("expression"))?;
    if let Some(WrittenExpression { tree, .. }) = &of_tree
        && *tree != meaning
        && tree.without_neutral_parts() != meaning.without_neutral_parts()
    {
        return Err(FormatError::new(format!(
            "its `tree` is {}, and its `expression` has another tree; give just one of them",
            excerpt(&tree.to_string())
        )));
    }
    Ok(WrittenExpression::new(meaning, text.to_owned(), alphabet.unwrap_or_default()))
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

/// Writes `expression` with its alphabet and its tree, and with its text if that reads back.
pub(super) fn write<S: Serializer>(
    expression: &WrittenExpression,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    map.serialize_entry("version", &Version)?;
    map.serialize_entry("kind", &Kind::Regex)?;
    map.serialize_entry("alphabet", &expression.alphabet)?;
    if expression.reads_back() {
        map.serialize_entry("expression", &expression.text)?;
    }
    map.serialize_entry("tree", &to_tree(&expression.tree))?;
    map.end()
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
