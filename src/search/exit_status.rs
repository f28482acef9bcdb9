//! The one place where the result of a command becomes its exit status.
//!
//! Every command ends with two facts: whether something failed, and a list of the [`OpenWork`] that
//! was asked for and not done. The status follows from those alone, so no command can pass on work
//! that it did not do.

use super::open_work::OpenWork;

/// How the `hennie` command ends. Each discriminant is the exit code of the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExitStatus {
    /// All that was asked for was done, and holds.
    Holds = 0,
    /// There is a counterexample.
    Counterexample = 1,
    /// The input or the usage was bad.
    BadInput = 2,
    /// Some of what was asked for is undecided or unfinished.
    Undecided = 3,
    /// The search was interrupted before it found a counterexample. A shell gives the same code,
    /// 128 + SIGINT, to a program that Ctrl-C has ended.
    Interrupted = 130,
}

impl ExitStatus {
    /// The status of a command that ends with this `open` work. A failure takes precedence over all
    /// open work, bad input over an interrupt, and an interrupt over other work that is left to do.
    pub fn of(has_a_failure: bool, open: &[OpenWork]) -> Self {
        if has_a_failure {
            ExitStatus::Counterexample
        } else if open.iter().any(OpenWork::is_an_error) {
            ExitStatus::BadInput
        } else if open.contains(&OpenWork::Interrupted) {
            ExitStatus::Interrupted
        } else if open.is_empty() {
            ExitStatus::Holds
        } else {
            ExitStatus::Undecided
        }
    }
}
