//! The start of a step of a proof. Its values name the states of its automaton.

use std::collections::BTreeMap;

use serde_json::Value as Json;

use super::name::unlisted;
use crate::format::FormatError;
use crate::model::induction::{StartValues, Value};
use crate::model::{Automaton, Document};

pub(crate) type StartJson = BTreeMap<String, Json>;

/// The JSON form of the `values` that a step of a proof starts from. A value that is a state of
/// `automaton` is written as that state's name.
pub(crate) fn write_start(automaton: &Automaton, values: &StartValues) -> StartJson {
    let named = |value| to_json(value, automaton.states());
    values.iter().map(|(name, value)| (name.to_string(), named(value))).collect()
}

/// Reads what [`write_start`] wrote, and joins it with `automaton` into the input of a step.
pub(crate) fn read_start(automaton: Automaton, start: StartJson) -> Result<Document, FormatError> {
    let mut values = StartValues::new();
    for (name, json) in start {
        let value = from_json(&json, automaton.states());
        let value = value.map_err(|error| error.at(format!("start.{name}")))?;
        values.insert(name.into(), value);
    }
    Ok(Document::Start { automaton, values })
}

fn to_json(value: &Value, states: &[String]) -> Json {
    match value {
        Value::Number(number) => (*number).into(),
        Value::State(state) => states.get(*state).map(String::as_str).into(),
        Value::List(items) => items.iter().map(|item| to_json(item, states)).collect(),
    }
}

fn from_json(json: &Json, states: &[String]) -> Result<Value, FormatError> {
    match json {
        Json::Array(items) => items.iter().map(|item| from_json(item, states)).collect(),
        Json::String(name) => {
            let state = states.iter().position(|known| known == name).map(Value::State);
            state.ok_or_else(|| unlisted(name, states.iter().map(String::as_str)))
        }
        // With at most 32 bits, a step can add and multiply its numbers without overflow.
        other => match other.as_u64().and_then(|number| u32::try_from(number).ok()) {
            Some(number) => Ok(Value::Number(number as usize)),
            None => Err(FormatError::new(format!(
                "{other} is not a small natural number, a state or a list"
            ))),
        },
    }
}
