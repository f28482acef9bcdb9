//! The list of the built-in constructions from automata.
//!
//! Each entry is a [`Theorem`], which takes its machine and its bounds from `paper`, and adds what
//! the harness needs. `stated` has the paper's orders of growth, and `rests_on` names the proof
//! steps and the lemmas that are checked with it. In `gives`, a DTM is a deterministic Turing
//! machine, a DHM is a deterministic Hennie machine, and "wr" means weight-reducing.
//!
//! Three numbers say what `hennie verify` can afford when it is given no options. It draws
//! `default_inputs` automata. Most have at most `max_states` states, and a few have up to
//! `boundary_states`. That is one more than a power of two, to catch a state's number that is kept
//! in too few bits.
//!
//! The paper's own six constructions come first. The *lean* forms of Theorems 1 to 3 follow, which
//! use a table update with fewer states that is not in the paper. The last two are known to be
//! wrong, and are kept for a search to refute.
//!
//! `window_cost` estimates what a run on a long word costs, and `recursion_cost` does so for a
//! short word that a recursion decides. `of_tables` is for Theorem 1's window, which holds γ and τ,
//! and `of_powerset` is for Theorem 5's, which holds a set of states. The argument of both is the
//! length of the shortest words that the machine decides by sliding its window along them.
//!
//! A machine whose bounds list factors is wrapped by [`NumberedMachine::composed`], which lets the
//! checks count the values of each component of its states and symbols, and compare that count with
//! the component's factor. The others need only [`NumberedMachine::new`].

use std::sync::LazyLock;

use super::contract::Construction;
use super::cost::{RecursionCostFormulas, UpdateCost, WindowCostFormulas};
use super::theorem::Theorem;
use crate::model::{Kind, NumberedMachine};
use crate::paper::lemma3_update::{LeanUpdate, PaperUpdate};
use crate::paper::theorem1_window::{self, WindowMachine};
use crate::paper::{
    N, Poly, section5_one_way, section5_undirected, theorem2_long, theorem3_unary,
    theorem4_savitch, theorem5_powerset,
};

/// Every built-in construction that takes an automaton, in the order of `hennie list`. That
/// includes the refuted ones.
pub(crate) static THEOREMS: LazyLock<Vec<Theorem>> = LazyLock::new(|| {
    vec![
        theorem_1::<PaperUpdate>(),
        theorem_2::<PaperUpdate>(),
        theorem_3::<PaperUpdate>(),
        theorem_4(),
        theorem_5(),
        section_5(),
        theorem_1_lean(),
        theorem_2_lean(),
        theorem_3_lean(),
        section_5_as_printed(),
        section_5_undirected(),
    ]
});

/// The built-in construction from automata with this name, such as `2nfa-wrdtm`.
///
/// ```
/// let theorem_5 = hennie::construction("1nfa-wrdhm-long").expect("it is built in");
/// assert_eq!(theorem_5.kind(), hennie::Kind::OneWay);
/// ```
pub fn construction(name: &str) -> Option<&'static dyn Construction> {
    let theorem = THEOREMS.iter().find(|theorem| theorem.name == name)?;
    Some(theorem)
}

/// Theorem 1 with the table update `U`. Its `name`, `source` and `rests_on` are those for the
/// paper's own update, and [`theorem_1_lean`] replaces them.
fn theorem_1<U: UpdateCost>() -> Theorem {
    Theorem {
        name: "2nfa-wrdtm",
        source: "Theorem 1",
        gives: "halting wrDTM",
        kind: Kind::TwoWay,
        refuted: false,
        stated: theorem1_window::stated::<U>(),
        bounds: theorem1_window::bounds::<U>(N),
        build_machine: |automaton| Ok(NumberedMachine::new(WindowMachine::<U>::new(automaton))),
        branches: &[],
        rests_on: &["window-step", "table-update", "visit-counter"],
        window_cost: WindowCostFormulas::of_tables::<U>(Poly::ZERO),
        recursion_cost: None,
        max_states: 5,
        boundary_states: 65,
        default_inputs: 128,
    }
}

/// Theorem 2 with the table update `U`. Its `name`, `source` and `rests_on` are those for the
/// paper's own update, and [`theorem_2_lean`] replaces them.
fn theorem_2<U: UpdateCost>() -> Theorem {
    Theorem {
        name: "2nfa-wrdhm-long",
        source: "Theorem 2",
        gives: "wrDHM, right for m ≥ n²",
        kind: Kind::TwoWay,
        refuted: false,
        stated: theorem1_window::stated::<U>(),
        bounds: theorem2_long::bounds::<U>(),
        build_machine: |automaton| {
            Ok(NumberedMachine::composed(theorem2_long::machine::<U>(automaton)))
        },
        branches: &[],
        rests_on: &[
            "window-step",
            "crease-step",
            "fold-step",
            "table-update",
            "visit-counter",
            "tape-fold",
        ],
        window_cost: WindowCostFormulas::of_tables::<U>(N * N),
        recursion_cost: None,
        max_states: 4,
        boundary_states: 17,
        default_inputs: 88,
    }
}

/// Theorem 3 with the table update `U`. Its `name`, `source` and `rests_on` are those for the
/// paper's own update, and [`theorem_3_lean`] replaces them.
fn theorem_3<U: UpdateCost>() -> Theorem {
    Theorem {
        name: "unary-wrdhm",
        source: "Theorem 3",
        gives: "wrDHM",
        kind: Kind::Unary,
        refuted: false,
        stated: theorem1_window::stated::<U>(),
        bounds: theorem3_unary::bounds::<U>(),
        build_machine: |automaton| {
            Ok(NumberedMachine::composed(theorem3_unary::machine::<U>(automaton)?))
        },
        branches: &theorem3_unary::BRANCHES,
        rests_on: &[
            "trie-step",
            "window-step",
            "crease-step",
            "fold-step",
            "table-update",
            "visit-counter",
            "tape-fold",
        ],
        window_cost: WindowCostFormulas::of_tables::<U>(N * N),
        recursion_cost: None,
        max_states: 4,
        boundary_states: 17,
        default_inputs: 88,
    }
}

