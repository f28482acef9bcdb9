//! Subjects that a user supplies, as opposed to the built-in ones from the paper.
//!
//! Each becomes an [`AnySubject`](crate::AnySubject), so the search and the reports treat it as
//! they treat a built-in subject. There are four sorts:
//!
//! - [`command`] runs a program in any language, for `--command`.
//! - [`routine`] tests a function that computes an operation on languages, such as a union. The
//!   function is written in Rust, or is a command.
//! - [`machine_routine`] tests a function or a command whose input is a Turing machine.
//! - [`candidate`] compares the machine or automaton in the file of `--against` with an automaton
//!   or a machine that is known to be right. [`candidate_subject`] makes the subject for it, and
//!   [`candidate_identity`] tells a campaign whether it is still the same.
//!
//! Whatever such a subject answers must become a [`Built`](crate::Built), which is what the checks
//! take. The other files do that:
//!
//! - [`response`] converts the result of a routine.
//! - [`automaton_result`] has the methods of `Built` for a result that is an automaton.
//! - [`sweep`] is the machine that runs such an automaton.
//! - [`unreadable_answer`] turns a reader's error about an answer into the construction's own
//!   error.

mod automaton_result;
mod candidate;
mod candidate_identity;
mod candidate_subject;
mod command;
mod machine_routine;
mod response;
mod routine;
mod sweep;
mod unreadable_answer;

pub(crate) use candidate::CandidateAnswer;
pub(crate) use command::CommandConstruction;
pub use machine_routine::MachineRoutine;
pub use response::Response;
pub(crate) use routine::OperandFeatures;
pub use routine::Routine;
