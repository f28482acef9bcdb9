//! Limits on the size of input, so that an outsize file ends in a message and not in the memory
//! running out.
//!
//! A reader calls [`Limits::check`] whenever something that it collects has grown. Each such call
//! also counts as one unit of work under the thread's deadline, so a loop that checks its size
//! also stops in time. Work that makes nothing grow calls [`check_time`] instead.
//!
//! Running out of time is a [`FormatError`] too. A caller tells it from a bad file by asking
//! [`was_cut_short`](crate::model::was_cut_short).

use super::FormatError;
use crate::model::must_stop_after;

/// The most that an input may hold. Past a limit, the error names the option that raises it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// The bytes in a file, or in one answer of an outside command.
    pub file_size: usize,
    /// The levels of JSON, of XML or of brackets. A value above [`Limits::MOST_NESTING`] acts as
    /// that constant.
    pub nesting: usize,
    /// The states in a file.
    pub states: usize,
    /// The symbols in a word.
    pub word_length: usize,
    /// The transitions in a file, the entries in any other list of it, and the states times the
    /// symbols of a table that is to be written.
    pub table_size: usize,
    /// The letters of a [Mata](super::mata) automaton whose transitions have Boolean formulas. Each
    /// letter is a *class* of symbols that those formulas cannot tell apart.
    pub classes: usize,
    /// The memory for what is held only while reading, in *entries* of about 160 bytes. Each reader
    /// estimates how many entries its own data take.
    ///
    /// The limit in force is the larger of this field and `table_size`. That is how a user raises
    /// it, since it has no option of its own.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits::DEFAULT
    }
}

/// Names one field of [`Limits`], to say which of them an amount is checked against.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    FileSize,
    Nesting,
    States,
    WordLength,
    TableSize,
    Classes,
    Memory,
}

impl Limits {
    /// The default limits, which keep reading a file, or listing a machine's rows to write them
    /// out, under 2 GiB of memory.
    pub const DEFAULT: Limits = Limits {
        file_size: 1 << 27,
        nesting: 64,
        states: 1_000_000,
        word_length: 10_000_000,
        table_size: 10_000_000,
        classes: 10_000,
        memory: 10_000_000,
    };

    /// The deepest nesting that any option can allow.
    ///
    /// Trees are read, copied, printed and dropped by recursion. A tree of this depth fits into the
    /// stack of a worker, even in a build that is not optimized. serde_json also gives up at 128
    /// levels, with an error that would pass for malformed JSON.
    const MOST_NESTING: usize = 120;

    /// The limits for a value inside a file that has been checked against its limits as a whole.
    /// They allow any number of states and transitions. That also lifts [`Limits::memory`], which
    /// is never below the table size. The other limits have their defaults.
    pub(crate) const NO_STATE_OR_TABLE_LIMIT: Limits =
        Limits { states: usize::MAX, table_size: usize::MAX, ..Limits::DEFAULT };

    /// Lowers the limits on the file size, the table size and the memory, for a proof that has only
    /// `mebibytes` of memory in all, including that for reading its files.
    ///
    /// A file size or a table size that differs from its default was set by the user, and is kept.
    pub fn scaled_to_memory(mut self, mebibytes: usize) -> Limits {
        if self.file_size == Limits::DEFAULT.file_size {
            self.file_size = scale_default(self.file_size, mebibytes);
        }
        if self.table_size == Limits::DEFAULT.table_size {
            self.table_size = scale_default(self.table_size, mebibytes);
        }
        self.memory = scale_default(Limits::DEFAULT.memory, mebibytes);
        self
    }

    /// Raises each limit that is below its default to that default. A limit that the user lowered
    /// for their own files then does not refuse what hennie has stored.
    pub fn at_least_the_defaults(self) -> Limits {
        let defaults = Limits::DEFAULT;
        Limits {
            file_size: self.file_size.max(defaults.file_size),
            nesting: self.nesting.max(defaults.nesting),
            states: self.states.max(defaults.states),
            word_length: self.word_length.max(defaults.word_length),
            table_size: self.table_size.max(defaults.table_size),
            classes: self.classes.max(defaults.classes),
            memory: self.memory.max(defaults.memory),
        }
    }

    /// Refuses an `amount` that is over `limit`. It also counts one unit of work, and refuses any
    /// amount if it then finds that the thread's deadline has passed.
    pub(crate) fn check(&self, limit: Limit, amount: usize) -> Result<(), FormatError> {
        check_time(1)?;
        if amount > self.maximum(limit) { Err(self.over_limit_error(limit)) } else { Ok(()) }
    }

    /// The largest amount that `limit` allows.
    #[inline]
    fn maximum(&self, limit: Limit) -> usize {
        match limit {
            Limit::FileSize => self.file_size,
            Limit::Nesting => self.nesting.min(Limits::MOST_NESTING),
            Limit::States => self.states,
            Limit::WordLength => self.word_length,
            Limit::TableSize => self.table_size,
            Limit::Classes => self.classes,
            Limit::Memory => self.memory.max(self.table_size),
        }
    }

