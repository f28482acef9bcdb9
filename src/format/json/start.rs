//! The JSON form of the values from which a step of a proof starts.
//!
//! A [step of a proof](crate::induction) is checked on an automaton and some named values, such as
//! a position or a set of states. In JSON those are one object, such as
//! `{"position": 3, "states": ["p", "q"]}`. Each [`Value`] is a number, a list, or a state. A state
//! is written as its name in the automaton, which tells it from a number.

use std::collections::BTreeMap;

use serde_json::Value as Json;

use super::name::unknown_state;
use crate::format::FormatError;
use crate::model::induction::{StartValues, Value};
use crate::model::{Automaton, Document};

/// The JSON of each value, by the value's name.
pub(crate) type StartJson = BTreeMap<String, Json>;

/// The JSON form of the `values` from which a step starts on `automaton`.
pub(crate) fn write_start(automaton: &Automaton, values: &StartValues) -> StartJson {
    let mut start = StartJson::new();
    for (name, value) in values {
        start.insert(name.to_string(), to_json(value, automaton.states()));
    }
    start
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

/// The JSON of one value. A state that is not among `state_names` is written as `null`.
fn to_json(value: &Value, state_names: &[String]) -> Json {
    match value {
        Value::Number(number) => Json::from(*number),
        Value::State(state) => Json::from(state_names.get(*state).map(String::as_str)),
        Value::List(items) => items.iter().map(|item| to_json(item, state_names)).collect(),
    }
}

fn from_json(json: &Json, state_names: &[String]) -> Result<Value, FormatError> {
    match json {
        Json::Array(items) => items.iter().map(|item| from_json(item, state_names)).collect(),
        Json::String(name) => match state_names.iter().position(|known| known == name) {
            Some(state) => Ok(Value::State(state)),
            None => Err(unknown_state(name, state_names.iter().map(String::as_str))),
        },
        // With at most 32 bits, a step can add and multiply its numbers without overflow.
        other => match other.as_u64().and_then(|number| u32::try_from(number).ok()) {
            Some(number) => Ok(Value::Number(number as usize)),
            None => Err(FormatError::new(format!(
                "{other} is not a small natural number, a state or a list"
            ))),
        },
    }
}
