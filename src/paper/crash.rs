//! How a construction went wrong, where it has no panic to say so.

use std::fmt;

/// An exception, an exit or a malformed answer, for [`BuildError::Crashed`](crate::BuildError::Crashed).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Crash {
    what: String,
    pub(crate) last_lines: Vec<String>,
}

impl Crash {
    const LINES: usize = 12;

    /// `what` happened, and the construction wrote `standard_error`, of which the end is kept.
    pub fn new(what: impl Into<String>, standard_error: &str) -> Self {
        let lines = standard_error.lines().filter(|line| !line.trim().is_empty());
        let cut = |line: &str| line.trim_end().chars().take(300).collect();
        let mut last_lines: Vec<_> = lines.rev().take(Crash::LINES).map(cut).collect();
        last_lines.reverse();
        Crash { what: what.into(), last_lines }
    }

    /// On one line. In a traceback, the last line is the one that names the error.
    pub(crate) fn summary(&self) -> String {
        match self.last_lines.last() {
            Some(last) => format!("{}: {}", self.what, last.trim()),
            None => self.what.clone(),
        }
    }
}

impl fmt::Display for Crash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.what)?;
        self.last_lines.iter().try_for_each(|line| write!(f, "\n| {line}"))
    }
}
