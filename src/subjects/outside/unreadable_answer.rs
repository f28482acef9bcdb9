//! Says what it means for a search when a construction's *answer*, the text in which it gives its
//! machine or automaton, cannot be read.
//!
//! The readers in [`crate::format`] fail with a [`FormatError`], and a construction fails with a
//! [`BuildError`]. This file converts the first to the second.

use crate::construction::BuildError;
use crate::format::FormatError;

/// Lets [`Construction::build`](crate::Construction::build) use `?` when it reads an answer.
///
/// A malformed answer is the construction's fault, and makes its input a counterexample. An answer
/// that is only over one of the limits on reading may well be right, so its input is skipped.
impl From<FormatError> for BuildError {
    fn from(error: FormatError) -> Self {
        if error.is_about_a_limit() {
            BuildError::TooLarge(format!("in the answer, {error}"))
        } else {
            BuildError::malformed(error)
        }
    }
}