    /// Builds the error for an input that is over `limit`.
    pub(crate) fn over_limit_error(&self, limit: Limit) -> FormatError {
        let maximum = self.maximum(limit);
        if matches!(limit, Limit::Nesting) && maximum == Limits::MOST_NESTING {
            return too_deep_for_any_limit();
        }
        let (what, unit, option) = match limit {
            Limit::FileSize => ("the file size", "bytes", "file-size"),
            Limit::Nesting => ("the nesting", "levels", "nesting"),
            Limit::States => ("the number of states", "states", "states"),
            Limit::WordLength => ("the word length", "symbols", "word-length"),
            Limit::TableSize => ("the table size", "entries", "table-size"),
            Limit::Classes => ("the number of letters", "classes", "classes"),
            Limit::Memory => ("the memory for reading it", "entries' worth", "table-size"),
        };
        FormatError::over_a_limit(format!(
            "{what} is over the limit of {maximum} {unit}; raise it with --limit-{option}"
        ))
    }
}

/// Scales a `default` limit down in proportion, if a task has fewer `mebibytes` than the defaults
/// are meant for.
fn scale_default(default: usize, mebibytes: usize) -> usize {
    /// The defaults keep reading within 2 GiB. The prover needs as much again for its work on what
    /// was read.
    const MEBIBYTES_FOR_THE_DEFAULTS: usize = 4096;
    default / MEBIBYTES_FOR_THE_DEFAULTS * mebibytes.clamp(1, MEBIBYTES_FOR_THE_DEFAULTS)
}

/// The error for nesting that is deeper than [`Limits::MOST_NESTING`], where no option can help.
fn too_deep_for_any_limit() -> FormatError {
    FormatError::over_a_limit(format!(
        "the nesting is over {} levels, which is the most that --limit-nesting can allow",
        Limits::MOST_NESTING
    ))
}

/// Counts `units` of work, and fails if it finds that the thread's deadline has passed.
///
/// A unit is about one lookup in a hash table. The clock is read only once in some thousands of
/// units, so this is cheap enough for an inner loop.
#[inline]
pub(super) fn check_time(units: usize) -> Result<(), FormatError> {
    if must_stop_after(units) { Err(out_of_time()) } else { Ok(()) }
}

/// The error for reading that the deadline has stopped.
pub(super) fn out_of_time() -> FormatError {
    FormatError::over_a_limit("reading it takes too long; raise --time".to_owned())
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use rstest::rstest;

    use crate::format::{Reader, json};
    use crate::model::{Automaton, Deadline, Document, Expression, must_stop, was_cut_short};

    /// Does `work` under a deadline that has passed already.
    fn past_the_deadline<T>(work: impl FnOnce() -> T) -> T {
        Deadline::after(Some(Duration::ZERO)).enforce(work)
    }

    fn att_file(moves: usize) -> String {
        "0 0 a\n".repeat(moves)
    }

    fn mata_file(moves: usize) -> String {
        format!("@NFA\n%Initial p\n{}", "p a p\n".repeat(moves))
    }

    fn jflap_file(moves: usize) -> String {
        let arrows = "<transition><from>0</from><to>0</to></transition>".repeat(moves);
        format!("<structure><type>fa</type><state id='0'><initial/></state>{arrows}</structure>")
    }

    fn json_file(moves: usize) -> String {
        // Each row is a loop on the only state and the only letter, which are both named 0.
        let rows = vec![[0; 3]; moves];
        format!(
            r#"{{"kind": "1nfa", "alphabet": [0], "states": [0], "initial": 0, "final": [], "transitions": {rows:?}}}"#
        )
    }

    fn expression_file(letters: usize) -> String {
        format!(r#"{{"kind": "regex", "expression": "{}"}}"#, "a".repeat(letters))
    }

    #[rstest]
    fn a_deadline_stops_a_large_file_and_never_a_small_one(
        #[values(att_file, mata_file, jflap_file, json_file, expression_file)]
        file_of_size: fn(usize) -> String,
    ) {
        past_the_deadline(|| {
            for _ in 0..100 {
                Reader::default().parse(&file_of_size(100)).unwrap();
            }
            assert!(!was_cut_short());

            let error = Reader::default().parse(&file_of_size(20_000)).unwrap_err();
            assert!(was_cut_short() && error.is_about_a_limit(), "{error}");
        });
    }

    /// A construction may call the public readers during a search. If it panicked because one of
    /// them ran out of time, that panic would be reported as a counterexample.
    #[test]
    fn the_public_readers_ignore_the_deadline() {
        past_the_deadline(|| {
            assert!(must_stop());
            att_file(20_000).parse::<Document>().unwrap();
            Automaton::from_json(&json_file(20_000)).unwrap();
            serde_json::from_str::<Automaton>(&json_file(20_000)).unwrap();
            "a".repeat(20_000).parse::<Expression>().unwrap();
            assert!(was_cut_short());
        });
    }

    /// `document_as_sent` writes the line of JSON that an outside command gets as its input.
    #[test]
    fn what_is_written_does_not_depend_on_the_clock() {
        let long = Document::from("a".repeat(20_000).parse::<Expression>().unwrap());
        let written_late = past_the_deadline(|| json::document_as_sent(&long));
        assert!(written_late == json::document_as_sent(&long));
    }
}
