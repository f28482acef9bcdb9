//! A machine's whole table, in the form that the [method of crossing sequences](super) needs.
//!
//! That method guesses in which states the head comes back to a cell, so it has to know all the
//! states in advance. It also looks up the same rows very often. So the table is listed once, into
//! an array with an entry for each state and symbol.
//!
//! A *row* is one transition of the machine. Each row is checked here against the
//! [rules about rows](crate::check::property_checks), such as that no row writes a blank. A row
//! that breaks a rule is only marked, since it matters to the method only if some run uses it.

use fixedbitset::FixedBitSet;

use super::returns::possible_returns;
use crate::check::catch_panic::catch_panic;
use crate::check::property_checks::broken_rule;
use crate::construction::Built;
use crate::model::{Direction, Listing, Machine, Step, Symbol, SymbolCode};

/// What the machine does in one state on one symbol.
#[derive(Clone, Copy)]
pub(super) enum CrossingTableEntry {
    /// The machine has no row here.
    Halts { accepted: bool },
    /// The machine has this row, which keeps the rules about rows.
    Steps { next: u32, write: SymbolCode, direction: Direction },
    /// The machine has a row that breaks one of the rules about rows.
    BreaksARule,
}

/// A machine's table, with the states in which its head might come back from the right.
pub(in crate::check::prove) struct CrossingTable {
    /// Whether the word lies between ⊢ and ⊣, and not between blanks.
    pub is_end_marked: bool,
    /// How many rows the machine has.
    pub rows: usize,
    /// The entries, at index `state * codes_per_state + code`, where `code` is a [`SymbolCode`].
    entries: Vec<CrossingTableEntry>,
    /// A number above the code of each of the machine's symbols.
    codes_per_state: usize,
    /// For each state, the set that [`Self::returns`] gives.
    returns: Vec<FixedBitSet>,
}

impl CrossingTable {
    /// The most states that a table may have. The sets of states in which the head might come back
    /// take a bit for each pair of states, which is 8 MiB at this limit.
    const MOST_STATES: usize = 1 << 13;
    /// The most states times symbols, for a machine that is given as code and computes its rows.
    const MOST_ENTRIES_IF_COMPUTED: usize = 200_000;
    /// The most states times symbols, for a machine that is already given as a table.
    const MOST_ENTRIES_IF_LISTED: usize = 2_000_000;

    /// Lists the table of `built`, whose letters have the names in `alphabet`. The result is `None`
    /// if the table is too large, if the machine panics, or if time runs out.
    pub fn list(built: &Built, alphabet: &[String]) -> Option<Self> {
        catch_panic(|| Self::list_or_panic(built, alphabet)).unwrap_or(None)
    }

    /// As [`Self::list`], but a panic of the machine is not caught.
    fn list_or_panic(built: &Built, alphabet: &[String]) -> Option<Self> {
        let is_given_as_a_table = built.table().is_some();
        let most_entries = if is_given_as_a_table {
            Self::MOST_ENTRIES_IF_LISTED
        } else {
            Self::MOST_ENTRIES_IF_COMPUTED
        };
        // The table is found as a *closure*: each known state is tried on each known symbol, until
        // the rows lead to no new state or symbol. Lemma 1's counters are left out.
        let Listing { machine, rows, complete } =
            Listing::closure(&built.machine_without_counters, alphabet.len(), most_entries);
        let (states, working_symbols) = machine.states_and_symbols_met();
        if !complete || states > Self::MOST_STATES {
            return None;
        }

        // The codes of letters and of working symbols alternate. So a working symbol with a number
        // beyond both counts has a code beyond all that are in use.
        let unused_symbol = Symbol::Work(working_symbols.max(alphabet.len()) as u32);
        let codes_per_state = SymbolCode::of(unused_symbol).0 as usize;

        // The machine halts wherever it has no row.
        let mut entries = Vec::with_capacity(states * codes_per_state);
        for state in 0..states as u32 {
            let halts = CrossingTableEntry::Halts { accepted: machine.is_final(state) };
            entries.extend(std::iter::repeat_n(halts, codes_per_state));
        }
        for row in &rows {
            let index = row.state as usize * codes_per_state + SymbolCode::of(row.read).0 as usize;
            let failure = broken_rule(&machine, row, &built.claims_without_counters, alphabet);
            entries[index] = if failure.is_some() {
                CrossingTableEntry::BreaksARule
            } else {
                let Step { next, write, direction } = row.step;
                CrossingTableEntry::Steps { next, write: SymbolCode::of(write), direction }
            };
        }

        // This gives `None` only if time runs out.
        let returns = possible_returns(&rows, states)?;
        Some(CrossingTable {
            is_end_marked: machine.end_marked(),
            rows: rows.len(),
            entries,
            codes_per_state,
            returns,
        })
    }

    /// What the machine does in `state` on `symbol`.
    pub(super) fn entry(&self, state: u32, symbol: SymbolCode) -> CrossingTableEntry {
        self.entries[state as usize * self.codes_per_state + symbol.0 as usize]
    }

    /// Whether the head of this end-marked machine, which starts in `state`, goes back and forth
    /// between ⊢ and ⊣ for ever if no letter is between them.
    pub(super) fn bounces_on_the_empty_word(&self, mut state: u32) -> bool {
        // A row that keeps the rules leaves a marker as it is, and moves to the other one. So after
        // one round trip for each state, the machine has been in some configuration twice.
        let states = self.returns.len();
        for _round_trip in 0..states {
            for marker in [Symbol::LeftMarker, Symbol::RightMarker] {
                let entry = self.entry(state, SymbolCode::of(marker));
                let CrossingTableEntry::Steps { next, .. } = entry else { return false };
                state = next;
            }
        }
        true
    }

    /// The states in which the head might come back, after it has moved right into `state`. Every
    /// state in which it really can come back is among them.
    pub(super) fn returns(&self, state: u32) -> impl Iterator<Item = u32> {
        self.returns[state as usize].ones().map(|state| state as u32)
    }
}
