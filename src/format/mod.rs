//! Reading and writing files.
//!
//! A [`Reader`] tells a file's format by its content, and converts what other tools write to the
//! paper's models. Bad input is a [`FormatError`] that names the file, the place and the cause.
//!
//! A [`Reader`] obeys the thread's deadline. The public functions do not, since a construction that
//! calls one could not tell a cut from a bad file.

mod atomic;
mod att;
pub(crate) mod columns;
mod dot;
mod draft_builder;
mod error;
mod expression;
pub(crate) mod jflap;
pub(crate) mod json;
mod limits;
mod mata;
mod silent;
pub(crate) mod state_diagram;
#[cfg(feature = "markup")]
pub(crate) mod svg;
pub(crate) mod text;
pub(crate) mod text_tables;
pub(crate) mod tikz;
pub(crate) mod words;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::model::{
    Answer, AsWritten, Automaton, Document, NfaExtensions, Operation, Table, restart_work_count,
    without_deadline,
};
pub(crate) use atomic::write_atomically;
pub use error::FormatError;
pub(crate) use error::path_for_messages;
pub(crate) use jflap::LabelSyntax;
pub(crate) use limits::{Limit, Limits};
use text::Encoding;

/// How to read files.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reader {
    /// The most that a file may hold.
    pub limits: Limits,
    /// How to take a JFLAP label such as `a,b` or `0..9`. Without it, such a label is refused.
    pub labels: Option<LabelSyntax>,
    /// Whether the label 0 of a one-way AT&T file is ε, as in OpenFst's numeric labels.
    pub zero_is_epsilon: bool,
    /// For text that has no byte-order mark. Without it, what its XML declares, or else UTF-8.
    pub encoding: Option<Encoding>,
    /// What a one-way automaton keeps as the file has it. With any, it is read as [`Document::Operands`].
    pub kept_forms: NfaExtensions,
    /// Whether a regular expression is read as [`Document::Operands`], and not converted to an automaton.
    pub keeps_expressions: bool,
}

/// What a file held, and remarks on how it was converted.
#[derive(Debug)]
pub(crate) struct ParsedFile {
    /// The automaton or the machine.
    pub document: Document,
    /// Sentences for the user, such as what n became.
    pub notes: Vec<String>,
    /// What a one-way automaton had in the file, and lost in the conversion.
    pub lost_forms: NfaExtensions,
    /// What a two-way automaton was like in the file, if the reader keeps all forms.
    pub as_written: Option<AsWritten>,
}

impl ParsedFile {
    fn of(document: impl Into<Document>, notes: Vec<String>) -> Self {
        ParsedFile {
            document: document.into(),
            notes,
            lost_forms: NfaExtensions::NONE,
            as_written: None,
        }
    }

    /// The automaton or the expression, to be judged as it is written. The reader must have kept all
    /// forms.
    pub fn to_answer(&self) -> Result<Answer, FormatError> {
        let answer = match &self.document {
            Document::Operands(operands) if operands.operation() == Operation::Identity => {
                Answer::given_as(operands.clone())
            }
            Document::Operands(operands) if operands.operation().arity() == 1 => {
                Answer::of(operands.list[0].clone()).map_err(FormatError::new)?
            }
            other => Answer::from(&other.clone().into_automaton()?),
        };
        Ok(match self.as_written.clone() {
            Some(written) => answer.written_as(written),
            None => answer,
        })
    }
}

impl Reader {
    /// The automaton or machine in the file at `path`. The format is told by the content, except
    /// that an empty file whose name ends in `.att` is the empty language.
    pub fn open(&self, path: &Path) -> Result<ParsedFile, FormatError> {
        self.parse_file(&self.read_text(path)?, path)
    }

