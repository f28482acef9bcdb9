//! Opening a file: reading its bytes, decoding them, and passing the text to the module of its
//! format.
//!
//! The format is told by the first character of the first line that is neither blank nor a `#`
//! comment, and not by the file's name. So a file may have any name, or come from standard input.
//!
//! Decoding and parsing each begin with [`restart_work_count`]. The thread counts the work that it
//! does, and looks at the deadline only when that count reaches some thousands. With the count back
//! at 0, a small file is read to its end even past the deadline.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::text::{self, Encoding};
use super::{FormatError, Limit, ParsedFile, Reader, att, jflap, json, mata};
use crate::model::restart_work_count;

impl Reader {
    /// Reads the automaton or the machine in the file at `path`, or on standard input for `-`.
    pub fn open(&self, path: &Path) -> Result<ParsedFile, FormatError> {
        self.parse_file(&self.read_text(path)?, path)
    }

    /// Parses `text`, which the caller has read from the file at `path`.
    ///
    /// The path names the file in an error. Its extension matters only if the text is blank.
    pub fn parse_file(&self, text: &str, path: &Path) -> Result<ParsedFile, FormatError> {
        let is_blank = text.trim().is_empty();
        let parsed = if is_blank { self.parse_blank_file(text, path) } else { self.parse(text) };
        parsed.map_err(|error| error.in_file(path))
    }

    /// A blank file whose name ends in `.att` is the empty language, since the tools foma and HFST
    /// write that language so in the AT&T format. Any other blank file is an error.
    fn parse_blank_file(&self, text: &str, path: &Path) -> Result<ParsedFile, FormatError> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "att" => att::empty_language(self),
            // These are the extensions of JFLAP's files, of JSON and of Mata's files.
            "jff" | "jflap" | "json" | "mata" | "vtf" | "xml" => {
                Err(FormatError::new("it is empty"))
            }
            // The name tells no format, so the user gets the error of `parse`, which suggests
            // `.att`.
            _ => self.parse(text),
        }
    }

    /// Parses an automaton or a machine from `text` in any of the formats.
    pub fn parse(&self, text: &str) -> Result<ParsedFile, FormatError> {
        restart_work_count();
        let Some((line_number, line)) = first_line_with_content(text) else {
            return Err(FormatError::new(
                "it is empty. If foma or HFST wrote it for the empty language, give it a name that ends in .att",
            ));
        };
        let parsed = match line.chars().next() {
            Some('{' | '[') => json::read_document(text, self)?,
            Some('<') => jflap::read(text, self)?,
            Some('@' | '%') => mata::read(text, self)?,
            Some('0'..='9') => att::read(text, self)?,
            _ => {
                let cause = "this starts none of the formats: JSON starts with {, JFLAP with <, Mata with @NFA and AT&T with a state number";
                return Err(FormatError::new(cause).at_line(line_number));
            }
        };
        self.limits.check(Limit::States, parsed.document.states())?;
        Ok(parsed)
    }

    /// The decoded text of a user's file at `path`, or of standard input for `-`.
    pub fn read_text(&self, path: &Path) -> Result<String, FormatError> {
        self.decode(&self.read_bytes(path)?).map_err(|error| error.in_file(path))
    }

    /// As [`Reader::read_text`], for a file that hennie wrote. Such a file is in UTF-8, whatever
    /// the encoding of the user's own files.
    pub(crate) fn read_stored_text(&self, path: &Path) -> Result<String, FormatError> {
        let bytes = self.read_bytes(path)?;
        restart_work_count();
        self.limits.check(Limit::FileSize, bytes.len()).map_err(|error| error.in_file(path))?;
        text::decode(&bytes, Encoding::UTF_8, "save it as UTF-8")
            .map_err(|error| error.in_file(path))
    }

    /// The bytes of the file at `path`, or of standard input for `-`.
    ///
    /// A file that is over the limit on its size is no error here. Reading just stops one byte past
    /// the limit, which is enough for [`Reader::decode`] to see that the file is too large.
    pub fn read_bytes(&self, path: &Path) -> Result<Vec<u8>, FormatError> {
        let max_bytes = (self.limits.file_size as u64).saturating_add(1);
        read_at_most(path, max_bytes)
            .map_err(|error| FormatError::new(format!("cannot read it: {error}")).in_file(path))
    }

    /// Checks the size of a user's file, and decodes its `bytes` as [`Reader::encoding`] says. If
    /// that names no encoding, it is the one in the file's XML declaration, or else UTF-8.
    pub(crate) fn decode(&self, bytes: &[u8]) -> Result<String, FormatError> {
        restart_work_count();
        self.limits.check(Limit::FileSize, bytes.len())?;
        let encoding = self.encoding.or_else(|| jflap::declared_encoding(bytes));
        let advice = "save it as UTF-8, or name its encoding with --encoding, such as windows-1252 or utf-16le";
        text::decode(bytes, encoding.unwrap_or(Encoding::UTF_8), advice)
    }
}

/// The number and the trimmed text of the first line that is neither blank nor a `#` comment.
fn first_line_with_content(text: &str) -> Option<(usize, &str)> {
    let mut numbered_lines = (1..).zip(text.lines().map(str::trim));
    numbered_lines.find(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// The first `max_bytes` of the file at `path`, or of standard input for `-`.
fn read_at_most(path: &Path, max_bytes: u64) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(max_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}
