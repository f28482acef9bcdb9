//! The proof of Lemma 3 as a list of tasks, each of which reads or writes one cell.
//!
//! The proof updates [the tables γ and τ](super) of a 2NFA for one more symbol σ. They are about
//! the *prefix* of the tape that has been read: γ has the states in which the head can first leave
//! it to the right, and τ has (p, q) if the head can go from state p on its last symbol to leaving
//! it in state q. For each state p the proof first finds Zₚ, the set of states in which the head
//! can be on σ after being there in state p and making any number of trips to the left. The old
//! tables are on the first track of the tape. The new ones grow on the second, where Zₚ borrows the
//! cells of the new γ.
//!
//! These are the proof's loops, with the task of each line:
//!
//! ```text
//! for each state p:
//!     Z := {p}                                                ResetZ
//!     repeat this pass until it adds nothing to Z:
//!         for each r in Z:                                    TestZ
//!             for each s with (s, L) in δ(r, σ), and each r′:
//!                 if (s, r′) is in the old τ:                 TestTau
//!                     add r′ to Z                             GrowZ
//!     for each r in Z:                                        TestExit
//!         for each q with (q, R) in δ(r, σ):
//!             add (p, q) to the new τ                         SetTau
//! new γ := ∅                                                  ResetGamma
//! for each p in the old γ:                                    TestGamma
//!     for each q with (p, q) in the new τ:                    TestNewTau
//!         add q to the new γ                                  SetGamma
//! replace the old tables by the new ones                      Project
//! ```
//!
//! A task holds the variables of the loops around its line. [`PaperUpdate`](super::PaperUpdate)
//! walks to each task's cell, does the task, and picks the next one.

/// A state of the automaton, in 16 bits. A large run meets millions of the machine's states, so
/// their fields are kept small. Any state fits, since the tables of 2¹⁶ states would have more
/// cells than a 32-bit position can number.
pub(super) type PackedState = u16;

/// How far one pass over Zₚ has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PassOverZ {
    pub p: PackedState,
    /// The state that the pass has reached.
    pub r: PackedState,
    /// Whether the pass has added a state to Zₚ so far. If so, another pass must follow.
    pub grew: bool,
}

/// One line of the proof, with the values of its variables. The proof's r′ is `r_prime`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum UpdateTask {
    /// Writes the bit of r in Zₚ, which starts as {p}.
    ResetZ { p: PackedState, r: PackedState },
    /// Tests whether r is in Zₚ, in order to follow its left moves.
    TestZ(PassOverZ),
    /// Tests whether (s, r′) is in the old τ, where r has a left move to s.
    TestTau { pass: PassOverZ, s: PackedState, r_prime: PackedState },
    /// Adds r′ to Zₚ.
    GrowZ { pass: PassOverZ, s: PackedState, r_prime: PackedState },
    /// Tests whether r is in the finished Zₚ, in order to follow its right moves. Those are the
    /// *exits*, on which the automaton leaves the new prefix, which ends with σ.
    TestExit { p: PackedState, r: PackedState },
    /// Adds (p, q) to the new τ, where r has a right move to q.
    SetTau { p: PackedState, r: PackedState, q: PackedState },
    /// Clears the bit of q in the new γ, whose cells held Z until the new τ was complete.
    ResetGamma { q: PackedState },
    /// Tests whether p is in the old γ.
    TestGamma { p: PackedState },
    /// Tests whether (p, q) is in the new τ.
    TestNewTau { p: PackedState, q: PackedState },
    /// Adds q to the new γ.
    SetGamma { p: PackedState, q: PackedState },
    /// Replaces the old bit at this position by the new one. The proof calls that a projection of
    /// the tape on its second track.
    Project { position: u32 },
}

/// A task as a trace shows it.
pub(super) struct TaskInWords {
    /// The stage of the update that the task belongs to.
    pub phase: &'static str,
    /// What the task does.
    pub action: &'static str,
    /// The automaton's states that the task holds, each with the name of its variable.
    pub variables: Vec<(&'static str, PackedState)>,
    /// Whether the cells that will get the new γ hold Zₚ during the task.
    pub has_z_on_the_tape: bool,
}

/// The phase of the tasks that work out Zₚ.
const FIND_Z: &str = "find Z";
/// The phase of the tasks that write row p of the new τ from Zₚ.
const NEW_TAU: &str = "write the new τ";
/// The phase of the tasks that work out the new γ.
const NEW_GAMMA: &str = "write the new γ";

impl UpdateTask {
    pub(super) fn in_words(self) -> TaskInWords {
        let (phase, action) = match self {
            UpdateTask::ResetZ { .. } => (FIND_Z, "reset r in Z"),
            UpdateTask::TestZ(_) => (FIND_Z, "test r in Z"),
            UpdateTask::TestTau { .. } => (FIND_Z, "test s→r′ in τ"),
            UpdateTask::GrowZ { .. } => (FIND_Z, "add r′ to Z"),
            UpdateTask::TestExit { .. } => (NEW_TAU, "test r in Z"),
            UpdateTask::SetTau { .. } => (NEW_TAU, "add p→q"),
            UpdateTask::ResetGamma { .. } => (NEW_GAMMA, "clear q"),
            UpdateTask::TestGamma { .. } => (NEW_GAMMA, "test p in γ"),
            UpdateTask::TestNewTau { .. } => (NEW_GAMMA, "test p→q in new τ"),
            UpdateTask::SetGamma { .. } => (NEW_GAMMA, "add q"),
            UpdateTask::Project { .. } => ("replace the tables", "copy the second track"),
        };
        let variables = match self {
            UpdateTask::ResetZ { p, r }
            | UpdateTask::TestZ(PassOverZ { p, r, .. })
            | UpdateTask::TestExit { p, r } => vec![("p", p), ("r", r)],
            UpdateTask::TestTau { pass, s, r_prime } | UpdateTask::GrowZ { pass, s, r_prime } => {
                vec![("p", pass.p), ("r", pass.r), ("s", s), ("r′", r_prime)]
            }
            UpdateTask::SetTau { p, r, q } => vec![("p", p), ("r", r), ("q", q)],
            UpdateTask::ResetGamma { q } => vec![("q", q)],
            UpdateTask::TestGamma { p } => vec![("p", p)],
            UpdateTask::TestNewTau { p, q } | UpdateTask::SetGamma { p, q } => {
                vec![("p", p), ("q", q)]
            }
            UpdateTask::Project { .. } => Vec::new(),
        };
        let has_z_on_the_tape = matches!(phase, FIND_Z | NEW_TAU);
        TaskInWords { phase, action, variables, has_z_on_the_tape }
    }
}
