//! The JSON form of a counterexample.

use std::path::PathBuf;

use serde::de::IntoDeserializer;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Counterexample;
use super::shrink::Shrinking;
use crate::automaton::Automaton;
use crate::case::{Case, Input};
use crate::check::{Failure, Property};
use crate::format::json::{self, Version};
use crate::format::words::{self, WordReader};
use crate::format::{FormatError, Limit, Limits, Reader};
use crate::machine::Table;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a counterexample")]
pub(crate) struct Record {
    #[serde(default)]
    version: Version,
    construction: String,
    #[serde(deserialize_with = "in_any_case")]
    property: Property,
    #[serde(skip_serializing_if = "Option::is_none")]
    automaton: Option<Automaton>,
    #[serde(skip_serializing_if = "Option::is_none")]
    moves: Option<Automaton>,
    #[serde(skip_serializing_if = "Option::is_none")]
    machine: Option<Table>,
    word: Vec<String>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    expected: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    observed: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    shrinking: Option<Shrinking>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    repeat: Option<String>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    explanation: String,
}

fn in_any_case<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Property, D::Error> {
    Property::deserialize(
        String::deserialize(deserializer)?.trim().to_lowercase().into_deserializer(),
    )
}

impl Counterexample {
    /// What makes two counterexamples the same.
    pub(super) fn identity(&self) -> Record {
        let (automaton, moves, machine) = match self.case.input.clone() {
            Input::Automaton(automaton) => (Some(automaton), None, None),
            Input::Moves(moves) => (None, Some(moves), None),
            Input::Machine(table) => (None, None, Some(table)),
        };
        Record {
            version: Version,
            construction: self.construction.clone(),
            property: self.property(),
            automaton,
            moves,
            machine,
            word: words::names(self.word(), self.case.input.alphabet())
                .into_iter()
                .map(str::to_owned)
                .collect(),
            expected: String::new(),
            observed: String::new(),
            shrinking: None,
            file: None,
            repeat: None,
            explanation: String::new(),
        }
    }

    /// Nothing in it depends on how or where the case was found.
    pub(crate) fn archived(&self) -> Record {
        Record {
            expected: self.failure.expected.clone(),
            observed: self.failure.observed.clone(),
            ..self.identity()
        }
    }

    /// A stored `repeat` is dropped, so that no one is shown a command that a file made up.
    pub(crate) fn parse(text: &str, reader: &Reader) -> Result<Self, FormatError> {
        json::parse::<Record>(text, &reader.limits)?.into_counterexample(reader.limits)
    }
}

impl Record {
    fn into_counterexample(self, limits: Limits) -> Result<Counterexample, FormatError> {
        let input = match (self.automaton, self.moves, self.machine) {
            (Some(automaton), None, None) => Input::Automaton(automaton),
            (None, Some(moves), None) => Input::Moves(moves),
            (None, None, Some(table)) => Input::Machine(table),
            _ => {
                return Err(FormatError::new(
                    "a counterexample has exactly one of `automaton`, `moves` and `machine`",
                ));
            }
        };
        limits.check(Limit::States, input.states())?;
        let word = WordReader::new(input.alphabet(), limits)
            .names(&self.word)
            .map_err(|error| error.at("word"))?;
        input.admits(&word).map_err(|cause| FormatError::new(cause).at("word"))?;
        Ok(Counterexample {
            construction: self.construction,
            case: Case { input, word },
            failure: Failure::new(self.property, self.expected, self.observed),
            shrinking: self.shrinking,
            explanation: self.explanation.lines().map(str::to_owned).collect(),
            file: self.file.map(PathBuf::from),
            repeat: None,
        })
    }
}

impl Serialize for Counterexample {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let record = Record {
            shrinking: self.shrinking,
            file: self.file.as_ref().map(|path| path.display().to_string()),
            repeat: self.repeat.clone(),
            explanation: self.explanation.join("\n"),
            ..self.archived()
        };
        record.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Counterexample {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let unlimited = Limits { states: usize::MAX, word_length: usize::MAX, ..Limits::DEFAULT };
        Record::deserialize(deserializer)?
            .into_counterexample(unlimited)
            .map_err(serde::de::Error::custom)
    }
}
