//! The outcome of running a machine on one word: how the run ended, and what it used.
//!
//! The checks compare these counts with the machine's [`Claims`](crate::Claims).

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The machine halted in a final state.
    Accepted,
    /// The machine halted in another state.
    Rejected,
    /// The run was proved to go on for ever.
    NeverHalts(EndlessRun),
    /// The run was given up at a limit, such as that on its steps or its time, so it has no
    /// verdict.
    Unfinished,
}

/// What is known of the way in which a run goes on for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum EndlessRun {
    /// A whole configuration comes again. So the visits to some cell have no bound, and the blanks
    /// overwritten have one.
    Cycle,
    /// The machine repeats itself further and further out on the blanks. So the blanks overwritten
    /// have no bound, and the visits to each cell have one.
    Drift,
    /// The run was proved endless by a [closed set](super::closed_set), which says neither.
    Unclassified,
}

/// What a machine did on one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// How the run ended.
    pub(crate) ending: Ending,
    /// The steps taken.
    pub steps: u64,
    /// How many of the steps were taken in bulk, as [walks](crate::Walk).
    pub walked: u64,
    /// The time that the run took to simulate, in units of one step that the runner has cached. A
    /// step that is taken on its own counts 1. A whole walk counts a few units, however long it is.
    /// The runner also checks that a walk which the machine declares is what its real steps do,
    /// which adds a few units for each row the first time.
    pub(crate) effort: u64,
    /// The most steps taken on one cell.
    pub max_visits: u64,
    /// The blanks overwritten.
    pub blank_cells: u64,
    /// How many of the overwritten blanks lie right of the word.
    pub(crate) right_blank_cells: u64,
    /// The position of the leftmost cell that has `max_visits`. The word's first letter is at
    /// position 1.
    pub(crate) most_visited_position: i64,
    /// See [`Run::branch`].
    pub(crate) branch: Option<&'static str>,
}

impl Run {
    /// A run that rejects at once, with every count 0.
    ///
    /// It is the run on a word with a letter that the machine lacks. It also supplies the zeros
    /// where only some fields of a run are known, as in
    /// `Run { steps, ..Run::REJECTED_WITHOUT_STEPS }`.
    pub(crate) const REJECTED_WITHOUT_STEPS: Run = Run {
        ending: Ending::Rejected,
        steps: 0,
        walked: 0,
        effort: 0,
        max_visits: 0,
        blank_cells: 0,
        right_blank_cells: 0,
        most_visited_position: 0,
        branch: None,
    };

    /// Whether the machine accepted, or `None` if the run was given up. A machine that never halts
    /// does not accept.
    pub fn accepted(&self) -> Option<bool> {
        match self.ending {
            Ending::Accepted => Some(true),
            Ending::Rejected | Ending::NeverHalts(_) => Some(false),
            Ending::Unfinished => None,
        }
    }

    /// Whether the machine halted, with either verdict.
    pub fn halted(&self) -> bool {
        matches!(self.ending, Ending::Accepted | Ending::Rejected)
    }

    /// The way in which the run goes on for ever, if it is proved to.
    pub(crate) fn endless(&self) -> Option<EndlessRun> {
        if let Ending::NeverHalts(endless) = self.ending { Some(endless) } else { None }
    }

    /// The [branch](crate::Machine::branch) of its construction that the machine was in at the end.
    /// A branch is one of the methods among which some machines pick by the length of their word.
    pub fn branch(&self) -> Option<&'static str> {
        self.branch
    }
}
