//! Turns a machine whose steps are computed on demand into an explicit transition table.
//!
//! A construction's machine is a function from a state and a symbol to a step. To write it to a
//! file, its *rows* must be listed, one for each state and symbol that has a step. The table is
//! often far too large for that. So a [`Tabulation`] can leave out Lemma 1's visit counters, which
//! multiply the symbols, or keep only the rows that some words use.

use crate::construction::Built;
use crate::format::{FormatError, Limit, Limits};
use crate::model::{Claims, Listing, NumberedMachine, Table, Word};

/// The most steps that the run on one of [`Tabulation::words`] may take. Without a limit, a run
/// that never halts would never let the listing end.
const MAX_STEPS_PER_WORD: u64 = 2_000_000_000;

/// The options for listing the rows of a computed machine as a [`Table`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tabulation {
    /// Whether to keep Lemma 1's counters, as by default. Without them the table is far smaller.
    pub counters: bool,
    /// Whether the name of each state and symbol goes on to say what it stands for. That makes a
    /// far larger file. By default the names are just `s0`, `s1`, … and `t0`, `t1`, ….
    pub describes: bool,
    /// If this is given, the table has only the rows that the runs on these words use.
    pub words: Option<Vec<Word>>,
    /// The most entries that the table may have, counted as its states times its symbols. With
    /// [`words`](Tabulation::words), it is the most rows.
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
    /// Lists the table of the machine in `built`, whose letters have the names in `alphabet`. The
    /// table carries the claims that hold of it.
    ///
    /// # Errors
    /// If the table is larger than [`table_size`](Tabulation::table_size) allows, or the run on one
    /// of the [`words`](Tabulation::words) is too long to follow to its end.
    pub fn table(&self, built: &Built, alphabet: &[String]) -> Result<Table, FormatError> {
        // A construction may give its machine as a table in the first place. That table will do,
        // unless only some of its rows are wanted, or Lemma 1's counters are added on top of it.
        let has_counters = built.counter_limit.is_some();
        if let Some(table) = built.table()
            && self.words.is_none()
            && !has_counters
        {
            return Ok(table.clone());
        }

        // The *whole* machine has Lemma 1's counters, if the construction adds any. `whole_machine`
        // and `fresh` each give a new copy, which has numbered only its initial state.
        let (machine, claims) = if self.counters {
            (built.whole_machine(), built.claims())
        } else {
            (built.machine_without_counters.fresh(), built.claims_without_counters())
        };
        let Some(listing) = self.list_rows(&machine, alphabet.len()) else {
            return Err(self.too_large_error(built));
        };

        // A written table shows its own size, so it needs no claims about that.
        let claims = Claims { states: None, symbols: None, transitions: None, ..claims };
        Ok(listing.into_table(alphabet, self.describes, claims))
    }

    /// Lists the wanted rows of `machine`, whose alphabet has `letter_count` letters. Without
    /// [`words`](Tabulation::words), those are the rows of its whole table, which is called its
    /// *closure*, since each state and symbol that a step leads to is tried in turn. Returns `None`
    /// if a limit stops the listing before it is complete.
    fn list_rows(&self, machine: &NumberedMachine, letter_count: usize) -> Option<Listing> {
        let listing = match &self.words {
            Some(words) => Listing::used_by(machine, words, self.table_size, MAX_STEPS_PER_WORD)?,
            None => Listing::closure(machine, letter_count, self.table_size),
        };
        if listing.complete { Some(listing) } else { None }
    }

    /// The error for a table that is too large. It names the command's options that would help.
    fn too_large_error(&self, built: &Built) -> FormatError {
        let limits = Limits { table_size: self.table_size, ..Limits::DEFAULT };
        let limit = limits.over_limit_error(Limit::TableSize);

        let has_counters = self.counters && built.counter_limit.is_some();
        let fewer_symbols = if has_counters { "--no-counters, or " } else { "" };
        let fewer_rows = match self.words {
            Some(_) => "fewer or shorter --words",
            None => "--words FILE for just the rows that some words use",
        };
        FormatError::new(format!("too large to write: {limit}. Or try {fewer_symbols}{fewer_rows}"))
    }
}
