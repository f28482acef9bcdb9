//! Splitting the lines of an AT&T file into fields.
//!
//! A line is a transition, `from to label …`, or a final state, `state [weight]`. In a two-way
//! automaton, a transition ends with its direction, which is `L`, `R` or `S`.
//!
//! The tools that write the format, such as OpenFst and foma, separate fields by single tabs, so
//! that a label can be a space, or can be empty, which is how pyfoma writes ε. People also separate
//! them by spaces, or type several tabs to line their columns up, and spreadsheets pad short lines
//! with tabs. So a line is split in two steps:
//!
//! 1. It is split into *columns*, some of which may be empty.
//! 2. The empty columns that only serve the layout are dropped, and those that remain are the
//!    line's *fields*. Which those are is decided for the file as a whole.

use std::cell::Cell;

use crate::model::must_stop_after;

/// The index of a transition's label, which follows its source and its target.
pub(super) const LABEL: usize = 2;

/// The index of what may follow the label: a second label, a weight or a direction.
pub(super) const AFTER_LABEL: usize = 3;

/// The most columns that are taken from a line with tabs. Any further ones are ignored. The number
/// is far above the five fields of a valid line, since extra tabs make empty columns.
const MOST_COLUMNS_BY_TABS: usize = 40;

/// The most columns that are taken from a line with spaces. A valid line has up to five, so one
/// more is enough to refuse the line.
const MOST_COLUMNS_BY_SPACES: usize = 6;

/// The lines of a file, apart from blank ones and `#` comments.
///
/// No line is stored: each iterator that this gives splits the text anew. Once the thread's
/// deadline is found to have passed, every such iterator ends early. So the caller must ask
/// [`AttLines::ran_out_of_time`] before it trusts what it has read.
pub(super) struct AttLines<'t> {
    text: &'t str,
    /// Whether the file uses extra tabs to line its columns up. Then no empty column is a field.
    is_aligned_with_tabs: bool,
    /// Whether every line has three columns or more, as when a spreadsheet has padded the lines of
    /// the final states. Then no empty column at the end of a line is a field.
    is_padded_with_tabs: bool,
    ran_out_of_time: Cell<bool>,
}

impl<'t> AttLines<'t> {
    /// Scans `text` to see what its empty columns mean.
    pub fn new(text: &'t str) -> Self {
        let mut lines = AttLines {
            text,
            is_aligned_with_tabs: false,
            is_padded_with_tabs: false,
            ran_out_of_time: Cell::new(false),
        };
        lines.is_aligned_with_tabs =
            lines.has_a_gap_before_a_target() || lines.has_a_gap_before_every_label();
        let is_padded = lines.columns().all(|columns| columns.len() > LABEL);
        lines.is_padded_with_tabs = is_padded;
        lines
    }

    /// The number and the fields of each line. A line has at least one field.
    pub fn numbered(&self) -> impl Iterator<Item = (usize, Vec<&'t str>)> {
        self.numbered_columns().map(|(number, columns)| (number, self.to_fields(columns)))
    }

    /// The fields of each line that is a transition, which means that it has three or more.
    pub fn transitions(&self) -> impl Iterator<Item = Vec<&'t str>> {
        self.numbered().map(|(_, fields)| fields).filter(|fields| fields.len() > LABEL)
    }

    /// Whether the deadline has ended any iteration over the lines early.
    pub fn ran_out_of_time(&self) -> bool {
        self.ran_out_of_time.get()
    }

    fn numbered_columns(&self) -> impl Iterator<Item = (usize, Vec<&'t str>)> {
        (1..)
            .zip(self.text.lines())
            .filter(|(_, line)| !line.trim_start().starts_with('#'))
            .map_while(|(number, line)| {
                if self.must_stop() { None } else { Some((number, split_into_columns(line))) }
            })
            .filter(|(_, columns)| !columns.is_empty())
    }

    fn columns(&self) -> impl Iterator<Item = Vec<&'t str>> {
        self.numbered_columns().map(|(_, columns)| columns)
    }

    /// Counts the work for one line, and tells whether the deadline has been found to have passed.
    fn must_stop(&self) -> bool {
        if !self.ran_out_of_time.get() && must_stop_after(1) {
            self.ran_out_of_time.set(true);
        }
        self.ran_out_of_time.get()
    }

    /// Whether some line has nothing in the column of the target, but has something after it. A
    /// state cannot be empty, so that column can only be layout.
    fn has_a_gap_before_a_target(&self) -> bool {
        self.columns().any(|columns| match &columns[..] {
            [_, "", rest @ ..] => rest.iter().any(|column| !column.is_empty()),
            _ => false,
        })
    }

    /// Whether the file has labels, but each line that has one is empty in the column [`LABEL`].
    fn has_a_gap_before_every_label(&self) -> bool {
        self.columns().any(|columns| has_a_label(&columns))
            && !self.columns().any(|columns| has_a_label(&columns) && !columns[LABEL].is_empty())
    }

    /// Drops the empty columns of one line that are not labels.
    fn to_fields(&self, mut columns: Vec<&'t str>) -> Vec<&'t str> {
        // A weight such as `0.0` before an empty column is no target, so its line is a final state.
        let has_an_empty_label = !self.is_padded_with_tabs
            && matches!(columns[..], [_, to, "", ..] if to.parse::<u64>().is_ok());
        // Empty columns at the end are dropped. But an empty label is ε, so it is kept, and so is
        // the second label that may follow it.
        let min_length = if has_an_empty_label { AFTER_LABEL + 1 } else { 0 };
        while columns.len() > min_length && columns.last() == Some(&"") {
            columns.pop();
        }
        if self.is_aligned_with_tabs {
            columns.retain(|column| !column.is_empty());
        }
        columns
    }
}

/// Whether a line has anything after its two states, other than a weight of zero. A plain `0`
/// does count, since labels may be numbers.
fn has_a_label(columns: &[&str]) -> bool {
    columns.iter().skip(LABEL).any(|column| !["", "0.0", "0.000000"].contains(column))
}

/// Splits `line` at its tabs, unless it is plain that spaces separate its columns too. Then it is
/// split at all whitespace, and no column is empty. A blank line has no columns.
fn split_into_columns(line: &str) -> Vec<&str> {
    let by_tabs = split_at_tabs(line);
    let filled: Vec<&str> = by_tabs.iter().copied().filter(|column| !column.is_empty()).collect();

    let has_a_space_in_a_state =
        filled.iter().take(2).any(|column| column.contains(char::is_whitespace));
    let has_a_space_before_a_direction = match filled[..] {
        [_, _, label] => [" L", " R", " S"].iter().any(|direction| label.ends_with(direction)),
        _ => false,
    };
    if has_a_space_in_a_state || has_a_space_before_a_direction || filled.is_empty() {
        line.split_whitespace().take(MOST_COLUMNS_BY_SPACES).collect()
    } else {
        by_tabs
    }
}

/// Splits `line` at its tabs and trims each column, except for a label that is one space.
fn split_at_tabs(line: &str) -> Vec<&str> {
    let mut columns = Vec::new();
    for (index, column) in line.trim_start().split('\t').enumerate().take(MOST_COLUMNS_BY_TABS) {
        let is_the_letter_space = column == " " && matches!(index, LABEL | AFTER_LABEL);
        columns.push(if is_the_letter_space { column } else { column.trim() });
    }
    columns
}
