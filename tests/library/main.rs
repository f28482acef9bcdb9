//! The library, through its public interface alone.
//!
//! A unit test compiles the library a second time, and so runs only under `cargo test-all`. Put a
//! test here unless it needs what is private.

mod boundaries;
mod claims;
mod claims_in_bounds;
mod constructions;
mod errors;
mod expression_text;
mod expressions;
mod fuzz_targets;
mod generators;
mod growth;
mod in_a_test;
mod induction;
mod layout;
mod letters_in_bounds;
mod machine_routines;
mod matrix;
mod minimizers;
mod namesakes;
mod oracle;
mod overtime;
mod own_subject;
mod properties;
mod prove;
mod questions;
mod replay_advice;
mod routines;
mod runner;
mod second_tries;
mod size;
mod strategies;
mod support;
mod tables;
mod too_little;
mod two_alphabets;
mod two_way;
mod walks;
