//! A machine's state as people read it: the name of its phase, and its fields by name.
//!
//! A *trace*, which lists the steps of a run as text, prints a [`StateView`] on one line. The web
//! page of a run shows the fields one by one, marks the automaton's states that they name, and
//! shades the [`Region`]s of the tape that the machine is working on.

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
    /// The name of what the machine is doing, such as "rewind".
    pub(crate) phase: String,
    /// The name and the value of each field, in the order in which they are shown.
    pub(crate) fields: Vec<(String, String)>,
    /// The names of those states of the simulated automaton that the fields hold.
    pub(crate) states: Vec<String>,
    /// The parts of the tape that a web page shades in this state.
    pub(crate) regions: Vec<Region>,
}

/// Neighbouring cells that hold one thing, such as the table τ, on one track of the tape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    /// The name of what the cells hold.
    pub label: &'static str,
    /// The name of the track, as [`Machine::tracks`](crate::Machine::tracks) gives it.
    pub track: String,
    /// The cells, counted from the head, since a state does not know where on the tape it is.
    /// Offset 0 is the scanned cell, and negative offsets are to its left.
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

    /// Adds a field that holds a state of the simulated automaton, by its `name`. A web page marks
    /// that state of the automaton.
    #[must_use]
    pub fn with_state(mut self, field: &str, name: &str) -> Self {
        self.states.push(name.to_owned());
        self.with(field, name)
    }

    /// Adds a field that shows `value` as "yes" or "no".
    pub(crate) fn with_flag(self, field: &str, value: bool) -> Self {
        self.with(field, if value { "yes" } else { "no" })
    }

    /// Adds a [`Region`] that covers `cells`, while the head is on the cell `head`. The two must be
    /// counted from the same cell, which may be any.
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

    /// Adapts the view of an inner machine whose head is on the blanks that Lemma 2 has *folded*
    /// back onto a second track of the word. Left and right are swapped there, so each region is
    /// mirrored around the head. The name of each region's track gets `prefix` in front.
    pub(crate) fn folded(mut self, prefix: &str) -> Self {
        for Region { track, offsets, .. } in &mut self.regions {
            *track = format!("{prefix} {track}");
            // Each offset x becomes −x. The 1 is there because a range leaves out its end.
            *offsets = 1 - offsets.end..1 - offsets.start;
        }
        self
    }
}

impl fmt::Display for StateView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.phase)?;
        if self.fields.is_empty() {
            return Ok(());
        }
        for (index, (field, value)) in self.fields.iter().enumerate() {
            let separator = if index == 0 { " (" } else { ", " };
            write!(f, "{separator}{field}: {value}")?;
        }
        f.write_str(")")
    }
}
