//! Records a machine's run as JSON, for the scripts in `templates/player` to play back.
//!
//! The script runs a *player*, the part of a web page that steps through the run. It shows the
//! tape, and beside it a drawing of the automaton or the machine that the user gave.
//!
//! A recording has one or more *segments*. A segment is one configuration and the steps after it,
//! each as the state entered, the symbol written and the move. So the script needs no transition
//! table, and a recording can leave out the middle of a long run.
//!
//! A recording must be small, which shapes it in two ways:
//!
//! - Each distinct text, symbol and state is stored once in a list, and is referred to by its index
//!   in that list.
//! - The items of long lists are written as JSON arrays, since the names of their fields would
//!   double a recording's size. The script reads them by position.
//!
//! So the names of the fields of [`Recording`] and [`Segment`], and the order of every array, must
//! stay in step with the script.
//!
//! Symbols and states are recorded as the user is to see them. A tape has several *tracks*, which
//! are shown as rows, and a symbol has a content for each of its tracks. A state has a *phase*,
//! which names what the machine is doing, and some named *fields*, such as a counter. It may also
//! say where the tables γ and τ lie, which lets the script read them off the tape.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use serde::{Serialize, Serializer};

use crate::format::text::{LONGEST_NAME, SHORT_NAME_LENGTH, distinct_short_names, shortened};
use crate::format::text_tables::track_order;
use crate::model::{
    Direction, Execution, Folding, Machine, NumberedMachine, Region, RegionBits, StateView, Symbol,
    tracks_of,
};
use crate::report::contents::RunToShow;
use crate::report::trace::CELLS_BESIDE_THE_HEAD;

/// An index into [`Recording::texts`].
type TextIndex = usize;

/// An index into [`Recording::symbols`].
type RecordedSymbolIndex = usize;

/// An index into [`Recording::states`].
type RecordedStateIndex = usize;

/// A list of pairs of a name and a value. It holds the tracks of a symbol or the fields of a state.
type NamedTexts = Vec<(TextIndex, TextIndex)>;

/// A finished recording. It serializes as the JSON that the script reads.
#[derive(Serialize)]
pub(super) struct Recording {
    /// Every text that the player shows.
    texts: Vec<String>,
    /// The names of the tracks, from the top row down.
    tracks: Vec<TextIndex>,
    /// For each symbol, the name and the content of each of its tracks.
    symbols: Vec<NamedTexts>,
    states: Vec<RecordedState>,
    /// The recorded parts of the run, in the order of time.
    segments: Vec<Segment>,
    /// The number of letters of the word.
    word_length: usize,
    /// The names of the automaton's states, for which the bits of the regions stand. The list is
    /// empty if no state of the machine has a region.
    automaton_states: Vec<String>,
    /// The same names, cut short so that they fit into a cell of the tape.
    short_names: Vec<String>,
    /// How many cells the player can always show on each side of the head, where the tape has them.
    reach: i64,
}

/// How the player shows one of the machine's states.
struct RecordedState {
    phase: TextIndex,
    fields: NamedTexts,
    /// The states to highlight in the state diagram of the user's input, by their names, while the
    /// machine is in this state.
    highlighted: Vec<TextIndex>,
    regions: Vec<RecordedRegion>,
    has_whole_tables: bool,
    folding: Folding,
}

impl Serialize for RecordedState {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let RecordedState { phase, fields, highlighted, regions, has_whole_tables, .. } = self;
        let Folding { is_folded, side, crease, is_far } = self.folding;
        // The script reads no folding as null, and no crease as 0.
        let folding = is_folded.then(|| (side.map(Direction::name), crease.unwrap_or(0), is_far));
        (phase, fields, highlighted, regions, has_whole_tables, folding).serialize(serializer)
    }
}

/// Neighbouring cells of one track that hold one thing, such as a table of bits.
struct RecordedRegion {
    /// The name of what the cells hold.
    label: TextIndex,
    track: TextIndex,
    /// The first of the cells, as an offset from the head.
    start: i64,
    /// Whether the bits stand for pairs of states, and not for states.
    has_pairs: bool,
}

impl Serialize for RecordedRegion {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.label, self.track, self.start, self.has_pairs).serialize(serializer)
    }
}

/// A configuration and the steps that follow it. All fields but `steps` describe the configuration.
#[derive(Serialize)]
struct Segment {
    /// How many steps the machine took before this segment.
    first_step: u64,
    /// The position on the tape of the first of `cells`.
    first_cell: i64,
    /// The cells that come into view during the segment, each as its symbol and its visits so far.
    cells: Vec<(RecordedSymbolIndex, u64)>,
    /// The position of the head.
    head: i64,
    state: RecordedStateIndex,
    steps: Vec<RecordedStep>,
}

/// One step of the machine.
struct RecordedStep {
    next_state: RecordedStateIndex,
    written: RecordedSymbolIndex,
    /// -1 for a move to the left, and 1 for a move to the right.
    head_move: i8,
}

impl Serialize for RecordedStep {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.next_state, self.written, self.head_move).serialize(serializer)
    }
}

/// Builds a [`Recording`], one segment at a time.
///
/// Its maps keep their entries in the order in which they were first met, so an entry's index in a
/// map is also its index in the recording.
pub(super) struct Recorder<'a> {
    run: &'a RunToShow<'a>,
    texts: IndexSet<String>,
    /// The tracks of each symbol that has been met. The `u32` in a key is the number that the
    /// machine has for a working symbol.
    symbols: IndexMap<Symbol<u32>, NamedTexts>,
    /// Each state that has been met, by the number that the machine has for it.
    states: IndexMap<u32, RecordedState>,
    segments: Vec<Segment>,
    /// The legends of all the states that have been met, with each entry once.
    legend: IndexSet<(&'static str, &'static str)>,
}

