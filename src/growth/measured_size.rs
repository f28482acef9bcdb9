//! The raw measurements for one value of n, the number of an input's states.
//!
//! A search for the inputs whose machines are largest or slowest makes one [`MeasuredSize`] for
//! each n. Everything else in this folder is computed from the list of those, which is in rising
//! order of n.

use crate::search::MeasuredCase;

/// The cases that were measured for one n, each with what its machine needs, such as states or
/// visits to a cell.
pub(super) struct MeasuredSize {
    pub n: usize,
    /// The cases, in the order in which they were measured. There are none if the subject skipped
    /// every input.
    pub cases: Vec<MeasuredCase>,
}

impl MeasuredSize {
    /// Whether the construction crashed on one of the inputs.
    pub fn has_a_crash(&self) -> bool {
        self.cases.iter().any(|case| case.has_crashed)
    }
}
