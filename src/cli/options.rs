//! Options that several subcommands share.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use encoding_rs::Encoding;

use super::{Result, terminal};
use crate::automaton::{Automaton, Draft, Kind, Scanned, Transition, Word};
use crate::campaign::Command;
use crate::case::Input;
use crate::check::Subject;
use crate::format::jflap::Labels;
use crate::format::words::WordReader;
use crate::format::{FormatError, Limits, Reader, file_name};

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub(super) struct Common {
    /// Print one JSON document on standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// How to read a JFLAP label with commas or spaces, such as "a,b"
    #[arg(long, global = true, value_name = "READING")]
    labels: Option<Labels>,
    /// The encoding of files that do not tell theirs [default: UTF-8]
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// The largest file to read
    #[arg(long, global = true, hide_short_help = true, value_name = "BYTES", default_value_t = Limits::DEFAULT.file_size)]
    limit_file_size: usize,
    /// The deepest nesting in JSON and XML
    #[arg(long, global = true, hide_short_help = true, value_name = "LEVELS", default_value_t = Limits::DEFAULT.nesting)]
    limit_nesting: usize,
    /// The most states in a file
    #[arg(long, global = true, hide_short_help = true, value_name = "STATES", default_value_t = Limits::DEFAULT.states)]
    limit_states: usize,
    /// The longest word
    #[arg(long, global = true, hide_short_help = true, value_name = "SYMBOLS", default_value_t = Limits::DEFAULT.word_length)]
    limit_word_length: usize,
    /// The most transitions in a file, and the most states times symbols in a table to write
    #[arg(long, global = true, hide_short_help = true, value_name = "ENTRIES", default_value_t = Limits::DEFAULT.table_size)]
    limit_table_size: usize,
}

impl Common {
    pub fn reader(&self) -> Reader {
        let limits = Limits {
            file_size: self.limit_file_size,
            nesting: self.limit_nesting,
            states: self.limit_states,
            word_length: self.limit_word_length,
            table_size: self.limit_table_size,
        };
        Reader { limits, labels: self.labels, encoding: self.encoding }
    }

    /// Reads a file, and says how it was converted.
    pub fn input(&self, path: &Path) -> Result<Input> {
        let document = self.reader().open(path)?;
        document
            .notes
            .iter()
            .for_each(|note| terminal::note(&format!("{}: {note}", file_name(path))));
        Ok(document.input)
    }

    pub fn automaton(&self, path: &Path) -> Result<Automaton> {
        Ok(self.input(path)?.into_automaton().map_err(|error| error.in_file(path))?)
    }

    pub fn table(&self, path: &Path) -> Result<crate::Table> {
        Ok(self.input(path)?.into_table().map_err(|error| error.in_file(path))?)
    }

    /// What `subject` builds its machine from. Lemma 3 takes the moves on one symbol, by default the first letter.
    pub fn input_for(&self, subject: Subject, path: &Path, symbol: Option<&str>) -> Result<Input> {
        let input = self.input(path)?;
        subject.takes(&input).map_err(|cause| FormatError::new(cause).in_file(path))?;
        match (input, subject.lemma()) {
            (Input::Automaton(automaton), Some(_)) => {
                Ok(moves_on(&automaton.to_two_way(), symbol)
                    .map_err(|error| error.in_file(path))?)
            }
            (_, _) if symbol.is_some() => Err("--symbol is only for the table update".into()),
            (input, _) => Ok(input),
        }
    }
}

fn moves_on(
    automaton: &Automaton,
    symbol: Option<&str>,
) -> std::result::Result<Input, FormatError> {
    let is_wanted = |read: &Scanned| {
        symbol.is_none_or(|name| {
            read.name(automaton.alphabet()) == if name == "-|" { "⊣" } else { name }
        })
    };
    let sigma = Scanned::all(automaton.letters())
        .skip(1)
        .find(is_wanted)
        .ok_or_else(|| FormatError::new("--symbol is neither one of its letters nor ⊣"))?;
    let on_sigma = automaton
        .transitions()
        .iter()
        .filter(|t| t.read == sigma)
        .map(|&t| Transition { read: Scanned::Letter(0), ..t });
    Ok(Input::Moves(
        Draft { transitions: on_sigma.collect(), ..Draft::new(true, automaton.n(), 1) }.finish(),
    ))
}

