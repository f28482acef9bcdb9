//! The strings that have a fixed meaning in the JSON forms: kinds, directions and end-markers.
//!
//! People type these, so a kind or a direction may be in upper or lower case, and have spaces
//! around it.

use crate::format::FormatError;
use crate::format::text::excerpt;
use crate::model::{Direction, Kind, Scanned};

/// Whether an object is a Turing machine, and not an automaton or an expression. Its `kind`
/// decides. If it names none, it is a machine if it has the field `blank`, which only machines
/// have.
pub(super) fn is_a_machine(kind: Option<&str>, has_a_blank: bool) -> bool {
    match kind {
        Some(kind) => is_the_machine_kind(kind),
        None => has_a_blank,
    }
}

/// Whether the value of a field `kind` is that of a Turing machine.
pub(super) fn is_the_machine_kind(kind: &str) -> bool {
    kind.trim().eq_ignore_ascii_case("dtm")
}

/// Parses the `kind` of an automaton or an expression.
///
/// The caller has ruled out a machine. The error still lists `dtm`, which the user may have meant.
pub(super) fn parse_kind(name: &str) -> Result<Kind, FormatError> {
    // `Kind::ALL` has only the kinds of automata.
    for &kind in Kind::ALL.iter().chain(&[Kind::Regex]) {
        if kind.name().eq_ignore_ascii_case(name.trim()) {
            return Ok(kind);
        }
    }
    let cause = format!("{} is not 1nfa, 2nfa, dfa, 2dfa, regex or dtm", excerpt(name));
    let field = "kind";
    Err(FormatError::new(cause).at(field))
}

/// The direction that `name` spells, if it is `L` or `R`.
pub(super) fn parse_direction(name: &str) -> Option<Direction> {
    match name.trim() {
        "L" | "l" => Some(Direction::Left),
        "R" | "r" => Some(Direction::Right),
        _ => None,
    }
}

/// The end-marker that `name` spells, if it is one. Each marker also has a spelling in ASCII.
pub(super) fn parse_marker(name: &str) -> Option<Scanned> {
    match name {
        "⊢" | "|-" => Some(Scanned::LeftMarker),
        "⊣" | "-|" => Some(Scanned::RightMarker),
        _ => None,
    }
}
