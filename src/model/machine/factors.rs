//! Checking a machine's declared size one factor at a time.
//!
//! A state of one of the paper's machines is a tuple of components, such as a position and a stack
//! depth, and so is a working symbol. The declared number of states is then a product of small
//! *factors*: so many positions, times so many depths, and so on. That product is often far more
//! states than could ever be counted, so comparing a count of whole states with it would check
//! nothing. But each factor is small enough for a count to exceed it. So the distinct values of
//! each component are counted, and if each count is within its factor, the product holds too.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::definition::Machine;
use super::row::Symbol;

/// The name of a factor of a declared size, as the message of a failure gives it.
pub(crate) type FactorName = &'static str;

/// A machine that can report the components of its states and working symbols.
///
/// An implementation calls [`FactorCounts::note`] for each component that a value has, under the
/// name of the factor that bounds that component. A machine that wraps another passes the inner
/// state or symbol on to the inner machine. The defaults report nothing.
pub(crate) trait ComposedMachine: Machine {
    /// Notes each component of `state` in `counts`.
    fn note_state_factors(&self, _state: Self::State, _counts: &mut FactorCounts) {}

    /// Notes each component of the working symbol `work` in `counts`.
    fn note_work_factors(&self, _work: Self::Work, _counts: &mut FactorCounts) {}

    /// As [`ComposedMachine::note_work_factors`], for any symbol. A letter, a marker or the blank
    /// has no components.
    fn note_symbol_factors(&self, symbol: Symbol<Self::Work>, counts: &mut FactorCounts) {
        if let Symbol::Work(work) = symbol {
            self.note_work_factors(work, counts);
        }
    }
}

/// For each factor, the distinct values that have been noted.
///
/// Only the hashes of the values are kept. A collision can make a count too low, but a count is
/// never too high, so it never causes a false failure.
#[derive(Default)]
pub(crate) struct FactorCounts(Vec<(FactorName, FxHashSet<u64>)>);

impl FactorCounts {
    /// Records that the component which `factor` bounds can have this `value`.
    pub fn note(&mut self, factor: FactorName, value: impl Hash) {
        let index = match self.0.iter().position(|(name, _)| *name == factor) {
            Some(index) => index,
            None => {
                self.0.push((factor, FxHashSet::default()));
                self.0.len() - 1
            }
        };
        let (_, hashes) = &mut self.0[index];
        hashes.insert(FxBuildHasher.hash_one(value));
    }

    /// Each factor with its number of distinct values, in the order in which they were first noted.
    pub fn counts(&self) -> impl Iterator<Item = (FactorName, u64)> {
        self.0.iter().map(|(factor, hashes)| (*factor, hashes.len() as u64))
    }
}
