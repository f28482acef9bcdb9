//! Reading the JSON form of a Turing machine.
//!
//! ```json
//! {"kind": "dtm", "end_marked": true, "alphabet": ["a"], "blank": "_", "initial": "s",
//!  "final": ["f"], "transitions": [["s", "⊢", "s", "⊢", "R"], ["s", "a", "f", "x", "R"]]}
//! ```
//!
//! A machine lists only its letters. Any other symbol in a row, apart from the blank and the
//! end-markers, is a working symbol, and listing the states is optional. So a typo would silently
//! make a new state or symbol, and a user's file is checked for two likely kinds of typo: stray
//! spaces around a name, and states that differ only in upper and lower case.
//!
//! A row may leave the head where it is. The paper's machines cannot, so each such *stay move* is
//! joined to the move after it, into one row that has the effect of both.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Deserializer};

use super::claims::MachineClaimsJson;
use super::keywords::{is_the_machine_kind, parse_direction, parse_marker};
use super::name::{Name, distinct_letters, distinct_states, unknown_state};
use super::version::Version;
use crate::format::FormatError;
use crate::format::limits::check_time;
use crate::format::text::excerpt;
use crate::model::{
    Row, Scanned, StayMove, Step, Symbol, Table, TableParts, is_marker_name, show_row,
    without_deadline,
};

/// The work of reading one row, in hash lookups: two of states and two of symbols. `check_time`
/// adds up such work, and looks at the deadline only once there is enough of it.
const WORK_OF_A_ROW: usize = 4;

/// How many states, and how many symbols, with spaces around their names are checked for a typo.
/// Each check goes through all the other names.
const MOST_PADDED_NAMES: usize = 100;

/// A Turing machine as it is written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a machine")]
pub(super) struct MachineJson<'a> {
    /// This field is only checked: a file that gives any version but 1 is refused.
    #[serde(default, rename = "version")]
    _version: Version,
    kind: String,
    /// Whether the word stands between end-markers. If not, ⊢ and ⊣ are ordinary names.
    end_marked: bool,
    #[serde(borrow)]
    alphabet: Vec<Name<'a>>,
    /// Whether the machine has no fixed input alphabet, as when it came from JFLAP. `alphabet` is
    /// then just all the symbols that the machine uses.
    #[serde(default)]
    takes_any_letter: bool,
    blank: Name<'a>,
    /// If this list is given, any other name for a state is refused.
    states: Option<Vec<Name<'a>>>,
    initial: Name<'a>,
    #[serde(rename = "final")]
    finals: Vec<Name<'a>>,
    transitions: Vec<MachineRowJson<'a>>,
    claims: Option<MachineClaimsJson>,
}

/// One row, which is written as the list `[state, read, next, write, move]`.
#[derive(Deserialize)]
#[serde(expecting = "[state, read, next, write, move]")]
struct MachineRowJson<'a>(#[serde(borrow)] Name<'a>, Name<'a>, Name<'a>, Name<'a>, Name<'a>);

