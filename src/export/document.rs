//! Converts an automaton or a machine to a file format, and writes it.
//!
//! The writers themselves are in [`crate::format`]. This file picks one, refuses a [`Document`]
//! that the format cannot hold, and collects notes on what the format loses. All that happens when
//! an [`Export`] is made, so the caller need not create a file until only I/O can still go wrong.

use std::io::{self, Write};
use std::path::Path;

use itertools::Itertools;

use crate::format::state_diagram::StateDiagram;
use crate::format::text::format_count;
use crate::format::{FormatError, jflap, json, tikz};
use crate::model::{Automaton, Document, Table};

/// The most transitions in any drawing. Graphviz takes minutes over more, and no one could read the
/// result.
const MAX_TRANSITIONS_TO_DRAW: usize = 20_000;

/// The most states in a TikZ or SVG drawing. Those formats put the states on a circle, which
/// becomes unreadable far sooner than a layout by Graphviz.
const MAX_STATES_ON_A_CIRCLE: usize = 30;

/// The most transitions in a TikZ or SVG drawing.
const MAX_TRANSITIONS_ON_A_CIRCLE: usize = 200;

/// The error message for a document of a kind that the format cannot hold, such as two operands in
/// JSON.
const NOT_ONE_AUTOMATON_OR_MACHINE: &str = "only one automaton or one machine can be written";

/// A format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Our own JSON.
    Json,
    /// A state diagram for Graphviz.
    Dot,
    /// JFLAP's XML.
    Jflap,
    /// A LaTeX document with a state diagram in TikZ.
    Tikz,
    /// A state diagram as SVG, drawn as in the HTML reports. It needs the feature `markup`.
    Svg,
}

impl Format {
    /// Whether the format is a picture. Unlike the other formats, a picture can also show ε-moves,
    /// several initial states, and the two operands of an operation.
    pub(crate) fn is_a_drawing(self) -> bool {
        matches!(self, Format::Dot | Format::Tikz | Format::Svg)
    }

    /// The format that the extension of `path` names, in upper or lower case. The path `-` stands
    /// for standard output, and gets JSON.
    ///
    /// # Errors
    /// If the extension is missing or names no format.
    pub(crate) fn of_path(path: &Path) -> Result<Self, FormatError> {
        let extension = path.extension().map(|ending| ending.to_string_lossy().to_lowercase());
        match extension.as_deref() {
            Some("json") => Ok(Format::Json),
            None if path == Path::new("-") => Ok(Format::Json),
            Some("dot" | "gv") => Ok(Format::Dot),
            Some("jff") => Ok(Format::Jflap),
            Some("tex") => Ok(Format::Tikz),
            Some("svg") => Ok(Format::Svg),
            _ => Err(FormatError::new("its extension must be .json, .jff, .dot, .tex or .svg")
                .in_file(path)),
        }
    }
}

/// An automaton or a machine that is ready to be written.
///
/// It is known to fit its format, so no file is left half written because it does not.
pub struct Export<'a> {
    content: ExportContent<'a>,
    /// What the format loses or changes, in sentences for the user.
    notes: Vec<String>,
}

/// What an [`Export`] writes.
enum ExportContent<'a> {
    /// The finished text of the file.
    Text(String),
    /// A machine to write as JSON. Its table can fill most of the memory, so its text is streamed
    /// to the output and never held as a whole.
    Table(&'a Table),
}

impl<'a> Export<'a> {
    /// Prepares to write `document` in `format`.
    ///
    /// # Errors
    /// If `format` cannot hold the document, or the document is too large to draw.
    pub fn new(document: &'a Document, format: Format) -> Result<Self, FormatError> {
        Export::captioned(document, format, &[])
    }

    /// Prepares to write `document` as [`Export::new`] does. If the format is [`Format::Tikz`], the
    /// lines of `caption` go below the picture. The other formats ignore them.
    ///
    /// # Errors
    /// If `format` cannot hold the document, or the document is too large to draw.
    pub(crate) fn captioned(
        document: &'a Document,
        format: Format,
        caption: &[String],
    ) -> Result<Self, FormatError> {
        let mut export = match format {
            Format::Dot | Format::Tikz | Format::Svg => {
                let content = ExportContent::Text(draw(document, format, caption)?);
                return Ok(Export { content, notes: Vec::new() });
            }
            Format::Json => Export::as_json(document)?,
            Format::Jflap => Export::as_jflap(document)?,
        };
        export.notes.extend(note_on_added_states(document));
        Ok(export)
    }

