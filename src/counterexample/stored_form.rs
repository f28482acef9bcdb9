//! The JSON form of a counterexample, and the methods that read and write it.
//!
//! One struct, [`CounterexampleJson`], serves three purposes. Each fills in more of its fields, and
//! an optional field that is left empty is not written.
//!
//! | purpose | fields | made by |
//! |---|---|---|
//! | The digest in an archived file's name | those declared before `expected` | [`Counterexample::identifying_json`] |
//! | The content of that file | also `expected` and `observed` | [`Counterexample::archived_json`] |
//! | An entry in a report or a campaign | all | `Serialize` |
//!
//! **This form must stay the same to the byte.** The *archive* is a folder with one file for each
//! counterexample. An archived case keeps the name of its file from one release to the next, and
//! that name is a digest of the JSON. So do not rename or reorder the fields, and leave a new field
//! out of the JSON whenever it has its default.

use std::path::{Path, PathBuf};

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
    Automaton, Case, Claim, Document, Letter, Operands, Operation, Table, without_deadline,
};

/// A counterexample as its JSON has it. Exactly one of `automaton`, `operands`, `moves`, `machine`
/// and `input` must be present, and holds the input.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a counterexample")]
pub(super) struct CounterexampleJson {
    /// The `version` field that all of hennie's files have. It is always 1.
    #[serde(default)]
    version: Version,
    /// The name of the subject that fails, which need not be a construction. If a part of a
    /// construction's proof fails, this names the construction, and `step` names the part.
    construction: String,
    /// Whether the construction is the user's own although it has the name of a built-in one. It is
    /// false for the user's constructions of any other name.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    outside: bool,
    #[serde(deserialize_with = "read_property_leniently")]
    property: Property,
    /// The part of the construction's proof that fails, if the failure is in such a part.
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<String>,
    /// The user's claim that the case breaks.
    #[serde(skip_serializing_if = "Option::is_none")]
    claim: Option<Claim>,
    /// What a routine under test does with `automaton` or `operands`, such as their union.
    #[serde(skip_serializing_if = "Option::is_none")]
    operation: Option<Operation>,
    /// The input, if it is one automaton or one regular expression.
    #[serde(skip_serializing_if = "Option::is_none")]
    automaton: Option<OperandJson>,
    /// The input, if it is two automata or two regular expressions.
    #[serde(skip_serializing_if = "Option::is_none")]
    operands: Option<Vec<OperandJson>>,
    /// For a step of a proof: the configuration from which the step was checked on `automaton`.
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<StartJson>,
    /// The input, if it is that of Lemma 3: an automaton's moves on one letter.
    #[serde(skip_serializing_if = "Option::is_none")]
    moves: Option<Automaton>,
    /// The input, if it is a Turing machine.
    #[serde(skip_serializing_if = "Option::is_none")]
    machine: Option<Table>,
    /// The input, if it is of a type of the user's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<CustomJson>,
    /// The names of the word's letters.
    word: Vec<String>,
    /// Words that must be run first. The failure shows on `word` only after them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    after: Vec<Vec<String>>,
    /// What should have happened, in words.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    expected: String,
    /// What did happen, in words.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    observed: String,
    /// How far the case was shrunk.
    #[serde(skip_serializing_if = "Option::is_none")]
    shrinking: Option<ShrinkSummary>,
    /// Whether a search took the case from its archive.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    replayed: bool,
    /// The path of the archived file.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    /// A shell command that shows the failure again. It is written, but ignored on reading.
    #[serde(skip_serializing_if = "Option::is_none")]
    repeat: Option<String>,
    /// The lines of the explanation, joined by line breaks.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    explanation: String,
}

/// Reads the name of a property, in upper or lower case and with any white space around it.
fn read_property_leniently<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Property, D::Error> {
    let name = String::deserialize(deserializer)?.trim().to_lowercase();
    Property::deserialize(name.into_deserializer())
}

