//! The JSON form of a routine's operands, which is the same on the wire and in an archive.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::automaton::{self, AutomatonJson};
use super::expression;
use crate::format::{FormatError, Limits, Reader};
use crate::model::{
    Automaton, Document, NfaExtensions, Operand, Operands, Operation, without_deadline,
};

/// An operand inside another object, exactly as it is written there.
#[derive(Clone)]
pub(crate) struct OperandJson {
    operand: Operand,
    /// Whether its `initial` is a list, even if that has just one state.
    lists_initial: bool,
}

impl OperandJson {
    /// The automaton, if this is written as one of the paper's.
    pub fn to_automaton(&self) -> Option<Automaton> {
        let draft = self.operand.as_draft()?;
        if self.lists_initial || !draft.is_of_the_papers_form() {
            return None;
        }
        Some(draft.clone().finish())
    }
}

impl From<Automaton> for OperandJson {
    fn from(automaton: Automaton) -> Self {
        OperandJson { operand: automaton.into(), lists_initial: false }
    }
}

impl Operands {
    pub(crate) fn written(&self) -> Vec<OperandJson> {
        let lists_initial = self.lists_initial;
        self.list.iter().map(|one| OperandJson { operand: one.clone(), lists_initial }).collect()
    }

    pub(crate) fn from_written(
        operation: Operation,
        written: Vec<OperandJson>,
    ) -> Result<Self, FormatError> {
        let lists_initial = written.iter().any(|one| one.lists_initial);
        let list = written.into_iter().map(|one| one.operand).collect();
        let operands = Operands::of(operation, list).map_err(FormatError::new)?;
        Ok(operands.with_initial_as_list(lists_initial))
    }
}

impl<'de> Deserialize<'de> for OperandJson {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let json = without_deadline(|| AutomatonJson::deserialize(deserializer))?;
        let lists_initial = json.lists_initial();
        let limits =
            if json.is_plain() { Limits::NO_STATE_OR_TABLE_LIMIT } else { Limits::DEFAULT };
        let reader = Reader {
            limits,
            kept_forms: NfaExtensions::ALL,
            keeps_expressions: true,
            ..Reader::default()
        };
        let reading = without_deadline(|| json.read(&reader)).map_err(D::Error::custom)?;
        Ok(match reading.document {
            Document::Operands(operands) => {
                OperandJson { operand: operands.list[0].clone(), lists_initial }
            }
            other => other.into_automaton().map_err(D::Error::custom)?.into(),
        })
    }
}

impl Serialize for OperandJson {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.operand {
            Operand::OneWay(draft) => automaton::write(draft, self.lists_initial, serializer),
            Operand::TwoWay(automaton) => automaton.serialize(serializer),
            Operand::Expression(tree, alphabet) => expression::write(tree, alphabet, serializer),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct OperandsJson {
    operation: Operation,
    automata: Vec<OperandJson>,
}

impl Serialize for Operands {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        OperandsJson { operation: self.operation(), automata: self.written() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Operands {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let OperandsJson { operation, automata } = OperandsJson::deserialize(deserializer)?;
        Operands::from_written(operation, automata).map_err(D::Error::custom)
    }
}
