//! Reading and writing files.

mod atomic;
mod att;
pub(crate) mod dot;
mod error;
pub(crate) mod jflap;
pub(crate) mod json;
mod limits;
mod mata;
mod sketch;
pub(crate) mod text;
pub(crate) mod trace;
pub(crate) mod words;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::Encoding;

use crate::automaton::Automaton;
use crate::case::Input;
use crate::machine::Table;
pub(crate) use atomic::write_atomically;
pub use error::FormatError;
pub(crate) use error::file_name;
pub(crate) use limits::{Limit, Limits};

/// How to read files.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reader {
    pub limits: Limits,
    /// How to take a JFLAP label such as `a,b`. Without it, such a label is refused.
    pub labels: Option<jflap::Labels>,
    /// For text that has no byte-order mark and declares no encoding. Without it, UTF-8.
    pub encoding: Option<&'static Encoding>,
}

/// What a file held, and remarks on how it was converted.
#[derive(Debug)]
pub(crate) struct Document {
    pub input: Input,
    pub notes: Vec<String>,
}

impl Reader {
    /// The automaton or machine in the file at `path`. The format is told by the content.
    pub fn open(&self, path: &Path) -> Result<Document, FormatError> {
        self.parse(&self.text(path)?).map_err(|error| error.in_file(path))
    }

    pub fn text(&self, path: &Path) -> Result<String, FormatError> {
        self.decode(&self.bytes(path)?).map_err(|error| error.in_file(path))
    }

    /// The file at `path`, or standard input for `-`, up to one byte past the limit.
    pub fn bytes(&self, path: &Path) -> Result<Vec<u8>, FormatError> {
        let read = || {
            let source: Box<dyn Read> =
                if path == "-" { Box::new(std::io::stdin()) } else { Box::new(File::open(path)?) };
            let mut bytes = Vec::new();
            source
                .take((self.limits.file_size as u64).saturating_add(1))
                .read_to_end(&mut bytes)
                .map(|_| bytes)
        };
        read().map_err(|error| FormatError::new(format!("cannot read it: {error}")).in_file(path))
    }

    pub fn decode(&self, bytes: &[u8]) -> Result<String, FormatError> {
        self.limits.check(Limit::FileSize, bytes.len())?;
        text::decode(bytes, self.encoding)
    }

    pub fn parse(&self, text: &str) -> Result<Document, FormatError> {
        let significant = |(_, line): &(usize, &str)| !line.is_empty() && !line.starts_with('#');
        let (number, line) = (1..)
            .zip(text.lines().map(str::trim))
            .find(significant)
            .ok_or_else(|| FormatError::new("it is empty"))?;
        let document = match line.chars().next() {
            Some('{' | '[') => {
                Document { input: json::read_input(text, &self.limits)?, notes: Vec::new() }
            }
            Some('<') => jflap::read(text, self)?,
            Some('@' | '%') => mata::read(text, &self.limits)?,
            Some('0'..='9') => att::read(text, &self.limits)?,
            _ => {
                let cause = "this starts none of the formats: JSON starts with {, JFLAP with <, Mata with @NFA and AT&T with a state number";
                return Err(FormatError::new(cause).at_line(number));
            }
        };
        self.limits.check(Limit::States, document.input.states())?;
        Ok(document)
    }
}

impl Input {
    pub(crate) fn into_automaton(self) -> Result<Automaton, FormatError> {
        match self {
            Input::Automaton(automaton) | Input::Moves(automaton) => Ok(automaton),
            Input::Machine(_) => {
                Err(FormatError::new("this is a Turing machine, where an automaton is needed"))
            }
        }
    }

    pub(crate) fn into_table(self) -> Result<Table, FormatError> {
        match self {
            Input::Machine(table) => Ok(table),
            _ => Err(FormatError::new(
                "this is an automaton, where a Turing machine of kind \"dtm\" is needed",
            )),
        }
    }
}

impl Automaton {
    /// Reads a file in the JSON, JFLAP, Mata or AT&T format, with the command's default limits.
    ///
    /// # Errors
    /// If the file cannot be read, or holds no automaton.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FormatError> {
        let path = path.as_ref();
        Reader::default().open(path)?.input.into_automaton().map_err(|error| error.in_file(path))
    }

    /// Reads the JSON form.
    ///
    /// # Errors
    /// If `text` is not that of an automaton.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        json::read_input(text, &Limits::default())?.into_automaton()
    }

    /// The JSON form, on one line.
    pub fn to_json(&self) -> String {
        json::compact(self)
    }
}

impl Table {
    /// Reads the JSON form.
    ///
    /// # Errors
    /// If `text` is not that of a deterministic machine.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        json::read_input(text, &Limits::default())?.into_table()
    }

    /// The JSON form, on one line.
    pub fn to_json(&self) -> String {
        json::compact(self)
    }
}
