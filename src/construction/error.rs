//! The ways in which a construction can fail to give a machine.

use std::fmt;

use crate::model::AutomatonError;
use crate::paper::short_words::TrieTooLarge;

/// Why a construction gave no machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The automaton is beyond it. Its cases count as skipped.
    #[error("{0}")]
    TooLarge(String),
    /// Something else went wrong. The search stops with this message.
    #[error("{0}")]
    Failed(String),
    /// It went wrong on this automaton alone. That is a counterexample, as a panic would be.
    #[error("{what}{}", last_lines.iter().map(|line| format!("\n| {line}")).collect::<String>())]
    Crashed {
        /// What the construction did wrong: it raised an error, exited, or gave a malformed answer.
        what: String,
        /// The last lines that the construction wrote to standard error, if it is an outside command.
        last_lines: Vec<String>,
    },
    /// It did not answer in time. Its cases count as skipped, and on a small automaton it is a suspect.
    #[error("{0}")]
    TooSlow(String),
    /// It is not meant for this automaton, for a reason other than its size. Its cases count as skipped.
    #[error("{0}")]
    Skipped(String),
}

impl BuildError {
    /// Whether the input is only left out, and the search goes on.
    pub(crate) fn is_a_skip(&self) -> bool {
        matches!(self, BuildError::TooLarge(_) | BuildError::TooSlow(_) | BuildError::Skipped(_))
    }

    pub(crate) fn malformed(why: impl fmt::Display) -> Self {
        BuildError::crashed(format!("its answer is not well formed: {why}"), "")
    }

    /// `what` happened, and the construction wrote `standard_error`, of which the end is kept.
    pub(crate) fn crashed(what: impl Into<String>, standard_error: &str) -> Self {
        const MOST_LINES: usize = 12;
        let lines = standard_error.lines().filter(|line| !line.trim().is_empty());
        let cut = |line: &str| line.trim_end().chars().take(300).collect();
        let mut last_lines: Vec<_> = lines.rev().take(MOST_LINES).map(cut).collect();
        last_lines.reverse();
        BuildError::Crashed { what: what.into(), last_lines }
    }
}

/// So `?` in [`Construction::build`] makes a counterexample of an answer that is no automaton.
impl From<AutomatonError> for BuildError {
    fn from(error: AutomatonError) -> Self {
        BuildError::malformed(error)
    }
}

impl From<TrieTooLarge> for BuildError {
    fn from(error: TrieTooLarge) -> Self {
        BuildError::TooLarge(error.to_string())
    }
}