impl Counterexample {
    /// Reads an archived counterexample.
    ///
    /// # Errors
    /// If the file cannot be read or is damaged.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FormatError> {
        without_deadline(|| Counterexample::read(path.as_ref(), &Reader::default()))
    }

    /// As [`Counterexample::open`], but within the limits of `reader` and the current deadline. An
    /// archive is in UTF-8, so the reader's encoding does not apply.
    ///
    /// # Errors
    /// If the file cannot be read or is damaged.
    pub(crate) fn read(path: &Path, reader: &Reader) -> Result<Self, FormatError> {
        let text = reader.read_stored_text(path)?;
        let stored = Counterexample::parse(&text, reader).map_err(|error| error.in_file(path))?;
        let is_standard_input = path == Path::new("-");
        let file = if is_standard_input { None } else { Some(path.to_owned()) };
        Ok(Counterexample { file, ..stored })
    }

    /// Reads what [`Counterexample::to_json`] wrote.
    ///
    /// # Errors
    /// If `text` is not the JSON of a counterexample.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        without_deadline(|| Counterexample::parse(text, &Reader::default()))
    }

    /// As [`Counterexample::from_json`], but within the limits of `reader` and the current
    /// deadline.
    ///
    /// # Errors
    /// If `text` is not the JSON of a counterexample.
    pub(crate) fn parse(text: &str, reader: &Reader) -> Result<Self, FormatError> {
        json::parse::<CounterexampleJson>(text, &reader.limits)?.into_counterexample(reader.limits)
    }

    /// The JSON form that the archive holds, on one line.
    pub fn to_json(&self) -> String {
        json::compact(&self.archived_json())
    }

    /// The same JSON as [`Counterexample::to_json`], laid out as in the archive's files.
    pub(crate) fn to_pretty_json(&self) -> String {
        json::pretty(&self.archived_json())
    }

    /// The fields that decide whether two counterexamples are the same: which subject fails which
    /// property or claim, and on which input and words. The other fields are left empty.
    pub(super) fn identifying_json(&self) -> CounterexampleJson {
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
            word: self.letter_names(&self.case.word),
            after: self.earlier_words.iter().map(|word| self.letter_names(word)).collect(),
            expected: String::new(),
            observed: String::new(),
            shrinking: None,
            replayed: false,
            file: None,
            repeat: None,
            explanation: String::new(),
        };
        record.set_input(self.case.input.clone());
        record
    }

    /// The fields that an archived file has. None of them depends on how or where the case was
    /// found, so that all who find the case write the same file.
    fn archived_json(&self) -> CounterexampleJson {
        CounterexampleJson {
            expected: self.failure.expected.clone(),
            observed: self.failure.observed.clone(),
            ..self.identifying_json()
        }
    }

    /// The name of each letter of `word`, in the alphabet of this counterexample's input.
    fn letter_names(&self, word: &[Letter]) -> Vec<String> {
        let names = words::letter_names(word, self.case.input.alphabet());
        names.into_iter().map(str::to_owned).collect()
    }
}

impl CounterexampleJson {
    /// Fills in the fields that hold an input of this type.
    fn set_input(&mut self, input: Document) {
        match input {
            Document::Automaton(automaton) => self.automaton = Some(automaton.into()),
            Document::Operands(operands) => {
                self.operation = Some(operands.operation());
                let mut written = operands.to_operand_jsons();
                if written.len() == 1 {
                    self.automaton = written.pop();
                } else {
                    self.operands = Some(written);
                }
            }
            Document::Start { automaton, values } => {
                self.start = Some(json::write_start(&automaton, &values));
                self.automaton = Some(automaton.into());
            }
            Document::Moves(moves) => self.moves = Some(moves),
            Document::Machine(table) => self.machine = Some(table),
            Document::Custom { alphabet, size, value } => {
                self.input = Some(CustomJson { alphabet, size, value });
            }
        }
    }

