//! Removing the *silent moves*, which leave the head where it is: ε-moves, and stay moves on a
//! letter.
//!
//! This is the usual removal of ε-moves by closure. Each state takes over the transitions of all
//! the states that it reaches silently, so no state is added. A state that reaches a final state by
//! ε-moves becomes final. Stay moves are treated in the same way, but for one letter at a time,
//! since the head stays on that letter. A state with a letter or with ε is a [`SilentSource`], and
//! the silent moves are the edges of a graph on those.
//!
//! A search from each state would take quadratic time on a long chain of silent moves. So the graph
//! is split into its strongly connected *components*. The sources in one component all reach the
//! same sources, and share one [`SilentClosure`]. That is built from the closures of the components
//! that it leads to. A long chain then costs no more than the transitions that come out of it.
//!
//! The graph has no path from an ε-move to a stay move or back. None is needed, since stay moves
//! come only from two-way AT&T files, which have no ε-move. Those files also have just one initial
//! state, so the reader adds no ε-moves either, as it would to merge several initial states into
//! one.

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::format::limits::check_time;
use crate::format::{FormatError, Limit, Limits};
use crate::model::{Letter, Scanned, State, Transition};

/// Where silent moves start: a state, and what the head must be on.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct SilentSource {
    pub state: State,
    /// The letter of the stay moves, or `None` for the ε-moves.
    pub letter: Option<Letter>,
}

impl SilentSource {
    /// Whether the silent moves from here can be taken while the head is on `read`.
    pub fn applies_on(self, read: Scanned) -> bool {
        self.letter.is_none_or(|letter| read == Scanned::Letter(letter))
    }
}

/// For each source, the states that its silent moves lead to, perhaps with repeats.
pub(super) type SilentMoves = FxHashMap<SilentSource, Vec<State>>;

/// A graph with an edge for each silent move. Both ends of an edge have the same letter.
type SilentGraph = DiGraph<SilentSource, ()>;

/// How many transitions that are copied from one closure to another count as one entry of
/// [`Limits::memory`]. An entry is about 160 bytes.
const COPIES_PER_MEMORY_ENTRY: usize = 8;

/// What the sources of one component can do, at once or after any number of silent moves.
struct SilentClosure {
    /// The transitions that they can take. The field `from` is always 0, so that transitions which
    /// differ only in it are stored once.
    transitions: Vec<Transition>,
    /// Whether they can be in a final state after ε-moves alone.
    is_final: bool,
    /// Whether they can get to a cycle of silent moves.
    is_endless: bool,
}

/// Adds to `transitions` and to `is_final` all that the `silent_moves` make possible, so that the
/// automaton accepts the same words without them. `is_final` has an entry for each state.
///
/// Returns the sources from which the automaton could make silent moves for ever.
pub(super) fn eliminate(
    silent_moves: SilentMoves,
    transitions: &mut Vec<Transition>,
    is_final: &mut [bool],
    limits: &Limits,
) -> Result<Vec<SilentSource>, FormatError> {
    // The original transitions stay sorted at the front of the list, and new ones go after them.
    transitions.sort_unstable();
    transitions.dedup();
    let original_count = transitions.len();

    let graph = graph_of(silent_moves);
    let mut component_of_node = vec![0; graph.node_count()];
    // The closure of each component that is done.
    let mut closures: Vec<SilentClosure> = Vec::new();
    let mut copied_in_all = 0;
    let mut endless_sources = Vec::new();

    // Kosaraju's algorithm lists each component after all those that it leads to.
    for (number, component) in kosaraju_scc(&graph).into_iter().enumerate() {
        for node in &component {
            component_of_node[node.index()] = number;
        }

        let successors = successor_closures(&graph, &component, &component_of_node, &closures);
        let to_copy: usize = successors.iter().map(|closure| closure.transitions.len()).sum();
        copied_in_all += to_copy;
        // `check_time` counts each copy as a unit of work, and now and then looks whether the
        // deadline has passed.
        check_time(to_copy)?;
        limits.check(Limit::Memory, copied_in_all / COPIES_PER_MEMORY_ENTRY)?;

        let originals = &transitions[..original_count];
        let closure = closure_of(&graph, &component, &successors, originals, is_final);

        for &node in &component {
            let source = graph[node];
            if closure.is_endless {
                endless_sources.push(source);
            }
            // A node that is only the target of silent moves gains nothing.
            if graph.neighbors(node).next().is_none() {
                continue;
            }
            limits.check(Limit::TableSize, transitions.len() + closure.transitions.len())?;
            check_time(closure.transitions.len())?;
            let from = source.state;
            transitions.extend(closure.transitions.iter().map(|&t| Transition { from, ..t }));
            is_final[from] |= closure.is_final;
        }
        closures.push(closure);
    }
    Ok(endless_sources)
}

