//! The JSON form of an automaton.

use serde::de::Error;
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::free::{Fields, FreeJson, Initial};
use super::{Lazy, Name, Version, kind_named};
use crate::format::{FormatError, Limits, Reading};
use crate::model::{Automaton, AutomatonError, Forms, Kind, Transition};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an automaton")]
pub(super) struct AutomatonJson<'a> {
    #[serde(default, rename = "version")]
    _version: Version,
    kind: String,
    #[serde(borrow)]
    alphabet: Vec<Name<'a>>,
    states: Vec<Name<'a>>,
    initial: Initial<'a>,
    #[serde(rename = "final")]
    finals: Vec<Name<'a>>,
    transitions: Vec<Fields<'a>>,
}

impl AutomatonJson<'_> {
    pub fn lists_initial(&self) -> bool {
        matches!(self.initial, Initial::Several(_))
    }

    /// Whether it is one of the paper's automata as it stands.
    pub fn is_plain(&self) -> bool {
        !self.lists_initial() && self.transitions.iter().all(|fields| fields.1.is_some())
    }

    /// With its ε-moves and its initial states converted, unless they are among the forms that it `keeps`.
    pub fn read(self, limits: &Limits, keeps: Forms) -> Result<Reading, FormatError> {
        let (kind, is_plain) = (kind_named(&self.kind)?, self.is_plain());
        if kind == Kind::Deterministic && !is_plain {
            let why = "a DFA has no ε-move, and its `initial` is one name";
            return Err(FormatError::new(why).at("kind"));
        }
        if kind == Kind::Unary && self.alphabet.len() != 1 {
            return Err(FormatError::new(AutomatonError::NotUnary).at("alphabet"));
        }
        let free = FreeJson {
            _version: Version,
            kind: Some(self.kind),
            alphabet: Some(self.alphabet),
            states: Some(self.states),
            initial: self.initial,
            finals: self.finals,
            transitions: self.transitions,
            claims: None,
        };
        let reading = free.sketch(limits)?.finish(if is_plain { Forms::NONE } else { keeps })?;
        if reading.document.automaton().is_some_and(|automaton| !kind.includes(automaton)) {
            return Err(FormatError::new(AutomatonError::NotDeterministic).at("transitions"));
        }
        Ok(reading)
    }
}

impl<'de> Deserialize<'de> for Automaton {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let json = AutomatonJson::deserialize(deserializer)?;
        if !json.is_plain() {
            return Err(D::Error::custom("no ε-move or list of initial states is allowed here"));
        }
        let reading = json.read(&Limits::NONE, Forms::NONE).map_err(D::Error::custom)?;
        reading.document.into_automaton().map_err(D::Error::custom)
    }
}

impl Serialize for Automaton {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let name = |state: usize| self.states()[state].as_str();
        let fields = |t: &Transition| {
            let all = [name(t.from), t.read.name(self.alphabet()), name(t.to), t.direction.name()];
            all[..if self.is_two_way() { 4 } else { 3 }].to_vec()
        };
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("version", &Version)?;
        map.serialize_entry("kind", &if self.is_two_way() { Kind::TwoWay } else { Kind::OneWay })?;
        map.serialize_entry("alphabet", self.alphabet())?;
        map.serialize_entry("states", self.states())?;
        map.serialize_entry("initial", name(self.initial()))?;
        map.serialize_entry("final", &Lazy(|| self.finals().map(name)))?;
        map.serialize_entry("transitions", &Lazy(|| self.transitions().iter().map(fields)))?;
        map.end()
    }
}
