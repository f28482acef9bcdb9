//! The start of a step of a proof. Its values name the states of its automaton.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value as Json;

use super::name::unlisted;
use crate::format::FormatError;
use crate::model::Automaton;
use crate::model::induction::{StepInput, Value};

pub(crate) type StartJson = BTreeMap<String, Json>;

impl StepInput {
    pub(crate) fn start_to_json(&self) -> StartJson {
        let named = |value| to_json(value, self.automaton.states());
        self.values.iter().map(|(name, value)| (name.to_string(), named(value))).collect()
    }

    pub(crate) fn from_json(automaton: Automaton, start: StartJson) -> Result<Self, FormatError> {
        let entry = |(name, json): (String, Json)| {
            let value = from_json(&json, automaton.states());
            value
                .map_err(|error| error.at(format!("start.{name}")))
                .map(|value| (name.into(), value))
        };
        Ok(StepInput { values: start.into_iter().map(entry).collect::<Result<_, _>>()?, automaton })
    }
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

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Both {
    automaton: Automaton,
    start: StartJson,
}

impl Serialize for StepInput {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Both { automaton: self.automaton.clone(), start: self.start_to_json() }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for StepInput {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Both { automaton, start } = Both::deserialize(deserializer)?;
        StepInput::from_json(automaton, start).map_err(serde::de::Error::custom)
    }
}
