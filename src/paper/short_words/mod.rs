//! Machines for the words that are too short for a window, shared by Theorems 3 and 4 and section 5.

pub(super) mod by_length;
pub(crate) mod stack;
pub(crate) mod stack_layout;
mod trie;

pub(crate) use by_length::ByLength;
pub(crate) use trie::{Trie, TrieTooLarge};
