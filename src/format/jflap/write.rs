//! Writing a 1NFA for JFLAP.

use std::f64::consts::TAU;
use std::fmt::Write;

use itertools::Itertools;
use quick_xml::escape::escape;

use super::label;
use crate::format::FormatError;
use crate::format::text::{escape_invisible, excerpt, is_invisible};
use crate::model::Automaton;

/// The file's text, with the states on a circle.
pub(crate) fn write(automaton: &Automaton) -> Result<String, FormatError> {
    if automaton.is_two_way() {
        return Err(FormatError::new(
            "JFLAP has no two-way automata; write this one as .json or .dot",
        ));
    }
    let mut xml = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n  <type>fa</type>\n  <automaton>\n",
    );
    let radius = 60.0 + 18.0 * automaton.n() as f64;
    for (state, name) in automaton.states().iter().enumerate() {
        let (sine, cosine) = (TAU * state as f64 / automaton.n() as f64).sin_cos();
        let (x, y) = (80.0 + radius * (1.0 - cosine), 80.0 + radius * (1.0 - sine));
        let initial = if state == automaton.initial() { "<initial/>" } else { "" };
        let accepting = if automaton.is_final(state) { "<final/>" } else { "" };
        let name = escape(escape_invisible(name));
        let _ = writeln!(
            xml,
            "    <state id=\"{state}\" name=\"{name}\"><x>{x:.1}</x><y>{y:.1}</y>{initial}{accepting}</state>"
        );
    }
    for transition in automaton.transitions() {
        let name = transition.read.name(automaton.alphabet());
        let symbol = name.chars().exactly_one().ok().filter(|&symbol| !is_invisible(symbol)).ok_or_else(|| {
            FormatError::new(format!("JFLAP's symbols are single printable characters, and {} is not; write it as .json", excerpt(name)))
        })?;
        let (from, to, read) = (transition.from, transition.to, escape(label::for_symbol(symbol)));
        let _ = writeln!(
            xml,
            "    <transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>"
        );
    }
    Ok(xml + "  </automaton>\n</structure>\n")
}