impl<'a> Recorder<'a> {
    /// Starts an empty recording of `run`.
    pub fn new(run: &'a RunToShow<'a>) -> Self {
        Recorder {
            run,
            legend: IndexSet::new(),
            texts: IndexSet::new(),
            symbols: IndexMap::new(),
            states: IndexMap::new(),
            segments: Vec::new(),
        }
    }

    /// Adds a segment with the configuration `start` and the next `max_steps` steps, or fewer if
    /// the machine halts.
    pub fn record_segment(&mut self, start: &Execution<NumberedMachine>, max_steps: u64) {
        // Take the steps on a copy, and note how far the head goes each way.
        let mut execution = start.clone();
        let mut steps = Vec::new();
        let mut leftmost = start.position();
        let mut rightmost = start.position();
        for _ in 0..max_steps {
            let Some(row) = execution.step() else { break };
            steps.push(RecordedStep {
                next_state: self.intern_state(row.step.next),
                written: self.intern_symbol(row.step.write),
                head_move: if row.step.direction == Direction::Left { -1 } else { 1 },
            });
            leftmost = leftmost.min(execution.position());
            rightmost = rightmost.max(execution.position());
        }

        // A cell is used if it held input or has been under the head. Keep only the used cells that
        // are ever near the head, as they were before the steps.
        let used_cells = execution.extent();
        let first_cell = used_cells.start.max(leftmost - CELLS_BESIDE_THE_HEAD);
        let end_cell = used_cells.end.min(rightmost + CELLS_BESIDE_THE_HEAD + 1);
        let mut cells = Vec::new();
        for position in first_cell..end_cell {
            cells.push((self.intern_symbol(start.symbol(position)), start.visits(position)));
        }

        let state = self.intern_state(start.state);
        self.segments.push(Segment {
            first_step: start.steps,
            first_cell,
            cells,
            head: start.position(),
            state,
            steps,
        });
    }

    /// The names of the tracks that the recorded states explain, each with its explanation.
    pub fn legend(&self) -> Vec<(&'static str, &'static str)> {
        self.legend.iter().copied().collect()
    }

    /// Finishes the recording. Its tracks are those that any of the recorded symbols has.
    pub fn into_recording(self) -> Recording {
        let tracks = self.symbols.values().flatten().map(|&(track, _content)| track).unique();
        let has_regions = self.states.values().any(|state| !state.regions.is_empty());
        let automaton_states = match self.run.input.underlying_automaton() {
            Some(automaton) if has_regions => automaton.states(),
            _ => &[],
        };
        Recording {
            word_length: self.run.word.len(),
            automaton_states: distinct_short_names(automaton_states, LONGEST_NAME),
            short_names: distinct_short_names(automaton_states, SHORT_NAME_LENGTH),
            tracks: tracks.sorted_by_key(|&track| track_order(&self.texts[track])).collect(),
            texts: self.texts.into_iter().collect(),
            symbols: self.symbols.into_values().collect(),
            states: self.states.into_values().collect(),
            segments: self.segments,
            reach: CELLS_BESIDE_THE_HEAD,
        }
    }

    /// Returns the index of `text`, and stores the text if it is new. A long text is cut short.
    fn intern_text(&mut self, text: &str) -> TextIndex {
        let (index, _is_new) = self.texts.insert_full(shortened(text, LONGEST_NAME).into_owned());
        index
    }

    /// Replaces each name and each value in `pairs` by its index.
    fn intern_pairs(&mut self, pairs: &[(String, String)]) -> NamedTexts {
        pairs
            .iter()
            .map(|(name, value)| (self.intern_text(name), self.intern_text(value)))
            .collect()
    }

    /// Returns the index of `symbol`, and stores its tracks if it is new.
    fn intern_symbol(&mut self, symbol: Symbol<u32>) -> RecordedSymbolIndex {
        if let Some(index) = self.symbols.get_index_of(&symbol) {
            return index;
        }
        let tracks = self.intern_pairs(&tracks_of(self.run.machine, symbol, self.run.alphabet));
        self.symbols.insert(symbol, tracks);
        self.symbols.len() - 1
    }

    /// Returns the index of the machine's `state`, and stores its description if it is new.
    fn intern_state(&mut self, state: u32) -> RecordedStateIndex {
        if let Some(index) = self.states.get_index_of(&state) {
            return index;
        }
        let description = self.describe_state(state);
        self.states.insert(state, description);
        self.states.len() - 1
    }

    /// Asks the machine how its `state` is to be shown, and stores the texts of the answer.
    fn describe_state(&mut self, state: u32) -> RecordedState {
        let view = self.run.machine.state_view(state);
        self.legend.extend(&view.legend);

        // `view.states` are the automaton's states that this state of the machine has in its
        // fields.
        let mut highlighted = view.states.iter().map(|name| self.intern_text(name)).collect_vec();
        // If the input is a machine, the drawing beside the tape shows the machine that is running.
        // The phase of each state is then the name of a drawn state.
        if self.run.input.as_machine().is_some() {
            highlighted.push(self.intern_text(&view.phase));
        }

        let regions = view.regions.iter().map(|region| self.describe_region(region)).collect();
        let phase = self.intern_text(&view.phase);
        let fields = self.intern_pairs(&view.fields);
        let StateView { has_whole_tables, folding, .. } = view;
        RecordedState { phase, fields, highlighted, regions, has_whole_tables, folding }
    }

    /// Converts `region` to the form of a recording, and stores its texts.
    fn describe_region(&mut self, region: &Region) -> RecordedRegion {
        RecordedRegion {
            label: self.intern_text(region.label),
            track: self.intern_text(&region.track),
            start: region.offsets.start,
            has_pairs: region.bits == RegionBits::PairsOfStates,
        }
    }
}
