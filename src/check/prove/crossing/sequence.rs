//! The nodes of the NFA in the [method of crossing sequences](super).
//!
//! The prover turns a machine into an NFA that reads one cell with each edge, so that one search of
//! the NFA covers the machine's runs on all words.
//!
//! A node describes one boundary between two cells of the tape. It has all that the cells right of
//! the boundary need to know about the cells left of it.

use crate::check::prove::explored_nfa::NfaRunEnd;

/// What a whole run of the machine does at one boundary, and what it leaves behind on the left.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(in crate::check::prove) struct CrossingSequence {
    /// The numbers of the states in which the head crosses the boundary, each as it is after the
    /// step that crosses. The first crossing is rightwards, the second leftwards, and so on. The
    /// list is empty if the head never gets this far.
    pub states: Box<[u32]>,
    /// How the run ends, if it ends left of the boundary: with a verdict, in a drift over the
    /// blanks, or because the prover stopped following it. The prover does that if the machine
    /// breaks a claim, breaks a rule such as that no row writes a blank, or goes past a limit of
    /// the method. It is `None` if the last crossing is rightwards, since the end is then up to a
    /// cell further right.
    pub outcome: Option<NfaRunEnd>,
    /// The blanks that the run overwrites left of the boundary. It is 0 if the machine claims no
    /// bound on blanks, so that nodes do not differ by a count that nothing checks.
    pub blanks: u64,
    /// Whether the word must end at the boundary, must go on past it, or may do either.
    pub rest: RestOfWord,
}

/// Which words a [`CrossingSequence`] may be used for, by what follows its boundary.
///
/// On the empty word, the head of an end-marked machine may bounce between ⊢ and ⊣ for ever, even
/// if the machine reduces weight. No finite sequence describes that run. So for such a machine the
/// empty word gets a node of its own, and the other initial nodes are kept for the other words.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(in crate::check::prove) enum RestOfWord {
    #[default]
    Any,
    Empty,
    NotEmpty,
}
