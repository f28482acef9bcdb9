//! The base, the step and the end of each proof in the paper, one file each.
//!
//! The constructions say only how values lie on their tapes. Here those values are drawn, and what
//! the machine makes of them is compared with the oracle's graph search.
//!
//! Lemma 1 is not among these. Its counters are gone through for each machine that has them, under
//! `weight-reducing`.

mod arrival;
mod compare;
mod configuration_graph;
mod crease;
mod fold;
mod one_row;
mod powerset;
mod recursion;
mod seams;
mod seams_step;
mod state_sets;
mod trie;
mod visit_totals;
mod window;

use std::sync::Arc;

use crate::cases::generate::sizes::StateProgression;
use crate::check::{AnySubject, EnumerateAutomataFn, StepSubject};
use crate::model::induction::ProofStep;
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate};
use crate::paper::section5_one_way::ReachableOneWay;
use crate::paper::theorem4_savitch::Reachable;
use recursion::RecursionProofStep;
pub(crate) use seams_step::seams_step_name;
use window::WindowProofStep;

/// Each has as many automata as a second or two of processor time check, at most. The last number is
/// the most states that a long search draws for it.
pub(crate) fn all() -> Vec<AnySubject<'static>> {
    let window = |step| StepSubject {
        enumerate: Some(window::enumerate_automata),
        slides_a_window: true,
        ..step
    };
    let enumerated =
        |enumerate: EnumerateAutomataFn, step| StepSubject { enumerate: Some(enumerate), ..step };
    let steps = [
        window(of(WindowProofStep::<PaperUpdate>::new("window-step"), "Theorem 1", 1_000, 129)),
        window(of(
            WindowProofStep::<LeanUpdate>::new("window-step-lean"),
            "Theorem 1, lean",
            1_000,
            65,
        )),
        enumerated(
            powerset::enumerate_automata,
            of(powerset::PowersetProofStep, "Theorem 5", 1_600, 4_097),
        ),
        of(RecursionProofStep::<Reachable>::new("reachable-step"), "Theorem 4", 400, 65),
        of(
            RecursionProofStep::<ReachableOneWay>::new("reachable-one-way-step"),
            "Section 5",
            1_500,
            513,
        ),
        of(trie::TrieProofStep, "Theorems 3, 4", 1_000, 513),
        enumerated(one_row::enumerate_automata, of(fold::FoldProofStep, "Lemma 2", 400, 65)),
        enumerated(one_row::enumerate_automata, of(crease::CreaseProofStep, "Theorem 2", 400, 129)),
    ];
    steps.into_iter().chain(seams::all()).map(AnySubject::from).collect()
}

fn of(
    step: impl ProofStep + 'static,
    source: &'static str,
    inputs: u64,
    furthest: usize,
) -> StepSubject {
    let ladder =
        StateProgression::Densities { every_n_up_to: step.most_states(), largest_n: furthest };
    StepSubject { source, inputs, progression: ladder, ..StepSubject::new(Arc::new(step)) }
}
