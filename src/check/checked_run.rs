//! A run on one word, with the failures that the checks found in it.

use super::failure::Failure;
use super::property::Property;
use crate::model::{Run, Word};

/// A run on one word, and what the checks made of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct CheckedRun {
    /// `None` after a panic.
    pub run: Option<Run>,
    /// At most one for each property.
    pub failures: Vec<Failure>,
    /// The letters left where the word was, for a machine whose job is to compute them.
    pub output: Option<Word>,
    /// The reference's verdict, if it has one, and whether the machine was held to the reference.
    pub(crate) verdict: Option<bool>,
    pub(crate) compared: bool,
    /// Whether its visits are those that the subject's declared polynomial is about.
    pub(crate) counts_toward_declared_bound: bool,
    /// The most visits that the machine claims on this word.
    pub(crate) visit_bound: Option<u64>,
    /// For a run that was given up: whether there is reason to think that it would have ended.
    pub(crate) is_long_run_explained: bool,
    /// As features: a hash for each new row that changes the phase, of both phases and the kind of cell.
    pub(crate) phase_changes: Vec<u64>,
    /// How many rows of the table it was the first run to use.
    pub(crate) new_rows: usize,
}

impl CheckedRun {
    pub(super) fn failed(failure: Failure) -> Self {
        CheckedRun { failures: vec![failure], ..CheckedRun::default() }
    }

    /// The failure of `property`, or else the first. It must have one.
    pub(crate) fn into_failure(mut self, property: Property) -> Failure {
        let place = self.failures.iter().position(|failure| failure.property == property);
        self.failures.swap_remove(place.unwrap_or(0))
    }

    /// With the `earlier` failures too. Each takes the place of this run's failure of its property.
    pub(super) fn with_earlier_failures(mut self, earlier: Vec<Failure>) -> Self {
        self.failures = first_of_each_property([earlier, self.failures].concat());
        self
    }
}

/// The first failure of each property, in the order of the properties.
pub(super) fn first_of_each_property(mut failures: Vec<Failure>) -> Vec<Failure> {
    failures.sort_by_key(|failure| failure.property);
    failures.dedup_by_key(|failure| failure.property);
    failures
}
