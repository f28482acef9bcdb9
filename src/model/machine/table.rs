//! A Turing machine that is given by an explicit list of rows, as a file holds it.
//!
//! [`TableParts`] is the editable form, which readers, generators and the shrinker fill in.
//! [`Table`] is the finished form: its rows are sorted, so that a step is a binary search. In both,
//! a state or a working symbol is a `u32` that indexes a list of names.

use std::sync::{Arc, OnceLock};

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::claims::Claims;
use super::definition::{Machine, Tracks, track};
use super::row::{Row, Step, Symbol};
use super::view::StateView;
use super::weights::weights_lowered_by;
use crate::model::automaton::letter_name;

/// A machine whose rows are all written down, with its claims. Cloning one is cheap.
///
/// ```
/// use hennie::{Runner, Table};
///
/// let even = Table::from_json(
///     r#"{"kind": "dtm", "end_marked": false, "alphabet": ["a"], "blank": "_", "initial": "even",
///         "final": ["even"], "claims": {"visits": 1},
///         "transitions": [["even", "a", "odd", "x", "R"], ["odd", "a", "even", "x", "R"]]}"#,
/// )?;
/// assert_eq!(even.claims().visits, Some(1));
/// assert_eq!(Runner::new(even).run(&[0, 0, 0], 100).accepted(), Some(false));
/// # Ok::<(), hennie::FormatError>(())
/// ```
#[derive(Clone)]
pub struct Table(Arc<SortedTable>);

/// The contents of a [`Table`], which its clones share.
struct SortedTable {
    /// The machine, with its rows distinct and sorted by state and then by the symbol read.
    parts: TableParts,
    /// The result of [`Table::weights`], which is computed when it is first asked for.
    weights: OnceLock<WeightsOrCycle>,
}

/// The weight of each symbol, or else a cycle of rewrites which shows that there are no weights.
type WeightsOrCycle = Result<IndexMap<Symbol<u32>, u64, FxBuildHasher>, Vec<Symbol<u32>>>;

/// The fields of a [`Table`], free to edit. The rows may be in any order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TableParts {
    /// Whether the input stands between ⊢ and ⊣.
    pub end_marked: bool,
    /// The name of each letter.
    pub alphabet: Vec<String>,
    /// Whether the machine's file named no input alphabet, so that `alphabet` is just all the
    /// symbols that the machine uses.
    pub takes_any_letter: bool,
    /// The name of the blank.
    pub blank: String,
    /// The name of each working symbol.
    pub work: Vec<String>,
    /// The name of each state.
    pub states: Vec<String>,
    /// How many of `states` were not in the file, but were added to [remove its stay
    /// moves](super::stay_moves), which leave the head where it is. Those states do not count
    /// against a claimed number of states.
    pub added_states: usize,
    pub initial: u32,
    /// For each state, whether it is final.
    pub finals: Vec<bool>,
    pub rows: Vec<Row<u32, u32>>,
    pub claims: Claims,
}

impl TableParts {
    /// A machine with no end-markers, rows, final states or claims. It has these numbers of states,
    /// letters and working symbols, which get the [standard names](Self::with_standard_names).
    pub fn of_size(states: usize, letters: usize, working_symbols: usize) -> Self {
        let unnamed = TableParts {
            end_marked: false,
            alphabet: vec![String::new(); letters],
            takes_any_letter: false,
            blank: String::new(),
            work: vec![String::new(); working_symbols],
            states: vec![String::new(); states],
            added_states: 0,
            initial: 0,
            finals: vec![false; states],
            rows: Vec::new(),
            claims: Claims::default(),
        };
        unnamed.with_standard_names()
    }

    /// The claims to write to a file.
    ///
    /// In a file, the added states look like any others, and do count against a claim. So a bound
    /// on the states that holds without them is raised to cover them. A bound that fails even
    /// without them stays as it is.
    pub fn claims_as_written(&self) -> Claims {
        let all_states = self.states.len() as u64;
        let mut claims = self.claims;
        if let Some(bound) = claims.states
            && bound.saturating_add(self.added_states as u64) >= all_states
        {
            claims.states = Some(bound.max(all_states));
        }
        claims
    }

