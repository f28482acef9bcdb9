//! The one place where the end of a command becomes its exit status.

use super::open_work::OpenWork;

/// How the `hennie` command ends.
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
    /// The search was interrupted before it found anything.
    Interrupted = 130,
}

impl ExitStatus {
    /// A failure outweighs all that is `open`, and bad input outweighs work that is left to do.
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
