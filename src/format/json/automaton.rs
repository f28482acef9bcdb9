//! The JSON form of an automaton, which may have ε-moves or several initial states, or be an expression.
//!
//! An outside command's answer may leave out its kind and its lists of states and letters, so that a
//! library's result can be printed as it is, and may make claims. A file may do neither.

use serde::de::Error;
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::machine::Bound;
use super::{
    LazyList, Name, Version, direction, distinct, expression, kind_named, scanned, unlisted,
};
use crate::format::draft_builder::DraftBuilder;
use crate::format::text::excerpt;
use crate::format::{self, FormatError, Limits, ParsedFile, Reader};
use crate::model::{
    Answer, AnyMove, Automaton, AutomatonError, Claims, Direction, Draft, Expression, Kind,
    NfaExtensions, Operand, Transition, without_deadline,
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an automaton")]
pub(super) struct AutomatonJson<'a> {
    #[serde(default, rename = "version")]
    _version: Version,
    kind: Option<String>,
    #[serde(borrow)]
    alphabet: Option<Vec<Name<'a>>>,
    states: Option<Vec<Name<'a>>>,
    initial: Option<InitialStatesJson<'a>>,
    #[serde(rename = "final")]
    finals: Option<Vec<Name<'a>>>,
    transitions: Option<Vec<TransitionJson<'a>>>,
    tree: Option<serde_json::Value>,
    expression: Option<String>,
    claims: Option<AutomatonClaimsJson>,
}

fn required<'f, T>(field: &'f Option<T>, name: &str) -> Result<&'f T, FormatError> {
    field.as_ref().ok_or_else(|| FormatError::new(format!("missing field `{name}`")))
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "`initial` must be a name or a list of names")]
enum InitialStatesJson<'a> {
    One(#[serde(borrow)] Name<'a>),
    Several(Vec<Name<'a>>),
}

#[derive(Deserialize)]
#[serde(expecting = "[from, symbol, to] or [from, symbol, to, move]")]
struct TransitionJson<'a>(
    #[serde(borrow)] Name<'a>,
    Option<Name<'a>>,
    Name<'a>,
    #[serde(default)] Option<Name<'a>>,
);

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct AutomatonClaimsJson {
    deterministic: Option<bool>,
    minimal: Option<bool>,
    halting: Option<bool>,
    states: Option<Bound>,
    agrees_from: Option<Bound>,
}

