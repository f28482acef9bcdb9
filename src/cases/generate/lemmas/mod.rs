//! Inputs for the paper's lemmas, of kinds that no theorem would give them.
//!
//! A lemma is stated for all inputs of some form, and the theorems use it on only a few of those.
//!
//! - [`machines`] draws the Turing machines that Lemmas 1 and 2 take.
//! - [`moves_and_tables`] draws what Lemma 3 takes: a 2NFA's moves on one letter, and the tables γ
//!   and τ that are to be updated for that letter.

mod machines;
mod moves_and_tables;

pub(crate) use machines::{busy_machine, machine};
pub(crate) use moves_and_tables::{moves, tables};
