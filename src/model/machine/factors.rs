//! Counting the parts that states and symbols are made of.
//!
//! The declared size of a composed machine is a product of small factors: so many positions, times
//! so many stack depths, and so on. The product is often beyond what any run could meet, so holding
//! the machine to it would check nothing. Each factor is within reach, and the product follows.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Machine, Symbol};

/// A factor of a declared size, by the name that a failure gives it.
pub(crate) type FactorName = &'static str;

/// A machine that can take its states and symbols apart.
pub(crate) trait ComposedMachine: Machine {
    fn note_state_factors(&self, _state: Self::State, _census: &mut FactorCounts) {}

    fn note_work_factors(&self, _work: Self::Work, _census: &mut FactorCounts) {}

    fn note_symbol_factors(&self, symbol: Symbol<Self::Work>, census: &mut FactorCounts) {
        if let Symbol::Work(work) = symbol {
            self.note_work_factors(work, census);
        }
    }
}

/// The distinct values met for each part. They are told apart by hash, so a count is never too high.
#[derive(Default)]
pub(crate) struct FactorCounts(Vec<(FactorName, FxHashSet<u64>)>);

impl FactorCounts {
    pub fn note(&mut self, part: FactorName, value: impl Hash) {
        let place = self.0.iter().position(|(known, _)| *known == part).unwrap_or_else(|| {
            self.0.push((part, FxHashSet::default()));
            self.0.len() - 1
        });
        self.0[place].1.insert(FxBuildHasher.hash_one(value));
    }

    pub fn counts(&self) -> impl Iterator<Item = (FactorName, u64)> {
        self.0.iter().map(|(part, values)| (*part, values.len() as u64))
    }
}
