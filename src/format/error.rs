//! The error for input that cannot be read: what is wrong with a file, and where.
//!
//! The code that finds a fault seldom knows where it is. So an error starts with only its cause,
//! and the callers add the place and the file as it passes up through them.

use std::fmt;
use std::path::Path;

/// Bad input. It displays as `file: place: cause`, leaving out what is not known.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct FormatError {
    /// The file, as [`path_for_messages`] names it.
    file: Option<String>,
    /// The position in the file, such as `line 3` or `transitions[2]`.
    place: Option<String>,
    /// What is wrong, in words for the user.
    cause: String,
    /// See [`FormatError::is_about_a_limit`]. An error that is read back from JSON has `false`.
    #[serde(skip)]
    is_about_a_limit: bool,
}

impl FormatError {
    /// An error for malformed input, with no file and no place yet.
    pub(crate) fn new(cause: impl ToString) -> Self {
        FormatError { file: None, place: None, cause: cause.to_string(), is_about_a_limit: false }
    }

    /// An error for input that may well be right, but is too large or takes too long to read.
    pub(crate) fn over_a_limit(cause: String) -> Self {
        FormatError { is_about_a_limit: true, ..FormatError::new(cause) }
    }

    /// Whether a limit on size or the deadline stopped the reading. Such an error does not show
    /// that the input is malformed.
    pub(crate) fn is_about_a_limit(&self) -> bool {
        self.is_about_a_limit
    }

    /// Gives the error a place. An error that has one already keeps it, since the code that is
    /// nearer to the fault knows the more exact place.
    #[must_use]
    pub(crate) fn at(mut self, place: impl ToString) -> Self {
        if self.place.is_none() {
            self.place = Some(place.to_string());
        }
        self
    }

    /// As [`FormatError::at`], for a line whose number counts from 1.
    pub(crate) fn at_line(self, line: usize) -> Self {
        self.at(format!("line {line}"))
    }

    /// As [`FormatError::at`], for the line of `text` that holds byte number `offset`.
    pub(crate) fn at_offset(self, text: &[u8], offset: usize) -> Self {
        let lines_before = text.iter().take(offset).filter(|&&byte| byte == b'\n').count();
        self.at_line(1 + lines_before)
    }

    /// The file that the error names, if any.
    pub(crate) fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// Makes the error name the file at `path`, in place of any file that it named before.
    #[must_use]
    pub(crate) fn in_file(self, path: &Path) -> Self {
        FormatError { file: Some(path_for_messages(path)), ..self }
    }
}

/// How messages name a file: by its whole `path`, or as "standard input" if that is `-`.
pub(crate) fn path_for_messages(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for FormatError {}
