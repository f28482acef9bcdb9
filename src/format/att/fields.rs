//! What one field of an AT&T file means, as a label or as a weight.
//!
//! That is the text format of OpenFst and similar tools. A line is a transition, `from to label …`,
//! or a final state, `state [weight]`. After its label, a transition may have the label again, as a
//! transducer's output, and a weight. A transition of a 2NFA has only a direction after its label.

use std::borrow::Cow;

use crate::format::FormatError;
use crate::format::text::excerpt;

/// The ways in which the tools spell ε. The case of ASCII letters does not matter.
const NAMES_OF_EPSILON: [&str; 6] = ["", "<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@", "ε"];

/// The name of the letter that `field` spells, or `None` for ε. Escapes such as `@_SPACE_@` are
/// replaced by the characters that they stand for.
pub(super) fn parse_label(field: &str) -> Option<Cow<'_, str>> {
    if NAMES_OF_EPSILON.iter().any(|name| name.eq_ignore_ascii_case(field)) {
        return None;
    }
    if !field.contains("@_") {
        return Some(Cow::Borrowed(field));
    }
    let name = field.replace("@_SPACE_@", " ").replace("@_TAB_@", "\t").replace("@_COLON_@", ":");
    Some(Cow::Owned(name))
}

/// Whether `name` is a *flag diacritic*, such as `@P.case.upper@`. A transition with such a label
/// reads nothing, and sets or tests a variable, so that a path depends on what came before.
pub(super) fn is_a_flag_diacritic(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']
    )
}

/// Parses a number that has a decimal point or a decimal comma.
pub(super) fn parse_number(field: &str) -> Option<f64> {
    field.replace(',', ".").parse().ok()
}

/// Whether a transition with this `weight` exists, or a state with it is final.
///
/// A weight is a cost. The cost 0 is the same as a missing or empty weight, and the cost Infinity
/// takes the transition or the finality away.
///
/// # Errors
/// If it is any other number, or no number.
pub(super) fn is_allowed_by(weight: Option<&str>) -> Result<bool, FormatError> {
    let text = match weight {
        None | Some("") => return Ok(true),
        Some(text) => text,
    };
    match parse_number(text) {
        Some(0.0) => Ok(true),
        Some(f64::INFINITY) => Ok(false),
        Some(_) => Err(FormatError::new(format!(
            "the weight {} is neither 0 nor Infinity; weighted automata and transducers are not read",
            excerpt(text)
        ))),
        None => Err(FormatError::new(format!(
            "{} is no weight, no direction L, R or S, and not the label again; transducers are not read",
            excerpt(text)
        ))),
    }
}
