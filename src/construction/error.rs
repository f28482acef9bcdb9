//! The ways in which a construction can fail to give a machine.
//!
//! They differ in what a search does next: it skips the automaton, reports it as a counterexample,
//! or stops.

use std::fmt;

use crate::model::AutomatonError;
use crate::paper::short_words::TrieTooLarge;

/// How many lines from the end of a crashed command's standard error are kept for the report.
const MOST_LINES: usize = 12;
/// How many characters of each of those lines are kept.
const MOST_CHARACTERS_IN_A_LINE: usize = 300;

/// Why a construction gave no machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The automaton is too large for the construction. Its cases count as skipped.
    #[error("{0}")]
    TooLarge(String),
    /// Something went wrong that no other variant describes. The search stops with this message.
    #[error("{0}")]
    Failed(String),
    /// The construction went wrong on this automaton alone. That is a counterexample, as a panic
    /// would be.
    #[error("{what}{}", quoted(last_lines))]
    Crashed {
        /// What the construction did wrong: it raised an error, exited, or gave a malformed answer.
        what: String,
        /// The last lines that the construction wrote to standard error, if it is an outside
        /// command.
        last_lines: Vec<String>,
    },
    /// The construction did not answer in time. The automaton's cases count as skipped, and if the
    /// automaton has few states and letters, the report also says that the construction may have
    /// hung.
    #[error("{0}")]
    TooSlow(String),
    /// The construction is not meant for this automaton, for a reason other than its size. The
    /// automaton's cases count as skipped.
    #[error("{0}")]
    Skipped(String),
}

impl BuildError {
    /// Whether the search only skips this input and goes on, with no counterexample and no stop.
    pub(crate) fn is_a_skip(&self) -> bool {
        matches!(self, BuildError::TooLarge(_) | BuildError::TooSlow(_) | BuildError::Skipped(_))
    }

    /// A [`BuildError::Crashed`] for an answer that is not well formed, for the reason `why`.
    pub(crate) fn malformed(why: impl fmt::Display) -> Self {
        let what = format!("its answer is not well formed: {why}");
        BuildError::Crashed { what, last_lines: Vec::new() }
    }

    /// A [`BuildError::Crashed`] that says `what` the construction did wrong. Of all that it wrote
    /// to `standard_error`, the last few lines that are not blank are kept.
    pub(crate) fn crashed(what: impl Into<String>, standard_error: &str) -> Self {
        let lines = standard_error.lines().filter(|line| !line.trim().is_empty());
        let mut last_lines: Vec<String> = lines.rev().take(MOST_LINES).map(shortened).collect();
        last_lines.reverse();
        BuildError::Crashed { what: what.into(), last_lines }
    }
}

/// The part of a `line` of standard error that is kept.
fn shortened(line: &str) -> String {
    line.trim_end().chars().take(MOST_CHARACTERS_IN_A_LINE).collect()
}

/// The `lines` as a quotation to follow a message, each on a new line that starts with `| `.
fn quoted(lines: &[String]) -> String {
    lines.iter().map(|line| format!("\n| {line}")).collect()
}

/// An answer that is not a valid automaton is a counterexample. This conversion lets
/// [`Construction::build`](crate::Construction::build) say so with `?`.
impl From<AutomatonError> for BuildError {
    fn from(error: AutomatonError) -> Self {
        BuildError::malformed(error)
    }
}

/// Theorems 3 and 4 look short words up in a trie, which may need too many states to number.
impl From<TrieTooLarge> for BuildError {
    fn from(error: TrieTooLarge) -> Self {
        BuildError::TooLarge(error.to_string())
    }
}
