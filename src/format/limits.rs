//! Ceilings on input, so that an outsize file ends in a message and not in the memory running out.

use std::time::Instant;

use super::FormatError;

/// The most that an input may hold. Past a limit, the error names the option that raises it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// Bytes in a file, or in one answer of an outside command.
    pub file_size: usize,
    /// Levels of JSON or XML.
    pub nesting: usize,
    /// States in a file.
    pub states: usize,
    /// Symbols in a word.
    pub word_length: usize,
    /// Transitions in a file, and states times symbols in a table to write.
    pub table_size: usize,
    /// Letters of a Mata automaton over bits, each of which is a class of assignments.
    pub classes: usize,
    /// The moment at which reading is given up.
    pub deadline: Option<Instant>,
}

impl Default for Limits {
    fn default() -> Self {
        Limits::DEFAULT
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    FileSize,
    Nesting,
    States,
    WordLength,
    TableSize,
    Classes,
}

impl Limits {
    /// These keep reading and listing under 2 GiB of memory.
    pub const DEFAULT: Limits = Limits {
        file_size: 1 << 27,
        nesting: 64,
        states: 1_000_000,
        word_length: 10_000_000,
        table_size: 10_000_000,
        classes: 10_000,
        deadline: None,
    };

    /// For a value inside a file that has been held to its limits as a whole.
    pub(crate) const NONE: Limits =
        Limits { states: usize::MAX, table_size: usize::MAX, ..Limits::DEFAULT };

    pub(crate) fn check(&self, limit: Limit, amount: usize) -> Result<(), FormatError> {
        if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            return Err(FormatError::over_a_limit(
                "reading it takes too long; raise --time".to_owned(),
            ));
        }
        if amount > self.describe(limit).0 { Err(self.exceeded(limit)) } else { Ok(()) }
    }

    pub(crate) fn exceeded(&self, limit: Limit) -> FormatError {
        let (most, what, unit, option) = self.describe(limit);
        FormatError::over_a_limit(format!(
            "{what} is over the limit of {most} {unit}; raise it with --limit-{option}"
        ))
    }

    fn describe(&self, limit: Limit) -> (usize, &'static str, &'static str, &'static str) {
        match limit {
            Limit::FileSize => (self.file_size, "the file size", "bytes", "file-size"),
            Limit::Nesting => (self.nesting, "the nesting", "levels", "nesting"),
            Limit::States => (self.states, "the number of states", "states", "states"),
            Limit::WordLength => (self.word_length, "the word length", "symbols", "word-length"),
            Limit::TableSize => (self.table_size, "the table size", "entries", "table-size"),
            Limit::Classes => (self.classes, "the number of letters", "classes", "classes"),
        }
    }
}
