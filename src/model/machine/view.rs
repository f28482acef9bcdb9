//! A state as people read it: the name of its phase, and its fields by name.
//!
//! A trace prints a view on one line. A web page shows its fields one by one, and shades the
//! regions of the tape that the state is working on.

use std::fmt;
use std::ops::Range;

/// How traces and web pages show a state of a [`Machine`](crate::Machine).
///
/// ```
/// let view = hennie::StateView::new("rewind").with("cells to go", 3).with_state("p", "q0");
/// assert_eq!(view.to_string(), "rewind (cells to go: 3, p: q0)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StateView {
    pub(crate) phase: String,
    pub(crate) fields: Vec<(String, String)>,
    /// The automaton's states that the fields name.
    pub(crate) states: Vec<String>,
    pub(crate) regions: Vec<Region>,
}

/// Cells of one track that hold one thing, such as the table τ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub label: &'static str,
    pub track: String,
    /// Counted from the head, since a state does not know where on the tape it is.
    pub offsets: Range<i64>,
}

impl StateView {
    /// A state with no fields. A web page can jump to the next step that is in another `phase`.
    pub fn new(phase: impl Into<String>) -> Self {
        StateView {
            phase: phase.into(),
            fields: Vec::new(),
            states: Vec::new(),
            regions: Vec::new(),
        }
    }

    /// Adds a field.
    #[must_use]
    pub fn with(mut self, field: &str, value: impl fmt::Display) -> Self {
        self.fields.push((field.to_owned(), value.to_string()));
        self
    }

    /// Adds a field that holds the automaton's state of this `name`. A web page marks that state.
    #[must_use]
    pub fn with_state(mut self, field: &str, name: &str) -> Self {
        self.states.push(name.to_owned());
        self.with(field, name)
    }

    pub(crate) fn with_flag(self, field: &str, value: bool) -> Self {
        self.with(field, if value { "yes" } else { "no" })
    }

    /// `cells` and `head` are counted from the same cell, whichever that is.
    pub(crate) fn with_region(
        mut self,
        label: &'static str,
        track: &str,
        cells: Range<usize>,
        head: usize,
    ) -> Self {
        let offsets = cells.start as i64 - head as i64..cells.end as i64 - head as i64;
        self.regions.push(Region { label, track: track.to_owned(), offsets });
        self
    }

    /// For a head on a part of the tape that is folded back, whose tracks' names have `prefix`.
    pub(crate) fn folded(mut self, prefix: &str) -> Self {
        for Region { track, offsets, .. } in &mut self.regions {
            *track = format!("{prefix} {track}");
            *offsets = 1 - offsets.end..1 - offsets.start;
        }
        self
    }
}

impl fmt::Display for StateView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.phase)?;
        for (index, (field, value)) in self.fields.iter().enumerate() {
            write!(f, "{}{field}: {value}", if index == 0 { " (" } else { ", " })?;
        }
        f.write_str(if self.fields.is_empty() { "" } else { ")" })
    }
}