impl MachineJson<'_> {
    /// Returns the table of a user's file, and notes for the user. It refuses a machine that is not
    /// deterministic, or that has two names which differ only in spaces.
    pub fn into_checked_table(self) -> Result<(Table, Vec<String>), FormatError> {
        let lists_its_states = self.states.is_some();
        let (table, mut notes) = self.into_unchecked_table()?;
        refuse_stray_spaces(&table)?;
        if !lists_its_states {
            notes.extend(note_on_states_that_differ_in_case(&table));
        }
        refuse_nondeterminism(&table)?;
        Ok((table, notes))
    }

    /// Returns the table and notes for the user, without the checks for typos and for determinism.
    /// This is for the answer of an outside command, where a nondeterministic table is a failure to
    /// report.
    pub fn into_unchecked_table(self) -> Result<(Table, Vec<String>), FormatError> {
        if !is_the_machine_kind(&self.kind) {
            return Err(FormatError::new(format!("{} is not dtm", excerpt(&self.kind))).at("kind"));
        }
        let mut collector = MachineRowCollector::new(&self)?;
        let initial = collector.state(&self.initial).map_err(|error| error.at("initial"))?;
        for (index, row) in self.transitions.iter().enumerate() {
            check_time(WORK_OF_A_ROW)?;
            collector.add_row(row).map_err(|error| error.at(format!("transitions[{index}]")))?;
        }
        let finals =
            collector.is_final_by_state(&self.finals).map_err(|error| error.at("final"))?;

        let mut parts = TableParts {
            end_marked: self.end_marked,
            takes_any_letter: self.takes_any_letter,
            // `add_stays` adds states where stay moves end in a halt or go round in a circle, and
            // counts them in this field.
            added_states: 0,
            alphabet: collector.alphabet.iter().map(ToString::to_string).collect(),
            blank: self.blank.to_string(),
            work: collector.working_symbols.iter().map(ToString::to_string).collect(),
            states: collector.states.iter().map(ToString::to_string).collect(),
            initial,
            finals,
            rows: collector.rows,
            claims: self.claims.unwrap_or_default().into(),
        };
        let mut notes = Vec::new();
        if !collector.stay_moves.is_empty() {
            parts.add_stays(&collector.stay_moves);
            notes.push(TableParts::STAY_MOVES_NOTE.to_owned());
        }
        Ok((Table::new(parts), notes))
    }
}

/// Collects the rows of a machine, and numbers its states and symbols in the order in which it
/// meets them. The index of a name in each set is its number.
struct MachineRowCollector<'a> {
    end_marked: bool,
    blank: &'a str,
    alphabet: IndexSet<&'a str>,
    working_symbols: IndexSet<&'a str, FxBuildHasher>,
    states: IndexSet<&'a str, FxBuildHasher>,
    /// Whether `states` came from the machine's own list, so that no state may be added.
    are_states_listed: bool,
    /// The rows that move the head.
    rows: Vec<Row<u32, u32>>,
    stay_moves: Vec<StayMove>,
}

impl<'a> MachineRowCollector<'a> {
    /// A collector that knows the names which `json` lists, and has no rows yet.
    fn new(json: &'a MachineJson) -> Result<Self, FormatError> {
        let alphabet = distinct_letters(&json.alphabet)?;
        let blank: &str = &json.blank;
        if alphabet.contains(blank) || (json.end_marked && is_marker_name(blank)) {
            let cause = format!("{} is also a letter or a marker", excerpt(blank));
            return Err(FormatError::new(cause).at("blank"));
        }
        let listed_states = distinct_states(json.states.as_deref().unwrap_or_default())?;
        Ok(MachineRowCollector {
            end_marked: json.end_marked,
            blank,
            alphabet,
            working_symbols: IndexSet::default(),
            states: listed_states.into_iter().collect(),
            are_states_listed: json.states.is_some(),
            rows: Vec::with_capacity(json.transitions.len()),
            stay_moves: Vec::new(),
        })
    }

    fn add_row(&mut self, row: &'a MachineRowJson) -> Result<(), FormatError> {
        let MachineRowJson(state, read, next, write, head_move) = row;
        let state = self.state(state)?;
        let read = self.symbol(read);
        let next = self.state(next)?;
        let write = self.symbol(write);

        // A stay move is written S, or N for no move.
        if ["S", "N"].contains(&head_move.trim().to_uppercase().as_str()) {
            self.stay_moves.push(((state, read), (next, write)));
            return Ok(());
        }
        let Some(direction) = parse_direction(head_move) else {
            let cause = format!("the move {} is not L, R or S", excerpt(head_move));
            return Err(FormatError::new(cause));
        };
        self.rows.push(Row { state, read, step: Step { next, write, direction } });
        Ok(())
    }

    /// The number of the state called `name`. A new name is added, unless the states are listed.
    fn state(&mut self, name: &'a str) -> Result<u32, FormatError> {
        if let Some(state) = self.states.get_index_of(name) {
            return Ok(state as u32);
        }
        if self.are_states_listed {
            return Err(unknown_state(name, self.states.iter().copied()));
        }
        let (state, _) = self.states.insert_full(name);
        Ok(state as u32)
    }

