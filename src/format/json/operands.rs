//! The JSON form of the operands of an operation, such as the two automata of a union.
//!
//! An [`Operand`] is an automaton or a regular expression. It has the same form as in a file of its
//! own, but it is read back without conversion: a one-way automaton keeps its ε-moves and its list
//! of initial states, and each operand keeps its alphabet. So an archived case holds exactly what
//! an outside command was sent.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::expression;
use super::read_automaton::AutomatonJson;
use super::write_automaton::DraftJson;
use crate::format::{FormatError, Reader};
use crate::model::{
    Automaton, Document, NfaExtensions, Operand, Operands, Operation, without_deadline,
};

/// An operand inside another object, exactly as it is written there.
#[derive(Clone)]
pub(crate) struct OperandJson {
    operand: Operand,
    /// Whether its `initial` is written as a list, even if that has just one state.
    lists_initial: bool,
}

impl OperandJson {
    /// The operand as one of the paper's automata, if it is written as one. It is `None` for an
    /// expression, and for an automaton with an ε-move or a list of initial states.
    pub fn to_automaton(&self) -> Option<Automaton> {
        let draft = self.operand.as_draft()?;
        if self.lists_initial || !draft.is_of_the_papers_form() {
            return None;
        }
        let checked: Automaton = draft.clone().finish();
        Some(checked)
    }
}

impl From<Automaton> for OperandJson {
    fn from(automaton: Automaton) -> Self {
        OperandJson { operand: automaton.into(), lists_initial: false }
    }
}

impl Serialize for OperandJson {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.operand {
            Operand::OneWay(draft) => {
                DraftJson { draft, lists_initial: self.lists_initial }.serialize(serializer)
            }
            Operand::TwoWay(automaton) => automaton.serialize(serializer),
            Operand::Expression(written) => expression::write(written, serializer),
        }
    }
}

impl<'de> Deserialize<'de> for OperandJson {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // A user's own code may call this. It would mistake a timeout for malformed JSON, so no
        // deadline applies.
        let json = without_deadline(|| AutomatonJson::deserialize(deserializer))?;
        let lists_initial = json.lists_initial();

        // This reader leaves one-way automata and expressions as they are written.
        let reader = Reader {
            limits: json.limits_within_a_file(),
            kept_extensions: NfaExtensions::ALL,
            keeps_expressions: true,
            ..Reader::default()
        };
        let parsed =
            without_deadline(|| json.into_parsed_file(&reader)).map_err(D::Error::custom)?;

        match parsed.document {
            // The reader returns what it has not converted as the one operand of
            // `Operation::Identity`.
            Document::Operands(operands) => {
                Ok(OperandJson { operand: operands.list[0].clone(), lists_initial })
            }
            other => other.into_automaton().map(OperandJson::from).map_err(D::Error::custom),
        }
    }
}

impl Operands {
    /// Each operand in the form in which it is serialized.
    pub(crate) fn to_operand_jsons(&self) -> Vec<OperandJson> {
        let lists_initial = self.lists_initial;
        let operands = self.as_sent.iter().cloned();
        operands.map(|operand| OperandJson { operand, lists_initial }).collect()
    }

    /// The inverse of [`Operands::to_operand_jsons`]. If any operand has its `initial` as a list,
    /// then all of them will be written so.
    ///
    /// # Errors
    /// If the operands do not suit `operation`.
    pub(crate) fn from_operand_jsons(
        operation: Operation,
        written: Vec<OperandJson>,
    ) -> Result<Self, FormatError> {
        let lists_initial = written.iter().any(|json| json.lists_initial);
        let list: Vec<_> = written.into_iter().map(|json| json.operand).collect();
        let operands = Operands::with_own_alphabets(operation, list).map_err(FormatError::new)?;
        Ok(operands.with_initial_as_list(lists_initial))
    }
}

/// An operation with its operands, which is how [`Operands`] are serialized.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `operation` and `automata`")]
struct OperandsJson {
    operation: Operation,
    /// The operands, which may be expressions too.
    automata: Vec<OperandJson>,
}

impl Serialize for Operands {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        OperandsJson { operation: self.operation(), automata: self.to_operand_jsons() }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Operands {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let OperandsJson { operation, automata } = OperandsJson::deserialize(deserializer)?;
        Operands::from_operand_jsons(operation, automata).map_err(D::Error::custom)
    }
}
