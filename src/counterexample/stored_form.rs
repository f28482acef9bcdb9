//! The JSON form of a counterexample.

use std::path::PathBuf;

use itertools::Itertools;
use serde::de::IntoDeserializer;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Counterexample;
use super::shrink_summary::ShrinkSummary;
use crate::check::{Failure, Fault, Property};
use crate::format::json::{self, CustomJson, OperandJson, StartJson, Version};
use crate::format::words::{self, WordReader};
use crate::format::{FormatError, Limit, Limits, Reader};
use crate::model::{
    Automaton, Case, Claim, Document, Operands, Operation, Table, Word, without_deadline,
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a counterexample")]
pub(super) struct CounterexampleJson {
    #[serde(default)]
    version: Version,
    construction: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    outside: bool,
    #[serde(deserialize_with = "in_any_case")]
    property: Property,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    claim: Option<Claim>,
    #[serde(skip_serializing_if = "Option::is_none")]
    operation: Option<Operation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    automaton: Option<OperandJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    operands: Option<Vec<OperandJson>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<StartJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    moves: Option<Automaton>,
    #[serde(skip_serializing_if = "Option::is_none")]
    machine: Option<Table>,
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<CustomJson>,
    word: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    after: Vec<Vec<String>>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    expected: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    observed: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    shrinking: Option<ShrinkSummary>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    replayed: bool,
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
    pub(super) fn identity(&self) -> CounterexampleJson {
        let names = |word: &Word| {
            words::letter_names(word, self.case.input.alphabet())
                .into_iter()
                .map(str::to_owned)
                .collect()
        };
        let mut record = CounterexampleJson {
            version: Version,
            construction: self.construction.clone(),
            outside: self.is_a_namesake,
            property: self.property(),
            step: self.step.clone(),
            claim: self.claim.clone(),
            operation: None,
            automaton: None,
            operands: None,
            start: None,
            moves: None,
            machine: None,
            input: None,
            word: names(&self.case.word),
            after: self.after.iter().map(names).collect(),
            expected: String::new(),
            observed: String::new(),
            shrinking: None,
            replayed: false,
            file: None,
            repeat: None,
            explanation: String::new(),
        };
        match self.case.input.clone() {
            Document::Automaton(automaton) => record.automaton = Some(automaton.into()),
            Document::Operands(operands) => {
                record.operation = Some(operands.operation());
                match operands.written() {
                    mut one if one.len() == 1 => record.automaton = one.pop(),
                    two => record.operands = Some(two),
                }
            }
            Document::Start { automaton, values } => {
                record.start = Some(json::write_start(&automaton, &values));
                record.automaton = Some(automaton.into());
            }
            Document::Moves(moves) => record.moves = Some(moves),
            Document::Machine(table) => record.machine = Some(table),
            Document::Custom { alphabet, size, value } => {
                record.input = Some(CustomJson { alphabet, size, value });
            }
        }
        record
    }

    /// Nothing in it depends on how or where the case was found.
    pub(super) fn archived(&self) -> CounterexampleJson {
        CounterexampleJson {
            expected: self.failure.expected.clone(),
            observed: self.failure.observed.clone(),
            ..self.identity()
        }
    }

    /// Reads the JSON form. A stored `repeat` is dropped, so that no one is shown a command that a file made up.
    ///
    /// # Errors
    /// If `text` is not that of a counterexample.
    pub(crate) fn parse(text: &str, reader: &Reader) -> Result<Self, FormatError> {
        json::parse::<CounterexampleJson>(text, &reader.limits)?.into_counterexample(reader.limits)
    }
}

impl CounterexampleJson {
    fn into_counterexample(self, limits: Limits) -> Result<Counterexample, FormatError> {
        let document = |written| document_of(self.operation, written);
        let inputs = [
            self.automaton.map(|one| document(vec![one])).transpose()?,
            self.operands.map(document).transpose()?,
            self.moves.map(Document::Moves),
            self.machine.map(Document::Machine),
            self.input.map(Document::from),
        ];
        let input = inputs.into_iter().flatten().exactly_one().map_err(|_| {
            FormatError::new(
                "a counterexample has exactly one of `automaton`, `operands`, `moves`, `machine` and `input`",
            )
        })?;
        let input = match (input, self.start) {
            (Document::Automaton(automaton), Some(start)) => json::read_start(automaton, start)?,
            (_, Some(_)) => return Err(FormatError::new("it needs an `automaton`").at("start")),
            (input, None) => input,
        };
        limits.check(Limit::States, input.states())?;
        let reader = WordReader::new(&input, limits);
        let word = reader.parse_names(&self.word).map_err(|error| error.at("word"))?;
        let after =
            self.after.iter().map(|names| reader.parse_names(names).map_err(|e| e.at("after")));
        Ok(Counterexample {
            construction: self.construction,
            is_a_namesake: self.outside,
            step: self.step,
            claim: self.claim,
            after: after.collect::<Result<_, _>>()?,
            case: Case { input, word },
            failure: Failure {
                fault: Fault::Stored,
                ..Failure::new(self.property, self.expected, self.observed)
            },
            shrinking: self.shrinking,
            is_replayed: self.replayed,
            explanation: self.explanation.lines().map(str::to_owned).collect(),
            file: self.file.map(PathBuf::from),
            repeat: None,
        })
    }
}

/// The input that the `written` automata stand for. One automaton of the paper's form is itself,
/// unless the file names an `operation`.
fn document_of(
    operation: Option<Operation>,
    written: Vec<OperandJson>,
) -> Result<Document, FormatError> {
    if operation.is_none()
        && let [only] = &written[..]
        && let Some(automaton) = only.to_automaton()
    {
        return Ok(automaton.into());
    }
    let operands = Operands::from_written(operation.unwrap_or_default(), written);
    operands.map(Document::from).map_err(|error| error.at("operation"))
}

impl Serialize for Counterexample {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let record = CounterexampleJson {
            shrinking: self.shrinking,
            replayed: self.is_replayed,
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
        let record = CounterexampleJson::deserialize(deserializer)?;
        without_deadline(|| record.into_counterexample(unlimited)).map_err(serde::de::Error::custom)
    }
}
