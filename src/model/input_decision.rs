//! Random decisions that a search makes about an input before it draws the input.
//!
//! A search numbers its inputs, and can be split into *shards*, each of which takes the inputs
//! whose number has one remainder modulo the count of shards. A rule such as "every fourth input is
//! checked thoroughly" would then put all such inputs into a few shards. So each decision is drawn
//! from a random stream of its own, which is independent of the shard and of the other decisions.

use crate::model::choices::{Choices, SeededChoices};

/// Something that is decided for an input before it is drawn.
///
/// A variant's number goes into the seed of its stream, so renumbering changes what a seed draws.
#[derive(Clone, Copy)]
pub(crate) enum InputDecision {
    /// Whether the input is checked *thoroughly*, which is with a larger budget than most get.
    Thorough = 1,
    /// Whether the input's states and letters get unusual names.
    Names,
    /// Which input of a block is large. A search's inputs come in *blocks* of four, and one input
    /// of each block is *large*: it has many states, many letters or long words.
    ///
    /// This decision is made once for a block, so it takes the block's number in place of an
    /// input's.
    PlaceOfLargeInput,
    /// How many states and letters a large input has, and how long its words are.
    Sizes,
}

impl InputDecision {
    /// Makes this decision for input `number` of a search with this `seed`, as a number below
    /// `bound`.
    pub fn draw(self, seed: u64, number: u64, bound: usize) -> usize {
        self.choices(seed, number).below(bound)
    }

    /// The random stream of this decision for input `number` of a search with this `seed`.
    pub fn choices(self, seed: u64, number: u64) -> SeededChoices {
        // The decision goes into the top byte of the seed. No variant is 0, so the result always
        // differs from the search's own seed.
        SeededChoices::new(seed ^ ((self as u64) << 56), number)
    }
}
