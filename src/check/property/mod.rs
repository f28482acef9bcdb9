//! The properties, one file each.

mod agreement;
mod blank_cells;
mod end_markers;
mod halting;
pub(super) mod size;
mod visit_bound;
pub(super) mod weight_reducing;

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::automaton::Word;
use crate::machine::{Claims, Machine, RowOf, Run};
pub(super) use agreement::{on_output, on_table as determinism};

/// Something that a machine is held to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Property {
    /// The construction and its machine do not panic.
    Panic,
    /// An end-marked machine neither overwrites a marker nor moves past one.
    EndMarkers,
    /// If it claims so, some order on the symbols is lowered by every rewrite off the markers.
    WeightReducing,
    /// It halts.
    Halting,
    /// It takes no more steps on any cell than it claims.
    VisitBound,
    /// It writes no blank, and overwrites no more blanks than it claims.
    BlankCells,
    /// Its verdict is the oracle's, from the claimed length on.
    Agreement,
    /// It has no more states and symbols than it claims.
    Size,
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// A broken property, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// Which property.
    pub property: Property,
    /// What should have happened.
    pub expected: String,
    /// What did.
    pub observed: String,
}

impl Failure {
    pub(crate) fn new(
        property: Property,
        expected: impl ToString,
        observed: impl ToString,
    ) -> Self {
        Failure { property, expected: expected.to_string(), observed: observed.to_string() }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: expected {}, but found {}", self.property, self.expected, self.observed)
    }
}

/// What a run on one word must be like.
#[derive(Clone)]
pub(super) struct Expectation {
    pub claims: Claims,
    pub halts: bool,
    /// `None` where the verdict is free.
    pub verdict: Option<bool>,
    /// The steps up to halting, for a machine that must follow another one step for step.
    pub steps: Option<u64>,
    /// The letters left on the tape, for a machine that computes them.
    pub output: Option<Word>,
}

impl Expectation {
    /// Halting and the claims, and no more.
    pub fn of(claims: Claims) -> Self {
        Expectation { claims, halts: true, verdict: None, steps: None, output: None }
    }
}

/// The failures that a run on a word of this length shows.
pub(super) fn on_run(
    run: &Run,
    length: usize,
    expectation: &Expectation,
) -> impl Iterator<Item = Failure> + use<> {
    let failures = [
        halting::on_run(run, expectation),
        visit_bound::on_run(run, expectation.claims.visits_on(length)),
        blank_cells::on_run(run, &expectation.claims),
        agreement::on_run(run, expectation),
    ];
    failures.into_iter().flatten()
}

/// The first rule that one row of a table breaks.
pub(crate) fn broken_rule<M: Machine>(
    machine: &M,
    row: &RowOf<M>,
    claims: &Claims,
    alphabet: &[String],
) -> Option<Failure> {
    end_markers::on_row(machine, row, alphabet)
        .or_else(|| blank_cells::on_row(machine, row, alphabet))
        .or_else(|| {
            claims
                .weight_reducing
                .then(|| weight_reducing::on_row(machine, row, alphabet))
                .flatten()
        })
}
