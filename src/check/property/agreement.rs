//! `agreement`: the machine computes what the reference does.

use super::{Expectation, Failure, Property};
use crate::automaton::Letter;
use crate::machine::{Ending, Run, Symbol, Table, show_row};

pub(super) fn on_run(run: &Run, expectation: &Expectation) -> Option<Failure> {
    let halted = matches!(run.ending, Ending::Accepted | Ending::Rejected);
    if let Some(steps) = expectation.steps.filter(|&steps| halted && steps != run.steps) {
        let expected = format!("{steps} steps or more, as the wrapped machine takes");
        return Some(Failure::new(
            Property::Agreement,
            expected,
            format!("a halt after {}", run.steps),
        ));
    }
    let (expected, observed) = (expectation.verdict?, run.accepted()?);
    let describe = |accepted| if accepted { "acceptance" } else { "rejection" };
    let observed_as = if halted { describe(observed) } else { "a run that never halts" };
    (expected != observed)
        .then(|| Failure::new(Property::Agreement, describe(expected), observed_as))
}

/// `what` names the `expected` bits, and `tape` is where they should be.
pub(in crate::check) fn on_output<W>(
    what: &str,
    expected: &[Letter],
    tape: impl Iterator<Item = Symbol<W>>,
) -> Option<Failure> {
    let digit =
        |symbol| if let Symbol::Input(bit) = symbol { bit.to_string() } else { "?".to_owned() };
    let observed: String = tape.map(digit).collect();
    let expected: String = expected.iter().map(Letter::to_string).collect();
    (expected != observed)
        .then(|| Failure::new(Property::Agreement, format!("{what} {expected}"), observed))
}

/// A table with a choice in it has no one verdict to compare.
pub(in crate::check) fn on_table(table: &Table) -> Option<Failure> {
    let rows: Vec<_> = table
        .clash()?
        .iter()
        .map(|row| format!("`{}`", show_row(table, row, table.alphabet())))
        .collect();
    Some(Failure::new(
        Property::Agreement,
        "a deterministic machine",
        format!("both {}", rows.join(" and ")),
    ))
}
