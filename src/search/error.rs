//! Why a search could not start, or could not go on.
//!
//! A counterexample is a result, and never one of these errors. The messages here name the options
//! of the command. [`SearchError::to_build_error`] rewords them for a caller of the library.

use std::error::Error;

use itertools::Itertools;

use crate::check::UnsupportedRequest;
use crate::construction::BuildError;
use crate::format::{FormatError, json};
use crate::model::Document;

/// The most subjects that the message of [`SearchError::NotTaken`] lists.
const MAX_REFUSALS_SHOWN: usize = 3;

/// An error that stopped a [`Search`](crate::Search), before it began or on its way.
#[derive(Debug, thiserror::Error)]
pub(crate) enum SearchError {
    /// A subject cannot be checked under the search's options.
    #[error("{subject} {why}")]
    #[non_exhaustive]
    Unsuited {
        /// The subject's name.
        subject: String,
        /// What the subject cannot do.
        why: UnsupportedRequest,
    },
    /// No subject takes one of the inputs that the user gave. The message calls that input "it",
    /// since the command puts the name of the input's file in front.
    #[error("no construction that is being checked takes it. {}", first_refusals(refusals))]
    #[non_exhaustive]
    NotTaken {
        /// The input that no subject takes.
        input: Document,
        /// The name of each subject, with what it takes instead.
        refusals: Vec<(String, UnsupportedRequest)>,
    },
    /// An exhaustive search was not told the number of states.
    #[error("--exhaustive needs a size: give --states")]
    NoSize,
    /// The inputs to be drawn could have more transitions than the limit on the table size allows.
    #[error(transparent)]
    OverLimit(FormatError),
    /// The operating system gave no random seed.
    #[error("give --seed, since none could be drawn: {0}")]
    NoSeed(Box<dyn Error + Send + Sync>),
    /// A subject reported [`BuildError::Failed`] when it was asked for a machine. The message shows
    /// the input as the line of JSON that an outside command is sent.
    #[error("{error}\nThe automaton was: {}", json::document_as_sent(input))]
    #[non_exhaustive]
    Build {
        /// What the subject reported.
        error: BuildError,
        /// The input that the subject was given.
        input: Document,
    },
    /// The workers could not be started, or the progress could not be shown, recorded or saved.
    #[error(transparent)]
    Environment(Box<dyn Error + Send + Sync>),
}

/// The first few subjects of `refusals`, each with its reason, on one line.
fn first_refusals(refusals: &[(String, UnsupportedRequest)]) -> String {
    let shown = refusals.iter().take(MAX_REFUSALS_SHOWN);
    shown.map(|(subject, why)| format!("{subject} {why}")).join("; ")
}

impl SearchError {
    /// This error as the public API gives it. Where the message names options of the command, the
    /// result names the methods of [`Search`](crate::Search) instead.
    pub(super) fn to_build_error(&self) -> BuildError {
        let message = match self {
            SearchError::Unsuited { subject, why: UnsupportedRequest::NotEnumerated } => {
                format!(
                    "{subject} takes inputs that hennie cannot list; leave out `Search::exhaustive` to draw them"
                )
            }
            SearchError::Unsuited { subject, why: UnsupportedRequest::OverMaxLetters } => {
                format!(
                    "{subject} cannot be tried on more `Search::letters` than `Search::max_letters`"
                )
            }
            SearchError::Unsuited { subject, why: UnsupportedRequest::NoLetters } => {
                format!("{subject} takes no automata, and so no `Search::letters`")
            }
            SearchError::NoSize => {
                "`Search::exhaustive` needs a size: give `Search::states`".to_owned()
            }
            other => other.to_string(),
        };
        BuildError::Failed(message)
    }
}

impl From<std::io::Error> for SearchError {
    fn from(error: std::io::Error) -> Self {
        SearchError::Environment(error.into())
    }
}
