//! The claim that section 5 withdraws: that a 1NFA accepts when its initial configuration is
//! connected to an accepting one in the *undirected* computation graph.
//!
//! A 2NFA with 2n states can walk that graph, and Theorem 1 makes the machine. So the only thing
//! wrong here is the graph.

use super::lemma3_update::PaperUpdate;
use super::polynomial::N;
use super::theorem_bounds::TheoremBounds;
use super::theorem1_window::{self, WindowMachine};
use crate::model::{Automaton, Direction, Draft, Scanned};

pub(crate) fn bounds() -> TheoremBounds {
    theorem1_window::bounds::<PaperUpdate>(2 * N)
}

pub(crate) fn machine(automaton: &Automaton) -> WindowMachine<PaperUpdate> {
    WindowMachine::new(&walker(automaton))
}

/// At node (q, i), the walker is in state q on letter i + 1, facing forwards, or in state n + q on
/// letter i, facing backwards. It may turn round at any time.
fn walker(automaton: &Automaton) -> Automaton {
    let n = automaton.n();
    let mut walker = Draft::new(true, 2 * n, automaton.letters());
    let facing = |arrow| automaton.states().iter().map(move |name| format!("{name} {arrow}"));
    walker.states = facing('→').chain(facing('←')).collect();
    walker.alphabet = automaton.alphabet().to_vec();
    walker.set_initial(automaton.initial());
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
