//! Questions about one Turing machine, and the common parts of the subjects that take machines.
//!
//! A machine that visits each cell only a bounded number of times, as every weight-reducing one
//! does, accepts a regular language. The prover can then tell how its run ends on every word.
//!
//! | file | its job |
//! |---|---|
//! | [`input`] | It draws a machine, and has the reference that runs one. |
//! | [`own_claims`] | It has the subject that holds a machine to its own claims. |
//! | [`survey`] | It has the prover find what a machine does on all words. |
//! | [`facts`] | It answers the questions of `hennie prove MACHINE`. |

mod facts;
mod input;
mod own_claims;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use facts::{Halting, MachineFacts};
pub(super) use input::{InputMachine, draw_machine, machine_profile};
pub(crate) use own_claims::OwnClaims;
pub(crate) use survey::language_of;
