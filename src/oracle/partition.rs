//! A partition of a DFA's states into *blocks*, for [Hopcroft's algorithm](super::minimal).
//!
//! The one operation is to *mark* some states, and to split each block into its marked states and
//! its other states. That must take time in proportion to the number of marked states, however
//! large the blocks are. The structure that does so is known as a *refinable partition*.
//!
//! All the states lie in one array, in which each block is a range. A state is marked by swapping
//! it to the front of its block, so a split only has to cut the range in two. The smaller part
//! becomes the new block, and only its states have to be told their new block's number.

use std::ops::Range;

use crate::model::State;

/// A partition of the states from 0 to n − 1. Its blocks are numbered from 0, in the order in which
/// they were made.
pub(super) struct Partition {
    /// All the states, with those of each block side by side.
    order: Vec<State>,
    /// For each state, its index in `order`.
    index_of: Vec<usize>,
    /// For each state, the number of its block.
    block_of: Vec<usize>,
    /// The blocks, by number.
    blocks: Vec<PartitionBlock>,
}

/// One block of a [`Partition`].
struct PartitionBlock {
    /// Where the block's states are in [`Partition::order`].
    range: Range<usize>,
    /// How many states at the front of `range` are marked. It is 0 except during a split.
    marked_count: usize,
}

impl Partition {
    /// The partition with one block, which has all `n` states.
    pub fn new(n: usize) -> Self {
        Partition {
            order: (0..n).collect(),
            index_of: (0..n).collect(),
            block_of: vec![0; n],
            blocks: vec![PartitionBlock { range: 0..n, marked_count: 0 }],
        }
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// The states in the block with this `number`, in no particular order.
    pub fn members(&self, number: usize) -> &[State] {
        &self.order[self.blocks[number].range.clone()]
    }

    /// For each state, the number of its block.
    pub fn into_block_numbers(self) -> Vec<usize> {
        self.block_of
    }

    /// Splits each block into its states that are in `marked` and those that are not. `marked` must
    /// have no repeats.
    ///
    /// The larger part keeps the block's number, and the smaller part gets the next unused number.
    /// A block stays whole if all or none of its states are marked.
    pub fn split(&mut self, marked: impl IntoIterator<Item = State>) {
        let mut blocks_with_marks = Vec::new();
        for state in marked {
            let number = self.block_of[state];
            let block = &mut self.blocks[number];
            if block.marked_count == 0 {
                blocks_with_marks.push(number);
            }
            let first_unmarked = block.range.start + block.marked_count;
            block.marked_count += 1;
            self.swap_to(state, first_unmarked);
        }
        for number in blocks_with_marks {
            self.split_block(number);
        }
    }

    /// Swaps `state` with the state that is at `index` in [`Partition::order`].
    fn swap_to(&mut self, state: State, index: usize) {
        let other = self.order[index];
        self.order.swap(index, self.index_of[state]);
        self.index_of.swap(state, other);
    }

    /// Cuts the block with this `number` just after its marked states, and clears its marks.
    fn split_block(&mut self, number: usize) {
        let block = &mut self.blocks[number];
        let cut = block.range.start + block.marked_count;
        block.marked_count = 0;

        let mut smaller = block.range.start..cut;
        let mut larger = cut..block.range.end;
        if smaller.len() > larger.len() {
            std::mem::swap(&mut smaller, &mut larger);
        }
        if smaller.is_empty() {
            return;
        }

        block.range = larger;
        let new_number = self.blocks.len();
        for &state in &self.order[smaller.clone()] {
            self.block_of[state] = new_number;
        }
        self.blocks.push(PartitionBlock { range: smaller, marked_count: 0 });
    }
}
