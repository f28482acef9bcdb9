//! Renumberings that drop, merge or swap states or letters, while a case is shrunk.
//!
//! States and letters are numbered from 0 with no gaps. So when one goes, those after it move down.

use crate::model::{Draft, Letter, Word};

/// A new number for each of some old numbers, which are all states or all letters.
#[derive(Clone)]
pub(super) struct IndexMapping {
    /// For each old number, its new number, or `None` if it is dropped. Old numbers that have the
    /// same new number are merged.
    pub new_numbers: Vec<Option<usize>>,
    /// How many new numbers there are.
    pub new_count: usize,
}

impl IndexMapping {
    /// Leaves each number below `count` as it is.
    pub fn identity(count: usize) -> Self {
        IndexMapping { new_numbers: (0..count).map(Some).collect(), new_count: count }
    }

    /// Drops the numbers below `count` that fail `is_kept`. The others keep their order.
    pub fn keeping(count: usize, is_kept: impl Fn(usize) -> bool) -> Self {
        let mut mapping = IndexMapping { new_numbers: vec![None; count], new_count: 0 };
        for old in 0..count {
            if is_kept(old) {
                mapping.new_numbers[old] = Some(mapping.new_count);
                mapping.new_count += 1;
            }
        }
        mapping
    }

    /// Drops the number `gone` from those below `count`.
    pub fn dropping(count: usize, gone: usize) -> Self {
        IndexMapping::keeping(count, |old| old != gone)
    }

    /// Merges `gone` into `into`, which is another of the numbers below `count`.
    pub fn merging(count: usize, gone: usize, into: usize) -> Self {
        let mut mapping = IndexMapping::dropping(count, gone);
        mapping.new_numbers[gone] = mapping.new_numbers[into];
        mapping
    }

    /// Makes `one` and `other` change places among the numbers below `count`.
    pub fn swapping(count: usize, one: usize, other: usize) -> Self {
        let mut mapping = IndexMapping::identity(count);
        mapping.new_numbers.swap(one, other);
        mapping
    }

    /// Renumbers the states of `draft`. A state that is dropped takes its moves with it.
    pub fn apply_to_states(&self, draft: &mut Draft) {
        draft.map_states(&self.new_numbers, self.new_count);
    }

    /// Renumbers the letters of `draft`. A letter that is dropped takes its moves with it.
    pub fn apply_to_letters(&self, draft: &mut Draft) {
        draft.map_letters(&self.new_numbers, self.new_count);
    }

    /// Gives `word` with its letters renumbered, and without those that are dropped.
    pub fn mapped_word(&self, word: &[Letter]) -> Word {
        word.iter().filter_map(|&letter| self.new_numbers[letter]).collect()
    }
}

/// Each pair of different numbers below `count`, with the lower one first in the pair. The order is
/// (0, 1), (0, 2), (1, 2), (0, 3) and so on.
pub(super) fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..count).flat_map(|higher| (0..higher).map(move |lower| (lower, higher)))
}
