//! Reading the JSON form of an automaton, which may also be a regular expression.
//!
//! ```json
//! {"kind": "1nfa", "alphabet": ["a"], "states": ["p", "q"], "initial": "p", "final": ["q"],
//!  "transitions": [["p", "a", "q"], ["q", null, "p"]]}
//! ```
//!
//! A symbol of `null` is an ε-move, and `initial` may be a list. An automaton that has neither of
//! those is called *plain* here, and is one of the paper's as it stands.
//!
//! The form is read under two sets of rules:
//!
//! - A *file* must give its kind, and an automaton in it must list its states and letters, so that
//!   a misspelt name is caught. It may make no claims.
//! - The *answer* of an outside command may leave out `kind`, `states` and `alphabet`, so that a
//!   library's result can be printed as it is. It may make claims.

use serde::de::Error;
use serde::{Deserialize, Deserializer};

use super::claims::AutomatonClaimsJson;
use super::expression;
use super::keywords::{parse_direction, parse_kind, parse_marker};
use super::name::{Name, distinct_letters, distinct_states, unknown_state};
use super::version::Version;
use crate::format::draft_builder::DraftBuilder;
use crate::format::expression::{limits_with_room_for, to_parsed_file};
use crate::format::text::excerpt;
use crate::format::{FormatError, Limits, ParsedFile, Reader};
use crate::model::{
    Answer, Automaton, AutomatonError, Claims, Direction, Kind, NfaExtensions, Scanned, State,
    Transition, WrittenExpression, without_deadline,
};

/// An automaton or an expression as it is written. Every field is optional to serde, since which of
/// them are required depends on the kind, and on whether this is a file or an answer.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an automaton")]
pub(super) struct AutomatonJson<'a> {
    /// Reading this field refuses any version but 1.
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
    /// An expression as nested lists.
    tree: Option<serde_json::Value>,
    /// An expression as text.
    expression: Option<String>,
    claims: Option<AutomatonClaimsJson>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "`initial` must be a name or a list of names")]
enum InitialStatesJson<'a> {
    One(#[serde(borrow)] Name<'a>),
    /// A list, which may also have one state or none.
    List(Vec<Name<'a>>),
}

/// One transition, which is written as a list.
#[derive(Deserialize)]
#[serde(expecting = "[from, symbol, to] or [from, symbol, to, move]")]
struct TransitionJson<'a>(
    /// The source.
    #[serde(borrow)]
    Name<'a>,
    /// The symbol that is read, or `None` for an ε-move.
    Option<Name<'a>>,
    /// The target.
    Name<'a>,
    /// The direction, which a one-way automaton may leave out.
    #[serde(default)]
    Option<Name<'a>>,
);

impl TransitionJson<'_> {
    fn is_an_epsilon_move(&self) -> bool {
        let TransitionJson(_, symbol, ..) = self;
        symbol.is_none()
    }
}

