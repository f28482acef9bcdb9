//! Parsing JSON into any type that serde can deserialize.
//!
//! These functions stand in for serde_json's own. They add a check of the [`Limits`] on nesting and
//! size, and return a [`FormatError`] that says where the fault is.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::error::{error_in_text, error_in_value};
use super::limits::check_limits;
use crate::format::limits::out_of_time;
use crate::format::{FormatError, Limits};
use crate::model::{restart_work_count, was_cut_short};

/// Checks `text` against `limits`, and then parses all of it as one `T`.
pub(crate) fn parse<'a, T: Deserialize<'a>>(
    text: &'a str,
    limits: &Limits,
) -> Result<T, FormatError> {
    // The thread counts its work, and looks at the deadline only when that count is high enough.
    // With the count back at 0, a small text is read to its end even past the deadline.
    restart_work_count();
    check_limits(text, limits)?;
    parse_without_limits(text)
}

/// As [`parse`], for a text that has been checked against the limits already. A caller that first
/// parses a few fields to see which type the text has uses this for the second pass.
pub(crate) fn parse_without_limits<'a, T: Deserialize<'a>>(
    text: &'a str,
) -> Result<T, FormatError> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let value = match serde_path_to_error::deserialize(&mut deserializer) {
        Ok(value) => value,
        // The deserializer of names, such as those of states, reads the clock and fails once the
        // deadline has passed. serde keeps only the message of that error, so it is made anew here,
        // or the timeout would pass for malformed JSON.
        Err(_) if was_cut_short() => return Err(out_of_time()),
        Err(error) => return Err(error_in_text(error.inner(), Some(error.path()))),
    };
    // Only whitespace may follow the value.
    deserializer.end().map_err(|error| error_in_text(&error, None))?;
    Ok(value)
}

/// Reads a `T` from a `value` that was built or changed in memory. No file has its text, so an
/// error names a field and no line.
///
/// It prints the value and parses that text. Deserializing straight from the `Value` would make the
/// compiler build all the readers of `T` a second time, for that other deserializer.
pub(crate) fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T, FormatError> {
    let text = value.to_string();
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(&text))
        .map_err(|error| error_in_value(error.inner(), error.path()))
}
