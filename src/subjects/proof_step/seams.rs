//! The list of each theorem's seams. A new construction needs an entry here.
//!
//! A theorem's machine is assembled from parts, which the other proof steps check one by one. Its
//! *seams* are the numbers that join those parts, such as the length of word at which it switches
//! from one method, or *branch*, to another. [`seams_step`](super::seams_step) says how they are
//! checked, and this file only supplies a [`TheoremSeams`] for each theorem. The constructions that
//! are known to be wrong, such as Section 5's as the paper prints it, get none. Besides the
//! function that builds the machine, each entry has:
//!
//! - `arrival`, the configuration that the machine must reach on a word once it has picked its
//!   branch and prepared its tape;
//! - `thresholds`, which gives for n states each least length of word at which another branch is
//!   taken, or at which the theorem begins to apply;
//! - `total_visits`, the sum of the visits to a cell that the other proof steps allow. It must not
//!   exceed what the theorem claims.

use super::seams_step::TheoremSeams;
use super::{arrival, visit_totals};
use crate::check::StepSubject;
use crate::model::Automaton;
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate, TableUpdater};
use crate::paper::theorem1_window::WindowMachine;
use crate::paper::{
    section5_one_way, theorem2_long, theorem3_unary, theorem4_savitch, theorem5_powerset,
};

/// One proof step for each theorem. Theorems 1 to 3 come twice: with the paper's update of the
/// tables, and with [`LeanUpdate`].
pub(super) fn all() -> Vec<StepSubject> {
    vec![
        theorem_1::<PaperUpdate>("2nfa-wrdtm"),
        theorem_2::<PaperUpdate>("2nfa-wrdhm-long"),
        theorem_3::<PaperUpdate>("unary-wrdhm"),
        theorem_4("2nfa-dhm"),
        theorem_5("1nfa-wrdhm-long"),
        section_5("1nfa-dhm"),
        theorem_1::<LeanUpdate>("2nfa-wrdtm-lean"),
        theorem_2::<LeanUpdate>("2nfa-wrdhm-long-lean"),
        theorem_3::<LeanUpdate>("unary-wrdhm-lean"),
    ]
}

/// Theorem 1 treats all words of at least one letter alike, so 1 is its only threshold.
fn theorem_1<U: TableUpdater<Automaton = Automaton>>(construction_name: &str) -> StepSubject {
    let seams = TheoremSeams {
        build_machine: |automaton| Ok(WindowMachine::<U>::new(automaton)),
        arrival: arrival::theorem_1,
        thresholds: |_| vec![1],
        total_visits: visit_totals::theorem_1::<U>,
    };
    seams.into_subject(construction_name)
}

/// Theorem 2 is right from n² letters on.
fn theorem_2<U: TableUpdater<Automaton = Automaton>>(construction_name: &str) -> StepSubject {
    let seams = TheoremSeams {
        build_machine: |automaton| Ok(theorem2_long::machine::<U>(automaton)),
        arrival: arrival::theorem_2,
        thresholds: |n| vec![n * n],
        total_visits: visit_totals::theorem_2::<U>,
    };
    seams.into_subject(construction_name)
}

/// Theorem 3 switches from its trie of short words to Theorem 2 at n² letters.
fn theorem_3<U: TableUpdater<Automaton = Automaton>>(construction_name: &str) -> StepSubject {
    let seams = TheoremSeams {
        build_machine: |automaton| Ok(theorem3_unary::machine::<U>(automaton)?),
        arrival: arrival::theorem_3,
        thresholds: |n| vec![n * n],
        total_visits: visit_totals::theorem_3::<U>,
    };
    seams.into_subject(construction_name)
}

/// Theorem 4 switches from its trie to the paper's recursion `reachable` above log n letters, and
/// to Theorem 2 at n².
fn theorem_4(construction_name: &str) -> StepSubject {
    let seams = TheoremSeams {
        build_machine: |automaton| Ok(theorem4_savitch::machine(automaton)?),
        arrival: arrival::theorem_4,
        thresholds: |n| vec![n.ilog2() as usize + 1, n * n],
        total_visits: visit_totals::theorem_4,
    };
    seams.into_subject(construction_name)
}

/// Theorem 5 is right from n letters on.
fn theorem_5(construction_name: &str) -> StepSubject {
    let seams = TheoremSeams {
        build_machine: |automaton| Ok(theorem5_powerset::machine(automaton)),
        arrival: arrival::theorem_5,
        thresholds: |n| vec![n],
        total_visits: visit_totals::theorem_5,
    };
    seams.into_subject(construction_name)
}

/// Section 5 switches from the paper's recursion `reachableOneWay` to Theorem 5 above n letters.
fn section_5(construction_name: &str) -> StepSubject {
    let seams = TheoremSeams {
        build_machine: |automaton| Ok(section5_one_way::machine(automaton)),
        arrival: arrival::section_5,
        thresholds: |n| vec![n + 1],
        total_visits: visit_totals::section_5,
    };
    seams.into_subject(construction_name)
}
