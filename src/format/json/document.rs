//! An input of any type, as an object whose one field names that type. A campaign stores it so.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::start::{StartJson, read_start, write_start};
use crate::model::{Automaton, Document, Operands, Table};

/// The variants are those of [`Document`], except that files call its `Custom` an `input`.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum DocumentJson {
    Automaton(Automaton),
    Moves(Automaton),
    Machine(Table),
    Start { automaton: Automaton, start: StartJson },
    Operands(Operands),
    Input(CustomJson),
}

/// A value of a user's own type.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CustomJson {
    pub alphabet: Vec<String>,
    pub size: usize,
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
                DocumentJson::Start { start: write_start(&automaton, &values), automaton }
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
        Ok(match DocumentJson::deserialize(deserializer)? {
            DocumentJson::Automaton(automaton) => automaton.into(),
            DocumentJson::Moves(moves) => Document::Moves(moves),
            DocumentJson::Machine(table) => table.into(),
            DocumentJson::Start { automaton, start } => {
                read_start(automaton, start).map_err(serde::de::Error::custom)?
            }
            DocumentJson::Operands(operands) => operands.into(),
            DocumentJson::Input(custom) => custom.into(),
        })
    }
}
