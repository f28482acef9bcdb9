//! How features reach libFuzzer: an input that sets a new counter joins the corpus.

use std::sync::atomic::{AtomicU8, Ordering};

use itertools::Itertools;

use crate::check::feature::Features;

/// The bytes through which libFuzzer learns of features. [`fuzz_target!`](crate::fuzz_target) makes them.
#[repr(C, align(8))]
pub struct Counters([AtomicU8; Counters::COUNT]);

impl Counters {
    const COUNT: usize = Features::COUNT;

    /// All zero.
    pub const fn new() -> Self {
        Counters([const { AtomicU8::new(0) }; Counters::COUNT])
    }

    /// The features that inputs have shown since the counters were last cleared.
    pub fn features(&self) -> impl Iterator<Item = usize> {
        self.0.iter().positions(|counter| counter.load(Ordering::Relaxed) > 0)
    }

    pub(super) fn set(&self, features: &Features) {
        features
            .0
            .iter()
            .for_each(|&feature| self.0[usize::from(feature)].store(1, Ordering::Relaxed));
    }
}

impl Default for Counters {
    fn default() -> Self {
        Counters::new()
    }
}
