//! Why a search could not start, or could not go on.

use std::error::Error;

use crate::check::UnsupportedRequest;
use crate::construction::BuildError;
use crate::format::{FormatError, json};
use crate::model::Document;

/// Why a [`Search`](crate::Search) gave no whole report.
#[derive(Debug, thiserror::Error)]
pub(crate) enum SearchError {
    /// The options leave nothing for a subject to be checked on.
    #[error("{subject} {why}")]
    #[non_exhaustive]
    Unsuited {
        /// The subject's name.
        subject: String,
        /// What the subject cannot do.
        why: UnsupportedRequest,
    },
    /// No subject takes one of the given inputs.
    #[error("no construction that is being checked takes it. {}", list(refusals))]
    #[non_exhaustive]
    NotTaken {
        /// The input.
        input: Document,
        /// The name of each subject, with what it takes instead.
        refusals: Vec<(String, UnsupportedRequest)>,
    },
    /// An exhaustive search was not told the number of states.
    #[error("--exhaustive needs a size: give --states")]
    NoSize,
    /// The inputs would be over a limit.
    #[error(transparent)]
    OverLimit(FormatError),
    /// The system gave no random seed.
    #[error("give --seed, since none could be drawn: {0}")]
    NoSeed(Box<dyn Error + Send + Sync>),
    /// A subject reported [`BuildError::Failed`].
    #[error("{error}\nThe automaton was: {}", json::document_as_sent(input))]
    #[non_exhaustive]
    Build {
        /// What the subject reported.
        error: BuildError,
        /// The input that the subject was given.
        input: Document,
    },
    /// The workers could not be started, the observer failed, or the progress could not be saved.
    #[error(transparent)]
    Environment(Box<dyn Error + Send + Sync>),
}

fn list(refusals: &[(String, UnsupportedRequest)]) -> String {
    let first = refusals.iter().take(3).map(|(subject, why)| format!("{subject} {why}"));
    first.collect::<Vec<_>>().join("; ")
}

impl From<std::io::Error> for SearchError {
    fn from(error: std::io::Error) -> Self {
        SearchError::Environment(error.into())
    }
}