    /// The symbol called `name`. A new name is added as a working symbol.
    fn symbol(&mut self, name: &'a str) -> Symbol<u32> {
        match parse_marker(name) {
            Some(Scanned::LeftMarker) if self.end_marked => return Symbol::LeftMarker,
            Some(Scanned::RightMarker) if self.end_marked => return Symbol::RightMarker,
            _ => {}
        }
        if name == self.blank {
            return Symbol::Blank;
        }
        if let Some(letter) = self.alphabet.get_index_of(name) {
            return Symbol::Input(letter);
        }
        let (number, _) = self.working_symbols.insert_full(name);
        Symbol::Work(number as u32)
    }

    /// For each state, whether it is among `final_names`. Those may add states, so this must be the
    /// last method that is called.
    fn is_final_by_state(&mut self, final_names: &'a [Name]) -> Result<Vec<bool>, FormatError> {
        let mut final_states = Vec::new();
        for name in final_names {
            final_states.push(self.state(name)?);
        }
        let mut is_final = vec![false; self.states.len()];
        for state in final_states {
            is_final[state as usize] = true;
        }
        Ok(is_final)
    }
}

fn refuse_nondeterminism(table: &Table) -> Result<(), FormatError> {
    let Some([first, second]) = table.conflicting_rows() else {
        return Ok(());
    };
    let first = show_row(table, first, table.alphabet());
    let second = show_row(table, second, table.alphabet());
    let cause = format!("the machine is not deterministic: it has both `{first}` and `{second}`");
    Err(FormatError::new(cause).at("transitions"))
}

/// A warning if the names of two states differ only in upper and lower case, which is likely a
/// typo. Symbols are not checked, since they often differ so on purpose, as a marked letter does.
fn note_on_states_that_differ_in_case(table: &Table) -> Option<String> {
    let mut name_by_lower_case = FxHashMap::default();
    for name in &table.parts().states {
        if let Some(earlier) = name_by_lower_case.insert(name.to_lowercase(), name) {
            return Some(format!(
                "{} and {} are two states. If they are meant to be, list them under `states`",
                excerpt(earlier),
                excerpt(name)
            ));
        }
    }
    None
}

/// Refuses a state or a working symbol whose name is that of another with spaces around it.
fn refuse_stray_spaces(table: &Table) -> Result<(), FormatError> {
    let parts = table.parts();
    let state = padded_names(&parts.states).find(|name| is_a_state(name.trim(), parts));
    let symbol = padded_names(&parts.work).find(|name| is_a_symbol(name.trim(), parts));
    let Some(name) = state.or(symbol) else {
        return Ok(());
    };
    let cause = format!(
        "{} and {} differ only in spaces; remove them, or rename one",
        excerpt(name),
        excerpt(name.trim())
    );
    Err(FormatError::new(cause).at("transitions"))
}

/// The first few of `names` that start or end with whitespace, and are not whitespace alone.
fn padded_names(names: &[String]) -> impl Iterator<Item = &String> {
    names
        .iter()
        .filter(|name| name.trim() != *name && !name.trim().is_empty())
        .take(MOST_PADDED_NAMES)
}

fn is_a_state(name: &str, parts: &TableParts) -> bool {
    parts.states.iter().any(|state| state == name)
}

fn is_a_symbol(name: &str, parts: &TableParts) -> bool {
    let mut symbols = parts.work.iter().chain(&parts.alphabet).chain([&parts.blank]);
    is_marker_name(name) || symbols.any(|symbol| symbol == name)
}

/// Reads a deterministic machine.
impl<'de> Deserialize<'de> for Table {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // A user's own code may call this, and would take a timeout for malformed JSON.
        without_deadline(|| {
            let json = MachineJson::deserialize(deserializer)?;
            let (table, _notes) = json.into_checked_table().map_err(serde::de::Error::custom)?;
            Ok(table)
        })
    }
}
