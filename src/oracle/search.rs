//! Breadth-first search of the configuration graph.
//!
//! This is the one search behind every verdict and every run of the oracle. Its callers supply the
//! edges, so that they can leave some out, add some, or give up at a deadline.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Draft, Letter, Scanned, State, Transition};

/// A node of the configuration graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    /// The automaton's state.
    pub state: State,
    /// The head's position: ⊢ is 0, the letters are 1 to m, and ⊣ is m + 1.
    pub position: usize,
}

impl Configuration {
    /// The configuration that `transition` leads to from this one.
    pub(super) fn after(self, transition: &Transition) -> Self {
        Configuration { state: transition.to, position: transition.direction.moved(self.position) }
    }
}

/// Where the runs of `draft` start: on ⊢ if it is two-way, and otherwise on the first letter.
pub(super) fn starts(draft: &Draft) -> impl Iterator<Item = Configuration> + '_ {
    let position = if draft.two_way { 0 } else { 1 };
    draft.initial.iter().map(move |&state| Configuration { state, position })
}

/// The configurations that one move of a tidy `draft` leads to, the ε-moves last. There are none
/// once the head has left ⊣.
pub(super) fn successors_in(
    draft: &Draft,
    word: &[Letter],
    at: Configuration,
) -> impl Iterator<Item = Configuration> {
    let is_on_the_tape = at.position <= word.len() + 1;
    let transitions =
        if is_on_the_tape { draft.moves(at.state, Scanned::at(word, at.position)) } else { &[] };
    let by_epsilon =
        draft.epsilon_targets(at.state).map(move |state| Configuration { state, ..at });
    transitions.iter().map(move |transition| at.after(transition)).chain(by_epsilon)
}

/// Every configuration that `starts` lead to, nearest first, for an automaton with this many `states`.
///
/// The position `beyond` lies past the tape, so the search does not go on from there. `discovered`
/// is called with the two ends of each edge of the search tree.
pub(super) fn reachable<I: IntoIterator<Item = Configuration>>(
    states: usize,
    beyond: usize,
    starts: impl IntoIterator<Item = Configuration>,
    successors: impl Fn(Configuration) -> I,
    mut discovered: impl FnMut(Configuration, Configuration),
) -> impl Iterator<Item = Configuration> {
    let mut seen = SeenConfigurations::new(states, beyond + 1);
    let mut queue: VecDeque<_> = starts.into_iter().filter(|&start| seen.insert(start)).collect();
    std::iter::from_fn(move || {
        let at = queue.pop_front()?;
        if at.position < beyond {
            for next in successors(at).into_iter().filter(|&next| seen.insert(next)) {
                discovered(at, next);
                queue.push_back(next);
            }
        }
        Some(at)
    })
}

/// The configurations in which a run from `start` first gets to the position `beyond`.
pub(super) fn exits<I: IntoIterator<Item = Configuration>>(
    states: usize,
    beyond: usize,
    start: Configuration,
    successors: impl Fn(Configuration) -> I,
) -> impl Iterator<Item = Configuration> {
    reachable(states, beyond, [start], successors, |_, _| {})
        .filter(move |at| at.position == beyond)
}

/// The nearest configuration in which `draft` accepts `word`. That is a final state past ⊣ if it is
/// two-way, and otherwise past the last letter. The two functions are as for [`reachable`].
pub(super) fn find_accepting<I: IntoIterator<Item = Configuration>>(
    draft: &Draft,
    word: &[Letter],
    successors: impl Fn(Configuration) -> I,
    discovered: impl FnMut(Configuration, Configuration),
) -> Option<Configuration> {
    let past_the_right_marker = word.len() + 2;
    let end = if draft.two_way { past_the_right_marker } else { word.len() + 1 };
    reachable(draft.n(), past_the_right_marker, starts(draft), successors, discovered)
        .find(|at| at.position == end && draft.finals[at.state])
}

/// A shortest run along `successors` on which `draft` accepts `word`, if there is one.
pub(super) fn shortest_accepting_run<I: IntoIterator<Item = Configuration>>(
    draft: &Draft,
    word: &[Letter],
    successors: impl Fn(Configuration) -> I,
) -> Option<Vec<Configuration>> {
    let mut parents = FxHashMap::default();
    let last = find_accepting(draft, word, successors, |parent, child| {
        parents.insert(child, parent);
    })?;
    let mut run: Vec<_> =
        std::iter::successors(Some(last), |child| parents.get(child).copied()).collect();
    run.reverse();
    Some(run)
}

/// A bit for each configuration, unless that is too many: then only the reached ones take room.
enum SeenConfigurations {
    Bits { states: usize, bits: Vec<u64> },
    Reached(FxHashSet<Configuration>),
}

impl SeenConfigurations {
    fn new(states: usize, positions: usize) -> Self {
        match states.checked_mul(positions) {
            Some(count) if count <= 1 << 31 => {
                SeenConfigurations::Bits { states, bits: vec![0; count.div_ceil(64)] }
            }
            _ => SeenConfigurations::Reached(FxHashSet::default()),
        }
    }

    fn insert(&mut self, at: Configuration) -> bool {
        match self {
            SeenConfigurations::Reached(reached) => reached.insert(at),
            SeenConfigurations::Bits { states, bits } => {
                let index = at.position * *states + at.state;
                let (block, bit) = (&mut bits[index / 64], 1 << (index % 64));
                let new = *block & bit == 0;
                *block |= bit;
                new
            }
        }
    }
}
