//! The cases that a subject is tried on. A *case* is one input, such as an automaton, with one
//! word.
//!
//! - [`generate`] draws inputs and words, and mutates cases for the fuzzers.
//! - [`shrink`] proposes smaller versions of a case that has failed.
//!
//! Nothing here runs the machine under test. The generators do ask the oracle, to balance accepted
//! and rejected words.

pub(crate) mod generate;
pub(crate) mod shrink;
