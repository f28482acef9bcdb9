//! A recording of a run, for a page's script to play back.
//!
//! A *segment* is one configuration and the steps after it, each as the state entered, the symbol
//! written and the move. So the script needs no table of the machine. Texts, symbols and states are
//! stored once, and named by their numbers.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use serde::Serialize;

use super::{LONGEST_NAME, shortened};
use crate::format::text_tables::track_order;
use crate::model::{Direction, Execution, Machine, NumberedMachine, Region, Symbol, tracks_of};
use crate::report::trace::REACH;

/// The number of a text.
type TextIndex = usize;

#[derive(Serialize)]
pub(super) struct Recording {
    texts: Vec<String>,
    /// The names of the tracks, from the top row down.
    tracks: Vec<TextIndex>,
    /// For each symbol, the name and the content of each of its tracks.
    symbols: Vec<Vec<(TextIndex, TextIndex)>>,
    states: Vec<RecordedState>,
    segments: Vec<Segment>,
    reach: i64,
}

/// Its phase; its fields' names and values; the drawn states to mark; and its regions, each as a
/// label, a track and a range of offsets from the head. Names of fields would double a recording's size.
type RecordedState =
    (TextIndex, Vec<(TextIndex, TextIndex)>, Vec<TextIndex>, Vec<(TextIndex, TextIndex, i64, i64)>);

#[derive(Serialize)]
struct Segment {
    first_step: u64,
    /// The position of the first of `cells`, which are pairs of a symbol and its visits.
    first_cell: i64,
    cells: Vec<(usize, u64)>,
    head: i64,
    state: usize,
    steps: Vec<(usize, usize, i8)>,
}

/// Records the segments of one recording.
pub(super) struct Recorder<'a> {
    machine: &'a NumberedMachine,
    alphabet: &'a [String],
    /// Whether the page draws the machine itself, so that a phase is one of the drawn states.
    draws_the_machine: bool,
    texts: IndexSet<String>,
    symbols: IndexMap<Symbol<u32>, Vec<(TextIndex, TextIndex)>>,
    states: IndexMap<u32, RecordedState>,
    segments: Vec<Segment>,
}

impl<'a> Recorder<'a> {
    pub fn new(
        machine: &'a NumberedMachine,
        alphabet: &'a [String],
        draws_the_machine: bool,
    ) -> Self {
        Recorder {
            machine,
            alphabet,
            draws_the_machine,
            texts: IndexSet::new(),
            symbols: IndexMap::new(),
            states: IndexMap::new(),
            segments: Vec::new(),
        }
    }

    /// Adds a segment of the next `steps` steps from `start`, with the cells that come into view.
    pub fn record(&mut self, start: &Execution<NumberedMachine>, steps: u64) {
        let (mut running, head) = (start.clone(), start.position());
        let (mut recorded, mut leftmost, mut rightmost) = (Vec::new(), head, head);
        for _ in 0..steps {
            let Some(row) = running.step() else { break };
            let direction = if row.step.direction == Direction::Left { -1 } else { 1 };
            recorded.push((self.state(row.step.next), self.symbol(row.step.write), direction));
            leftmost = leftmost.min(running.position());
            rightmost = rightmost.max(running.position());
        }
        let extent = running.extent();
        let in_view = extent.start.max(leftmost - REACH)..extent.end.min(rightmost + REACH + 1);
        let segment = Segment {
            first_step: start.steps,
            first_cell: in_view.start,
            cells: in_view.map(|at| (self.symbol(start.symbol(at)), start.visits(at))).collect(),
            head,
            state: self.state(start.state),
            steps: recorded,
        };
        self.segments.push(segment);
    }

    pub fn into_recording(self) -> Recording {
        let tracks = self.symbols.values().flatten().map(|&(track, _)| track).unique();
        Recording {
            tracks: tracks.sorted_by_key(|&track| track_order(&self.texts[track])).collect(),
            texts: self.texts.into_iter().collect(),
            symbols: self.symbols.into_values().collect(),
            states: self.states.into_values().collect(),
            segments: self.segments,
            reach: REACH,
        }
    }

    fn text(&mut self, text: &str) -> TextIndex {
        self.texts.insert_full(shortened(text, LONGEST_NAME).into_owned()).0
    }

    fn pairs(&mut self, pairs: &[(String, String)]) -> Vec<(TextIndex, TextIndex)> {
        pairs.iter().map(|(name, value)| (self.text(name), self.text(value))).collect()
    }

    fn symbol(&mut self, symbol: Symbol<u32>) -> usize {
        self.symbols.get_index_of(&symbol).unwrap_or_else(|| {
            let tracks = self.pairs(&tracks_of(self.machine, symbol, self.alphabet));
            self.symbols.insert_full(symbol, tracks).0
        })
    }

    fn state(&mut self, state: u32) -> usize {
        self.states.get_index_of(&state).unwrap_or_else(|| {
            let view = self.machine.state_view(state);
            let marked = view.states.iter().chain(self.draws_the_machine.then_some(&view.phase));
            let marked = marked.map(|name| self.text(name)).collect();
            let region = |Region { label, track, offsets }: &Region| {
                (self.text(label), self.text(track), offsets.start, offsets.end)
            };
            let regions = view.regions.iter().map(region).collect();
            let shown = (self.text(&view.phase), self.pairs(&view.fields), marked, regions);
            self.states.insert_full(state, shown).0
        })
    }
}
