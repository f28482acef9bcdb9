//! Writing out a computed machine's table, and any automaton or machine in another format.
//!
//! ```
//! use hennie::export::{Export, Format, Tabulation};
//!
//! let automaton = hennie::Automaton::open("examples/automata/ends-in-ab.jff")?;
//! let built = hennie::construction("1nfa-wrdhm-long").unwrap().build(&automaton)?;
//! let mut tabulation = Tabulation::default();
//! tabulation.counters = false;
//! let table = tabulation.table(&built, automaton.alphabet())?.into();
//!
//! let mut dot = Vec::new();
//! Export::new(&table, Format::Dot)?.write(&mut dot)?;
//! assert!(dot.starts_with(b"digraph"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::io::{self, Write};
use std::path::Path;

use itertools::Itertools;

use crate::construction::Built;
use crate::format::state_diagram::StateDiagram;
use crate::format::text::format_count;
use crate::format::{FormatError, Limit, Limits, jflap, json, tikz};
use crate::model::{Automaton, Claims, Document, Listing, Table, Word};

/// Graphviz takes minutes over more transitions, and no one could read the result.
const MOST_TO_DRAW: usize = 20_000;
/// A picture that is laid out here, with its states on a circle, is unreadable past this.
const MOST_ON_A_CIRCLE: (usize, usize) = (30, 200);
/// The steps that one of [`Tabulation::words`] may take.
const MOST_STEPS: u64 = 2_000_000_000;

/// Which rows of a computed machine to write down.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tabulation {
    /// Whether to keep Lemma 1's counters, as by default. Without them the table is far smaller.
    pub counters: bool,
    /// Whether the names of states and symbols say what they stand for. That makes a far larger file.
    pub describes: bool,
    /// Keeps only the rows that these words use.
    pub words: Option<Vec<Word>>,
    /// The most entries, which are the states times the symbols.
    pub table_size: usize,
}

impl Default for Tabulation {
    fn default() -> Self {
        Tabulation {
            counters: true,
            describes: false,
            words: None,
            table_size: Limits::DEFAULT.table_size,
        }
    }
}

impl Tabulation {
    /// The table of `built`, whose letters are `alphabet`, with the claims that hold of it.
    ///
    /// # Errors
    /// If it is too large.
    pub fn table(&self, built: &Built, alphabet: &[String]) -> Result<Table, FormatError> {
        if let (Some(table), None, None) = (built.table(), &self.words, built.counter_limit) {
            return Ok(table.clone());
        }
        let (machine, claims) = if self.counters {
            (built.whole_machine(), built.claims())
        } else {
            (built.machine_without_counters.fresh(), built.claims_without_counters())
        };
        let most = self.table_size;
        let listing = match &self.words {
            Some(words) => Listing::used_by(&machine, words, most, MOST_STEPS),
            None => Some(Listing::closure(&machine, alphabet.len(), most)),
        };
        let listing =
            listing.filter(|listing| listing.complete).ok_or_else(|| self.too_large(built))?;
        // A written table shows its own size.
        Ok(listing.into_table(
            alphabet,
            self.describes,
            Claims { states: None, symbols: None, transitions: None, ..claims },
        ))
    }

    fn too_large(&self, built: &Built) -> FormatError {
        let limits = Limits { table_size: self.table_size, ..Limits::DEFAULT };
        let limit = limits.exceeded(Limit::TableSize);
        let has_counters = self.counters && built.counter_limit.is_some();
        let fewer_symbols = if has_counters { "--no-counters, or " } else { "" };
        let fewer_rows = match self.words {
            Some(_) => "fewer or shorter --words",
            None => "--words FILE for just the rows that some words use",
        };
        FormatError::new(format!("too large to write: {limit}. Or try {fewer_symbols}{fewer_rows}"))
    }
}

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
    /// The state diagram that the web pages show. It needs the feature `markup`.
    Svg,
}

impl Format {
    /// Whether it is a picture, which can show ε-moves, several initial states and two operands.
    pub(crate) fn is_a_drawing(self) -> bool {
        matches!(self, Format::Dot | Format::Tikz | Format::Svg)
    }

