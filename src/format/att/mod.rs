//! Reading the AT&T text format, in which OpenFst, foma, HFST and lttoolbox write automata.
//!
//! Each line is a transition, `from to label …`, or a final state, `state [weight]`. States are
//! numbers. The format is really for weighted transducers, and hennie reads only the files that are
//! plain automata, which those tools call *acceptors*. It also reads a *two-way form* for 2NFAs, in
//! which each transition ends with a direction.
//!
//! The tools disagree on details that no single line reveals, so the text is scanned several times
//! before any of it is read:
//!
//! 1. [`lines`] splits the lines into fields, and works out what the file means by an empty one.
//! 2. [`dialect`] works out whether the fourth field is a weight, the label again, or a direction.
//! 3. [`AttReader`] then adds each line to the automaton.
//!
//! [`fields`] says what one label or one weight means.

mod dialect;
mod fields;
mod lines;
mod reader;

use super::draft_builder::DraftBuilder;
use super::limits::out_of_time;
use super::{FormatError, ParsedFile, Reader};
use crate::model::Automaton;
use dialect::{Dialect, ends_with_a_direction};
use lines::{AttLines, LABEL};
use reader::AttReader;

/// Reads the automaton in `text`, which is not blank.
///
/// `options` has the limits on size. Its `kept_extensions` say whether the result may keep its
/// ε-moves and several initial states, which are otherwise converted away.
pub(super) fn read(text: &str, options: &Reader) -> Result<ParsedFile, FormatError> {
    let lines = AttLines::new(text);
    let dialect = Dialect::of(&lines);

    let mut att_reader = AttReader::new(dialect, options);
    // A line `--` separates the automata of a file that has several.
    let mut is_past_a_separator = false;
    for (number, fields) in lines.numbered() {
        if fields == ["--"] {
            is_past_a_separator = true;
        } else if is_past_a_separator {
            let cause = "a second automaton starts here; keep one to a file";
            return Err(FormatError::new(cause).at_line(number));
        } else {
            att_reader.add_line(&fields).map_err(|error| error.at_line(number))?;
        }
    }

    let notes = notes_on_ambiguous_fields(&lines, dialect);
    // The deadline ends any scan of the lines early and silently, so some may have been missed.
    if lines.ran_out_of_time() {
        return Err(out_of_time());
    }
    att_reader.finish(notes, options.kept_extensions)
}

/// Sentences for the user on the fields that could have been taken in another way.
fn notes_on_ambiguous_fields(lines: &AttLines, dialect: Dialect) -> Vec<String> {
    let mut notes = Vec::new();
    // In the dialect `TwoLabels`, the fourth field is the label again. That label may also spell a
    // direction.
    if dialect == Dialect::TwoLabels
        && lines.transitions().next().is_some()
        && lines.transitions().all(|fields| ends_with_a_direction(&fields))
    {
        let note = "the last two columns are always equal, so they are labels and not directions";
        notes.push(note.to_owned());
    }
    if lines.transitions().any(|fields| fields[LABEL].is_empty()) {
        notes.push("read each empty label as ε".to_owned());
    }
    notes
}

/// The automaton for a blank file, which is how foma and HFST write the empty language. Its one
/// letter stands for every symbol, so that it can be run on any word.
pub(super) fn empty_language(options: &Reader) -> Result<ParsedFile, FormatError> {
    let mut builder = DraftBuilder::new(&options.limits);
    builder.initial = vec![builder.find_or_add_state("0")?];
    builder.find_or_add_letter(Automaton::ANY_OTHER_LETTER)?;
    let note = "it is empty, which is how foma and HFST write the empty language";
    builder.notes.push(note.to_owned());
    builder.finish(options.kept_extensions)
}
