//! The two kinds of error in the command: those that end it, and those that concern one file.

use std::error::Error;

use crate::format::FormatError;

/// The result of work whose failure ends the command. The error is printed on standard error, and
/// the exit status is 2, for bad input or usage.
///
/// No caller inspects the error, so a plain message will do: `Err("…".into())`.
pub(super) type CliResult<T> = Result<T, Box<dyn Error>>;

/// The result of reading or using one file. A subcommand that was given several files records the
/// error, and goes on with the other files.
pub(super) type ReadResult<T> = Result<T, FormatError>;
