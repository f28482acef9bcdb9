//! A machine given by its table.

use std::sync::{Arc, OnceLock};

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::{Claims, Machine, Row, StateView, Step, Symbol, Tracks, rewrite_order, track};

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

struct SortedTable {
    /// Its rows are sorted by state and symbol read.
    parts: TableParts,
    weights: OnceLock<Option<IndexMap<Symbol<u32>, u64, FxBuildHasher>>>,
}

/// The parts of a table, free to edit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TableParts {
    pub end_marked: bool,
    pub alphabet: Vec<String>,
    /// Whether its file named no input alphabet, so that `alphabet` is just all the symbols that it uses.
    pub takes_any_letter: bool,
    pub blank: String,
    pub work: Vec<String>,
    pub states: Vec<String>,
    /// How many of its states were added on reading. They do not count against a claim.
    pub added_states: usize,
    pub initial: u32,
    pub finals: Vec<bool>,
    pub rows: Vec<Row<u32, u32>>,
    pub claims: Claims,
}

impl TableParts {
    /// In a file, the states that reading added are like any others. So a true claim must cover them.
    pub fn claims_as_written(&self) -> Claims {
        let (all, added) = (self.states.len() as u64, self.added_states as u64);
        let covering =
            |most: u64| if most.saturating_add(added) >= all { most.max(all) } else { most };
        Claims { states: self.claims.states.map(covering), ..self.claims }
    }
}

impl Table {
    pub(crate) fn new(mut parts: TableParts) -> Self {
        parts.rows.sort_unstable_by_key(|row| {
            (row.state, row.read, row.step.next, row.step.write, row.step.direction)
        });
        parts.rows.dedup();
        Table(Arc::new(SortedTable { parts, weights: OnceLock::new() }))
    }

    /// The names of the letters.
    pub fn alphabet(&self) -> &[String] {
        &self.parts().alphabet
    }

    /// Whether its file named its input alphabet. JFLAP's do not: then [`Table::alphabet`] has every
    /// symbol that it uses, and it is compared with an automaton on that automaton's letters.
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

    /// Two rows for one state and symbol, which no deterministic machine has.
    pub(crate) fn conflicting_rows(&self) -> Option<&[Row<u32, u32>]> {
        self.rows()
            .windows(2)
            .find(|pair| (pair[0].state, pair[0].read) == (pair[1].state, pair[1].read))
    }

    /// Whether its rewrites off the markers have no cycle, whatever it claims.
    pub(crate) fn reduces_weight(&self) -> bool {
        self.weight(Symbol::Blank).is_some()
    }

    /// The same machine with the letters of `alphabet` first, and then its own further ones.
    pub(crate) fn with_letters(&self, alphabet: &[String]) -> Table {
        if self.alphabet().starts_with(alphabet) {
            return self.clone();
        }
        let reordered: IndexSet<&String> = alphabet.iter().chain(self.alphabet()).collect();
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

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        let as_written = |parts: &TableParts| TableParts {
            added_states: 0,
            claims: parts.claims_as_written(),
            ..parts.clone()
        };
        as_written(self.parts()) == as_written(other.parts())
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
        let weights = self.0.weights.get_or_init(|| {
            let rewrites = self.rows().iter().filter(|row| !row.read.is_marker());
            rewrite_order(rewrites.map(|row| (row.read, row.step.write))).ok()
        });
        Some(weights.as_ref()?.get(&symbol).copied().unwrap_or(0))
    }

    fn phase(&self, state: u32) -> u64 {
        state.into()
    }

    fn state_view(&self, state: u32) -> StateView {
        StateView::new(&self.parts().states[state as usize])
    }

    fn tracks(&self, work: u32, _alphabet: &[String]) -> Tracks {
        vec![track("work", self.symbol_name(Symbol::Work(work)))]
    }
}
