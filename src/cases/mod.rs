//! The cases that a subject is tried on: drawn, mutated and made smaller.
//!
//! Nothing here runs a machine. The generators ask the oracle, to balance accepted and rejected words.

pub(crate) mod generate;
pub(crate) mod shrink;
