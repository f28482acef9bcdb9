//! Machines for short words, which Theorems 3 and 4 and section 5 share.
//!
//! Theorems 2 and 5 keep their tables on the word's own cells, so they are right only on words that
//! are long enough. A theorem that covers every length needs another method for the rest.
//!
//! | module | what it has |
//! |---|---|
//! | [`by_length`] | [`ByLength`], which measures the word and hands it to one of two machines |
//! | [`trie`] | [`Trie`], which has a state for each short word |
//! | [`computation_graph`] | the graph whose search gives the trie its final states |
//! | [`recursion`] | the trait of a recursive function that decides a word |
//! | [`stack`] | the machine that runs such a function, with its stack on the tape |
//! | [`stack_layout`] | that machine's configurations, for checking one level of a recursion |

pub(super) mod by_length;
pub(crate) mod computation_graph;
pub(crate) mod recursion;
pub(crate) mod stack;
pub(crate) mod stack_layout;
mod trie;

pub(crate) use by_length::ByLength;
pub(crate) use trie::{Trie, TrieTooLarge};