fn theorem_4() -> Theorem {
    Theorem {
        name: "2nfa-dhm",
        source: "Theorem 4",
        gives: "DHM",
        kind: Kind::TwoWay,
        refuted: false,
        stated: theorem4_savitch::STATED,
        bounds: theorem4_savitch::bounds(),
        build_machine: |automaton| {
            Ok(NumberedMachine::composed(theorem4_savitch::machine(automaton)?))
        },
        branches: &theorem4_savitch::BRANCHES,
        rests_on: &[
            "trie-step",
            "reachable-step",
            "window-step",
            "crease-step",
            "fold-step",
            "table-update",
            "tape-fold",
        ],
        window_cost: WindowCostFormulas::of_tables::<PaperUpdate>(N * N),
        recursion_cost: Some(RecursionCostFormulas::REACHABLE),
        max_states: 4,
        boundary_states: 17,
        default_inputs: 80,
    }
}

fn theorem_5() -> Theorem {
    Theorem {
        name: "1nfa-wrdhm-long",
        source: "Theorem 5",
        gives: "wrDHM, right for m ≥ n",
        kind: Kind::OneWay,
        refuted: false,
        stated: theorem5_powerset::STATED,
        bounds: theorem5_powerset::bounds(),
        build_machine: |automaton| Ok(NumberedMachine::new(theorem5_powerset::machine(automaton))),
        branches: &[],
        rests_on: &["powerset-step", "fold-step", "visit-counter", "tape-fold"],
        window_cost: WindowCostFormulas::of_powerset(N),
        recursion_cost: None,
        max_states: 8,
        boundary_states: 65,
        default_inputs: 600,
    }
}

/// The unnumbered construction that ends section 5, with its recursion corrected.
fn section_5() -> Theorem {
    Theorem {
        name: "1nfa-dhm",
        source: "Section 5",
        gives: "DHM",
        kind: Kind::OneWay,
        refuted: false,
        stated: section5_one_way::STATED,
        bounds: section5_one_way::bounds(),
        build_machine: |automaton| {
            Ok(NumberedMachine::composed(section5_one_way::machine(automaton)))
        },
        branches: &section5_one_way::BRANCHES,
        rests_on: &["reachable-one-way-step", "powerset-step", "fold-step", "tape-fold"],
        window_cost: WindowCostFormulas::of_powerset(N + 1),
        recursion_cost: Some(RecursionCostFormulas::REACHABLE_ONE_WAY),
        max_states: 7,
        boundary_states: 65,
        default_inputs: 400,
    }
}

fn theorem_1_lean() -> Theorem {
    Theorem {
        name: "2nfa-wrdtm-lean",
        source: "Theorem 1, lean",
        rests_on: &["window-step-lean", "table-update-lean", "visit-counter"],
        // The lean update declares no walks for the runner to skip over, so its large runs cost
        // more.
        boundary_states: 33,
        ..theorem_1::<LeanUpdate>()
    }
}

fn theorem_2_lean() -> Theorem {
    Theorem {
        name: "2nfa-wrdhm-long-lean",
        source: "Theorem 2, lean",
        rests_on: &[
            "window-step-lean",
            "crease-step",
            "fold-step",
            "table-update-lean",
            "visit-counter",
            "tape-fold",
        ],
        ..theorem_2::<LeanUpdate>()
    }
}

fn theorem_3_lean() -> Theorem {
    Theorem {
        name: "unary-wrdhm-lean",
        source: "Theorem 3, lean",
        rests_on: &[
            "trie-step",
            "window-step-lean",
            "crease-step",
            "fold-step",
            "table-update-lean",
            "visit-counter",
            "tape-fold",
        ],
        ..theorem_3::<LeanUpdate>()
    }
}

/// Section 5's construction with the recursion as the paper prints it, which skips a letter.
fn section_5_as_printed() -> Theorem {
    Theorem {
        name: "1nfa-dhm-as-printed",
        source: "Section 5, as printed",
        refuted: true,
        build_machine: |automaton| {
            Ok(NumberedMachine::composed(section5_one_way::machine_as_printed(automaton)))
        },
        rests_on: &[],
        ..section_5()
    }
}

/// The construction that section 5 withdraws, which takes a 1NFA's moves as undirected edges. The
/// machine is Theorem 1's, for a 2NFA with 2n states that follows those edges.
fn section_5_undirected() -> Theorem {
    Theorem {
        name: "1nfa-undirected",
        source: "Section 5, withdrawn",
        kind: Kind::OneWay,
        refuted: true,
        bounds: section5_undirected::bounds(),
        build_machine: |automaton| {
            Ok(NumberedMachine::new(section5_undirected::machine(automaton)))
        },
        rests_on: &[],
        window_cost: WindowCostFormulas {
            // Theorem 1's n² + n cells, with 2n in place of n.
            cells: 4 * N * N + 2 * N,
            // `build_unfolded` must leave out any wrapper that folds the tape or picks a branch.
            // This machine has none.
            build_unfolded: |automaton| {
                NumberedMachine::new(section5_undirected::machine(automaton))
            },
            ..WindowCostFormulas::of_tables::<PaperUpdate>(Poly::ZERO)
        },
        max_states: 3,
        boundary_states: 5,
        default_inputs: 100,
        ..theorem_1::<PaperUpdate>()
    }
}
