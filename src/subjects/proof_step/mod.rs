//! The paper's proofs, checked one induction step at a time.
//!
//! A whole run of a machine shows only its verdict, and reaches only the configurations that short
//! words lead to. But each proof is an induction: the machine keeps an *invariant* from one
//! *checkpoint* of its run to the next. So each [`ProofStep`] here does three things.
//!
//! 1. It draws a [`Start`](crate::model::induction::Start) at random. That is a few letters and
//!    some named values, such as γ and τ, which describe a configuration that the invariant allows.
//!    A start with no values is the *base* of the induction, where the machine begins its run.
//! 2. It writes that configuration down, and runs the real machine to its next checkpoint. At the
//!    end of the word, it runs the machine to its verdict.
//! 3. It compares the result with what the proof says. The right values come from the oracle's
//!    graph search. The constructions supply only the layout of those values on the tape.
//!
//! Most steps also limit the visits to each cell. That limit is the step's *share* of the theorem's
//! bound on visits.
//!
//! | file | proof | one step is |
//! |---|---|---|
//! | [`window`] | Theorem 1 | the update of γ and τ for one letter |
//! | [`powerset`] | Theorem 5 | the update of γ for one letter |
//! | [`recursion`] | Theorem 4, section 5 | one call of `reachable` or `reachableOneWay` |
//! | [`trie`] | Theorems 3 and 4 | the look-up of one very short word |
//! | [`fold`] | Lemma 2 | one transition of the machine whose tape is folded |
//! | [`crease`] | Theorem 2 | the same, for the extra fold of the farthest blanks |
//! | [`seams`] | each theorem | the run up to where one of the steps above begins |
//!
//! The other files support those. [`compare`] and [`state_sets`] are general helpers, [`one_row`]
//! serves the fold and the crease, and [`configuration_graph`] answers the calls of a recursion.
//! [`seams_step`], [`arrival`] and [`visit_totals`] make up the check of the seams.
//!
//! Lemma 1 has no step here. Wherever a machine has that lemma's counters, the check of the
//! property `weight-reducing` goes through their values.

mod arrival;
pub(crate) mod compare;
mod configuration_graph;
mod crease;
mod fold;
pub(crate) mod one_row;
pub(crate) mod powerset;
pub(crate) mod recursion;
mod seams;
mod seams_step;
mod state_sets;
mod trie;
pub(crate) mod visit_totals;
pub(crate) mod window;

use std::sync::Arc;

use itertools::chain;

use crate::cases::generate::sizes::StateProgression;
use crate::check::{AnySubject, EnumerateAutomataFn, StepSubject};
use crate::model::induction::ProofStep;
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate};
use crate::paper::section5_one_way::ReachableOneWay;
use crate::paper::theorem4_savitch::Reachable;
use crease::CreaseProofStep;
use fold::FoldProofStep;
use powerset::PowersetProofStep;
use recursion::RecursionProofStep;
pub(crate) use seams_step::seams_step_name;
use trie::TrieProofStep;
use window::WindowProofStep;

/// The automata on which a search checks one proof step.
struct StepWorkload {
    /// How many automata a default search draws. Their checks take at most a second or two of
    /// processor time.
    automata: u64,
    /// The most states that a search draws, however long it goes on. On a larger automaton, one
    /// check would take more steps than the budget has. Each of these limits is just past a power
    /// of two, which catches a number that is kept in too few bits.
    ///
    /// [`ProofStep::most_states`] is a smaller number, up to which a search tries *every* n.
    largest_n: usize,
    /// Lists just those automata of n states that an exhaustive search of this step needs. With
    /// `None`, such a search goes through every automaton of that size.
    enumerate: Option<EnumerateAutomataFn>,
}

/// Every built-in proof step, as a subject.
pub(crate) fn all() -> Vec<AnySubject<'static>> {
    // Theorem 1 is checked with each update of γ and τ. The *lean* one is not in the paper, and has
    // fewer states and visits.
    let window_steps = [
        step_subject(
            WindowProofStep::<PaperUpdate>::new("window-step"),
            "Theorem 1",
            StepWorkload {
                automata: 1_000,
                largest_n: 129,
                enumerate: Some(window::enumerate_automata),
            },
        ),
        step_subject(
            WindowProofStep::<LeanUpdate>::new("window-step-lean"),
            "Theorem 1, lean",
            StepWorkload {
                automata: 1_000,
                largest_n: 65,
                enumerate: Some(window::enumerate_automata),
            },
        ),
    ];
    // The *window* is the stretch of cells that holds γ and τ. The flag says that a step moves it
    // on by one letter, so that the visits of single steps add up to those of a whole run.
    let window_steps = window_steps.map(|step| StepSubject { slides_a_window: true, ..step });

    let other_steps = [
        step_subject(
            PowersetProofStep,
            "Theorem 5",
            StepWorkload {
                automata: 1_600,
                largest_n: 4_097,
                enumerate: Some(powerset::enumerate_automata),
            },
        ),
        step_subject(
            RecursionProofStep::<Reachable>::new("reachable-step"),
            "Theorem 4",
            StepWorkload { automata: 400, largest_n: 65, enumerate: None },
        ),
        step_subject(
            RecursionProofStep::<ReachableOneWay>::new("reachable-one-way-step"),
            "Section 5",
            StepWorkload { automata: 1_500, largest_n: 513, enumerate: None },
        ),
        step_subject(
            TrieProofStep,
            "Theorems 3, 4",
            StepWorkload { automata: 1_000, largest_n: 513, enumerate: None },
        ),
        step_subject(
            FoldProofStep,
            "Lemma 2",
            StepWorkload {
                automata: 400,
                largest_n: 65,
                enumerate: Some(one_row::enumerate_automata),
            },
        ),
        step_subject(
            CreaseProofStep,
            "Theorem 2",
            StepWorkload {
                automata: 400,
                largest_n: 129,
                enumerate: Some(one_row::enumerate_automata),
            },
        ),
    ];
    chain!(window_steps, other_steps, seams::all()).map(AnySubject::from).collect()
}

/// Makes a subject of `step`, whose place in the paper is `source`.
///
/// A search of it draws automata of each density, from nearly empty to nearly full, at every n up
/// to [`ProofStep::most_states`].
fn step_subject(
    step: impl ProofStep + 'static,
    source: &'static str,
    workload: StepWorkload,
) -> StepSubject {
    let progression = StateProgression::Densities {
        every_n_up_to: step.most_states(),
        largest_n: workload.largest_n,
    };
    StepSubject {
        source,
        default_inputs: workload.automata,
        progression,
        enumerate: workload.enumerate,
        ..StepSubject::new(Arc::new(step))
    }
}
