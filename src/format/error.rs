//! What is wrong with a file, and where.

use std::fmt;
use std::path::Path;

/// Bad input. It displays as `file: place: cause`, leaving out what is not known.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct FormatError {
    file: Option<String>,
    place: Option<String>,
    cause: String,
    #[serde(skip)]
    is_about_a_limit: bool,
}

impl FormatError {
    /// With no file and no place yet.
    pub(crate) fn new(cause: impl ToString) -> Self {
        FormatError { file: None, place: None, cause: cause.to_string(), is_about_a_limit: false }
    }

    /// For input that may well be right, and is too large.
    pub(crate) fn over_a_limit(cause: String) -> Self {
        FormatError { is_about_a_limit: true, ..FormatError::new(cause) }
    }

    pub(crate) fn is_about_a_limit(&self) -> bool {
        self.is_about_a_limit
    }

    /// Gives the error a place, unless it has one.
    #[must_use]
    pub(crate) fn at(self, place: impl ToString) -> Self {
        FormatError { place: self.place.or_else(|| Some(place.to_string())), ..self }
    }

    pub(crate) fn at_line(self, line: usize) -> Self {
        self.at(format!("line {line}"))
    }

    /// Places the error on the line of `text` that holds byte `offset`.
    pub(crate) fn at_offset(self, text: &[u8], offset: usize) -> Self {
        self.at_line(1 + text.iter().take(offset).filter(|&&byte| byte == b'\n').count())
    }

    /// The file that it names, if any.
    pub(crate) fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// Names the file.
    #[must_use]
    pub(crate) fn in_file(self, path: &Path) -> Self {
        FormatError { file: Some(path_for_messages(path)), ..self }
    }
}

/// How messages name `path`.
pub(crate) fn path_for_messages(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for part in self.file.iter().chain(&self.place) {
            write!(f, "{part}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for FormatError {}