    /// These parts with the *standard names*: `s0`, `s1`, … for the states, `a`, `b`, … for the
    /// letters, `x0`, `x1`, … for the working symbols, and `_` for the blank.
    pub fn with_standard_names(self) -> TableParts {
        TableParts {
            alphabet: (0..self.alphabet.len()).map(letter_name).collect(),
            blank: "_".to_owned(),
            work: (0..self.work.len()).map(|symbol| format!("x{symbol}")).collect(),
            states: (0..self.states.len()).map(|state| format!("s{state}")).collect(),
            ..self
        }
    }

    pub fn has_standard_names(&self) -> bool {
        *self == self.clone().with_standard_names()
    }

    /// Removes each working symbol that no row reads or writes. A file does not keep such a symbol.
    pub fn drop_unused_working_symbols(&mut self) {
        let symbols = self.rows.iter().flat_map(|row| [row.read, row.step.write]);
        let used: Vec<u32> = symbols
            .filter_map(|symbol| if let Symbol::Work(work) = symbol { Some(work) } else { None })
            .sorted()
            .dedup()
            .collect();
        self.work = used.iter().map(|&work| self.work[work as usize].clone()).collect();
        for symbol in self.rows.iter_mut().flat_map(|row| [&mut row.read, &mut row.step.write]) {
            *symbol = symbol.map(|work| used.partition_point(|&other| other < work) as u32);
        }
    }

    /// These parts as they would be after writing them to a file and reading them back.
    fn as_written(&self) -> TableParts {
        TableParts { added_states: 0, claims: self.claims_as_written(), ..self.clone() }
    }
}

impl Table {
    /// Sorts the rows, and removes repeats. It does not check that the machine is deterministic:
    /// see [`Table::conflicting_rows`].
    pub(crate) fn new(mut parts: TableParts) -> Self {
        parts.rows.sort_unstable_by_key(|row| {
            (row.state, row.read, row.step.next, row.step.write, row.step.direction)
        });
        parts.rows.dedup();
        Table(Arc::new(SortedTable { parts, weights: OnceLock::new() }))
    }

    /// The machine with one state and one letter that rejects every word at once.
    pub(crate) fn without_rows() -> Self {
        let working_symbols = 0;
        Table::new(TableParts::of_size(1, 1, working_symbols))
    }

    /// The names of the states. As a [`Machine`], the table calls a state by its index here.
    pub fn states(&self) -> &[String] {
        &self.parts().states
    }

    /// The names of the working symbols, which are all but the letters, the end-markers and the
    /// blank. As a [`Machine`], the table calls a working symbol by its index here.
    pub fn working_symbols(&self) -> &[String] {
        &self.parts().work
    }

    /// The names of the letters.
    pub fn alphabet(&self) -> &[String] {
        &self.parts().alphabet
    }

    /// Whether the machine's file named its input alphabet, which is the opposite of
    /// [`TableParts::takes_any_letter`]. JFLAP's files do not. A machine that names none is
    /// compared with an automaton on that automaton's letters.
    pub(crate) fn names_its_alphabet(&self) -> bool {
        !self.parts().takes_any_letter
    }

    /// What the machine promises.
    pub fn claims(&self) -> Claims {
        self.parts().claims
    }

    pub(crate) fn parts(&self) -> &TableParts {
        &self.0.parts
    }

    pub(crate) fn rows(&self) -> &[Row<u32, u32>] {
        &self.parts().rows
    }

    pub(crate) fn symbol_name(&self, symbol: Symbol<u32>) -> &str {
        let parts = self.parts();
        match symbol {
            Symbol::Blank => &parts.blank,
            Symbol::LeftMarker => "⊢",
            Symbol::RightMarker => "⊣",
            Symbol::Input(letter) => &parts.alphabet[letter],
            Symbol::Work(work) => &parts.work[work as usize],
        }
    }

