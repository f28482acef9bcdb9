//! An automaton in the freer form of JSON: with ε-moves or several initial states.
//!
//! An outside command's answer may also leave out its kind and its lists of states and letters, so
//! that a library's result can be printed as it is.

use serde::Deserialize;

use super::machine::Bound;
use super::{Name, Version, direction, distinct, kind_named, scanned, unlisted};
use crate::format::sketch::Sketch;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limits};
use crate::model::{Answer, AutomatonError, Direction, Kind, Scanned};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an automaton")]
pub(super) struct FreeJson<'a> {
    #[serde(default, rename = "version")]
    pub _version: Version,
    pub kind: Option<String>,
    #[serde(borrow)]
    pub alphabet: Option<Vec<Name<'a>>>,
    pub states: Option<Vec<Name<'a>>>,
    pub initial: Initial<'a>,
    #[serde(rename = "final")]
    pub finals: Vec<Name<'a>>,
    pub transitions: Vec<Fields<'a>>,
    pub claims: Option<ClaimsJson>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "`initial` must be a name or a list of names")]
pub(super) enum Initial<'a> {
    One(#[serde(borrow)] Name<'a>),
    Several(Vec<Name<'a>>),
}

#[derive(Deserialize)]
#[serde(expecting = "[from, symbol, to] or [from, symbol, to, move]")]
pub(super) struct Fields<'a>(
    #[serde(borrow)] pub Name<'a>,
    pub Option<Name<'a>>,
    pub Name<'a>,
    #[serde(default)] pub Option<Name<'a>>,
);

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct ClaimsJson {
    deterministic: Option<bool>,
    minimal: Option<bool>,
    states: Option<Bound>,
}

impl FreeJson<'_> {
    fn kind(&self) -> Result<Kind, FormatError> {
        self.kind.as_deref().map_or(Ok(Kind::OneWay), kind_named)
    }

    pub fn answer(self, limits: &Limits) -> Result<Answer, FormatError> {
        let (answer, kind) = (self.sketch(limits)?.into_answer()?, self.kind()?);
        let claims = self.claims.unwrap_or_default();
        Ok(Answer {
            most_states: claims.states.map(|bound| bound.0),
            claims_determinism: claims.deterministic.unwrap_or(kind == Kind::Deterministic),
            claims_minimality: claims.minimal.unwrap_or(false),
            ..answer
        })
    }

    pub fn sketch<'l>(&self, limits: &'l Limits) -> Result<Sketch<'l>, FormatError> {
        let kind = self.kind()?;
        let mut sketch = Sketch::new(limits);
        (sketch.two_way, sketch.has_markers) = (kind.is_two_way(), true);
        for name in distinct(self.states.as_deref().unwrap_or_default(), "states")? {
            sketch.state(name)?;
        }
        for name in distinct(self.alphabet.as_deref().unwrap_or_default(), "alphabet")? {
            sketch.letter(name)?;
        }
        let initial = match &self.initial {
            Initial::One(name) => std::slice::from_ref(name),
            Initial::Several(names) => names,
        };
        for name in initial {
            let state = self.state(&mut sketch, name).map_err(|error| error.at("initial"))?;
            sketch.initial.push(state);
        }
        for (index, name) in self.finals.iter().enumerate() {
            let at_its_place = |error: FormatError| error.at(format!("final[{index}]"));
            let state = self.state(&mut sketch, name).map_err(at_its_place)?;
            sketch.finals.push(state);
        }
        sketch.finals.sort_unstable();
        for (index, fields) in self.transitions.iter().enumerate() {
            self.add(&mut sketch, fields)
                .map_err(|error| error.at(format!("transitions[{index}]")))?;
        }

        Ok(sketch)
    }

    fn state(&self, sketch: &mut Sketch, name: &str) -> Result<usize, FormatError> {
        match (sketch.states.get_index_of(name), &self.states) {
            (Some(state), _) => Ok(state),
            (None, Some(_)) => Err(unlisted(name, sketch.states.iter().map(String::as_str))),
            (None, None) => sketch.state(name),
        }
    }

    fn add(
        &self,
        sketch: &mut Sketch,
        Fields(from, symbol, to, moves): &Fields,
    ) -> Result<(), FormatError> {
        let (from, to) = (self.state(sketch, from)?, self.state(sketch, to)?);
        let Some(symbol) = symbol else { return sketch.add_silent(from, None, to) };
        let read = scanned(symbol, |name| match name {
            "" => Err(FormatError::new("a symbol cannot be empty; write an ε-move as null")),
            _ if self.alphabet.is_some() && !sketch.alphabet.contains(name) => {
                Err(FormatError::new(format!("unknown symbol {}", excerpt(name))))
            }
            _ => sketch.letter(name),
        })?;
        let direction = match moves {
            None if sketch.two_way => {
                return Err(FormatError::new("a 2NFA's transition ends with its move, L or R"));
            }
            moves => moves.as_deref().map_or(Ok(Direction::Right), direction)?,
        };
        let forbidden = match (read, direction) {
            (Scanned::Letter(_), Direction::Right) => None,
            _ if !sketch.two_way => Some(AutomatonError::NotOneWay),
            (Scanned::LeftMarker, Direction::Left) => Some(AutomatonError::OffLeftMarker),
            (Scanned::RightMarker, Direction::Right)
                if sketch.finals.binary_search(&to).is_err() =>
            {
                Some(AutomatonError::OffRightMarker)
            }
            _ => None,
        };
        forbidden.map_or_else(
            || sketch.add_scanned(from, read, direction, to),
            |why| Err(FormatError::new(why)),
        )
    }
}
