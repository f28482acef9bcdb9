//! Constructions that come from outside the program: a command in any language, or a single answer.
//!
//! Each is an ordinary [`Construction`](crate::Construction), so nothing above knows the difference.

mod candidate;
mod command;
mod sweep;

pub use candidate::Candidate;
pub use command::Command;
