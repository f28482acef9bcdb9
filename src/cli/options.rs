//! Options that several subcommands share.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, value_parser};
use itertools::chain;

use super::help::UNDER_TEST;
use super::result::{CliResult, ReadResult};
use super::terminal;
use crate::check::AnySubject;
use crate::format::words::WordReader;
use crate::format::{Limits, ParsedFile, Reader, path_for_messages};
use crate::model::{
    Automaton, Claim, Deadline, Document, Kind, NfaExtensions, Table, Word, was_cut_short,
};
use crate::search::Search;

/// What a command needs beside its own options: the form of its output, and how to read its inputs.
#[derive(Clone, Copy)]
pub(super) struct CommonOptions {
    /// Whether to print JSON.
    pub json: bool,
    pub reader: Reader,
}

impl CommonOptions {
    /// For reading within these `mebibytes`.
    pub fn within_memory(mut self, mebibytes: usize) -> CommonOptions {
        self.reader.limits = self.reader.limits.scaled_to_memory(mebibytes);
        self
    }

    /// The options that it takes to read the same files again. A limit that was lowered is not one.
    pub fn reading_flags(&self) -> Vec<String> {
        let Reader { limits: given, labels, zero_is_epsilon, encoding, .. } = self.reader;
        let usual = Limits::DEFAULT;
        let limits = [
            ("file-size", given.file_size, usual.file_size),
            ("nesting", given.nesting, usual.nesting),
            ("states", given.states, usual.states),
            ("word-length", given.word_length, usual.word_length),
            ("table-size", given.table_size, usual.table_size),
            ("classes", given.classes, usual.classes),
        ];
        let raised = limits.into_iter().filter(|(_, given, usual)| given > usual);
        let labels = labels.and_then(|labels| labels.to_possible_value());
        chain!(
            labels.map(|labels| format!("--labels {}", labels.get_name())),
            zero_is_epsilon.then(|| "--zero-is-epsilon".to_owned()),
            encoding.map(|encoding| format!("--encoding {encoding}")),
            raised.map(|(name, given, _)| format!("--limit-{name} {given}")),
        )
        .collect()
    }

    /// Reads a file with the forms that it `keeps`, and says how the rest was converted.
    pub fn read(
        &self,
        path: &Path,
        keeps: NfaExtensions,
        keeps_expressions: bool,
    ) -> ReadResult<ParsedFile> {
        let mut reader = self.reader;
        (reader.kept_forms, reader.keeps_expressions) = (keeps, keeps_expressions);
        parse_and_print_notes(&reader.read_text(path)?, path, &reader)
    }

    pub fn input(&self, path: &Path) -> ReadResult<Document> {
        Ok(self.read(path, NfaExtensions::NONE, false)?.document)
    }

    pub fn read_automaton(&self, path: &Path) -> ReadResult<Automaton> {
        self.input(path)?.into_automaton().map_err(|error| error.in_file(path))
    }

    pub fn read_table(&self, path: &Path) -> CliResult<Table> {
        Ok(self.input(path)?.into_table().map_err(|error| error.in_file(path))?)
    }
}

/// What `read` gives within `time`, or `None` if that runs out. A large file is part of the work
/// that `--time` bounds.
pub(super) fn read_in_time<T, E>(
    time: Option<Duration>,
    read: impl FnOnce() -> Result<T, E>,
) -> Result<Option<T>, E> {
    Deadline::after(time).enforce(|| {
        let result = read();
        if was_cut_short() { Ok(None) } else { result.map(Some) }
    })
}

#[derive(Args)]
pub(super) struct WordFileOption {
    /// Read words from a file, one to a line; an empty line is the empty word
    #[arg(long, value_name = "FILE")]
    pub words: Option<PathBuf>,
}

impl WordFileOption {
    pub fn is_given(&self) -> bool {
        self.words.is_some()
    }

