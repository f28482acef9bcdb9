//! The JSON form of an automaton.

use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::free::{Fields, FreeJson, Initial};
use super::{Lazy, Name, Version, direction, distinct, kind_named, scanned};
use crate::automaton::{Automaton, AutomatonError, Direction, Draft, Kind, Transition};
use crate::format::text::excerpt;
use crate::format::{FormatError, Reader, Reading};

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

    /// With its ε-moves and its initial states converted, unless `reader` keeps them.
    pub fn read(self, reader: &Reader) -> Result<Reading, FormatError> {
        let has_epsilon_moves = self.transitions.iter().any(|fields| fields.1.is_none());
        if !has_epsilon_moves && !self.lists_initial() {
            return Ok(Reading::of(Automaton::try_from(self)?, Vec::new()));
        }
        let AutomatonJson { _version, kind, alphabet, states, initial, finals, transitions } = self;
        match kind_named(&kind)? {
            Kind::Deterministic => {
                return Err(FormatError::new("a DFA has no ε-move, and its `initial` is one name")
                    .at("kind"));
            }
            Kind::Unary if alphabet.len() != 1 => {
                return Err(FormatError::new(AutomatonError::NotUnary).at("alphabet"));
            }
            _ => {}
        }
        let (kind, alphabet, states) = (Some(kind), Some(alphabet), Some(states));
        let free = FreeJson {
            _version,
            kind,
            alphabet,
            states,
            initial,
            finals,
            transitions,
            claims: None,
        };
        free.sketch(&reader.limits)?.finish(reader.keeps)
    }
}

impl TryFrom<AutomatonJson<'_>> for Automaton {
    type Error = FormatError;

    fn try_from(json: AutomatonJson) -> Result<Self, FormatError> {
        let kind = kind_named(&json.kind)?;
        let (states, alphabet) =
            (distinct(&json.states, "states")?, distinct(&json.alphabet, "alphabet")?);
        if kind == Kind::Unary && alphabet.len() != 1 {
            return Err(FormatError::new(AutomatonError::NotUnary).at("alphabet"));
        }
        let state = |name: &str| {
            states
                .get_index_of(name)
                .ok_or_else(|| FormatError::new(format!("unknown state {}", excerpt(name))))
        };
        let Initial::One(initial) = &json.initial else {
            return Err(FormatError::new("it must be one name here").at("initial"));
        };
        let mut draft = Draft {
            two_way: kind.is_two_way(),
            alphabet: alphabet.iter().map(ToString::to_string).collect(),
            states: states.iter().map(ToString::to_string).collect(),
            initial: state(initial).map_err(|error| error.at("initial"))?,
            finals: vec![false; states.len()],
            transitions: Vec::with_capacity(json.transitions.len()),
        };
        for (index, name) in json.finals.iter().enumerate() {
            draft.finals[state(name).map_err(|error| error.at(format!("final[{index}]")))?] = true;
        }
        for (index, Fields(from, symbol, to, moves)) in json.transitions.iter().enumerate() {
            let read_one = || {
                let symbol =
                    symbol.as_ref().ok_or_else(|| FormatError::new("no ε-move is allowed here"))?;
                let unknown = || FormatError::new(format!("unknown symbol {}", excerpt(symbol)));
                let read = scanned(symbol, |name| alphabet.get_index_of(name).ok_or_else(unknown))?;
                let direction = match moves {
                    Some(name) => direction(name)?,
                    None if draft.two_way => {
                        return Err(FormatError::new(
                            "a 2NFA's transition ends with its move, L or R",
                        ));
                    }
                    None => Direction::Right,
                };
                let transition = Transition { from: state(from)?, read, direction, to: state(to)? };
                draft.admits(&transition).map(|()| transition).map_err(FormatError::new)
            };
            let transition =
                read_one().map_err(|error| error.at(format!("transitions[{index}]")))?;
            draft.transitions.push(transition);
        }
        let automaton = Some(draft.finish()).filter(|own| kind.includes(own));
        automaton
            .ok_or_else(|| FormatError::new(AutomatonError::NotDeterministic).at("transitions"))
    }
}

impl<'de> Deserialize<'de> for Automaton {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        AutomatonJson::deserialize(deserializer)?.try_into().map_err(serde::de::Error::custom)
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
