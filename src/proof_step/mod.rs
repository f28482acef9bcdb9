//! The base, the step and the end of each proof in the paper, one file each.
//!
//! The constructions say only how values lie on their tapes. Here those values are drawn, and what
//! the machine makes of them is compared with the oracle's graph search.
//!
//! Lemma 1 is not among these. Its counters are gone through for each machine that has them, under
//! `weight-reducing`.

mod folds;
mod graph;
mod powerset;
mod recursion;
mod tape;
mod trie;
mod window;

use std::sync::Arc;

use crate::check::{AnySubject, Enumerate, OfStep};
use crate::construction::lemma3_update::{Lean, Paper};
use crate::construction::section5_one_way::ReachableOneWay;
use crate::construction::theorem4_savitch::Reachable;
use crate::induction::ProofStep;
use recursion::Level;
use window::WindowStep;

/// Each has as many automata as a few seconds of processor time check, at most.
pub(crate) fn all() -> Vec<AnySubject<'static>> {
    vec![
        subject(
            WindowStep::<Paper>::new("window-step"),
            "Theorem 1",
            2_000,
            Some(window::enumerate),
        ),
        subject(
            WindowStep::<Lean>::new("window-step-lean"),
            "Theorem 1, lean",
            3_000,
            Some(window::enumerate),
        ),
        subject(powerset::PowersetStep, "Theorem 5", 1_600, Some(powerset::enumerate)),
        subject(Level::<Reachable>::new("reachable-step"), "Theorem 4", 600, None),
        subject(Level::<ReachableOneWay>::new("reachable-one-way-step"), "Section 5", 3_000, None),
        subject(trie::TrieStep, "Theorems 3, 4", 2_000, None),
        subject(folds::FoldStep, "Lemma 2", 400, Some(folds::enumerate)),
        subject(folds::CreaseStep, "Theorem 2", 400, Some(folds::enumerate)),
    ]
}

fn subject(
    step: impl ProofStep + 'static,
    source: &'static str,
    inputs: u64,
    enumerate: Option<Enumerate>,
) -> AnySubject<'static> {
    AnySubject::of(OfStep { step: Arc::new(step), enumerate, source, inputs })
}
