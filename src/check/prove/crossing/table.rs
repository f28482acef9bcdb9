//! A machine's whole table, and the states in which its head might come back from the right.

use fixedbitset::FixedBitSet;

use crate::check::catch_panic::catch_panic;
use crate::check::property_checks::broken_rule;
use crate::construction::Built;
use crate::model::{Direction, Listing, Machine, Row, Symbol, SymbolCode, must_stop};

#[derive(Clone, Copy)]
pub(super) enum CrossingTableEntry {
    Halts { accepted: bool },
    Steps { next: u32, write: SymbolCode, direction: Direction },
    BreaksARule,
}

pub(in crate::check::prove) struct CrossingTable {
    pub is_end_marked: bool,
    /// How many states and working symbols it has, and how many rows.
    pub rows: usize,
    /// By state, and then by the code of the symbol.
    entries: Vec<CrossingTableEntry>,
    width: usize,
    returns: Vec<FixedBitSet>,
}

impl CrossingTable {
    /// The most states, and the most states times symbols of a computed table and of a listed one.
    const MOST_STATES: usize = 1 << 13;
    const MOST_COMPUTED: usize = 200_000;
    const MOST_LISTED: usize = 2_000_000;

    /// `None` if the table is too large.
    pub fn list(built: &Built, alphabet: &[String]) -> Option<Self> {
        let limit = if built.table().is_some() {
            CrossingTable::MOST_LISTED
        } else {
            CrossingTable::MOST_COMPUTED
        };
        catch_panic(|| {
            let Listing { machine, rows, complete } =
                Listing::closure(&built.machine_without_counters, alphabet.len(), limit);
            let (states, symbols) = machine.states_and_symbols_met();
            if !complete || states > CrossingTable::MOST_STATES {
                return None;
            }
            let width = SymbolCode::of(Symbol::Work(symbols.max(alphabet.len()) as u32)).0 as usize;
            let halts = |state| {
                vec![CrossingTableEntry::Halts { accepted: machine.is_final(state) }; width]
            };
            let mut entries: Vec<_> = (0..states as u32).flat_map(halts).collect();
            for row in &rows {
                let (next, direction) = (row.step.next, row.step.direction);
                entries[row.state as usize * width + SymbolCode::of(row.read).0 as usize] =
                    match broken_rule(&machine, row, &built.claims_without_counters, alphabet) {
                        None => CrossingTableEntry::Steps {
                            next,
                            write: SymbolCode::of(row.step.write),
                            direction,
                        },
                        Some(_) => CrossingTableEntry::BreaksARule,
                    };
            }
            let (returns, rows) = (returns(&rows, states)?, rows.len());
            let is_end_marked = machine.end_marked();
            Some(CrossingTable { is_end_marked, rows, entries, width, returns })
        })
        .ok()?
    }

    pub(super) fn entry(&self, state: u32, symbol: SymbolCode) -> CrossingTableEntry {
        self.entries[state as usize * self.width + symbol.0 as usize]
    }

    /// If the head enters a cell from the left in `state`, and leaves it that way again, it does so
    /// in one of these.
    pub(super) fn returns(&self, state: u32) -> impl Iterator<Item = u32> {
        self.returns[state as usize].ones().map(|state| state as u32)
    }
}

/// The least sets that are closed under these rules, in which a cell may hold anything at any time:
/// a left move from p to q is a return of p, and if a right move leads from p to a state that returns
/// in r, then each return of r is one of p. In a machine that makes several sweeps, this keeps a guess
/// from mixing them up. `None` if time runs out.
fn returns(rows: &[Row<u32, u32>], states: usize) -> Option<Vec<FixedBitSet>> {
    // No cell right of a boundary holds ⊢, unless the machine writes it there.
    let is_left_marker = |symbol| symbol == Symbol::LeftMarker;
    let writes_it =
        rows.iter().any(|row| is_left_marker(row.step.write) && !is_left_marker(row.read));
    let mut returns = vec![FixedBitSet::with_capacity(states); states];
    let mut rightwards = Vec::new();
    for row in rows.iter().filter(|row| writes_it || !is_left_marker(row.read)) {
        let (from, to) = (row.state as usize, row.step.next as usize);
        match row.step.direction {
            Direction::Left => returns[from].insert(to),
            Direction::Right => rightwards.push((from, to)),
        }
    }
    // States are numbered as they are met, so the later ones had better be done first.
    rightwards.sort_unstable_by(|a, b| b.cmp(a));
    rightwards.dedup();
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for &(from, to) in &rightwards {
            if must_stop() {
                return None;
            }
            let mut grown = returns[from].clone();
            returns[to].ones().for_each(|back| grown.union_with(&returns[back]));
            grew |= grown != returns[from];
            returns[from] = grown;
        }
    }
    Some(returns)
}
