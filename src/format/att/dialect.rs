//! Working out what the fourth field of an AT&T file's transitions is.
//!
//! AT&T is the text format of OpenFst and other tools for weighted transducers. Each line is a
//! transition, `from to label …`, or a final state, `state [weight]`.
//!
//! The fourth field may be a weight, the label again, or the direction of a two-way automaton. No
//! line tells which on its own: in `0 1 0 0` it could be a weight or a label, and in `0 1 R R` a
//! label or a direction. So the dialect is decided from all the lines, before any of them is read.

use super::fields::{parse_label, parse_number};
use super::lines::{AFTER_LABEL, AttLines, LABEL};

/// The form of a file's transitions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// `from to label [weight]`
    OneLabel,
    /// `from to label label [weight]`. These are a transducer's input and output, and an automaton
    /// has the same label for both.
    TwoLabels,
    /// `from to label direction`
    TwoWay,
}

impl Dialect {
    /// Decides by the first rule that applies. A file that is no automaton still gets a dialect,
    /// and is then refused at a line that does not fit.
    pub fn of(lines: &AttLines) -> Dialect {
        // OpenFst's `fstprint --acceptor --show_weight_one` gives each line a weight. That may
        // equal a numeric label, so this rule must come before the next.
        if lines.numbered().all(|(_line_number, fields)| ends_with_zero_or_infinity(&fields)) {
            return Dialect::OneLabel;
        }
        if lines.transitions().all(|fields| repeats_its_label(&fields)) {
            return Dialect::TwoLabels;
        }
        // The file is a transducer. With the dialect `TwoLabels`, the reader refuses it by an error
        // that says so.
        if lines.transitions().any(|fields| has_two_labels_and_a_weight(&fields)) {
            return Dialect::TwoLabels;
        }
        // A direction that differs from the label cannot be that label again.
        if lines
            .transitions()
            .any(|fields| ends_with_a_direction(&fields) && fields[LABEL] != fields[AFTER_LABEL])
        {
            return Dialect::TwoWay;
        }
        // This file is a transducer too: it has two labels throughout, and only some are equal.
        if lines.transitions().any(|fields| repeats_its_label(&fields))
            && lines.transitions().all(|fields| fields.len() > AFTER_LABEL)
        {
            return Dialect::TwoLabels;
        }
        Dialect::OneLabel
    }
}

/// Whether a line is a final state or a transition with one label, followed by one of the two
/// weights that an automaton may have. A weight is a cost: 0 is the same as no weight, and Infinity
/// takes the transition or the finality away.
fn ends_with_zero_or_infinity(fields: &[&str]) -> bool {
    matches!(fields, [_, "0" | "Infinity"] | [_, _, _, "0" | "Infinity"])
}

/// Whether the fourth field of a transition spells the same letter as the third, or both spell ε.
fn repeats_its_label(fields: &[&str]) -> bool {
    match fields {
        [_, _, input, output, ..] => parse_label(input) == parse_label(output),
        _ => false,
    }
}

/// Whether a transition has two different labels, and then a number.
fn has_two_labels_and_a_weight(fields: &[&str]) -> bool {
    match fields {
        [_, _, input, output, weight, ..] => {
            parse_label(input) != parse_label(output) && parse_number(weight).is_some()
        }
        _ => false,
    }
}

/// Whether a transition has four fields, of which the last could be a direction: left, right or
/// stay.
pub(super) fn ends_with_a_direction(fields: &[&str]) -> bool {
    matches!(fields, [_, _, _, "L" | "R" | "S" | "l" | "r" | "s"])
}
