//! One measured quantity of a machine, beside the bound that is claimed for it.

use crate::model::{FactorName, Resource};

/// A quantity that can be measured for a machine, and that grows with the size of its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum GrowthMetric {
    /// A resource that a claim can bound, such as the states or the visits to a cell.
    Resource(Resource),
    /// The number of values that one component of a state or a symbol takes. A construction whose
    /// table is too large to count declares its size as a product of such *factors*.
    Factor(FactorName),
}

/// The value of one [`GrowthMetric`] on one case.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measurement {
    /// The value. It is `None` if it needs a run, and the run did not end within its budget.
    pub measured: Option<u64>,
    /// The bound that the machine is held to, or `None` if no bound is claimed.
    pub claimed: Option<u64>,
    /// Whether `measured`, if there is one, is exact. It is only a lower bound if it comes from a
    /// count of the machine's table that was not finished.
    pub is_whole: bool,
}

impl Measurement {
    /// Whether the measured value exceeds the claimed bound.
    pub fn exceeds_its_bound(&self) -> bool {
        match (self.measured, self.claimed) {
            (Some(measured), Some(claimed)) => measured > claimed,
            _ => false,
        }
    }
}
