//! The library, through its public interface alone.
//!
//! A unit test that calls a search compiles most of the library a second time, so such tests go here.

mod boundaries;
mod constructions;
mod earned;
mod evidence;
mod fuzz_targets;
mod generators;
mod growth;
mod honesty;
mod induction;
mod layout;
mod matrix;
mod minimizers;
mod oracle;
mod properties;
mod prove;
mod prove_methods;
mod routines;
mod runner;
mod strategies;
mod support;
mod tables;
mod walks;
