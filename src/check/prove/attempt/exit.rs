//! The ways in which a turn ends without proving the machine.
//!
//! A *turn* is one try of one method of proof, with a share of the budget. In an *attempt* at a
//! proof, the methods take turns. A method for machines searches an NFA that stands for the
//! machine, and runs the machine on any word that looks wrong. A turn has several stages, and any
//! of them may end it. So every such ending is an `Err`, which `?` passes up. That includes a
//! refutation, which is a full answer and no error.

use crate::check::proof::Proof;
use crate::check::prove::explored_nfa::{ExploredNfa, NfaMethod};
use crate::check::prove::meter::ProofLimit;
use crate::format::text::format_count;

/// Why a turn ended early. Each `reason` is shown to the user if the whole attempt stays undecided.
pub(super) enum MethodExit {
    /// A run on one word has shown a failure. The proof is always a [`Proof::Refuted`].
    Refuted(Proof),
    /// The search reached `limit`. If that is one of memory or steps, a larger share may do.
    AtLimit { limit: ProofLimit, reason: String },
    /// Another turn would not help: the method does not suit the machine, or the run on one word
    /// used up its steps or the time.
    GaveUp { reason: String },
}

/// The result of one stage of a turn. `Ok` means that the turn goes on.
pub(super) type MethodResult<T> = Result<T, MethodExit>;

impl MethodExit {
    /// The exit of a search that reached `limit` while it explored `nfa`, which is the machine seen
    /// as an NFA over its input letters. `node_noun` is what the method calls a node of that NFA,
    /// for a reason such as "out of memory after 12 frames".
    pub fn at_limit<M: NfaMethod>(
        limit: ProofLimit,
        nfa: &ExploredNfa<M>,
        node_noun: &str,
    ) -> Self {
        let nodes = format_count(nfa.nodes().len() as u64, node_noun);
        MethodExit::AtLimit { limit, reason: format!("{limit} after {nodes}") }
    }

    /// Marks the word of a refutation as a shortest failing word, even if its failure is too many
    /// visits. Any other exit stays as it is.
    ///
    /// A word on which some cell gets more visits than claimed is not marked at first, since a
    /// search may have missed such a cell on a shorter word. Use this after a search that stops
    /// each run at its claimed visits, and so meets a shortest word with too many. A word is still
    /// not marked if its failure is cumulative, which means that it may depend on the words that
    /// were run before.
    pub fn marked_as_shortest(mut self) -> Self {
        if let MethodExit::Refuted(Proof::Refuted { is_shortest, failure, .. }) = &mut self {
            *is_shortest = !failure.property.is_cumulative();
        }
        self
    }
}
