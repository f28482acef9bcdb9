//! Turning an error of serde_json into a [`FormatError`].
//!
//! serde_json gives one message that ends with a line and a column. A `FormatError` keeps the cause
//! and the place apart. The crate serde_path_to_error adds the *path* of the field that was being
//! read, such as `transitions[3][1]`.

use serde_path_to_error::Path;

use crate::format::FormatError;

/// The most characters that are kept of serde's message. It quotes the offending value, which may
/// be most of the file.
const LONGEST_CAUSE: usize = 400;

/// The most characters that are kept of a path, whose keys come from the file.
const LONGEST_PATH: usize = 100;

/// The error for a fault in a text that the user can look at. Its place is a line and a column.
///
/// serde's messages "invalid type", "invalid value" and "invalid length" do not name their field.
/// For those the place also has the `path`, if that is known and is not the top level.
pub(super) fn error_in_text(error: &serde_json::Error, path: Option<&Path>) -> FormatError {
    let cause = cause_of(error);
    let mut place = line_and_column(error);
    if let Some(path) = path
        && cause.starts_with("invalid ")
        && path.iter().len() > 0
    {
        place = format!("{place}, in {}", show_path(path));
    }
    FormatError::new(cause).at(place)
}

/// The error for a fault in a JSON value that was built or changed in memory, so that the user has
/// no text of it. Its place is only the `path`.
pub(super) fn error_in_value(error: &serde_json::Error, path: &Path) -> FormatError {
    FormatError::new(cause_of(error)).at(show_path(path))
}

/// The position of `error`, in the same words that end serde_json's message.
fn line_and_column(error: &serde_json::Error) -> String {
    format!("line {} column {}", error.line(), error.column())
}

/// The message of `error` without its position.
fn cause_of(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let position = format!(" at {}", line_and_column(error));
    let cause = message.strip_suffix(&position).unwrap_or(&message);
    cause.chars().take(LONGEST_CAUSE).collect()
}

fn show_path(path: &Path) -> String {
    path.to_string().chars().take(LONGEST_PATH).collect()
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use crate::format::{Limits, Reader, json};
    use crate::model::Document;

    #[rstest]
    #[case::of_an_automaton(r#"{"kind": "1nfa", "claims": 3}"#)]
    #[case::of_a_machine(r#"{"kind": "dtm", "claims": 3}"#)]
    fn claims_of_the_wrong_type_are_refused_in_plain_words(#[case] text: &str) {
        let error = Reader::default().parse(text).unwrap_err().to_string();
        assert!(error.ends_with("expected an object of claims"), "{error}");
    }

    #[rstest]
    #[case(r#"{"start": 3}"#, "expected an input, as an object")]
    #[case(r#"{"operands": 3}"#, "expected an object with `operation` and `automata`")]
    #[case(r#"{"input": 3}"#, "expected an object with `alphabet`, `size` and `value`")]
    fn an_input_of_the_wrong_type_is_refused_in_plain_words(
        #[case] text: &str,
        #[case] ending: &str,
    ) {
        let error = json::parse::<Document>(text, &Limits::DEFAULT).unwrap_err().to_string();
        assert!(error.ends_with(ending), "{error}");
    }
}
