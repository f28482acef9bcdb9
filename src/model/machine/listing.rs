//! Writing out a computed machine's table, and ordering its symbols by its rewrites.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::{
    Claims, Execution, Machine, NumberedMachine, Row, Symbol, Table, TableClosure, TableParts,
    show_symbol,
};
use crate::model::automaton::Word;

/// Rows of a machine, which has met just the states and symbols that they mention.
pub(crate) struct Listing {
    pub machine: NumberedMachine,
    pub rows: Vec<Row<u32, u32>>,
    /// False if listing stopped at its limit.
    pub complete: bool,
}

impl Listing {
    /// The whole [`Closure`], unless it has more than `limit` pairs of a state and a symbol.
    pub fn closure(machine: &NumberedMachine, letters: usize, limit: usize) -> Self {
        let (mut closure, mut rows, mut complete) =
            (TableClosure::new(machine, letters), Vec::new(), false);
        while !complete
            && closure.machine.states_and_symbols_met().0.saturating_mul(closure.symbols()) <= limit
        {
            complete = !closure.advance(usize::MAX, |row| rows.push(row));
        }
        Listing { machine: closure.machine, rows, complete }
    }

    /// The rows that the runs on `words` use, if there are at most `limit` and every run halts
    /// within `max_steps`.
    pub fn used_by(
        machine: &NumberedMachine,
        words: &[Word],
        limit: usize,
        max_steps: u64,
    ) -> Option<Self> {
        let machine = machine.fresh();
        let mut rows = IndexSet::<_, FxBuildHasher>::default();
        for word in words {
            let mut execution = Execution::new(&machine, word);
            while let Some(row) = execution.step() {
                rows.insert(row);
                if rows.len() > limit || execution.steps > max_steps {
                    return None;
                }
            }
        }
        Some(Listing { rows: rows.into_iter().collect(), machine, complete: true })
    }

    /// Names the states `s0`, `s1`, … and the working symbols `t0`, `t1`, …, avoiding `alphabet`.
    /// With `describes`, each name goes on to say what it stands for.
    pub fn into_table(self, alphabet: &[String], describes: bool, claims: Claims) -> Table {
        let unused = |stem: &str| {
            let mut stem = stem.to_owned();
            while alphabet.iter().any(|name| name.starts_with(&stem)) {
                stem.push('\'');
            }
            stem
        };
        let (states, work) = self.machine.states_and_symbols_met();
        let stem = unused("t");
        let name = |short: String, meaning: &dyn Fn() -> String| {
            if describes { format!("{short}: {}", meaning()) } else { short }
        };
        let symbol = |work: u32| {
            name(format!("{stem}{work}"), &|| {
                show_symbol(&self.machine, Symbol::Work(work), alphabet)
            })
        };
        let state =
            |state: u32| name(format!("s{state}"), &|| self.machine.state_view(state).to_string());
        Table::new(TableParts {
            end_marked: self.machine.end_marked(),
            takes_any_letter: false,
            added_states: 0,
            alphabet: alphabet.to_vec(),
            blank: unused("_"),
            work: (0..work as u32).map(symbol).collect(),
            states: (0..states as u32).map(state).collect(),
            initial: 0,
            finals: (0..states).map(|state| self.machine.is_final(state as u32)).collect(),
            rows: self.rows,
            claims,
        })
    }
}

/// Weights that each rewrite `(read, written)` lowers, or else a cycle of rewrites.
pub(crate) fn rewrite_order<T: Copy + Eq + Hash>(
    rewrites: impl IntoIterator<Item = (T, T)>,
) -> Result<IndexMap<T, u64, FxBuildHasher>, Vec<T>> {
    let mut successors = IndexMap::<T, Vec<T>, FxBuildHasher>::default();
    for (read, written) in rewrites {
        successors.entry(read).or_default().push(written);
    }
    let mut weights = IndexMap::default();
    let mut path = IndexSet::<T, FxBuildHasher>::default();
    for root in successors.keys().copied().collect::<Vec<_>>() {
        if !weights.contains_key(&root) {
            path.insert(root);
        }
        while let Some(&symbol) = path.last() {
            match successors.get_mut(&symbol).and_then(Vec::pop) {
                None => {
                    // All that it rewrites to has finished already, with a lower weight.
                    weights.insert(symbol, weights.len() as u64);
                    path.pop();
                }
                Some(next) if weights.contains_key(&next) => {}
                Some(next) => {
                    if let (start, false) = path.insert_full(next) {
                        return Err(path[start..].iter().copied().chain([next]).collect());
                    }
                }
            }
        }
    }
    Ok(weights)
}
