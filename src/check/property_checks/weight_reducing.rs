//! The property `weight-reducing`: the symbols can be ordered so that every row writes a lower
//! symbol than it reads. The rows that read a marker are exempt.
//!
//! A *rewrite* is the pair of the symbol that a row reads and the symbol that it writes. Such an
//! order exists exactly if the graph of all rewrites has no cycle. There are two ways to check
//! that:
//!
//! - A machine may give each symbol a *weight*, which shows the order. Each row must then lower the
//!   weight, and can be checked on its own.
//! - Where weights are missing, the rewrites of all the rows met so far are searched for a cycle,
//!   whether those rows came from listing the machine's table or were used by a run.
//!
//! A machine that gets this property from Lemma 1's counters is checked by
//! [`counters`](super::counters) and [`counted_runs`](super::counted_runs).

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::model::{
    Machine, NumberedMachine, Row, RowOf, Symbol, show_row, show_symbol, weights_lowered_by,
};

/// The failure of `row`, if that row alone breaks the property: it writes what it reads, an
/// end-marker, or a symbol whose weight is no lower. If one of its symbols has no weight, the row
/// may pass here and still be part of a cycle.
pub(super) fn on_row<M: Machine>(
    machine: &M,
    row: &RowOf<M>,
    alphabet: &[String],
) -> Option<Failure> {
    let read = row.read;
    let write = row.step.write;
    let weights = machine.weight(read).zip(machine.weight(write));
    // The markers are outside the order, so writing one on another cell lowers nothing.
    let may_be_lower =
        read != write && !write.is_marker() && weights.is_none_or(|(before, after)| after < before);
    if read.is_marker() || may_be_lower {
        return None;
    }
    let observed = format!("`{}`", show_row(machine, row, alphabet));
    Some(Failure::new(Property::WeightReducing, "every rewrite to lower the weight", observed))
}

/// The failure, if `rewrites` have a cycle. Each of them is the symbol read and the symbol written,
/// and those that read a marker are ignored.
pub(in crate::check) fn cycle_among<M: Machine>(
    machine: &M,
    rewrites: impl Iterator<Item = (Symbol<M::Work>, Symbol<M::Work>)>,
    alphabet: &[String],
) -> Option<Failure> {
    // The search for weights that every rewrite lowers fails only on a cycle, which is its error.
    let Err(cycle) = weights_lowered_by(rewrites.filter(|(read, _)| !read.is_marker())) else {
        return None;
    };
    let cycle = cycle.into_iter().map(|symbol| show_symbol(machine, symbol, alphabet)).join(" → ");
    Some(Failure::new(
        Property::WeightReducing,
        "no cycle among the rewrites",
        format!("the cycle {cycle}"),
    ))
}

/// The rewrites that one machine has shown so far, over all its runs.
#[derive(Default)]
pub(in crate::check) struct Rewrites {
    /// The symbol read and the symbol written of each. The runner gives symbols new numbers
    /// whenever it empties its cache, so these have their *stable* numbers, which never change.
    known: IndexSet<(Symbol<u32>, Symbol<u32>), FxBuildHasher>,
    /// Whether some rewrite has a symbol with no weight. Until one has, [`on_row`] covers them all,
    /// and no search for a cycle is needed.
    some_lack_weights: bool,
    /// How many rewrites were known at the last call of [`Rewrites::find_new_cycle`].
    known_at_last_search: usize,
}

impl Rewrites {
    /// At most this many rewrites are kept, since more would fill the memory. Any further ones are
    /// left out of the search.
    const MOST: usize = 1 << 20;

    /// Adds the rewrite of `row`, whose symbols have the numbers that `machine` gave them.
    pub fn add(&mut self, machine: &NumberedMachine, row: &Row<u32, u32>) {
        let read = row.read;
        let write = row.step.write;
        if read.is_marker() || self.known.len() == Rewrites::MOST {
            return;
        }
        if machine.weight(read).zip(machine.weight(write)).is_none() {
            self.some_lack_weights = true;
        }
        self.known.insert((machine.stable_symbol(read), machine.stable_symbol(write)));
    }

    /// Searches all the rewrites for a cycle, unless none has been added since the last call.
    pub fn find_new_cycle(
        &mut self,
        machine: &NumberedMachine,
        alphabet: &[String],
    ) -> Option<Failure> {
        let has_grown = self.known.len() != self.known_at_last_search;
        self.known_at_last_search = self.known.len();
        if !self.some_lack_weights || !has_grown {
            return None;
        }
        // `machine` cannot name symbols by their stable numbers, so a copy that uses those numbers
        // shows the cycle.
        cycle_among(&machine.with_stable_symbols(), self.known.iter().copied(), alphabet)
    }
}
