//! The one place where the end of a command becomes its exit status.

use super::open::Open;
use crate::check::Verdict;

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
    pub fn of(has_a_failure: bool, open: &[Open]) -> Self {
        if has_a_failure {
            ExitStatus::Counterexample
        } else if open.iter().any(Open::is_an_error) {
            ExitStatus::BadInput
        } else if open.contains(&Open::Interrupted) {
            ExitStatus::Interrupted
        } else if open.is_empty() {
            ExitStatus::Holds
        } else {
            ExitStatus::Undecided
        }
    }
}

/// How one thing that a command has checked bears on its status. The greatest of them decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    /// It is undecided, which will do as long as something else holds.
    Open,
    /// It holds.
    Holds,
    /// It is undecided or unfinished, and the user asked for an answer.
    Owed,
    /// The user stopped it.
    Interrupted,
    /// It could not be read.
    Unreadable,
    /// It has a counterexample.
    Fails,
}

impl Standing {
    /// `verdict` is `None` for what could not be read.
    pub fn of(verdict: Option<Verdict>, must_be_decided: bool) -> Self {
        match verdict {
            Some(Verdict::Holds) => Standing::Holds,
            Some(Verdict::Undecided) if must_be_decided => Standing::Owed,
            Some(Verdict::Undecided) => Standing::Open,
            Some(Verdict::Fails) => Standing::Fails,
            None => Standing::Unreadable,
        }
    }
}

impl ExitStatus {
    /// With no standing at all, nothing was asked.
    pub fn of_standings(standings: impl IntoIterator<Item = Standing>) -> Self {
        match standings.into_iter().max() {
            None | Some(Standing::Holds) => ExitStatus::Holds,
            Some(Standing::Open | Standing::Owed) => ExitStatus::Undecided,
            Some(Standing::Interrupted) => ExitStatus::Interrupted,
            Some(Standing::Unreadable) => ExitStatus::BadInput,
            Some(Standing::Fails) => ExitStatus::Counterexample,
        }
    }
}

impl From<Verdict> for ExitStatus {
    fn from(verdict: Verdict) -> Self {
        ExitStatus::of_standings([Standing::of(Some(verdict), true)])
    }
}