    fn as_json(document: &'a Document) -> Result<Self, FormatError> {
        let content = if let Some(automaton) = document.as_automaton() {
            ExportContent::Text(json::pretty(automaton))
        } else if let Some(table) = document.as_machine() {
            ExportContent::Table(table)
        } else {
            return Err(FormatError::new(NOT_ONE_AUTOMATON_OR_MACHINE));
        };
        Ok(Export { content, notes: Vec::new() })
    }

    fn as_jflap(document: &Document) -> Result<Self, FormatError> {
        if let Some(automaton) = document.as_automaton() {
            let mut notes = Vec::new();
            if has_an_unused_letter(automaton) {
                let note = "JFLAP has no alphabet of its own, so the letters without a transition \
                            are left out";
                notes.push(note.to_owned());
            }
            Ok(Export { content: ExportContent::Text(jflap::automaton_to_xml(automaton)?), notes })
        } else if let Some(table) = document.as_machine() {
            let (xml, notes) = jflap::machine_to_xml(table)?;
            Ok(Export { content: ExportContent::Text(xml), notes })
        } else {
            Err(FormatError::new(NOT_ONE_AUTOMATON_OR_MACHINE))
        }
    }

    /// What the format loses or changes, in sentences for the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Writes the file's contents to `out`.
    ///
    /// # Errors
    /// If writing to `out` fails.
    pub fn write(&self, mut out: &mut dyn Write) -> io::Result<()> {
        match &self.content {
            ExportContent::Text(text) => out.write_all(text.as_bytes()),
            ExportContent::Table(table) => json::write_pretty(&mut out, table),
        }
    }
}

/// A note for the user if `document` is a machine that gained states when it was read.
///
/// The machines here move their head in every step. So a file's *stay moves*, which leave the head
/// in place, are joined with the moves after them when the file is read, and that can add states.
/// A claim such as "at most 10 states" does not count the added states if it is checked on the
/// original file. On a written file it does, since there they look like any other state.
fn note_on_added_states(document: &Document) -> Option<String> {
    let added_states = document.as_machine()?.parts().added_states;
    if added_states == 0 {
        return None;
    }
    let added = format_count(added_states as u64, "state");
    Some(format!(
        "joining the stay moves added {added}, which a claim about the written file counts too"
    ))
}

/// Whether some letter of the alphabet is read by no transition. The answer is right only for a
/// one-way automaton, which reads no end-marker. JFLAP's format holds no other.
fn has_an_unused_letter(automaton: &Automaton) -> bool {
    let symbols_read = automaton.transitions().iter().map(|transition| transition.read).unique();
    symbols_read.count() < automaton.letters()
}

/// Draws the state diagram of `document`, and returns the text of the file. `format` must be one of
/// the [drawings](Format::is_a_drawing). Only TikZ shows the `caption`.
fn draw(document: &Document, format: Format, caption: &[String]) -> Result<String, FormatError> {
    check_small_enough_to_draw(document, format)?;
    let Some(diagram) = StateDiagram::of(document) else {
        return Err(FormatError::new(NOT_ONE_AUTOMATON_OR_MACHINE));
    };
    match format {
        Format::Dot => Ok(diagram.to_dot()),
        Format::Tikz => Ok(tikz::latex_document(&diagram, caption)),
        #[cfg(feature = "markup")]
        Format::Svg => Ok(crate::format::svg::SvgDrawing::file_text(&diagram)),
        // The only drawing that can get here is SVG, in a build without the arm above.
        _ => Err(FormatError::new("SVG needs the feature `markup`")),
    }
}

/// Fails if `document` has too many states or transitions for a readable drawing in `format`.
fn check_small_enough_to_draw(document: &Document, format: Format) -> Result<(), FormatError> {
    let transitions = document.transitions();
    if transitions > MAX_TRANSITIONS_TO_DRAW {
        return Err(FormatError::new(format!(
            "too large to draw: {transitions} transitions, and at most {MAX_TRANSITIONS_TO_DRAW} \
             are drawn. Try --no-counters, --words or .json"
        )));
    }

    let is_on_a_circle = format != Format::Dot;
    let fits_on_a_circle =
        document.states() <= MAX_STATES_ON_A_CIRCLE && transitions <= MAX_TRANSITIONS_ON_A_CIRCLE;
    if is_on_a_circle && !fits_on_a_circle {
        return Err(FormatError::new(format!(
            "too large to draw: this format takes {MAX_STATES_ON_A_CIRCLE} states and \
             {MAX_TRANSITIONS_ON_A_CIRCLE} transitions. Try .dot"
        )));
    }
    Ok(())
}
