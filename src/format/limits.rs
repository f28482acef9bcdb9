//! Ceilings on input, so that an outsize file ends in a message and not in the memory running out.

use super::FormatError;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub file_size: usize,
    pub nesting: usize,
    pub states: usize,
    pub word_length: usize,
    pub table_size: usize,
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
}

impl Limits {
    pub const DEFAULT: Limits = Limits {
        file_size: 1 << 27,
        nesting: 64,
        states: 1_000_000,
        word_length: 10_000_000,
        table_size: 10_000_000,
    };

    pub fn check(&self, limit: Limit, amount: usize) -> Result<(), FormatError> {
        if amount > self.describe(limit).0 { Err(self.exceeded(limit)) } else { Ok(()) }
    }

    pub fn exceeded(&self, limit: Limit) -> FormatError {
        let (most, what, unit, option) = self.describe(limit);
        FormatError::new(format!(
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
        }
    }
}