    /// The first two rows that are for the same state and symbol, or `None` if the machine is
    /// deterministic.
    pub(crate) fn conflicting_rows(&self) -> Option<&[Row<u32, u32>]> {
        self.rows()
            .windows(2)
            .find(|pair| (pair[0].state, pair[0].read) == (pair[1].state, pair[1].read))
    }

    /// Whether the machine is in fact weight-reducing, whatever it claims.
    pub(crate) fn reduces_weight(&self) -> bool {
        self.weights().is_ok()
    }

    /// The symbols that the rows rewrite or write, from the heaviest to the lightest.
    ///
    /// # Errors
    /// A cycle of rewrites, whose last symbol repeats its first, if no weights exist.
    pub(crate) fn weight_order(&self) -> Result<Vec<Symbol<u32>>, Vec<Symbol<u32>>> {
        match self.weights() {
            // The weights rise in the order of the map.
            Ok(weights) => Ok(weights.keys().rev().copied().collect()),
            Err(cycle) => Err(cycle.clone()),
        }
    }

    /// Weights for the symbols, such that every row writes a lighter symbol than it reads. Rows
    /// that read an end-marker are exempt.
    fn weights(&self) -> &WeightsOrCycle {
        self.0.weights.get_or_init(|| {
            let rows_to_lower = self.rows().iter().filter(|row| !row.read.is_marker());
            weights_lowered_by(rows_to_lower.map(|row| (row.read, row.step.write)))
        })
    }

    /// The same machine, with an alphabet that starts with `alphabet`. Letters are matched by name,
    /// and any further letters of this machine come after those of `alphabet`. A new letter has no
    /// rows.
    pub(crate) fn with_letters(&self, alphabet: &[String]) -> Table {
        if self.alphabet().starts_with(alphabet) {
            return self.clone();
        }
        let reordered: IndexSet<&String> = alphabet.iter().chain(self.alphabet()).collect();
        // The new index of each old letter.
        let image: Vec<_> =
            self.alphabet().iter().filter_map(|name| reordered.get_index_of(name)).collect();
        let mut parts = self.parts().clone();
        for symbol in parts.rows.iter_mut().flat_map(|row| [&mut row.read, &mut row.step.write]) {
            if let Symbol::Input(letter) = symbol {
                *letter = image[*letter];
            }
        }
        parts.alphabet = reordered.into_iter().cloned().collect();
        Table::new(parts)
    }
}

/// Two tables are equal if they would be written alike. So a table equals what is read back from
/// its file, although that no longer says which states were added.
impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.parts().as_written() == other.parts().as_written()
    }
}

impl Eq for Table {}

impl Machine for Table {
    type State = u32;
    type Work = u32;

    fn end_marked(&self) -> bool {
        self.parts().end_marked
    }

    fn initial(&self) -> u32 {
        self.parts().initial
    }

    fn is_final(&self, state: u32) -> bool {
        self.parts().finals[state as usize]
    }

    fn step(&self, state: u32, scanned: Symbol<u32>) -> Option<Step<u32, u32>> {
        let found =
            self.rows().binary_search_by_key(&(state, scanned), |row| (row.state, row.read));
        found.ok().map(|index| self.rows()[index].step)
    }

    fn weight(&self, symbol: Symbol<u32>) -> Option<u64> {
        // A symbol that has no weight occurs at most in rows that read an end-marker. Those are
        // exempt, so any weight will do.
        Some(self.weights().as_ref().ok()?.get(&symbol).copied().unwrap_or(0))
    }

    fn phase(&self, state: u32) -> u64 {
        // A phase is a group of states that belong together, such as those of one sweep. A table
        // says nothing of that, so each state is a phase of its own.
        state.into()
    }

    fn state_view(&self, state: u32) -> StateView {
        let legend = [("work", "The working symbol that has replaced the cell's letter or blank.")];
        StateView::new(&self.parts().states[state as usize]).with_legend(&legend)
    }

    fn tracks(&self, work: u32, _alphabet: &[String]) -> Tracks {
        // A working symbol is shown on one track, which is called "work" and holds its name.
        vec![track("work", self.symbol_name(Symbol::Work(work)))]
    }
}
