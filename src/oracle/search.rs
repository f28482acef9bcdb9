//! Breadth-first search of the [configuration graph](super::configuration).
//!
//! A *configuration* is an automaton's state with a position of its head, and each move is an edge.
//! On a word of m letters, ⊢ is at position 0, the letters are at 1 to m, and ⊣ is at m + 1.
//!
//! The oracle uses this one search for verdicts on single words, for accepting runs, and for the
//! paper's tables. It meets each configuration at most once, so it ends even if the automaton can
//! loop. It meets them in the order of their distance from the start, so the first accepting run
//! that it finds is a shortest.
//!
//! The caller supplies the edges, as a function `successors` that gives the configurations which
//! one move leads to. So a caller can leave some edges out, or add some. It can also give up at a
//! deadline, by giving no more edges.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::configuration::{Configuration, initial_configurations};
use crate::model::{Draft, Letter};

/// Every configuration that can be reached from `starts`, nearest first, including the `starts`.
/// The search is lazy, and goes only as far as the iterator is advanced.
///
/// All states must be below `state_count`, and no position may be greater than `exit_position`.
/// That position is just right of the part of the tape that is searched. A configuration at it is
/// yielded, but the search does not go on from it.
///
/// `on_discovery(parent, child)` is called when an edge from `parent` first reaches `child`. Those
/// edges form the search tree.
pub(super) fn reachable<I: IntoIterator<Item = Configuration>>(
    state_count: usize,
    exit_position: usize,
    starts: impl IntoIterator<Item = Configuration>,
    mut successors: impl FnMut(Configuration) -> I,
    mut on_discovery: impl FnMut(Configuration, Configuration),
) -> impl Iterator<Item = Configuration> {
    let mut seen = SeenConfigurations::new(state_count, exit_position + 1);
    let mut queue: VecDeque<_> = starts.into_iter().filter(|&start| seen.insert(start)).collect();
    std::iter::from_fn(move || {
        let at = queue.pop_front()?;
        if at.position < exit_position {
            for next in successors(at) {
                if seen.insert(next) {
                    on_discovery(at, next);
                    queue.push_back(next);
                }
            }
        }
        Some(at)
    })
}

/// The `on_discovery` of a caller that does not need the search tree.
#[inline]
pub(super) fn ignore_discovery(_parent: Configuration, _child: Configuration) {}

/// The configurations in which a run from `start` can first arrive at `exit_position`. The other
/// parameters are as for [`reachable`].
pub(super) fn exits<I: IntoIterator<Item = Configuration>>(
    state_count: usize,
    exit_position: usize,
    start: Configuration,
    successors: impl FnMut(Configuration) -> I,
) -> impl Iterator<Item = Configuration> {
    reachable(state_count, exit_position, [start], successors, ignore_discovery)
        .filter(move |at| at.position == exit_position)
}

/// The nearest configuration in which `draft` accepts `word`, or `None` if none can be reached.
///
/// Such a configuration has a final state. Its head is just past ⊣ if the draft is two-way, and
/// otherwise just past the last letter. `successors` and `on_discovery` are as for [`reachable`].
pub(super) fn find_accepting<I: IntoIterator<Item = Configuration>>(
    draft: &Draft,
    word: &[Letter],
    successors: impl FnMut(Configuration) -> I,
    on_discovery: impl FnMut(Configuration, Configuration),
) -> Option<Configuration> {
    let past_the_right_marker = word.len() + 2;
    let accepting_position = if draft.two_way { past_the_right_marker } else { word.len() + 1 };
    let starts = initial_configurations(draft);
    reachable(draft.n(), past_the_right_marker, starts, successors, on_discovery)
        .find(|at| at.position == accepting_position && draft.finals[at.state])
}

/// A shortest run along `successors` on which `draft` accepts `word`, if there is one. The run goes
/// from an initial configuration to an accepting one, and includes both.
pub(super) fn shortest_accepting_run<I: IntoIterator<Item = Configuration>>(
    draft: &Draft,
    word: &[Letter],
    successors: impl FnMut(Configuration) -> I,
) -> Option<Vec<Configuration>> {
    let mut parents = FxHashMap::default();
    let accepting = find_accepting(draft, word, successors, |parent, child| {
        parents.insert(child, parent);
    })?;

    // Follow the search tree back to an initial configuration, which has no parent.
    let mut run = vec![accepting];
    let mut child = accepting;
    while let Some(&parent) = parents.get(&child) {
        run.push(parent);
        child = parent;
    }
    run.reverse();
    Some(run)
}

/// The most configurations for which a search keeps a bit each. That many bits take 256 MiB.
const MOST_CONFIGURATIONS_AS_BITS: usize = 1 << 31;

/// The set of configurations that a search has met.
enum SeenConfigurations {
    /// A bit for each configuration of the graph, at the index `position * state_count + state`.
    Bits { state_count: usize, bits: Vec<u64> },
    /// A hash set, for a graph that is too large for the bits. Only what is met takes room.
    Hashed(FxHashSet<Configuration>),
}

impl SeenConfigurations {
    /// An empty set, for a graph with this many states and positions.
    fn new(state_count: usize, position_count: usize) -> Self {
        match state_count.checked_mul(position_count) {
            Some(count) if count <= MOST_CONFIGURATIONS_AS_BITS => {
                SeenConfigurations::Bits { state_count, bits: vec![0; count.div_ceil(64)] }
            }
            _ => SeenConfigurations::Hashed(FxHashSet::default()),
        }
    }

    /// Adds `at` to the set, and returns whether it is new.
    fn insert(&mut self, at: Configuration) -> bool {
        match self {
            SeenConfigurations::Hashed(set) => set.insert(at),
            SeenConfigurations::Bits { state_count, bits } => {
                let index = at.position * *state_count + at.state;
                let block = &mut bits[index / 64];
                let mask = 1 << (index % 64);
                let is_new = *block & mask == 0;
                *block |= mask;
                is_new
            }
        }
    }
}
