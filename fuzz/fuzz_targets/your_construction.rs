//! A construction of your own, with the feedback and the mutations of the built-in targets.
#![no_main]

// In your own fuzz crate, this is `use your_crate::Powerset;`.
#[path = "../../examples/powerset/construction.rs"]
mod construction;

hennie::fuzz_target!(hennie::fuzz::Fuzzer::new(&construction::Powerset));
