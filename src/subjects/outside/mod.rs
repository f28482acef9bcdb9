//! What comes from outside the program: a command in any language, a library's routine, or a single answer.
//!
//! Each outside construction becomes an [`AnySubject`](crate::AnySubject), so the search and the
//! reports treat it as they treat a built-in one.

mod candidate;
mod command;
mod draw;
mod response;
mod routine;
mod sweep;

pub(crate) use candidate::CandidateAnswer;
pub(crate) use command::CommandConstruction;
pub use response::Response;
pub use routine::Routine;

use crate::construction::BuildError;
use crate::format::FormatError;

/// So `?` in [`Construction::build`](crate::Construction::build) makes a counterexample of an answer
/// that cannot be read, and skips one that is over a limit.
impl From<FormatError> for BuildError {
    fn from(error: FormatError) -> Self {
        match error.is_about_a_limit() {
            true => BuildError::TooLarge(format!("in the answer, {error}")),
            false => BuildError::malformed(error),
        }
    }
}