impl AutomatonJson<'_> {
    fn kind(&self) -> Result<Kind, FormatError> {
        let is_an_expression = self.tree.is_some() || self.expression.is_some();
        let usual = if is_an_expression { Kind::Regex } else { Kind::OneWay };
        let kind = self.kind.as_deref().map_or(Ok(usual), kind_named)?;
        let has_states = self.states.is_some()
            || self.initial.is_some()
            || self.finals.is_some()
            || self.transitions.is_some();
        match if kind == Kind::Regex { has_states } else { is_an_expression } {
            true => Err(FormatError::new(
                "a regex has a `tree` or an `expression`, and an automaton has states",
            )
            .at("kind")),
            false => Ok(kind),
        }
    }

    pub fn lists_initial(&self) -> bool {
        matches!(self.initial, Some(InitialStatesJson::Several(_)))
    }

    /// Whether it has neither an ε-move nor a list of initial states.
    pub fn is_plain(&self) -> bool {
        !self.lists_initial() && self.transitions.iter().flatten().all(|fields| fields.1.is_some())
    }

    /// As a file. What the paper's automata lack is converted, unless `reader` keeps it.
    pub fn read(self, reader: &Reader) -> Result<ParsedFile, FormatError> {
        required(&self.kind, "kind")?;
        let (kind, is_plain, limits) = (self.kind()?, self.is_plain(), &reader.limits);
        if self.claims.is_some() {
            return Err(
                FormatError::new("an automaton in a file makes none; use --claim").at("claims")
            );
        }
        if kind == Kind::Regex {
            return format::expression::to_parsed_file(
                self.expression(limits)?,
                self.with_its_letters(limits)?,
                reader,
            );
        }
        if required(&self.alphabet, "alphabet")?.len() != 1 && kind == Kind::Unary {
            return Err(FormatError::new(AutomatonError::NotUnary).at("alphabet"));
        }
        required(&self.states, "states")?;
        if kind.is_deterministic() && !is_plain {
            let why = "a DFA has no ε-move, and its `initial` is one name";
            return Err(FormatError::new(why).at("kind"));
        }
        let reading = self.builder(limits)?.finish(if is_plain {
            NfaExtensions::NONE
        } else {
            reader.kept_forms
        })?;
        if reading.document.automaton().is_some_and(|automaton| !kind.includes(automaton)) {
            return Err(FormatError::new(AutomatonError::NotDeterministic).at("transitions"));
        }
        Ok(reading)
    }

    pub fn answer(self, limits: &Limits) -> Result<(Answer, Claims), FormatError> {
        let kind = self.kind()?;
        let answer = match kind {
            Kind::Regex => Answer::of(Operand::of_expression(self.expression(limits)?, &[]))
                .map_err(FormatError::new)?,
            _ => self.builder(limits)?.into_answer()?,
        };
        let AutomatonClaimsJson { deterministic, minimal, halting, states, agrees_from } =
            self.claims.unwrap_or_default();
        let shapes = [deterministic.or(Some(kind.is_deterministic())), minimal, halting];
        let claims = Claims {
            shapes: shapes.map(|is_claimed| is_claimed == Some(true)),
            states: states.map(|bound| bound.0),
            agrees_from: agrees_from.map_or(0, |bound| bound.0.try_into().unwrap_or(usize::MAX)),
            ..Claims::NONE
        };
        Ok((answer, claims))
    }

    fn expression(&self, limits: &Limits) -> Result<Expression, FormatError> {
        let tree = expression::read(self.tree.as_ref(), self.expression.as_deref(), limits)?;
        let listed = self.with_its_letters(limits)?.alphabet;
        let unknown =
            tree.letters().find(|&name| self.alphabet.is_some() && !listed.contains(name));
        match unknown.map(|name| format!("unknown symbol {}", excerpt(name))) {
            Some(cause) => Err(FormatError::new(cause).at("alphabet")),
            None => Ok(tree),
        }
    }

    fn with_its_letters<'l>(&self, limits: &'l Limits) -> Result<DraftBuilder<'l>, FormatError> {
        let mut builder = DraftBuilder::new(limits);
        for name in distinct(self.alphabet.as_deref().unwrap_or_default(), "alphabet")? {
            builder.find_or_add_letter(name)?;
        }
        Ok(builder)
    }

    fn builder<'l>(&self, limits: &'l Limits) -> Result<DraftBuilder<'l>, FormatError> {
        let mut builder = self.with_its_letters(limits)?;
        (builder.two_way, builder.has_markers) = (self.kind()?.is_two_way(), true);
        for name in distinct(self.states.as_deref().unwrap_or_default(), "states")? {
            builder.find_or_add_state(name)?;
        }
        let initial = match required(&self.initial, "initial")? {
            InitialStatesJson::One(name) => std::slice::from_ref(name),
            InitialStatesJson::Several(names) => names,
        };
        for name in initial {
            let state = self.state(&mut builder, name).map_err(|error| error.at("initial"))?;
            builder.initial.push(state);
        }
        for (index, name) in required(&self.finals, "final")?.iter().enumerate() {
            let at_its_place = |error: FormatError| error.at(format!("final[{index}]"));
            let state = self.state(&mut builder, name).map_err(at_its_place)?;
            builder.finals.push(state);
        }
        builder.finals.sort_unstable();
        for (index, fields) in required(&self.transitions, "transitions")?.iter().enumerate() {
            self.add(&mut builder, fields)
                .map_err(|error| error.at(format!("transitions[{index}]")))?;
        }

        Ok(builder)
    }

    fn state(&self, builder: &mut DraftBuilder, name: &str) -> Result<usize, FormatError> {
        match (builder.states.get_index_of(name), &self.states) {
            (Some(state), _) => Ok(state),
            (None, Some(_)) => Err(unlisted(name, builder.states.iter().map(String::as_str))),
            (None, None) => builder.find_or_add_state(name),
        }
    }

    fn add(
        &self,
        builder: &mut DraftBuilder,
        TransitionJson(from, symbol, to, moves): &TransitionJson,
    ) -> Result<(), FormatError> {
        let (from, to) = (self.state(builder, from)?, self.state(builder, to)?);
        let Some(symbol) = symbol else { return builder.add_epsilon_move(from, to) };
        let read = scanned(symbol, |name| match name {
            "" => Err(FormatError::new("a symbol cannot be empty; write an ε-move as null")),
            _ if self.alphabet.is_some() && !builder.alphabet.contains(name) => {
                Err(FormatError::new(format!("unknown symbol {}", excerpt(name))))
            }
            _ => builder.find_or_add_letter(name),
        })?;
        let direction = match moves {
            None if builder.two_way => {
                return Err(FormatError::new("a 2NFA's transition ends with its move, L or R"));
            }
            moves => moves.as_deref().map_or(Ok(Direction::Right), direction)?,
        };
        Transition { from, read, direction, to }
            .check_move(builder.two_way, |state| builder.finals.binary_search(&state).is_ok())
            .map_err(FormatError::new)?;
        builder.add_transition(Transition { from, read, direction, to })
    }
}

