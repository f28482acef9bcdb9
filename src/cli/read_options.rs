//! The options that say how inputs are read, and how large they may be.
//!
//! They come in four sets, each of which includes the set before it:
//!
//! | set | for a subcommand that | taken by |
//! |---|---|---|
//! | [`DrawnInputReadOptions`] | reads nothing, and only generates automata | `generate` |
//! | [`AnswerReadOptions`] | also reads the JSON with which the program of `--command` answers | `bounds` |
//! | [`CounterexampleReadOptions`] | also reads counterexamples, which have words | `triage` |
//! | [`FileReadOptions`] | also reads the user's files, in any format | all others that read inputs |
//!
//! Each subcommand takes the smallest set that covers what it reads, so that no option is accepted
//! and then ignored. Each set converts into the [`Reader`] that the subcommand then uses.
//!
//! `--command` runs the user's program as the subject, and an *answer* here is what it prints.
//!
//! The `///` comments on the fields are the text of `--help`, which lists them in this order.

use clap::Args;

use super::help::READING;
use crate::format::text::Encoding;
use crate::format::{LabelSyntax, Limits, Reader};

// The read options of a subcommand that only draws automata.
#[derive(Args)]
#[command(next_help_heading = READING)]
pub(super) struct DrawnInputReadOptions {
    /// The most transitions in an input, or entries in any other list of it, and the most states times symbols in a table to write
    #[arg(
        long,
        hide_short_help = true,
        value_name = "ENTRIES",
        default_value_t = Limits::DEFAULT.table_size
    )]
    limit_table_size: usize,
}

// The read options of a subcommand that also reads the answers of the user's `--command`.
#[derive(Args)]
#[command(next_help_heading = READING)]
pub(super) struct AnswerReadOptions {
    /// The largest file or answer to read
    #[arg(
        long,
        hide_short_help = true,
        value_name = "BYTES",
        default_value_t = Limits::DEFAULT.file_size
    )]
    limit_file_size: usize,
    /// The deepest nesting in JSON, XML and expressions, up to 120
    #[arg(
        long,
        hide_short_help = true,
        value_name = "LEVELS",
        default_value_t = Limits::DEFAULT.nesting
    )]
    limit_nesting: usize,
    /// The most states in a file or an answer
    #[arg(
        long,
        hide_short_help = true,
        value_name = "STATES",
        default_value_t = Limits::DEFAULT.states
    )]
    limit_states: usize,
    #[command(flatten)]
    drawn: DrawnInputReadOptions,
}

// The read options of a subcommand that also reads counterexamples.
#[derive(Args)]
#[command(next_help_heading = READING)]
pub(super) struct CounterexampleReadOptions {
    #[command(flatten)]
    answers: AnswerReadOptions,
    /// The longest word
    #[arg(
        long,
        hide_short_help = true,
        value_name = "SYMBOLS",
        default_value_t = Limits::DEFAULT.word_length
    )]
    limit_word_length: usize,
}

// The read options of a subcommand that also reads the user's files.
#[derive(Args)]
#[command(next_help_heading = READING)]
pub(super) struct FileReadOptions {
    /// How to read a JFLAP label such as "a,b", "0..9" or "[a-cx-z]"
    #[arg(long, value_name = "READING", hide_short_help = true)]
    labels: Option<LabelSyntax>,
    /// Read the label 0 of an AT&T file as the empty word, as OpenFst's numeric labels have it
    #[arg(long, hide_short_help = true)]
    zero_is_epsilon: bool,
    /// The encoding of files that do not tell theirs [default: UTF-8]
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    encoding: Option<Encoding>,
    #[command(flatten)]
    counterexamples: CounterexampleReadOptions,
    /// The most letters that the formulas of a Mata file may tell apart
    #[arg(
        long,
        hide_short_help = true,
        value_name = "CLASSES",
        default_value_t = Limits::DEFAULT.classes
    )]
    limit_classes: usize,
}

impl From<DrawnInputReadOptions> for Reader {
    fn from(options: DrawnInputReadOptions) -> Self {
        let limits = Limits { table_size: options.limit_table_size, ..Limits::DEFAULT };
        Reader { limits, ..Reader::default() }
    }
}

impl From<AnswerReadOptions> for Reader {
    fn from(options: AnswerReadOptions) -> Self {
        let mut reader = Reader::from(options.drawn);
        reader.limits.file_size = options.limit_file_size;
        reader.limits.nesting = options.limit_nesting;
        reader.limits.states = options.limit_states;
        reader
    }
}

impl From<CounterexampleReadOptions> for Reader {
    fn from(options: CounterexampleReadOptions) -> Self {
        let mut reader = Reader::from(options.answers);
        reader.limits.word_length = options.limit_word_length;
        reader
    }
}

impl From<FileReadOptions> for Reader {
    fn from(options: FileReadOptions) -> Self {
        let mut reader = Reader::from(options.counterexamples);
        reader.labels = options.labels;
        reader.zero_is_epsilon = options.zero_is_epsilon;
        reader.encoding = options.encoding;
        reader.limits.classes = options.limit_classes;
        reader
    }
}
