//! Ceilings on input, so that an outsize file ends in a message and not in the memory running out.
//!
//! Each check of a ceiling is also a unit of work under the thread's deadline, so whatever is bounded
//! in size is bounded in time. A caller tells a cut from a bad file by `was_cut_short`.

use super::FormatError;
use crate::model::must_stop_after;

/// The most that an input may hold. Past a limit, the error names the option that raises it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// Bytes in a file, or in one answer of an outside command.
    pub file_size: usize,
    /// Levels of JSON, of XML or of brackets. No value goes past [`Limits::MOST_NESTING`].
    pub nesting: usize,
    /// States in a file.
    pub states: usize,
    /// Symbols in a word.
    pub word_length: usize,
    /// Transitions in a file, entries in any other list of it, and states times symbols in a table to
    /// write.
    pub table_size: usize,
    /// Letters of a Mata automaton over bits, each of which is a class of assignments.
    pub classes: usize,
    /// The memory for what is held only while reading, in units of about 160 bytes. It has no option
    /// of its own: a `table_size` above it takes its place.
    pub memory: usize,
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
    Memory,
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
        memory: 10_000_000,
    };

    /// Trees are read, copied, printed and dropped by recursion. One of this depth fits into the
    /// stack of a worker, even in a build that is not optimized. serde_json also gives up at 128
    /// levels, with an error that would pass for malformed JSON.
    const MOST_NESTING: usize = 120;

    /// For a value inside a file that has been held to its limits as a whole.
    pub(crate) const NO_STATE_OR_TABLE_LIMIT: Limits =
        Limits { states: usize::MAX, table_size: usize::MAX, ..Limits::DEFAULT };

    /// The limits for a task that has these `mebibytes` in all. A limit that the user set stands.
    pub fn scaled_to_memory(mut self, mebibytes: usize) -> Limits {
        // The usual limits keep reading within 2 GiB, and a proof needs as much again.
        let share = |usual: usize| usual / 4096 * mebibytes.clamp(1, 4096);
        if self.file_size == Limits::DEFAULT.file_size {
            self.file_size = share(self.file_size);
        }
        if self.table_size == Limits::DEFAULT.table_size {
            self.table_size = share(self.table_size);
        }
        self.memory = share(Limits::DEFAULT.memory);
        self
    }

    /// These limits, with none below its default.
    pub fn at_least_the_defaults(self) -> Limits {
        let usual = Limits::DEFAULT;
        Limits {
            file_size: self.file_size.max(usual.file_size),
            nesting: self.nesting.max(usual.nesting),
            states: self.states.max(usual.states),
            word_length: self.word_length.max(usual.word_length),
            table_size: self.table_size.max(usual.table_size),
            classes: self.classes.max(usual.classes),
            memory: self.memory.max(usual.memory),
        }
    }

    /// Refuses an `amount` that is over `limit`, and any amount once the time is over.
    pub(crate) fn check(&self, limit: Limit, amount: usize) -> Result<(), FormatError> {
        check_time(1)?;
        if amount > self.most(limit) { Err(self.exceeded(limit)) } else { Ok(()) }
    }

    #[inline]
    fn most(&self, limit: Limit) -> usize {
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

    pub(crate) fn exceeded(&self, limit: Limit) -> FormatError {
        let most = self.most(limit);
        let (what, unit, option) = match limit {
            Limit::FileSize => ("the file size", "bytes", "file-size"),
            Limit::Nesting if most == Limits::MOST_NESTING => return too_deep(),
            Limit::Nesting => ("the nesting", "levels", "nesting"),
            Limit::States => ("the number of states", "states", "states"),
            Limit::WordLength => ("the word length", "symbols", "word-length"),
            Limit::TableSize => ("the table size", "entries", "table-size"),
            Limit::Classes => ("the number of letters", "classes", "classes"),
            Limit::Memory => ("the memory for reading it", "entries' worth", "table-size"),
        };
        FormatError::over_a_limit(format!(
            "{what} is over the limit of {most} {unit}; raise it with --limit-{option}"
        ))
    }
}

fn too_deep() -> FormatError {
    FormatError::over_a_limit(format!(
        "the nesting is over {} levels, which is the most that --limit-nesting can allow",
        Limits::MOST_NESTING
    ))
}

/// Counts `units` of work that no ceiling is about, and refuses to go on once the time is over.
#[inline]
pub(super) fn check_time(units: usize) -> Result<(), FormatError> {
    if must_stop_after(units) { Err(out_of_time()) } else { Ok(()) }
}

pub(super) fn out_of_time() -> FormatError {
    FormatError::over_a_limit("reading it takes too long; raise --time".to_owned())
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use rstest::rstest;

    use crate::format::{Reader, json};
    use crate::model::{Automaton, Deadline, Document, Expression, must_stop, was_cut_short};

    fn too_late<T>(work: impl FnOnce() -> T) -> T {
        Deadline::after(Some(Duration::ZERO)).enforce(work)
    }

    fn att(moves: usize) -> String {
        "0 0 a\n".repeat(moves)
    }

    fn mata(moves: usize) -> String {
        format!("@NFA\n%Initial p\n{}", "p a p\n".repeat(moves))
    }

    fn jflap(moves: usize) -> String {
        let arrows = "<transition><from>0</from><to>0</to></transition>".repeat(moves);
        format!("<structure><type>fa</type><state id='0'><initial/></state>{arrows}</structure>")
    }

    fn automaton(moves: usize) -> String {
        let rows = vec![[0; 3]; moves];
        format!(
            r#"{{"kind": "1nfa", "alphabet": [0], "states": [0], "initial": 0, "final": [], "transitions": {rows:?}}}"#
        )
    }

    fn expression(letters: usize) -> String {
        format!(r#"{{"kind": "regex", "expression": "{}"}}"#, "a".repeat(letters))
    }

    #[rstest]
    fn a_deadline_cuts_a_large_file_and_never_a_small_one(
        #[values(att, mata, jflap, automaton, expression)] file: fn(usize) -> String,
    ) {
        too_late(|| {
            for _ in 0..100 {
                Reader::default().parse(&file(100)).unwrap();
            }
            assert!(!was_cut_short());
            let error = Reader::default().parse(&file(20_000)).unwrap_err();
            assert!(was_cut_short() && error.is_about_a_limit(), "{error}");
        });
    }

    /// A construction may call these during a search, where its panic would be a counterexample.
    #[test]
    fn the_public_readers_are_never_cut() {
        too_late(|| {
            assert!(must_stop());
            att(20_000).parse::<Document>().unwrap();
            Automaton::from_json(&automaton(20_000)).unwrap();
            serde_json::from_str::<Automaton>(&automaton(20_000)).unwrap();
            "a".repeat(20_000).parse::<Expression>().unwrap();
            assert!(was_cut_short());
        });
    }

    #[test]
    fn what_is_written_does_not_depend_on_the_clock() {
        let long = Document::from("a".repeat(20_000).parse::<Expression>().unwrap());
        assert!(too_late(|| json::document_as_sent(&long)) == json::document_as_sent(&long));
    }
}
