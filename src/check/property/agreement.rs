//! `agreement`: the machine computes what the reference does.

use indexmap::IndexMap;

use super::{Failure, Property};
use crate::automaton::{Automaton, Letter, Scanned};
use crate::check::Fault;
use crate::check::ledger::{Obstacle, Test};
use crate::check::reference::Expectation;
use crate::machine::{Run, Symbol, Table, show_row};

/// `tape` is what the run left where the word was.
pub(in crate::check) fn on_run(
    run: &Run,
    length: usize,
    tape: impl Iterator<Item = Symbol<u32>>,
    expectation: &Expectation,
) -> Test {
    let agrees_from = expectation.claims.agrees_from;
    if length < agrees_from {
        return Test::Blind(Obstacle::BelowThreshold { agrees_from });
    }
    if let Some(steps) = expectation.steps.filter(|&steps| run.halted() && steps != run.steps) {
        return Test::Failed(Failure::new(
            Property::Agreement,
            format!("{steps} steps or more, as the wrapped machine takes"),
            format!("a halt after {}", run.steps),
        ));
    }
    let Some(expected) = expectation.verdict else {
        return Test::Blind(Obstacle::NothingExpected);
    };
    if run.accepted() == Some(!expected) {
        let fault = Fault::Verdict { should_accept: expected, has_halted: run.halted() };
        return Test::Failed(Failure::of(Property::Agreement, fault));
    }
    let output = expectation.output.as_ref().filter(|_| run.halted());
    Test::of(output.and_then(|output| wrong_output("the tables", output, tape)))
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

/// A 1NFA that accepts a word with a letter beyond the first `letters` has another language, though no
/// word of the input shows it.
pub(in crate::check) fn on_answer(answer: &Automaton, letters: usize) -> Option<Failure> {
    if answer.is_two_way() || answer.letters() == letters {
        return None;
    }
    // Each state is reached with no such letter on the way, or with one of them.
    let mut reached = IndexMap::from([((answer.initial(), false), None)]);
    let mut index = 0;
    while let Some((&(state, _), &foreign)) = reached.get_index(index) {
        if let Some(letter) = foreign.filter(|_| answer.is_final(state)) {
            let observed =
                format!("it accepts a word with {:?}", Scanned::name(letter, answer.alphabet()));
            return Some(Failure::new(
                Property::Agreement,
                "only words over the automaton's letters",
                observed,
            ));
        }
        for t in answer.leaving(state) {
            let foreign = foreign.or(Some(t.read).filter(|&read| read >= Scanned::Letter(letters)));
            reached.entry((t.to, foreign.is_some())).or_insert(foreign);
        }
        index += 1;
    }
    None
}
