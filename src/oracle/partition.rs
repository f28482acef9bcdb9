//! A partition of the states into blocks, which can be split in time that depends only on the states
//! that are set apart.

use std::ops::Range;

use crate::model::State;

pub(super) struct Partition {
    /// All the states, with those of a block side by side.
    order: Vec<State>,
    /// For each state, its index in `order` and the number of its block.
    place_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<PartitionBlock>,
}

struct PartitionBlock {
    places: Range<usize>,
    /// During a split, this many of its first states are among the chosen ones.
    chosen: usize,
}

impl Partition {
    /// One block with all the `states`.
    pub fn new(states: usize) -> Self {
        Partition {
            order: (0..states).collect(),
            place_of: (0..states).collect(),
            block_of: vec![0; states],
            blocks: vec![PartitionBlock { places: 0..states, chosen: 0 }],
        }
    }

    pub fn blocks(&self) -> usize {
        self.blocks.len()
    }

    pub fn members(&self, block: usize) -> &[State] {
        &self.order[self.blocks[block].places.clone()]
    }

    /// For each state, the number of its block.
    pub fn into_block_numbers(self) -> Vec<usize> {
        self.block_of
    }

    /// Splits each block into its `chosen` states, which are distinct, and its others. The smaller
    /// part gets the next free number.
    pub fn split(&mut self, chosen: impl IntoIterator<Item = State>) {
        let mut touched = Vec::new();
        for state in chosen {
            let number = self.block_of[state];
            let block = &mut self.blocks[number];
            if block.chosen == 0 {
                touched.push(number);
            }
            let front = block.places.start + block.chosen;
            block.chosen += 1;
            self.move_to(state, front);
        }
        for number in touched {
            self.split_block(number);
        }
    }

    /// Swaps `state` with the one at `place`.
    fn move_to(&mut self, state: State, place: usize) {
        let other = self.order[place];
        self.order.swap(place, self.place_of[state]);
        self.place_of.swap(state, other);
    }

    fn split_block(&mut self, number: usize) {
        let block = &mut self.blocks[number];
        let middle = block.places.start + std::mem::take(&mut block.chosen);
        let mut smaller = block.places.start..middle;
        let mut larger = middle..block.places.end;
        if smaller.len() > larger.len() {
            std::mem::swap(&mut smaller, &mut larger);
        }
        if smaller.is_empty() {
            return;
        }
        block.places = larger;
        for &state in &self.order[smaller.clone()] {
            self.block_of[state] = self.blocks.len();
        }
        self.blocks.push(PartitionBlock { places: smaller, chosen: 0 });
    }
}
