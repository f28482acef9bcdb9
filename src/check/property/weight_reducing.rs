//! `weight-reducing`: some order on the symbols is lowered by every rewrite off the markers.
//!
//! It is a property of the table. Such an order exists exactly if the rewrites have no cycle, so a
//! listed table is searched for one. A computed table offers weights, which each row must lower.

use itertools::Itertools;

use super::{Failure, Property};
use crate::automaton::Letter;
use crate::machine::{
    Ending, Execution, Machine, RowOf, Run, rewrite_order, show_row, show_symbol,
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

pub(in crate::check) fn on_rows<M: Machine>(
    machine: &M,
    rows: &[RowOf<M>],
    alphabet: &[String],
) -> Option<Failure> {
    let rewrites =
        rows.iter().filter(|row| !row.read.is_marker()).map(|row| (row.read, row.step.write));
    let cycle = rewrite_order(rewrites).err()?;
    let cycle = cycle.into_iter().map(|symbol| show_symbol(machine, symbol, alphabet)).join(" → ");
    Some(Failure::new(
        Property::WeightReducing,
        "no cycle among the rewrites",
        format!("the cycle {cycle}"),
    ))
}

/// Repeats a run that halted within its visit bound on the real machine with Lemma 1's counters.
/// Every step must lower a counter, and the counters must change nothing else.
pub(in crate::check) fn on_counted_run<M: Machine>(
    counted: &M,
    word: &[Letter],
    bare: &Run,
    alphabet: &[String],
) -> Option<Failure> {
    let mut execution = Execution::new(counted, word);
    while execution.steps <= bare.steps
        && let Some(row) = execution.step()
    {
        if let Some(failure) = super::end_markers::on_row(counted, &row, alphabet)
            .or_else(|| on_row(counted, &row, alphabet))
        {
            return Some(failure);
        }
    }
    let same = execution.steps == bare.steps
        && counted.is_final(execution.state) == (bare.ending == Ending::Accepted);
    (!same).then(|| {
        let observed = format!("another ending, after {} steps", execution.steps);
        Failure::new(
            Property::VisitBound,
            format!("the same {} steps with counters as without", bare.steps),
            observed,
        )
    })
}