impl AutomatonJson<'_> {
    /// Whether `initial` is written as a list, however many states that has.
    pub fn lists_initial(&self) -> bool {
        matches!(self.initial, Some(InitialStatesJson::List(_)))
    }

    /// Whether the automaton has neither an ε-move nor a list of initial states.
    pub fn is_plain(&self) -> bool {
        !self.lists_initial()
            && !self.transitions.iter().flatten().any(TransitionJson::is_an_epsilon_move)
    }

    /// The limits for reading this inside a file that has passed its own limits as a whole.
    ///
    /// What is written out in the file may have any size. What can grow on being read is held to
    /// the default limits. That is an expression, which may have counts, and an automaton with
    /// ε-moves or a list of initial states, which may have to be converted.
    pub fn limits_within_a_file(&self) -> Limits {
        let signs = self.expression.as_ref().map_or(0, String::len);
        let nodes = self.tree.as_ref().map_or(0, expression::count_nodes);
        if self.is_plain() && signs + nodes == 0 {
            return Limits::NO_STATE_OR_TABLE_LIMIT;
        }
        limits_with_room_for(signs + nodes)
    }

    /// Reads this under the rules for a file. An expression, ε-moves and a list of initial states
    /// are converted to a plain automaton, unless `reader` is set to keep them.
    pub fn into_parsed_file(self, reader: &Reader) -> Result<ParsedFile, FormatError> {
        let limits = &reader.limits;
        required(&self.kind, "kind")?;
        let kind = self.kind()?;
        if self.claims.is_some() {
            let cause = "an automaton in a file makes none; use --claim";
            return Err(FormatError::new(cause).at("claims"));
        }
        if kind == Kind::Regex {
            let default_alphabet = None;
            let expression = self.read_expression(default_alphabet, limits)?;
            let notes = Vec::new();
            return to_parsed_file(expression, notes, reader);
        }

        let alphabet = required(&self.alphabet, "alphabet")?;
        if kind == Kind::Unary && alphabet.len() != 1 {
            return Err(FormatError::new(AutomatonError::NotUnary).at("alphabet"));
        }
        required(&self.states, "states")?;
        let is_plain = self.is_plain();
        if kind.is_deterministic() && !is_plain {
            let cause = "a DFA has no ε-move, and its `initial` is one name";
            return Err(FormatError::new(cause).at("kind"));
        }

        // A plain automaton has nothing to keep, so it is returned as an `Automaton`. One that
        // keeps its ε-moves or its initial states is returned as an `Operand` instead, since an
        // `Automaton` cannot have those.
        let kept_extensions = if is_plain { NfaExtensions::NONE } else { reader.kept_extensions };
        let parsed = self.collect_automaton(kind, limits)?.finish(kept_extensions)?;
        // By now the automaton can be outside its kind only by being nondeterministic.
        if parsed.document.underlying_automaton().is_some_and(|automaton| !kind.includes(automaton))
        {
            return Err(FormatError::new(AutomatonError::NotDeterministic).at("transitions"));
        }
        Ok(parsed)
    }

    /// Reads this under the rules for the answer of an outside command, with the claims it makes.
    ///
    /// A `dfa` that is not deterministic is no error here. By default that kind counts as a claim
    /// to be deterministic, which a later check refutes. An expression that lists no alphabet is
    /// read over `input_letters`, the alphabet of the input that it answers.
    pub fn into_answer(
        self,
        input_letters: &[String],
        limits: &Limits,
    ) -> Result<(Answer, Claims), FormatError> {
        let kind = self.kind()?;
        let answer = if kind == Kind::Regex {
            let expression = self.read_expression(Some(input_letters), limits)?;
            Answer::of(expression.into()).map_err(FormatError::new)?
        } else {
            self.collect_automaton(kind, limits)?.into_answer()?
        };
        Ok((answer, self.claims.unwrap_or_default().into_claims(kind)))
    }

    /// The kind of automaton that this JSON object holds. If it has no field `kind`, it is a regex
    /// if it has a `tree` or an `expression`, and otherwise a 1NFA.
    ///
    /// It is an error if an automaton has the fields of an expression, or the other way round.
    fn kind(&self) -> Result<Kind, FormatError> {
        let has_expression_fields = self.tree.is_some() || self.expression.is_some();
        let has_automaton_fields = self.states.is_some()
            || self.initial.is_some()
            || self.finals.is_some()
            || self.transitions.is_some();
        let kind = match &self.kind {
            Some(name) => parse_kind(name)?,
            None if has_expression_fields => Kind::Regex,
            None => Kind::OneWay,
        };

        let has_wrong_fields =
            if kind == Kind::Regex { has_automaton_fields } else { has_expression_fields };
        if has_wrong_fields {
            let cause = "a regex has a `tree` or an `expression`, and an automaton has states";
            return Err(FormatError::new(cause).at("kind"));
        }
        Ok(kind)
    }

    /// Reads the expression. If the field `alphabet` is given, that must have all of its letters.
    /// Otherwise its classes range over `default_alphabet`.
    fn read_expression(
        &self,
        default_alphabet: Option<&[String]>,
        limits: &Limits,
    ) -> Result<WrittenExpression, FormatError> {
        let listed = Vec::from_iter(self.builder_with_alphabet(limits)?.alphabet);
        let alphabet = if self.alphabet.is_some() { Some(&listed[..]) } else { default_alphabet };
        let text = self.expression.as_deref();
        let expression = expression::read(self.tree.as_ref(), text, alphabet, limits)?;
        if self.alphabet.is_some()
            && let Some(name) = expression.alphabet.get(listed.len())
        {
            return Err(unknown_symbol(name).at("alphabet"));
        }
        Ok(expression)
    }

    /// A new builder that has the letters of `alphabet`, if that is given, and nothing else.
    fn builder_with_alphabet<'l>(
        &self,
        limits: &'l Limits,
    ) -> Result<DraftBuilder<'l>, FormatError> {
        let mut builder = DraftBuilder::new(limits);
        for name in distinct_letters(self.alphabet.as_deref().unwrap_or_default())? {
            builder.find_or_add_letter(name)?;
        }
        Ok(builder)
    }

    /// A new builder that has the whole automaton, which is of this `kind`.
    fn collect_automaton<'l>(
        &self,
        kind: Kind,
        limits: &'l Limits,
    ) -> Result<DraftBuilder<'l>, FormatError> {
        let mut builder = self.builder_with_alphabet(limits)?;
        builder.two_way = kind.is_two_way();
        // This format lists a two-way automaton's moves on ⊢ and ⊣, so the builder must add none.
        builder.has_markers = true;
        for name in distinct_states(self.states.as_deref().unwrap_or_default())? {
            builder.find_or_add_state(name)?;
        }

        let initial = match required(&self.initial, "initial")? {
            InitialStatesJson::One(name) => std::slice::from_ref(name),
            InitialStatesJson::List(names) => names,
        };
        for name in initial {
            let state = self.resolve_state(&mut builder, name).map_err(|e| e.at("initial"))?;
            builder.initial.push(state);
        }

        for (index, name) in required(&self.finals, "final")?.iter().enumerate() {
            let state = self
                .resolve_state(&mut builder, name)
                .map_err(|error| error.at(format!("final[{index}]")))?;
            builder.finals.push(state);
        }
        // A move right from ⊣ must enter a final state. `add_transition` checks that by binary
        // search.
        builder.finals.sort_unstable();

        for (index, transition) in required(&self.transitions, "transitions")?.iter().enumerate() {
            self.add_transition(&mut builder, transition)
                .map_err(|error| error.at(format!("transitions[{index}]")))?;
        }
        Ok(builder)
    }

    /// Adds one transition to `builder`, and refuses it if the paper's automata cannot have it. A
    /// one-way automaton only moves right on a letter, and a two-way one leaves the tape only from
    /// ⊣, into a final state.
    fn add_transition(
        &self,
        builder: &mut DraftBuilder,
        TransitionJson(from, symbol, to, direction): &TransitionJson,
    ) -> Result<(), FormatError> {
        let from = self.resolve_state(builder, from)?;
        let to = self.resolve_state(builder, to)?;
        let Some(symbol) = symbol else {
            return builder.add_epsilon_move(from, to);
        };
        let read = self.resolve_symbol(builder, symbol)?;
        let direction = match direction {
            Some(name) => parse_direction(name).ok_or_else(|| {
                FormatError::new(format!("the move {} is not L or R", excerpt(name)))
            })?,
            None if builder.two_way => {
                return Err(FormatError::new("a 2NFA's transition ends with its move, L or R"));
            }
            None => Direction::Right,
        };

        let transition = Transition { from, read, direction, to };
        transition
            .check_move(builder.two_way, |state| builder.finals.binary_search(&state).is_ok())
            .map_err(FormatError::new)?;
        builder.add_transition(transition)
    }

    /// The state called `name`. A new name is an error if `states` is given, and otherwise is
    /// added.
    fn resolve_state(&self, builder: &mut DraftBuilder, name: &str) -> Result<State, FormatError> {
        if let Some(state) = builder.states.get_index_of(name) {
            return Ok(state);
        }
        if self.states.is_some() {
            return Err(unknown_state(name, builder.states.iter().map(String::as_str)));
        }
        builder.find_or_add_state(name)
    }

    /// The end-marker or the letter called `name`. A new letter is an error if `alphabet` is given,
    /// and otherwise is added.
    fn resolve_symbol(
        &self,
        builder: &mut DraftBuilder,
        name: &str,
    ) -> Result<Scanned, FormatError> {
        if let Some(marker) = parse_marker(name) {
            return Ok(marker);
        }
        if name.is_empty() {
            return Err(FormatError::new("a symbol cannot be empty; write an ε-move as null"));
        }
        if self.alphabet.is_some() && !builder.alphabet.contains(name) {
            return Err(unknown_symbol(name));
        }
        builder.find_or_add_letter(name).map(Scanned::Letter)
    }
}

/// The value of the `field` called `name`, or the error that it is missing.
fn required<'f, T>(field: &'f Option<T>, name: &str) -> Result<&'f T, FormatError> {
    field.as_ref().ok_or_else(|| FormatError::new(format!("missing field `{name}`")))
}

fn unknown_symbol(name: &str) -> FormatError {
    FormatError::new(format!("unknown symbol {}", excerpt(name)))
}

/// Reads an automaton that has one initial state and no ε-move. A regular expression is taken too,
/// and is converted to an automaton.
impl<'de> Deserialize<'de> for Automaton {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // A user's own code may call this. It would mistake a timeout for malformed JSON, so no
        // deadline applies.
        let json = without_deadline(|| AutomatonJson::deserialize(deserializer))?;
        if !json.is_plain() {
            return Err(D::Error::custom("no ε-move or list of initial states is allowed here"));
        }
        let reader = Reader { limits: json.limits_within_a_file(), ..Reader::default() };
        let parsed = without_deadline(|| json.into_parsed_file(&reader));
        parsed.and_then(|parsed| parsed.document.into_automaton()).map_err(D::Error::custom)
    }
}