    /// Takes the input out of the fields that hold it. This undoes [`Self::set_input`].
    fn take_input(&mut self) -> Result<Document, FormatError> {
        let mut inputs = Vec::new();
        if let Some(only_operand) = self.automaton.take() {
            inputs.push(input_of_operands(self.operation, vec![only_operand])?);
        }
        if let Some(operands) = self.operands.take() {
            inputs.push(input_of_operands(self.operation, operands)?);
        }
        inputs.extend(self.moves.take().map(Document::Moves));
        inputs.extend(self.machine.take().map(Document::Machine));
        inputs.extend(self.input.take().map(Document::from));
        let Ok(input) = inputs.into_iter().exactly_one() else {
            return Err(FormatError::new(
                "a counterexample has exactly one of `automaton`, `operands`, `moves`, `machine` and `input`",
            ));
        };

        match (input, self.start.take()) {
            (input, None) => Ok(input),
            (Document::Automaton(automaton), Some(start)) => json::read_start(automaton, start),
            (_, Some(_)) => Err(FormatError::new("it needs an `automaton`").at("start")),
        }
    }

    /// Checks that the fields fit together and keep to `limits`, and makes a counterexample of
    /// them.
    fn into_counterexample(mut self, limits: Limits) -> Result<Counterexample, FormatError> {
        let input = self.take_input()?;
        limits.check(Limit::States, input.states())?;

        let word_reader = WordReader::new(&input, limits);
        let word = word_reader.parse_names(&self.word).map_err(|error| error.at("word"))?;
        let mut earlier_words = Vec::new();
        for names in &self.after {
            earlier_words.push(word_reader.parse_names(names).map_err(|error| error.at("after"))?);
        }

        Ok(Counterexample {
            construction: self.construction,
            is_a_namesake: self.outside,
            is_graded: false,
            step: self.step,
            claim: self.claim,
            case: Case { input, word },
            earlier_words,
            // A file has only a failure's text, and not the `Fault` that the text was made from.
            // `Fault::Stored` stands in for that.
            failure: Failure {
                fault: Fault::Stored,
                ..Failure::new(self.property, self.expected, self.observed)
            },
            shrinking: self.shrinking,
            explanation: self.explanation.lines().map(str::to_owned).collect(),
            is_replayed: self.replayed,
            file: self.file.map(PathBuf::from),
            // The stored command is dropped, so that no one is told to run what a file made up.
            repeat_command: None,
        })
    }
}

/// The input that the `written` automata or expressions stand for.
///
/// If the file names no `operation`, and has one automaton that fits the paper's definition, the
/// input is that automaton. Otherwise it is the operands of `operation`, by default the identity.
fn input_of_operands(
    operation: Option<Operation>,
    written: Vec<OperandJson>,
) -> Result<Document, FormatError> {
    if operation.is_none()
        && let [only] = &written[..]
        && let Some(automaton) = only.to_automaton()
    {
        return Ok(automaton.into());
    }
    let operands = Operands::from_operand_jsons(operation.unwrap_or_default(), written);
    operands.map(Document::from).map_err(|error| error.at("operation"))
}

impl Serialize for Counterexample {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let record = CounterexampleJson {
            shrinking: self.shrinking,
            replayed: self.is_replayed,
            file: self.file.as_ref().map(|path| path.display().to_string()),
            repeat: self.repeat_command.clone(),
            explanation: self.explanation.join("\n"),
            ..self.archived_json()
        };
        record.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Counterexample {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // A campaign reads its own counterexamples back in this way. Its search may have had any
        // limits, and serde cannot pass those in, so no input or word is refused as too large.
        let unlimited = Limits { states: usize::MAX, word_length: usize::MAX, ..Limits::DEFAULT };
        let record = CounterexampleJson::deserialize(deserializer)?;
        without_deadline(|| record.into_counterexample(unlimited)).map_err(serde::de::Error::custom)
    }
}