    /// The words on the command line, then those in the file.
    pub fn read(
        &self,
        arguments: &[String],
        input: &Document,
        common: &CommonOptions,
    ) -> CliResult<Vec<Word>> {
        if arguments.is_empty() && !self.is_given() {
            return Err(
                "no words were given: list them, with \"\" for the empty word, or use --words FILE"
                    .into(),
            );
        }
        let reader = WordReader::new(input, common.reader.limits);
        let mut words = Vec::new();
        for (number, text) in (1..).zip(arguments) {
            words
                .push(reader.parse_word(text).map_err(|error| error.at(format!("word {number}")))?);
        }
        if let Some(path) = &self.words {
            let listed = reader
                .parse_lines(&common.reader.read_text(path)?)
                .map_err(|error| error.in_file(path))?;
            if listed.len() > 1 && listed.last().is_some_and(Word::is_empty) {
                let file = path_for_messages(path);
                terminal::note(&format!(
                    "{file}: it ends in an empty line, which is the empty word"
                ));
            }
            words.extend(listed);
        }
        Ok(words)
    }
}

/// Parses a construction's name, and offers the names for completion.
#[derive(Clone)]
pub(super) struct SubjectParser;

impl TypedValueParser for SubjectParser {
    type Value = AnySubject<'static>;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Self::Value, clap::Error> {
        crate::subjects::subject.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(
            crate::subjects::subjects()
                .iter()
                .chain(crate::subjects::proof_steps())
                .map(|subject| PossibleValue::new(subject.name())),
        ))
    }
}

pub(super) fn kind_parser() -> impl TypedValueParser<Value = Kind> {
    const KINDS: [(Kind, &str); 6] = [
        (Kind::OneWay, "one-way nondeterministic finite automata"),
        (Kind::TwoWay, "two-way nondeterministic finite automata"),
        (Kind::Unary, "two-way ones with a single letter"),
        (Kind::Deterministic, "deterministic finite automata"),
        (Kind::TwoWayDeterministic, "two-way deterministic ones"),
        (Kind::Regex, "regular expressions"),
    ];
    let values = KINDS.map(|(kind, in_words)| PossibleValue::new(kind.name()).help(in_words));
    let named = |name: String| KINDS.into_iter().find(|(kind, _)| kind.name() == name);
    PossibleValuesParser::new(values).map(move |name| named(name).map_or(Kind::TwoWay, |it| it.0))
}

/// The number of states of an automaton to generate.
pub(super) fn count_parser() -> impl TypedValueParser<Value = usize> {
    value_parser!(u16).range(1..=10_000).map(usize::from)
}

/// `90s`, `5m`, `2h 30m`, or a number of seconds.
pub(super) fn parse_duration(text: &str) -> Result<Duration, humantime::DurationError> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .map_or_else(|| humantime::parse_duration(text), Ok)
}

#[derive(Args)]
pub(super) struct ClaimOptions {
    /// A claim of your own, such as 'visits <= 2*n^2'
    ///
    /// It may be repeated. It bounds visits, states, symbols, transitions, blanks or agrees_from. Its right side has whole numbers, n for
    /// the automaton's states, s for its letters, +, -, *, /, ^, !, binom(a, b), log(a) and parentheses. Of an
    /// answer that is an automaton, you may also claim deterministic, minimal or halting
    #[arg(long = "claim", value_name = "CLAIM", help_heading = UNDER_TEST)]
    pub claims: Vec<Claim>,
}

impl ClaimOptions {
    pub fn add_to<'a>(&self, subject: AnySubject<'a>) -> AnySubject<'a> {
        self.claims.iter().cloned().fold(subject, AnySubject::claiming)
    }
}

/// Reads the `text` that came from `path`, and prints the reader's notes.
pub(super) fn parse_and_print_notes(
    text: &str,
    path: &Path,
    reader: &Reader,
) -> ReadResult<ParsedFile> {
    let reading = reader.parse_file(text, path)?;
    for note in &reading.notes {
        terminal::note(&format!("{}: {note}", path_for_messages(path)));
    }
    Ok(reading)
}

/// Sets an option if it was given.
pub(super) fn set_if_given<'a, T>(
    search: Search<'a>,
    value: Option<T>,
    set: fn(Search<'a>, T) -> Search<'a>,
) -> Search<'a> {
    match value {
        Some(value) => set(search, value),
        None => search,
    }
}
