//! `agreement`: the machine computes what the reference does.

use crate::check::checklist::{Obstacle, PropertyOutcome};
use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::check::reference::Expectation;
use crate::model::{Letter, Run, Symbol, Table, show_row};

/// `tape` is what the run left where the word was.
pub(in crate::check) fn on_run(
    run: &Run,
    length: usize,
    tape: impl Iterator<Item = Symbol<u32>>,
    expectation: &Expectation,
) -> PropertyOutcome {
    let agrees_from = expectation.claims.agrees_from;
    if length < agrees_from {
        return PropertyOutcome::Inconclusive(Obstacle::BelowThreshold { agrees_from });
    }
    if let Some(steps) = expectation.steps.filter(|&steps| run.halted() && steps != run.steps) {
        return PropertyOutcome::Failed(Failure::new(
            Property::Agreement,
            format!("{steps} steps or more, as the wrapped machine takes"),
            format!("a halt after {}", run.steps),
        ));
    }
    let Some(expected) = expectation.verdict else {
        return PropertyOutcome::Inconclusive(Obstacle::NothingExpected);
    };
    if run.accepted() == Some(!expected) {
        let fault = Fault::Verdict { should_accept: expected, has_halted: run.halted() };
        return PropertyOutcome::Failed(Failure::of_fault(Property::Agreement, fault));
    }
    let output = expectation.output.as_ref().filter(|_| run.halted());
    PropertyOutcome::failed_or_held(
        output.and_then(|output| wrong_output("the tables", output, tape)),
    )
}

/// `what` names the `expected` bits, and `tape` is where they should be.
pub(crate) fn wrong_output<W>(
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
        .conflicting_rows()?
        .iter()
        .map(|row| format!("`{}`", show_row(table, row, table.alphabet())))
        .collect();
    Some(Failure::new(
        Property::Agreement,
        "a deterministic machine",
        format!("both {}", rows.join(" and ")),
    ))
}
