//! `weight-reducing`: some order on the symbols is lowered by every rewrite off the markers.
//!
//! It is a property of the table. Such an order exists exactly if the rewrites have no cycle. A
//! machine may offer weights, which each row must then lower. Without them, the rewrites of all the
//! rows met so far, whether listed or run, are searched for a cycle.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::check::failure::Failure;
use crate::check::property::Property;
use crate::model::{
    Machine, NumberedMachine, Row, RowOf, Symbol, rewrite_order, show_row, show_symbol,
};

pub(super) fn on_row<M: Machine>(
    machine: &M,
    row: &RowOf<M>,
    alphabet: &[String],
) -> Option<Failure> {
    let (read, write) = (row.read, row.step.write);
    let weights = machine.weight(read).zip(machine.weight(write));
    // The markers are outside the order, so writing one elsewhere lowers nothing.
    let lowers =
        read != write && !write.is_marker() && weights.is_none_or(|(before, after)| after < before);
    (!read.is_marker() && !lowers).then(|| {
        let observed = format!("`{}`", show_row(machine, row, alphabet));
        Failure::new(Property::WeightReducing, "every rewrite to lower the weight", observed)
    })
}

/// A cycle among `rewrites`, each of which is the symbol read and the symbol written.
pub(in crate::check) fn cycle_among<M: Machine>(
    machine: &M,
    rewrites: impl Iterator<Item = (Symbol<M::Work>, Symbol<M::Work>)>,
    alphabet: &[String],
) -> Option<Failure> {
    let cycle = rewrite_order(rewrites.filter(|(read, _)| !read.is_marker())).err()?;
    let cycle = cycle.into_iter().map(|symbol| show_symbol(machine, symbol, alphabet)).join(" → ");
    Some(Failure::new(
        Property::WeightReducing,
        "no cycle among the rewrites",
        format!("the cycle {cycle}"),
    ))
}

/// The rewrites met so far, by numbers that outlast an emptied cache.
#[derive(Default)]
pub(in crate::check) struct Rewrites {
    met: IndexSet<(Symbol<u32>, Symbol<u32>), FxBuildHasher>,
    /// Whether one of them has no weights to vouch for it.
    unweighed: bool,
    /// How many rewrites were known at the last search for a cycle.
    searched: usize,
}

impl Rewrites {
    /// Past this many, a machine's rewrites would fill the memory, and the rest go unsearched.
    const MOST: usize = 1 << 20;

    pub fn add(&mut self, machine: &NumberedMachine, row: &Row<u32, u32>) {
        let (read, write) = (row.read, row.step.write);
        if read.is_marker() || self.met.len() == Rewrites::MOST {
            return;
        }
        self.unweighed |= machine.weight(read).zip(machine.weight(write)).is_none();
        self.met.insert((machine.stable_symbol(read), machine.stable_symbol(write)));
    }

    pub fn cycle(&mut self, machine: &NumberedMachine, alphabet: &[String]) -> Option<Failure> {
        let searched = std::mem::replace(&mut self.searched, self.met.len());
        if !self.unweighed || searched == self.met.len() {
            return None;
        }
        cycle_among(&machine.with_stable_symbols(), self.met.iter().copied(), alphabet)
    }
}
