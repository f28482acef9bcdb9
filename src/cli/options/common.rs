//! The settings that a subcommand gets beside its own arguments, and reading files with them.

use std::path::Path;

use clap::ValueEnum;

use super::reading::parse_and_print_notes;
use crate::cli::result::{CliResult, ReadResult};
use crate::format::{Limits, ParsedFile, Reader};
use crate::model::{Automaton, Document, NfaExtensions, Table};

/// The form of a subcommand's output, and how the subcommand reads its inputs.
#[derive(Clone, Copy)]
pub(crate) struct CommonOptions {
    /// Whether `--json` was given, so that the result is printed as JSON and not as text.
    pub json: bool,
    /// The reader that the [read options](crate::cli::read_options) describe.
    pub reader: Reader,
}

impl CommonOptions {
    /// The same options, with the reader's default limits lowered to suit a task that has only
    /// these `mebibytes` of memory. A limit that the user set stays as it is.
    pub fn within_memory(mut self, mebibytes: usize) -> CommonOptions {
        self.reader.limits = self.reader.limits.scaled_to_memory(mebibytes);
        self
    }

    /// The flags that another `hennie` command needs in order to read the same files, such as
    /// `--limit-states 500000`. They go into the command that repeats a failure.
    ///
    /// Only a limit that was raised gives a flag. What fits a lower limit fits the default too.
    pub fn reading_flags(&self) -> Vec<String> {
        // `labels` says how to take a JFLAP label such as `a,b`, `zero_is_epsilon` says whether the
        // label 0 of an AT&T file is ε, and `encoding` is that of the text.
        let Reader { limits, labels, zero_is_epsilon, encoding, .. } = self.reader;
        let mut flags = Vec::new();
        if let Some(labels) = labels.and_then(|labels| labels.to_possible_value()) {
            flags.push(format!("--labels {}", labels.get_name()));
        }
        if zero_is_epsilon {
            flags.push("--zero-is-epsilon".to_owned());
        }
        if let Some(encoding) = encoding {
            flags.push(format!("--encoding {encoding}"));
        }

        let defaults = Limits::DEFAULT;
        for (name, given, default) in [
            ("file-size", limits.file_size, defaults.file_size),
            ("nesting", limits.nesting, defaults.nesting),
            ("states", limits.states, defaults.states),
            ("word-length", limits.word_length, defaults.word_length),
            ("table-size", limits.table_size, defaults.table_size),
            ("classes", limits.classes, defaults.classes),
        ] {
            if given > default {
                flags.push(format!("--limit-{name} {given}"));
            }
        }
        flags
    }

    /// Reads the file at `path`, where `-` is standard input, and prints notes on how its content
    /// was converted.
    ///
    /// The paper's automata have no ε-moves and only one initial state, and the reader converts a
    /// file to that form. `kept_extensions` says whether to keep the ε-moves, and whether to keep
    /// several initial states. With `keeps_expressions`, a regular expression is not converted
    /// either.
    pub fn read(
        &self,
        path: &Path,
        kept_extensions: NfaExtensions,
        keeps_expressions: bool,
    ) -> ReadResult<ParsedFile> {
        let reader = Reader { kept_extensions, keeps_expressions, ..self.reader };
        let text = reader.read_text(path)?;
        parse_and_print_notes(&text, path, &reader)
    }

    /// Reads a file that must hold an automaton, or a regular expression to convert to one.
    pub fn read_automaton(&self, path: &Path) -> ReadResult<Automaton> {
        self.read_fully_converted(path)?.into_automaton().map_err(|error| error.in_file(path))
    }

    /// Reads a file that must hold the table of a Turing machine. The error of this `CliResult`
    /// ends the command, whereas a caller may record that of a `ReadResult` and go on.
    pub fn read_table(&self, path: &Path) -> CliResult<Table> {
        Ok(self.read_fully_converted(path)?.into_table().map_err(|error| error.in_file(path))?)
    }

    /// Reads a file as a machine, or as an automaton in the paper's form.
    fn read_fully_converted(&self, path: &Path) -> ReadResult<Document> {
        let keeps_expressions = false;
        Ok(self.read(path, NfaExtensions::NONE, keeps_expressions)?.document)
    }
}
