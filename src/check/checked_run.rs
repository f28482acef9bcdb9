//! A run on one word, with what the checks found out about it.
//!
//! A checker makes a [`CheckedRun`] for each case. Its callers read the failures, and a search also
//! reads the other fields for its statistics. To learn whether the case passed, turn the checked
//! run into a [`CaseOutcome`](super::case_outcome::CaseOutcome): a run with no failures may still
//! have been *given up*, which means that its steps or its time ran out before it ended.

use super::failure::Failure;
use super::property::Property;
use crate::model::{Run, Word};

/// A run on one word, and what the checks made of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct CheckedRun {
    /// The run. It is `None` after a panic, or if the deadline came before the run began.
    pub run: Option<Run>,
    /// What went wrong, with at most one failure for each property.
    pub failures: Vec<Failure>,
    /// The letters left where the word was, for a machine whose job is to compute them.
    pub output: Option<Word>,
    /// Whether the reference accepts the word. It is `None` if the reference has no verdict, or if
    /// the machine's job is to compute an output.
    pub reference_verdict: Option<bool>,
    /// Whether the machine was held to the reference, so that agreement could have failed.
    pub compared: bool,
    /// Whether the subject's declared bound on visits, which is a polynomial in n, is about this
    /// run. It is not if the word is so short that the machine has a separate bound for it, or if
    /// the reference's [expectation](super::reference::Expectation) exempts the run, as when a
    /// lemma is run inside a larger machine.
    pub counts_toward_declared_bound: bool,
    /// The most visits to a cell that the machine claims on this word, if it claims a bound.
    pub visit_bound: Option<u64>,
    /// Whether there is a harmless reason for the run to be long: the machine need not halt on this
    /// word, is proved to halt, or is one of the paper's, whose cost is known. Without such a
    /// reason, a run that was given up may be a hang.
    pub is_long_run_explained: bool,
    /// A hash for each row that this run was the first to use and that changes the machine's
    /// [phase](crate::Machine::phase), as from one sweep to the next. The hash is made of the
    /// phases before and after the row, the kind of symbol read and the direction. These become
    /// [features](super::feature), and are noted only if the check's budget has `notes_phases` set.
    pub phase_changes: Vec<u64>,
    /// How many rows of the table this run used that no earlier run of the checker had used.
    pub new_rows: usize,
}

impl CheckedRun {
    /// For a case that failed with no run to show, as after a panic.
    pub(super) fn failed(failure: Failure) -> Self {
        CheckedRun { failures: vec![failure], ..CheckedRun::default() }
    }

    /// The failure of the `preferred` property if there is one, and otherwise the first failure.
    ///
    /// # Panics
    /// If there is no failure at all.
    pub(super) fn into_failure(mut self, preferred: Property) -> Failure {
        let index = self.failures.iter().position(|failure| failure.property == preferred);
        self.failures.swap_remove(index.unwrap_or(0))
    }

    /// Adds failures that were found before this run. Where both have a failure of the same
    /// property, the `earlier` one is kept.
    pub(super) fn with_earlier_failures(mut self, earlier: Vec<Failure>) -> Self {
        self.failures = first_of_each_property([earlier, self.failures].concat());
        self
    }
}

/// Keeps the first failure of each property, and sorts those by their properties.
pub(super) fn first_of_each_property(mut failures: Vec<Failure>) -> Vec<Failure> {
    failures.sort_by_key(|failure| failure.property);
    failures.dedup_by_key(|failure| failure.property);
    failures
}
