//! The library, through its public interface alone.

mod boundaries;
mod constructions;
mod evidence;
mod fuzz_targets;
mod generators;
mod growth;
mod honesty;
mod induction;
mod oracle;
mod properties;
mod prove;
mod runner;
mod strategies;
mod support;
mod tables;
