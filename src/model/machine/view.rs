//! A machine's state as people read it: the name of its phase, and its fields by name.
//!
//! A *trace*, which lists the steps of a run as text, prints a [`StateView`] on one line. The web
//! page of a run shows the fields one by one, and marks the automaton's states that they name. For
//! the paper's machines it also says which bit of the tape stands for which state, by the view's
//! [`Region`]s, and explains the tracks of the tape, by its legend.

use std::fmt;
use std::ops::Range;

use crate::model::automaton::Direction;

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
    /// The parts of the tape that hold sets of states or of pairs of states.
    pub(crate) regions: Vec<Region>,
    /// Whether the regions γ and τ hold whole tables, none of which is half written.
    pub(crate) has_whole_tables: bool,
    /// Where the cells of the regions really lie, if the machine runs inside a fold.
    pub(crate) folding: Folding,
    /// The names of the tape's tracks, each with a sentence that explains it.
    pub(crate) legend: Vec<(&'static str, &'static str)>,
}

/// Neighbouring cells that hold one thing, such as the table τ, on one track of the tape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    /// The name of what the cells hold.
    pub label: &'static str,
    /// The name of the track, as [`Machine::tracks`](crate::Machine::tracks) gives it.
    pub track: String,
    /// The cells, counted from the head, since a state does not know where on the tape it is.
    /// Offset 0 is the scanned cell, and negative offsets are to its left. They are counted on the
    /// tape as it would be without any [`Folding`].
    pub offsets: Range<i64>,
    pub bits: RegionBits,
}

/// What each bit of a [`Region`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RegionBits {
    /// The region has a bit for each of the automaton's states, in their order.
    States,
    /// The region has a bit for each pair (p, q) of states, in the order of p and then of q.
    PairsOfStates,
}

/// How the blanks beside the word are kept on further tracks of the word's own cells. The default
/// is for a machine that does not do so.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Folding {
    /// Whether Lemma 2 has *folded* the blanks on each side back onto the word.
    pub is_folded: bool,
    /// The side whose blanks the head is on, or `None` if it is on the word.
    pub side: Option<Direction>,
    /// For Theorem 2: the distance from the word of the *crease*, at which the blanks on the left
    /// are turned back a second time.
    pub crease: Option<usize>,
    /// Whether the head is on a blank beyond the crease.
    pub is_far: bool,
}

impl StateView {
    /// A state with no fields. A web page can jump to the next step that is in another `phase`.
    pub fn new(phase: impl Into<String>) -> Self {
        StateView {
            phase: phase.into(),
            fields: Vec::new(),
            states: Vec::new(),
            regions: Vec::new(),
            has_whole_tables: false,
            folding: Folding::default(),
            legend: Vec::new(),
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
        bits: RegionBits,
        track: &str,
        cells: Range<usize>,
        head: usize,
    ) -> Self {
        let offsets = cells.start as i64 - head as i64..cells.end as i64 - head as i64;
        self.regions.push(Region { label, track: track.to_owned(), offsets, bits });
        self
    }

    /// Says whether γ and τ are whole in this state, so that a web page may read them off the tape.
    pub(crate) fn with_whole_tables(self, has_whole_tables: bool) -> Self {
        StateView { has_whole_tables, ..self }
    }

    /// Adds the entries of `legend`, each of which is a name and a sentence that explains it.
    pub(crate) fn with_legend(mut self, legend: &[(&'static str, &'static str)]) -> Self {
        self.legend.extend(legend);
        self
    }

    /// Adapts the view of a machine inside Lemma 2's fold, whose head is on the blanks of `side`,
    /// or with `None` on the word.
    pub(crate) fn inside_fold(mut self, side: Option<Direction>) -> Self {
        self.folding = Folding { is_folded: true, side, ..self.folding };
        match side {
            Some(side) => self.with("on fold", side.name()),
            None => self,
        }
    }

    /// Adapts the view of a machine inside Theorem 2's crease, which lies at this `distance` from
    /// the word. `is_far` says that the head is beyond the crease.
    pub(crate) fn inside_crease(mut self, distance: usize, is_far: bool) -> Self {
        self.folding = Folding { crease: Some(distance), is_far, ..self.folding };
        if is_far { self.with_flag("on the far fold", true) } else { self }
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