    /// The format that the extension of `path` names. For `-` it is JSON.
    ///
    /// # Errors
    /// If it names none.
    pub(crate) fn of_path(path: &Path) -> Result<Self, FormatError> {
        match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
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

/// An automaton or a machine that is known to fit its format, so that no file is left half written.
pub struct Export<'a> {
    content: ExportContent<'a>,
    notes: Vec<String>,
}

enum ExportContent<'a> {
    Text(String),
    /// A table can be most of the memory, so it is written as it is read.
    Table(&'a Table),
}

impl<'a> Export<'a> {
    /// Prepares to write `document`.
    ///
    /// # Errors
    /// If `format` cannot hold it.
    pub fn new(document: &'a Document, format: Format) -> Result<Self, FormatError> {
        Export::captioned(document, format, &[])
    }

    /// The same, with these lines below the picture if the format is [`Format::Tikz`].
    ///
    /// # Errors
    /// If `format` cannot hold it.
    pub(crate) fn captioned(
        document: &'a Document,
        format: Format,
        caption: &[String],
    ) -> Result<Self, FormatError> {
        let mut notes = Vec::new();
        let content = match (format, document.as_automaton(), document.as_machine()) {
            (Format::Dot | Format::Tikz | Format::Svg, ..) => {
                ExportContent::Text(drawn(document, format, caption)?)
            }
            (_, None, None) => return Err(FormatError::new(ONLY_ONE)),
            (Format::Json, Some(automaton), _) => ExportContent::Text(json::pretty(automaton)),
            (Format::Json, _, Some(table)) => ExportContent::Table(table),
            (Format::Jflap, Some(automaton), _) => {
                if has_an_unused_letter(automaton) {
                    let note = "JFLAP has no alphabet of its own, so the letters without a transition are left out";
                    notes.push(note.to_owned());
                }
                ExportContent::Text(jflap::write(automaton)?)
            }
            (Format::Jflap, _, Some(table)) => {
                let (xml, changes) = jflap::write_machine(table)?;
                notes.extend(changes);
                ExportContent::Text(xml)
            }
        };
        let added = document.as_machine().map_or(0, |table| table.parts().added_states);
        if added > 0 && !format.is_a_drawing() {
            let added = format_count(added as u64, "state");
            notes.push(format!(
                "joining the stay moves added {added}, which a claim about the written file counts too"
            ));
        }
        Ok(Export { content, notes })
    }

    /// What the format loses or changes, in sentences for the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Writes it.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write(&self, mut out: &mut dyn Write) -> io::Result<()> {
        match &self.content {
            ExportContent::Text(text) => out.write_all(text.as_bytes()),
            ExportContent::Table(table) => json::write_pretty(&mut out, table),
        }
    }
}

const ONLY_ONE: &str = "only one automaton or one machine can be written";

fn drawn(document: &Document, format: Format, caption: &[String]) -> Result<String, FormatError> {
    let (states, transitions) = MOST_ON_A_CIRCLE;
    if document.transitions() > MOST_TO_DRAW {
        let cause = format!(
            "too large to draw: {} transitions, and at most {MOST_TO_DRAW} are drawn. Try --no-counters, --words or .json",
            document.transitions()
        );
        return Err(FormatError::new(cause));
    } else if format != Format::Dot
        && (document.states() > states || document.transitions() > transitions)
    {
        let cause = format!(
            "too large to draw: this format takes {states} states and {transitions} transitions. Try .dot"
        );
        return Err(FormatError::new(cause));
    }
    let diagram = StateDiagram::of(document).ok_or_else(|| FormatError::new(ONLY_ONE))?;
    match format {
        Format::Dot => Ok(diagram.to_dot()),
        Format::Tikz => Ok(tikz::document(&diagram, caption)),
        #[cfg(feature = "markup")]
        Format::Svg => Ok(crate::format::svg::SvgDrawing::file(&diagram)),
        _ => Err(FormatError::new("SVG needs the feature `markup`")),
    }
}

fn has_an_unused_letter(automaton: &Automaton) -> bool {
    automaton.transitions().iter().map(|t| t.read).unique().count() < automaton.letters()
}
