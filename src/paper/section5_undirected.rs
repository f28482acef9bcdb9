//! The claim that section 5 withdraws: that a 1NFA accepts when its initial configuration is
//! connected to an accepting one in the *undirected* computation graph.
//!
//! A 2NFA with 2n states can walk that graph, and Theorem 1 makes the machine. So the only thing
//! wrong here is the graph.

use std::sync::LazyLock;

use super::bounds::{N, Poly};
use super::cost::WindowCostFormulas;
use super::lemma3_update::PaperUpdate;
use super::theorem::Theorem;
use super::theorem1_window::{self, WindowMachine};
use crate::model::{Automaton, Direction, Draft, Kind, NumberedMachine, Scanned};

pub(super) static UNDIRECTED: Theorem = Theorem {
    name: "1nfa-undirected",
    source: "Section 5, withdrawn",
    gives: "halting wrDTM",
    kind: Kind::OneWay,
    refuted: true,
    stated: theorem1_window::stated::<PaperUpdate>(),
    bounds: LazyLock::new(|| theorem1_window::bounds::<PaperUpdate>(2 * N)),
    branches: &[],
    rests_on: &[],
    window_cost: LazyLock::new(|| WindowCostFormulas {
        cells: 4 * N * N + 2 * N,
        build_unfolded: machine,
        ..theorem1_window::window::<PaperUpdate>(Poly::ZERO)
    }),
    max_states: 3,
    boundary_states: 5,
    default_inputs: 100,
    build_machine: |automaton| Ok(machine(automaton)),
};

fn machine(automaton: &Automaton) -> NumberedMachine {
    NumberedMachine::new(WindowMachine::<PaperUpdate>::new(&walker(automaton)))
}

/// At node (q, i), the walker is in state q on letter i + 1, facing forwards, or in state n + q on
/// letter i, facing backwards. It may turn round at any time.
fn walker(automaton: &Automaton) -> Automaton {
    let n = automaton.n();
    let mut walker = Draft::new(true, 2 * n, automaton.letters());
    let facing = |arrow| automaton.states().iter().map(move |name| format!("{name} {arrow}"));
    walker.states = facing('→').chain(facing('←')).collect();
    walker.alphabet = automaton.alphabet().to_vec();
    walker.initial = automaton.initial();
    automaton.finals().for_each(|state| walker.finals[state] = true);
    walker.add_markers(automaton.initial());
    for edge in automaton.transitions() {
        walker.add(edge.from, edge.read, Direction::Right, edge.to);
        walker.add(n + edge.to, edge.read, Direction::Left, n + edge.from);
    }
    for (state, read) in itertools::iproduct!(0..n, Scanned::all(automaton.letters())) {
        if read != Scanned::LeftMarker {
            walker.add(state, read, Direction::Left, n + state);
        }
        if read != Scanned::RightMarker {
            walker.add(n + state, read, Direction::Right, state);
        }
    }
    walker.finish()
}