    /// As [`Reader::open`], for the `text` of that file.
    pub fn parse_file(&self, text: &str, path: &Path) -> Result<ParsedFile, FormatError> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let reading = match extension.as_str() {
            _ if !text.trim().is_empty() => self.parse(text),
            "att" => att::empty_language(self),
            "jff" | "jflap" | "json" | "mata" | "vtf" | "xml" => {
                Err(FormatError::new("it is empty"))
            }
            _ => self.parse(text),
        };
        reading.map_err(|error| error.in_file(path))
    }

    /// The decoded text of the file at `path`, or of standard input for `-`.
    pub fn read_text(&self, path: &Path) -> Result<String, FormatError> {
        self.decode(&self.read_bytes(path)?).map_err(|error| error.in_file(path))
    }

    /// The file at `path`, or standard input for `-`, up to one byte past the limit.
    pub fn read_bytes(&self, path: &Path) -> Result<Vec<u8>, FormatError> {
        let read = || {
            let source: Box<dyn Read> = if path == Path::new("-") {
                Box::new(std::io::stdin())
            } else {
                Box::new(File::open(path)?)
            };
            let mut bytes = Vec::new();
            source
                .take((self.limits.file_size as u64).saturating_add(1))
                .read_to_end(&mut bytes)
                .map(|_| bytes)
        };
        read().map_err(|error| FormatError::new(format!("cannot read it: {error}")).in_file(path))
    }

    pub(crate) fn decode(&self, bytes: &[u8]) -> Result<String, FormatError> {
        restart_work_count();
        self.limits.check(Limit::FileSize, bytes.len())?;
        let named = self.encoding.or_else(|| jflap::declared_encoding(bytes));
        let remedy = "save it as UTF-8, or name its encoding with --encoding, such as windows-1252 or utf-16le";
        text::decode(bytes, named.unwrap_or(Encoding::UTF_8), remedy)
    }

    /// As [`Reader::text`], for a file that hennie wrote. That is in UTF-8, whatever the encoding
    /// of the user's own files.
    pub(crate) fn read_stored_text(&self, path: &Path) -> Result<String, FormatError> {
        let bytes = self.read_bytes(path)?;
        restart_work_count();
        self.limits
            .check(Limit::FileSize, bytes.len())
            .and_then(|()| text::decode(&bytes, Encoding::UTF_8, "save it as UTF-8"))
            .map_err(|error| error.in_file(path))
    }

    /// As [`Reader::open`], for text in memory.
    pub fn parse(&self, text: &str) -> Result<ParsedFile, FormatError> {
        restart_work_count();
        let significant = |(_, line): &(usize, &str)| !line.is_empty() && !line.starts_with('#');
        let (number, line) = (1..)
            .zip(text.lines().map(str::trim))
            .find(significant)
            .ok_or_else(|| FormatError::new("it is empty. If foma or HFST wrote it for the empty language, give it a name that ends in .att"))?;
        let reading = match line.chars().next() {
            Some('{' | '[') => json::read_document(text, self)?,
            Some('<') => jflap::read(text, self)?,
            Some('@' | '%') => mata::read(text, self)?,
            Some('0'..='9') => att::read(text, self)?,
            _ => {
                let cause = "this starts none of the formats: JSON starts with {, JFLAP with <, Mata with @NFA and AT&T with a state number";
                return Err(FormatError::new(cause).at_line(number));
            }
        };
        self.limits.check(Limit::States, reading.document.states())?;
        Ok(reading)
    }
}

/// Reads an automaton or a machine in any format that [`Automaton::open`] takes.
///
/// ```
/// let with_an_epsilon_move: hennie::Document = "0 1 <eps>\n1 1 a\n1\n".parse()?;
/// assert!(hennie::accepts(with_an_epsilon_move.as_automaton().unwrap(), &[0, 0]));
/// # Ok::<(), hennie::FormatError>(())
/// ```
impl std::str::FromStr for Document {
    type Err = FormatError;

    fn from_str(text: &str) -> Result<Self, FormatError> {
        Ok(without_deadline(|| Reader::default().parse(text))?.document)
    }
}

impl Document {
    /// The automaton.
    ///
    /// # Errors
    /// If this is something else.
    pub(crate) fn into_automaton(self) -> Result<Automaton, FormatError> {
        let cause = match self {
            Document::Operands(_) => {
                "these are the operands of an operation, where one automaton is needed"
            }
            _ => "this is a Turing machine, where an automaton is needed",
        };
        self.as_automaton().cloned().ok_or_else(|| FormatError::new(cause))
    }

    /// The machine.
    ///
    /// # Errors
    /// If this is something else.
    pub(crate) fn into_table(self) -> Result<Table, FormatError> {
        let cause = "this is an automaton, where a Turing machine of kind \"dtm\" is needed";
        self.as_machine().cloned().ok_or_else(|| FormatError::new(cause))
    }
}

impl Automaton {
    /// Reads a file in the JSON, JFLAP, Mata or AT&T format, with the command's default limits.
    ///
    /// # Errors
    /// If the file cannot be read, or holds no automaton.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FormatError> {
        let path = path.as_ref();
        let reading = without_deadline(|| Reader::default().open(path))?;
        reading.document.into_automaton().map_err(|error| error.in_file(path))
    }

    /// Reads the JSON form.
    ///
    /// # Errors
    /// If `text` is not that of an automaton.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        without_deadline(|| json::read_document(text, &Reader::default()))?
            .document
            .into_automaton()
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
        without_deadline(|| json::read_document(text, &Reader::default()))?.document.into_table()
    }

    /// The JSON form, on one line.
    pub fn to_json(&self) -> String {
        json::compact(self)
    }
}
