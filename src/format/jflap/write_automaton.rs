//! Writing a 1NFA as a JFLAP file.
//!
//! JFLAP needs a position for each state, so the states are put on a circle. Each transition is an
//! arrow of its own, whose label stands for one character.

use std::f64::consts::TAU;
use std::fmt::Write;

use itertools::Itertools;
use quick_xml::escape::escape;

use super::label;
use crate::format::FormatError;
use crate::format::text::{escape_invisible, excerpt, is_invisible};
use crate::model::{Automaton, State, Transition};

/// Returns the text of a JFLAP file for `automaton`.
///
/// # Errors
/// If it is two-way, or some transition reads a letter whose name is not one printable character.
pub(crate) fn automaton_to_xml(automaton: &Automaton) -> Result<String, FormatError> {
    if automaton.is_two_way() {
        return Err(FormatError::new(
            "JFLAP has no two-way automata; write this one as .json or .dot",
        ));
    }
    let mut xml = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n  <type>fa</type>\n  <automaton>\n",
    );
    for (state, name) in automaton.states().iter().enumerate() {
        let (x, y) = position_on_circle(state, automaton.n());
        let initial_mark = if state == automaton.initial() { "<initial/>" } else { "" };
        let final_mark = if automaton.is_final(state) { "<final/>" } else { "" };
        let name = escape(escape_invisible(name));
        let _ = writeln!(
            xml,
            "    <state id=\"{state}\" name=\"{name}\"><x>{x:.1}</x><y>{y:.1}</y>{initial_mark}{final_mark}</state>"
        );
    }
    for Transition { from, read, to, .. } in automaton.transitions() {
        let symbol = single_printable_character(read.name(automaton.alphabet()))?;
        // A character with a meaning of its own in a label, such as `[`, is written as a range from
        // itself to itself.
        let label = escape(label::for_symbol(symbol));
        let _ = writeln!(
            xml,
            "    <transition><from>{from}</from><to>{to}</to><read>{label}</read></transition>"
        );
    }
    Ok(xml + "  </automaton>\n</structure>\n")
}

/// The x and the y of `state` on a circle of `n` states, in JFLAP's pixels. State 0 is on the left.
fn position_on_circle(state: State, n: usize) -> (f64, f64) {
    /// The room between the circle and the left and top edges of JFLAP's drawing area.
    const MARGIN: f64 = 80.0;
    const BASE_RADIUS: f64 = 60.0;
    const RADIUS_PER_STATE: f64 = 18.0;

    let radius = BASE_RADIUS + RADIUS_PER_STATE * n as f64;
    let angle = TAU * state as f64 / n as f64;
    let (sine, cosine) = angle.sin_cos();
    (MARGIN + radius * (1.0 - cosine), MARGIN + radius * (1.0 - sine))
}

/// The one character of a letter's `name`, or the error that JFLAP cannot hold that letter.
fn single_printable_character(name: &str) -> Result<char, FormatError> {
    match name.chars().exactly_one() {
        Ok(character) if !is_invisible(character) => Ok(character),
        _ => Err(FormatError::new(format!(
            "JFLAP's symbols are single printable characters, and {} is not; write it as .json",
            excerpt(name)
        ))),
    }
}
