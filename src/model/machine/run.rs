//! What a run came to.

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The machine halted in a final state.
    Accepted,
    /// The machine halted in another state.
    Rejected,
    /// The run was shown to go on for ever.
    NeverHalts,
    /// The run was given up.
    Unfinished,
}

/// What a machine did on one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub(crate) ending: Ending,
    /// The steps taken.
    pub steps: u64,
    /// How many of the steps were taken in bulk, as [walks](crate::Walk).
    pub walked: u64,
    /// What the run cost, in steps taken one by one. A walk costs a few, and so does checking a row of it.
    pub(crate) effort: u64,
    /// The most steps taken on one cell.
    pub max_visits: u64,
    /// The blanks overwritten.
    pub blank_cells: u64,
    /// How many of the overwritten blanks lie right of the input.
    pub(crate) right_blank_cells: u64,
    /// The leftmost position with `max_visits`.
    pub(crate) busiest: i64,
    pub(crate) branch: Option<&'static str>,
}

impl Run {
    /// The run on a word with a letter that the machine lacks.
    pub(crate) const REJECTED_WITHOUT_STEPS: Run = Run {
        ending: Ending::Rejected,
        steps: 0,
        walked: 0,
        effort: 0,
        max_visits: 0,
        blank_cells: 0,
        right_blank_cells: 0,
        busiest: 0,
        branch: None,
    };

    /// The verdict, if there is one. A machine that never halts does not accept.
    pub fn accepted(&self) -> Option<bool> {
        (self.ending != Ending::Unfinished).then_some(self.ending == Ending::Accepted)
    }

    /// Whether the machine halted, with either verdict.
    pub fn halted(&self) -> bool {
        matches!(self.ending, Ending::Accepted | Ending::Rejected)
    }

    /// The [branch](crate::Machine::branch) of its construction that the machine was in at the end.
    pub fn branch(&self) -> Option<&'static str> {
        self.branch
    }
}
