//! JFLAP's `.jff` files, for finite automata.

mod label;
mod read;
mod write;

pub use label::Labels;
pub(super) use read::read;
pub(crate) use write::write;
