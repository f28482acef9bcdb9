//! The claim that the paper's section 5 withdraws, as a construction that is known to be wrong. A
//! search for counterexamples must find one to it.
//!
//! The *computation graph* of a 1NFA on a word has a node (q, i) for the state q after i letters,
//! and an edge for each move. The claim was that the automaton accepts when its initial node is
//! connected to an accepting one, with the edges taken as *undirected*. That is false, since such
//! a path may take a move backwards.
//!
//! A 2NFA with 2n states can follow the undirected edges, and Theorem 1 turns that 2NFA into a
//! machine. So the only thing that is wrong here is the graph.

use super::lemma3_update::PaperUpdate;
use super::polynomial::N;
use super::theorem_bounds::TheoremBounds;
use super::theorem1_window::{self, WindowMachine};
use crate::model::{Automaton, Direction, Draft, Scanned};

/// The bounds of Theorem 1, for an automaton with 2n states.
pub(crate) fn bounds() -> TheoremBounds {
    theorem1_window::bounds::<PaperUpdate>(2 * N)
}

/// The machine that decides the undirected question for the 1NFA `automaton`.
pub(crate) fn machine(automaton: &Automaton) -> WindowMachine<PaperUpdate> {
    WindowMachine::new(&undirected_2nfa(automaton))
}

/// The 2NFA whose runs follow the paths of the undirected computation graph of `automaton`.
///
/// It has two ways to be at the node (q, i). Facing forwards, it is in state q on letter i + 1.
/// Facing backwards, it is in state n + q on letter i.
fn undirected_2nfa(automaton: &Automaton) -> Automaton {
    let n = automaton.n();
    let two_way = true;
    let mut draft = Draft::new(two_way, 2 * n, automaton.letters());
    let forward_names = automaton.states().iter().map(|name| format!("{name} →"));
    let backward_names = automaton.states().iter().map(|name| format!("{name} ←"));
    draft.states = forward_names.chain(backward_names).collect();
    draft.alphabet = automaton.alphabet().to_vec();

    // It starts and accepts as the 1NFA does, facing forwards. `add_markers` gives the initial
    // state its move off ⊢, and each final state its move off ⊣.
    draft.set_initial(automaton.initial());
    for state in automaton.finals() {
        draft.finals[state] = true;
    }
    draft.add_markers(automaton.initial());

    // It can take each move of the 1NFA forwards or backwards.
    for edge in automaton.transitions() {
        draft.add(edge.from, edge.read, Direction::Right, edge.to);
        draft.add(n + edge.to, edge.read, Direction::Left, n + edge.from);
    }

    // It can turn round at any node, which moves the head to the symbol on the node's other side.
    for (state, read) in itertools::iproduct!(0..n, Scanned::all(automaton.letters())) {
        if read != Scanned::LeftMarker {
            draft.add(state, read, Direction::Left, n + state);
        }
        if read != Scanned::RightMarker {
            draft.add(n + state, read, Direction::Right, state);
        }
    }
    draft.finish()
}
