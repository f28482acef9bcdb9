//! The one place where verdicts become an exit status, for every command.

use crate::check::Verdict;

/// How the `hennie` command ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExitStatus {
    /// All that was checked holds.
    Holds = 0,
    /// There is a counterexample.
    Counterexample = 1,
    /// The input or the usage was bad.
    BadInput = 2,
    /// What the user wanted to know is undecided.
    Undecided = 3,
    /// The search was interrupted before it found anything.
    Interrupted = 130,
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
    pub fn of(standings: impl IntoIterator<Item = Standing>) -> Self {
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
        ExitStatus::of([Standing::of(Some(verdict), true)])
    }
}
