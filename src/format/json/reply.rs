//! The line with which an outside command answers an automaton.
//!
//! An automaton here is read more freely than one in a file, so that a library's result can be
//! printed as it is: with ε-moves, several initial states, and no list of states or letters.

use itertools::Itertools;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::machine::{Bound, MachineJson};
use super::{Name, Version, direction, distinct, kind_named, parse, scanned, unlisted};
use crate::automaton::{Answer, AutomatonError, Direction, Kind, Scanned};
use crate::format::sketch::Sketch;
use crate::format::text::excerpt;
use crate::format::{FormatError, Limits};
use crate::machine::Table;

pub(crate) enum Reply {
    /// It may break any rule of its model, determinism included.
    Machine(Table),
    Automaton(Answer),
    Skip(String),
    Error(String),
}

pub(crate) fn read_reply(text: &str, limits: &Limits) -> Result<Reply, FormatError> {
    #[derive(Deserialize)]
    #[serde(expecting = "a JSON object")]
    struct Outline {
        skip: Option<serde_json::Value>,
        error: Option<serde_json::Value>,
        kind: Option<String>,
        blank: Option<IgnoredAny>,
    }

    let in_words = |value: serde_json::Value| {
        let whole = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        whole.split_whitespace().join(" ").chars().take(300).collect()
    };
    let Outline { skip, error, kind, blank } = parse(text, limits)?;
    Ok(match (error, skip) {
        (Some(what), _) => Reply::Error(in_words(what)),
        (_, Some(why)) => Reply::Skip(in_words(why)),
        _ if super::is_machine(kind.as_deref(), blank.is_some()) => {
            Reply::Machine(parse::<MachineJson>(text, limits)?.table()?.0)
        }
        _ => Reply::Automaton(parse::<AnswerJson>(text, limits)?.answer(limits)?),
    })
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an automaton")]
struct AnswerJson<'a> {
    #[serde(default, rename = "version")]
    _version: Version,
    kind: Option<String>,
    #[serde(borrow)]
    alphabet: Option<Vec<Name<'a>>>,
    states: Option<Vec<Name<'a>>>,
    initial: Initial<'a>,
    #[serde(rename = "final")]
    finals: Vec<Name<'a>>,
    transitions: Vec<Fields<'a>>,
    claims: Option<ClaimsJson>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "`initial` must be a name or a list of names")]
enum Initial<'a> {
    One(#[serde(borrow)] Name<'a>),
    Several(Vec<Name<'a>>),
}

#[derive(Deserialize)]
#[serde(expecting = "[from, symbol, to] or [from, symbol, to, move]")]
struct Fields<'a>(
    #[serde(borrow)] Name<'a>,
    Option<Name<'a>>,
    Name<'a>,
    #[serde(default)] Option<Name<'a>>,
);

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct ClaimsJson {
    deterministic: Option<bool>,
    states: Option<Bound>,
}

impl AnswerJson<'_> {
    fn answer(self, limits: &Limits) -> Result<Answer, FormatError> {
        let kind = self.kind.as_deref().map_or(Ok(Kind::OneWay), kind_named)?;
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
        let mut states = |names: &[Name], field: &str| -> Result<Vec<_>, FormatError> {
            names
                .iter()
                .map(|name| self.state(&mut sketch, name).map_err(|error| error.at(field)))
                .collect()
        };
        (sketch.initial, sketch.finals) =
            (states(initial, "initial")?, states(&self.finals, "final")?);
        sketch.finals.sort_unstable();
        for (index, fields) in self.transitions.iter().enumerate() {
            self.add(&mut sketch, fields)
                .map_err(|error| error.at(format!("transitions[{index}]")))?;
        }

        let (states, has_silent_moves) =
            (sketch.states.len(), self.transitions.iter().any(|t| t.1.is_none()));
        let has_several_initial = !sketch.initial.iter().all_equal();
        let mut answer = Answer::of(sketch.finish()?.document.into_automaton()?);
        let claims = self.claims.unwrap_or_default();
        answer.states = states;
        answer.most_states = claims.states.map(|bound| bound.0);
        answer.claims_determinism = claims.deterministic.unwrap_or(kind == Kind::Deterministic);
        if has_silent_moves || has_several_initial {
            answer.choice = Some(
                if has_silent_moves { "an ε-move" } else { "several initial states" }.to_owned(),
            );
        }
        Ok(answer)
    }

    fn state(&self, sketch: &mut Sketch, name: &str) -> Result<usize, FormatError> {
        if self.states.is_some() && !sketch.states.contains(name) {
            return Err(unlisted(name, sketch.states.iter().map(String::as_str)));
        }
        sketch.state(name)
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
