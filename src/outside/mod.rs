//! Constructions that come from outside the program: a command in any language, or a single machine.
//!
//! Each is an ordinary [`Construction`](crate::Construction), so nothing above knows the difference.

mod command;
mod given;

pub use command::Command;
pub use given::GivenMachine;
