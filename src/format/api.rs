//! The library's public functions for reading and writing automata, machines and expressions.
//!
//! Each of them reads with the default options, and ignores the thread's deadline. A user's
//! construction may call one during a search. That construction knows nothing of deadlines, and
//! would take a timeout for a malformed file.

use std::path::Path;
use std::str::FromStr;

use super::{FormatError, Limits, Reader, expression, json};
use crate::model::{Automaton, Document, Expression, Table, without_deadline};

/// Reads an automaton or a machine in any format that [`Automaton::open`] takes.
///
/// This example is in the AT&T format. It has an ε-move from state 0 to state 1, a loop on `a` at
/// state 1, and 1 as its final state. The word `[0, 0]` is aa.
///
/// ```
/// let with_an_epsilon_move: hennie::Document = "0 1 <eps>\n1 1 a\n1\n".parse()?;
/// assert!(hennie::accepts(with_an_epsilon_move.as_automaton().unwrap(), &[0, 0]));
/// # Ok::<(), hennie::FormatError>(())
/// ```
impl FromStr for Document {
    type Err = FormatError;

    fn from_str(text: &str) -> Result<Self, FormatError> {
        let parsed = without_deadline(|| Reader::default().parse(text))?;
        Ok(parsed.document)
    }
}

/// Parses a regular expression whose letters are single characters.
///
/// The text is read as Python, JavaScript and Rust read it, with classes, counts and escapes, and
/// is refused where they differ. `ε` or nothing at all is the empty word, and `∅` is the empty set.
///
/// `.`, `\d` and a negated class range over an alphabet, so they are refused here. To use them,
/// parse the JSON form of an expression, which can list its letters.
///
/// ```
/// let two_letters: hennie::Expression = "[a-c]{2}".parse()?;
/// assert_eq!(two_letters.to_string(), "(a|b|c)(a|b|c)");
/// # Ok::<(), hennie::FormatError>(())
/// ```
impl FromStr for Expression {
    type Err = FormatError;

    fn from_str(text: &str) -> Result<Self, FormatError> {
        let alphabet = None;
        without_deadline(|| expression::from_text(text, alphabet, &Limits::DEFAULT))
    }
}

impl Automaton {
    /// Reads a file in the JSON, JFLAP, Mata or AT&T format, with the same default limits on size
    /// as the command `hennie`.
    ///
    /// # Errors
    /// If the file cannot be read, or holds no automaton.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FormatError> {
        let path = path.as_ref();
        let parsed = without_deadline(|| Reader::default().open(path))?;
        parsed.document.into_automaton().map_err(|error| error.in_file(path))
    }

    /// Reads an automaton from its JSON form.
    ///
    /// # Errors
    /// If `text` is not the JSON form of an automaton.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        document_from_json(text)?.into_automaton()
    }

    /// Writes the automaton's JSON form, on one line.
    pub fn to_json(&self) -> String {
        json::compact(self)
    }
}

impl Table {
    /// Reads a machine from its JSON form.
    ///
    /// # Errors
    /// If `text` is not the JSON form of a deterministic machine.
    pub fn from_json(text: &str) -> Result<Self, FormatError> {
        document_from_json(text)?.into_table()
    }

    /// Writes the machine's JSON form, on one line.
    pub fn to_json(&self) -> String {
        json::compact(self)
    }
}

fn document_from_json(text: &str) -> Result<Document, FormatError> {
    let parsed = without_deadline(|| json::read_document(text, &Reader::default()))?;
    Ok(parsed.document)
}
