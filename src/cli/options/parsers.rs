//! Parsers for the values of options, which an argument names with clap's `value_parser = …`.

use std::ffi::OsStr;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::value_parser;

use crate::check::AnySubject;
use crate::model::Kind;
use crate::subjects;

/// The largest value of an option that sets the states or the letters of a generated automaton.
pub(crate) const MOST_STATES_OR_LETTERS: i64 = 10_000;

/// The largest value that `--jobs` accepts.
const MOST_WORKERS: i64 = 4096;

/// The values of `--kind`, each with its description in `--help`.
const KINDS: [(Kind, &str); 7] = [
    (Kind::OneWay, "one-way nondeterministic finite automata"),
    (Kind::TwoWay, "two-way nondeterministic finite automata"),
    (Kind::Unary, "two-way ones with a single letter"),
    (Kind::Deterministic, "deterministic finite automata"),
    (Kind::TwoWayDeterministic, "two-way deterministic ones"),
    (Kind::Regex, "regular expressions"),
    (Kind::WeightReducing, "weight-reducing Turing machines"),
];

/// Parses the value of `--construction`, which names a built-in construction, lemma or part of a
/// proof. It also offers those names to a shell's completion.
#[derive(Clone)]
pub(crate) struct SubjectParser;

impl TypedValueParser for SubjectParser {
    type Value = AnySubject<'static>;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Self::Value, clap::Error> {
        // To clap, any function from `&str` to a `Result` is a parser, and so is this look-up.
        subjects::subject.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let built_in = subjects::subjects().iter().chain(subjects::proof_steps());
        Some(Box::new(built_in.map(|subject| PossibleValue::new(subject.name()))))
    }
}

/// The parser of `--kind`, which names a class of automata or the regular expressions.
pub(crate) fn kind_parser() -> impl TypedValueParser<Value = Kind> {
    let values = KINDS.map(|(kind, description)| PossibleValue::new(kind.name()).help(description));
    PossibleValuesParser::new(values).map(|name| kind_named(&name))
}

/// The kind in [`KINDS`] that has this `name`.
fn kind_named(name: &str) -> Kind {
    let mut kinds = KINDS.into_iter().map(|(kind, _description)| kind);
    kinds.find(|kind| kind.name() == name).expect("clap has refused every other name")
}

/// The parser of a number of states or of letters, for an automaton that is to be generated.
pub(crate) fn count_parser() -> impl TypedValueParser<Value = usize> {
    value_parser!(u16).range(1..=MOST_STATES_OR_LETTERS).map(usize::from)
}

/// The parser of `--jobs`.
pub(crate) fn jobs_parser() -> impl TypedValueParser<Value = u16> {
    value_parser!(u16).range(1..=MOST_WORKERS)
}

/// Parses a time such as `90s`, `5m` or `2h 30m`. A bare number, such as `1.5`, is in seconds.
pub(crate) fn parse_duration(text: &str) -> Result<Duration, humantime::DurationError> {
    if let Ok(seconds) = text.parse()
        && let Ok(duration) = Duration::try_from_secs_f64(seconds)
    {
        return Ok(duration);
    }
    humantime::parse_duration(text)
}
