//! What comes from outside the program: a command in any language, a library's routine, or a single answer.
//!
//! Each is an ordinary [`Subject`](crate::Subject), so nothing above knows the difference.

mod candidate;
mod command;
mod routine;
mod sweep;

pub use candidate::Candidate;
pub use command::Command;
pub use routine::Routine;