fn graph_of(silent_moves: SilentMoves) -> SilentGraph {
    let mut graph = SilentGraph::new();
    let mut nodes: FxHashMap<SilentSource, NodeIndex> = FxHashMap::default();
    for (source, targets) in silent_moves {
        for state in targets {
            let target = SilentSource { state, letter: source.letter };
            let from = *nodes.entry(source).or_insert_with(|| graph.add_node(source));
            let to = *nodes.entry(target).or_insert_with(|| graph.add_node(target));
            graph.add_edge(from, to, ());
        }
    }
    graph
}

/// The closure of each other component that one silent move leads to from `component`.
fn successor_closures<'c>(
    graph: &SilentGraph,
    component: &[NodeIndex],
    component_of_node: &[usize],
    closures: &'c [SilentClosure],
) -> Vec<&'c SilentClosure> {
    let targets = component.iter().flat_map(|&node| graph.neighbors(node));
    let numbers = targets.map(|target| component_of_node[target.index()]).unique();
    // `component` itself has no closure yet, so `get` skips the moves that stay inside it.
    numbers.filter_map(|number| closures.get(number)).collect()
}

/// Joins what the sources of `component` can do at once with the closures of its `successors`.
/// `originals` are the automaton's transitions, sorted.
fn closure_of(
    graph: &SilentGraph,
    component: &[NodeIndex],
    successors: &[&SilentClosure],
    originals: &[Transition],
    is_final: &[bool],
) -> SilentClosure {
    let mut sources = component.iter().map(|&node| graph[node]);

    let own = sources.clone().flat_map(|source| transitions_at(source, originals));
    let own = own.map(|&transition| Transition { from: 0, ..transition });
    let inherited = successors.iter().flat_map(|closure| closure.transitions.iter().copied());
    let transitions: FxHashSet<Transition> = own.chain(inherited).collect();

    // After a stay move the head is still on a letter, and a run accepts only past the end of its
    // word. So only ε-moves make their source final.
    let has_a_final_state = sources.any(|source| source.letter.is_none() && is_final[source.state]);
    let has_a_cycle = component.len() > 1 || graph.contains_edge(component[0], component[0]);
    SilentClosure {
        transitions: transitions.into_iter().collect(),
        is_final: has_a_final_state || successors.iter().any(|closure| closure.is_final),
        is_endless: has_a_cycle || successors.iter().any(|closure| closure.is_endless),
    }
}

/// The part of the `sorted` transitions that can be taken at `source`: those from its state, and on
/// its letter if it has one.
fn transitions_at(source: SilentSource, sorted: &[Transition]) -> &[Transition] {
    let state = source.state;
    match source.letter.map(Scanned::Letter) {
        None => {
            let start = sorted.partition_point(|t| t.from < state);
            let end = sorted.partition_point(|t| t.from <= state);
            &sorted[start..end]
        }
        Some(read) => {
            let start = sorted.partition_point(|t| (t.from, t.read) < (state, read));
            let end = sorted.partition_point(|t| (t.from, t.read) <= (state, read));
            &sorted[start..end]
        }
    }
}
