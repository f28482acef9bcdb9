//! The JSON form of a routine's operands, which is the same on the wire and in an archive.

use serde::de::Error;
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::automaton::AutomatonJson;
use super::{LazyList, Version, expression};
use crate::format::{FormatError, Limits, Reader};
use crate::model::{
    Automaton, Document, Kind, NfaExtensions, Operand, Operands, Operation, without_deadline,
};

/// An operand inside another object, exactly as it is written there.
#[derive(Clone)]
pub(crate) enum OperandJson {
    /// One of the paper's automata.
    Plain(Automaton),
    /// Any operand, and whether its `initial` is a list.
    Free(Operand, bool),
}

impl Operands {
    pub(crate) fn written(&self) -> Vec<OperandJson> {
        self.list.iter().map(|one| OperandJson::Free(one.clone(), self.lists_initial)).collect()
    }

    pub(crate) fn from_written(
        operation: Operation,
        written: Vec<OperandJson>,
    ) -> Result<Self, FormatError> {
        let lists_initial =
            written.iter().any(|operand| matches!(operand, OperandJson::Free(_, true)));
        let operand = |written| match written {
            OperandJson::Plain(automaton) => Operand::from(automaton),
            OperandJson::Free(operand, _) => operand,
        };
        let operands = Operands::of(operation, written.into_iter().map(operand).collect());
        Ok(operands.map_err(FormatError::new)?.with_initial_as_list(lists_initial))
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
                OperandJson::Free(operands.list[0].clone(), lists_initial)
            }
            other => OperandJson::Plain(other.into_automaton().map_err(D::Error::custom)?),
        })
    }
}

impl Serialize for OperandJson {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (nfa, lists_initial) = match self {
            OperandJson::Plain(automaton) | OperandJson::Free(Operand::TwoWay(automaton), _) => {
                return automaton.serialize(serializer);
            }
            OperandJson::Free(Operand::Expression(tree, alphabet), _) => {
                return expression::write(tree, alphabet, serializer);
            }
            OperandJson::Free(Operand::OneWay(nfa), lists_initial) => (nfa, *lists_initial),
        };
        let name = |state: &usize| nfa.states[*state].as_str();
        let fields = |(from, letter, to): &(_, Option<usize>, _)| {
            (name(from), letter.map(|letter| &nfa.alphabet[letter]), name(to))
        };
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("version", &Version)?;
        map.serialize_entry("kind", &Kind::OneWay)?;
        map.serialize_entry("alphabet", &nfa.alphabet)?;
        map.serialize_entry("states", &nfa.states)?;
        match &nfa.initial[..] {
            [only] if !lists_initial => map.serialize_entry("initial", name(only))?,
            all => map.serialize_entry("initial", &LazyList(|| all.iter().map(name)))?,
        }
        map.serialize_entry("final", &LazyList(|| nfa.finals.iter().map(name)))?;
        map.serialize_entry("transitions", &LazyList(|| nfa.moves.iter().map(fields)))?;
        map.end()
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
