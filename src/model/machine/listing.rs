//! Writing out the rows of a machine that computes them on demand.
//!
//! A [`Listing`] has either the machine's whole table, or only the rows that some runs use. It can
//! then become a [`Table`], with a name for each state and symbol, which can be written to a file.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::claims::Claims;
use super::closure::TableClosure;
use super::definition::Machine;
use super::execution::Execution;
use super::numbered::NumberedMachine;
use super::row::{Row, Symbol};
use super::show::show_symbol;
use super::table::{Table, TableParts};
use crate::model::automaton::Word;

/// Some or all of the rows of a machine.
pub(crate) struct Listing {
    /// The copy of the machine whose numbers the rows use. It has numbered only its initial state
    /// and the states and working symbols in the rows.
    pub machine: NumberedMachine,
    pub rows: Vec<Row<u32, u32>>,
    /// False if the listing stopped at its limit, so that rows may be missing.
    pub complete: bool,
}

impl Listing {
    /// Lists the [closure](super::closure) of `machine` over this many `letters`, which is its
    /// whole table. It is found by trying each known state on each known symbol, until no step
    /// enters a new state or writes a new symbol. The listing stops early once the known states
    /// times the known symbols exceed `most_pairs`.
    pub fn closure(machine: &NumberedMachine, letters: usize, most_pairs: usize) -> Self {
        let mut closure = TableClosure::new(machine, letters);
        let mut rows = Vec::new();
        let complete = loop {
            // The count that is ignored here has only the working symbols. `closure.symbols()` also
            // has the letters, and the markers or the blank.
            let (states, _) = closure.machine.states_and_symbols_met();
            if states.saturating_mul(closure.symbols()) > most_pairs {
                break false;
            }
            // This tries one state on all the known symbols. It is false if nothing is left to try.
            let most_symbols = usize::MAX;
            if !closure.advance(most_symbols, |row| rows.push(row)) {
                break true;
            }
        };
        Listing { machine: closure.machine, rows, complete }
    }

    /// Lists the rows that the runs on `words` use. Returns `None` if there are more than
    /// `most_rows` of them, or if a run does not halt within `max_steps` steps.
    pub fn used_by(
        machine: &NumberedMachine,
        words: &[Word],
        most_rows: usize,
        max_steps: u64,
    ) -> Option<Self> {
        let machine = machine.fresh();
        let mut rows = IndexSet::<_, FxBuildHasher>::default();
        for word in words {
            let mut execution = Execution::new(&machine, word);
            while let Some(row) = execution.step() {
                rows.insert(row);
                if rows.len() > most_rows || execution.steps > max_steps {
                    return None;
                }
            }
        }
        Some(Listing { rows: rows.into_iter().collect(), machine, complete: true })
    }

    /// Makes a table of the rows, with the letters of `alphabet` and these `claims`.
    ///
    /// The states are named `s0`, `s1`, …, the working symbols `t0`, `t1`, … and the blank `_`. The
    /// `t` and the `_` get primes where they could clash with a letter. With `long_names`, the name
    /// of each state and working symbol goes on to say what it stands for, as in `s7: rewind`.
    pub fn into_table(self, alphabet: &[String], long_names: bool, claims: Claims) -> Table {
        let machine = &self.machine;
        let (state_count, work_count) = machine.states_and_symbols_met();

        let work_prefix = unused_prefix("t", alphabet);
        let mut work_names = Vec::with_capacity(work_count);
        for work in 0..work_count as u32 {
            let mut name = format!("{work_prefix}{work}");
            if long_names {
                name = format!("{name}: {}", show_symbol(machine, Symbol::Work(work), alphabet));
            }
            work_names.push(name);
        }

        let mut state_names = Vec::with_capacity(state_count);
        for state in 0..state_count as u32 {
            let mut name = format!("s{state}");
            if long_names {
                name = format!("{name}: {}", machine.state_view(state));
            }
            state_names.push(name);
        }

        Table::new(TableParts {
            end_marked: machine.end_marked(),
            // The next two fields are for a machine from a file, which may have named no alphabet,
            // or may have needed further states in place of moves that leave the head where it is.
            takes_any_letter: false,
            added_states: 0,
            alphabet: alphabet.to_vec(),
            blank: unused_prefix("_", alphabet),
            work: work_names,
            states: state_names,
            // A machine numbers its initial state first.
            initial: 0,
            finals: (0..state_count as u32).map(|state| machine.is_final(state)).collect(),
            rows: self.rows,
            claims,
        })
    }
}

/// `stem`, with as many primes appended as it takes for no name in `alphabet` to start with it.
fn unused_prefix(stem: &str, alphabet: &[String]) -> String {
    let mut prefix = stem.to_owned();
    while alphabet.iter().any(|name| name.starts_with(&prefix)) {
        prefix.push('\'');
    }
    prefix
}
