//! The JSON form of a [`Document`], which is an input of any type.
//!
//! It is an object with one field, whose key names the type, as in `{"machine": {…}}`. A campaign
//! stores its inputs in this form. The key is needed because the value alone does not always tell
//! the type: two of the types are written as an automaton.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::start::{StartJson, read_start, write_start};
use crate::model::{Automaton, Document, Operands, Table};

/// A [`Document`] as it is written. The name of each variant, in lower case, is its key.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields, expecting = "an input, as an object")]
enum DocumentJson {
    /// An automaton whose words are over its own alphabet.
    Automaton(Automaton),
    /// The input of Lemma 3: the moves of a 2NFA on one letter. Its words hold γ and τ, as bits.
    Moves(Automaton),
    Machine(Table),
    /// An automaton, with the values from which a step of a proof starts on it.
    Start {
        automaton: Automaton,
        start: StartJson,
    },
    /// The automata or expressions that a routine is given, with the operation to apply to them.
    Operands(Operands),
    /// A [`Document::Custom`].
    Input(CustomJson),
}

/// An input of a user's own type, with the fields of [`Document::Custom`].
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `alphabet`, `size` and `value`")]
pub(crate) struct CustomJson {
    /// The letters of its words.
    pub alphabet: Vec<String>,
    /// What reports show as its n.
    pub size: usize,
    /// The value, which only the user's own subject understands.
    pub value: serde_json::Value,
}

impl From<CustomJson> for Document {
    fn from(CustomJson { alphabet, size, value }: CustomJson) -> Self {
        Document::Custom { alphabet, size, value }
    }
}

impl Serialize for Document {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = match self.clone() {
            Document::Automaton(automaton) => DocumentJson::Automaton(automaton),
            Document::Moves(moves) => DocumentJson::Moves(moves),
            Document::Machine(table) => DocumentJson::Machine(table),
            Document::Start { automaton, values } => {
                let start = write_start(&automaton, &values);
                DocumentJson::Start { automaton, start }
            }
            Document::Operands(operands) => DocumentJson::Operands(operands),
            Document::Custom { alphabet, size, value } => {
                DocumentJson::Input(CustomJson { alphabet, size, value })
            }
        };
        json.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Document {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let document = match DocumentJson::deserialize(deserializer)? {
            DocumentJson::Automaton(automaton) => Document::Automaton(automaton),
            DocumentJson::Moves(moves) => Document::Moves(moves),
            DocumentJson::Machine(table) => Document::Machine(table),
            DocumentJson::Start { automaton, start } => {
                read_start(automaton, start).map_err(serde::de::Error::custom)?
            }
            DocumentJson::Operands(operands) => Document::Operands(operands),
            DocumentJson::Input(custom) => Document::from(custom),
        };
        Ok(document)
    }
}
