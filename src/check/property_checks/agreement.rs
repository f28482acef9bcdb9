//! The property `agreement`: the machine computes what its reference does.
//!
//! The [reference](crate::check::reference) says what it expects of each run. For most machines
//! that is just the verdict, accept or reject. Two lemmas ask for more. Lemma 1 wraps a machine in
//! counters of visits, and the result must halt after exactly as many steps as that *wrapped*
//! machine. And the machine of Lemma 3 must leave the new tables (γ, τ) on its tape.

use crate::check::checklist::{Obstacle, PropertyOutcome};
use crate::check::failure::{Failure, Fault};
use crate::check::property::Property;
use crate::check::reference::Expectation;
use crate::model::{Letter, Run, Symbol, Table, show_row};

/// What the `run` on a word of this `length` shows of agreement. `tape` has the symbols that the
/// run left on the cells of the word.
///
/// A run whose steps or time ran out before it ended contradicts nothing, so it comes out as held.
/// The checklist then records it as inconclusive.
pub(in crate::check) fn on_run(
    run: &Run,
    length: usize,
    tape: impl Iterator<Item = Symbol<u32>>,
    expectation: &Expectation,
) -> PropertyOutcome {
    // The machine claims to be right only on words of at least this length.
    let agrees_from = expectation.claims.agrees_from;
    if length < agrees_from {
        return PropertyOutcome::Inconclusive(Obstacle::BelowThreshold { agrees_from });
    }

    // Lemma 1's reference expects a number of steps. It runs the wrapped machine for only one step
    // more than `run` took. That machine may go on for longer still, which is why the message says
    // "or more".
    if let Some(steps) = expectation.steps
        && run.halted()
        && run.steps != steps
    {
        let expected = format!("{steps} steps or more, as the wrapped machine takes");
        let observed = format!("a halt after {}", run.steps);
        return PropertyOutcome::Failed(Failure::new(Property::Agreement, expected, observed));
    }

    // The reference has no verdict if either one will do, or if its own work was given up.
    let Some(should_accept) = expectation.verdict else {
        return PropertyOutcome::Inconclusive(Obstacle::NothingExpected);
    };
    // A run that was shown never to halt counts as rejecting. One that was given up has no verdict.
    if run.accepted() == Some(!should_accept) {
        let fault = Fault::Verdict { should_accept, has_halted: run.halted() };
        return PropertyOutcome::Failed(Failure::of_fault(Property::Agreement, fault));
    }

    match &expectation.output {
        Some(output) if run.halted() => {
            PropertyOutcome::failed_or_held(wrong_output("the tables", output, tape))
        }
        _ => PropertyOutcome::Held,
    }
}

/// The failure, unless `tape` spells the `expected` bits. `what` says what those bits stand for.
///
/// The bits are the letters 0 and 1. The two are compared as the text that the failure shows, in
/// which a letter is written as its number, and any other symbol as "?".
pub(crate) fn wrong_output<W>(
    what: &str,
    expected: &[Letter],
    tape: impl Iterator<Item = Symbol<W>>,
) -> Option<Failure> {
    let mut observed = String::new();
    for symbol in tape {
        match symbol {
            Symbol::Input(bit) => observed += &bit.to_string(),
            _ => observed.push('?'),
        }
    }
    let expected: String = expected.iter().map(Letter::to_string).collect();
    if expected == observed {
        return None;
    }
    Some(Failure::new(Property::Agreement, format!("{what} {expected}"), observed))
}

/// The failure of a `table` that has two rows for one state and symbol. Such a machine is not
/// deterministic, so it has no single verdict that could agree with anything.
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