impl<'de> Deserialize<'de> for Automaton {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let json = without_deadline(|| AutomatonJson::deserialize(deserializer))?;
        if !json.is_plain() {
            return Err(D::Error::custom("no ε-move or list of initial states is allowed here"));
        }
        let reader = Reader { limits: Limits::NO_STATE_OR_TABLE_LIMIT, ..Reader::default() };
        let reading = without_deadline(|| json.read(&reader));
        reading.and_then(|reading| reading.document.into_automaton()).map_err(D::Error::custom)
    }
}

impl Serialize for Automaton {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write(self.as_draft(), false, serializer)
    }
}

/// Writes a tidy `draft`. Its `initial` is one name if there is one such state, unless `lists_initial`.
pub(super) fn write<S: Serializer>(
    draft: &Draft,
    lists_initial: bool,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let kind = if draft.two_way { Kind::TwoWay } else { Kind::OneWay };
    let name = |state: usize| draft.states[state].as_str();
    let mut map = serializer.serialize_map(None)?;
    map.serialize_entry("version", &Version)?;
    map.serialize_entry("kind", &kind)?;
    map.serialize_entry("alphabet", &draft.alphabet)?;
    map.serialize_entry("states", &draft.states)?;
    match draft.initial[..] {
        [only] if !lists_initial => map.serialize_entry("initial", name(only))?,
        _ => {
            map.serialize_entry("initial", &LazyList(|| draft.initial.iter().copied().map(name)))?
        }
    }
    map.serialize_entry("final", &LazyList(|| draft.final_states().map(name)))?;
    let transitions = LazyList(|| draft.all_moves().map(|one| fields_of_move(draft, one)));
    map.serialize_entry("transitions", &transitions)?;
    map.end()
}

/// `[from, symbol, to]`, and the head's move if `draft` is two-way. An ε-move's symbol is `null`.
fn fields_of_move(draft: &Draft, one: AnyMove) -> Vec<Option<&str>> {
    let symbol = one.label.map(|(read, _)| read.name(&draft.alphabet));
    let mut fields =
        vec![Some(draft.states[one.from].as_str()), symbol, Some(&draft.states[one.to])];
    if draft.two_way {
        fields.push(one.label.map(|(_, direction)| direction.name()));
    }
    fields
}