#[derive(Args)]
pub(super) struct WordFile {
    /// Read words from a file, one to a line; an empty line is the empty word
    #[arg(long, value_name = "FILE")]
    words: Option<PathBuf>,
}

impl WordFile {
    pub fn is_given(&self) -> bool {
        self.words.is_some()
    }

    /// The words on the command line, then those in the file.
    pub fn read(&self, arguments: &[String], input: &Input, common: &Common) -> Result<Vec<Word>> {
        if arguments.is_empty() && !self.is_given() {
            return Err(
                "no words were given: list them, with \"\" for the empty word, or use --words FILE"
                    .into(),
            );
        }
        let reader = WordReader::new(input.alphabet(), common.reader().limits);
        let read = |text: &str| {
            reader
                .word(text)
                .and_then(|word| input.admits(&word).map(|()| word).map_err(FormatError::new))
        };
        let numbered = (1..)
            .zip(arguments)
            .map(|(number, text)| read(text).map_err(|error| error.at(format!("word {number}"))));
        let mut words = numbered.collect::<std::result::Result<Vec<_>, _>>()?;
        if let Some(path) = &self.words {
            let listed =
                reader.lines(&common.reader().text(path)?).map_err(|error| error.in_file(path))?;
            if listed.len() > 1 && listed.last().is_some_and(Word::is_empty) {
                terminal::note(&format!(
                    "{}: it ends in an empty line, which is the empty word",
                    file_name(path)
                ));
            }
            for (number, word) in (1..).zip(listed) {
                input
                    .admits(&word)
                    .map_err(|cause| FormatError::new(cause).at_line(number).in_file(path))?;
                words.push(word);
            }
        }
        Ok(words)
    }
}

#[derive(Args)]
pub(super) struct Outside {
    /// Check this shell command: it reads one automaton to a line, and answers each with one machine
    #[arg(long, value_name = "CMD")]
    pub command: Option<String>,
    /// The automata to draw; needed with --command
    #[arg(long, value_parser = kinds())]
    pub kind: Option<Kind>,
    /// How long the command may take over one automaton
    #[arg(long, value_name = "TIME", value_parser = duration, default_value = "10s")]
    command_timeout: Duration,
}

impl Outside {
    pub fn construction(&self, kind: Option<Kind>, common: &Common) -> Option<Command> {
        let line = self.command.as_ref()?;
        Some(Command::new(
            line,
            kind.unwrap_or(Kind::TwoWay),
            self.command_timeout,
            common.reader(),
            terminal::interrupted(),
        ))
    }
}

/// Parses a construction's name, and offers the names for completion.
#[derive(Clone)]
pub(super) struct Subjects;

impl TypedValueParser for Subjects {
    type Value = Subject<'static>;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> std::result::Result<Self::Value, clap::Error> {
        (|name: &str| Subject::named(name)).parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Subject::all().map(|subject| PossibleValue::new(subject.name()))))
    }
}

pub(super) fn kinds() -> impl TypedValueParser<Value = Kind> {
    let named = |name: String| {
        Kind::ALL.into_iter().find(|kind| kind.name() == name).unwrap_or(Kind::TwoWay)
    };
    PossibleValuesParser::new(Kind::ALL.map(Kind::name)).map(named)
}

/// The number of states of an automaton to generate.
pub(super) fn states() -> impl TypedValueParser<Value = usize> {
    value_parser!(u16).range(1..=10_000).map(usize::from)
}

/// `90s`, `5m`, `2h 30m`, or a number of seconds.
pub(super) fn duration(text: &str) -> std::result::Result<Duration, humantime::DurationError> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .map_or_else(|| humantime::parse_duration(text), Ok)
}

fn encoding(label: &str) -> std::result::Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("no such encoding; try utf-8, utf-16le, windows-1252 or shift_jis")
}
