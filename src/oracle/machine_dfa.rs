//! The language of a Turing machine, as an NFA of its runs and as a DFA.
//!
//! A machine that visits each cell only a bounded number of times accepts a regular language. The
//! prover shows that for one machine by finding a [`RunNfa`]: an NFA in which each word has exactly
//! one path that can end, and that path ends as the machine's run on the word does. This file turns
//! such an NFA into a DFA by the subset construction.
//!
//! A run that never ends rejects its word.

use std::sync::Arc;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::lazy_dfa::{DfaState, LazyDfa};
use crate::model::{Ending, Letter};

/// The estimated bytes for one of the DFA's states, apart from the members of its set.
const BYTES_PER_STATE: usize = 80;
/// The estimated bytes for one of the DFA's transitions.
const BYTES_PER_TRANSITION: usize = 40;

/// An NFA that tells for each word how one machine's run on it ends.
#[derive(Debug, Default)]
pub(crate) struct RunNfa {
    /// The numbers of the initial nodes.
    pub initial: Vec<u32>,
    /// The nodes, by number.
    pub nodes: Vec<RunNfaNode>,
}

/// A state of a [`RunNfa`].
#[derive(Clone, Debug, Default)]
pub(crate) struct RunNfaNode {
    /// The letter and the target of each transition from this node, sorted by letter.
    pub moves: Vec<(Letter, u32)>,
    /// How the run ends if the word ends here, or `None` if no word's path ends here.
    pub ending: Option<Ending>,
}

impl RunNfaNode {
    fn targets_on(&self, letter: Letter) -> impl Iterator<Item = u32> {
        let first = self.moves.partition_point(|&(read, _)| read < letter);
        let on_letter = self.moves[first..].iter().take_while(move |&&(read, _)| read == letter);
        on_letter.map(|&(_, target)| target)
    }
}

/// The words on which a machine that is compared with another one may run for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EndlessRunsAllowed {
    /// Those on which the other machine runs for ever too.
    WhereBothAreEndless,
    /// All words. An endless run is then just a rejection.
    Anywhere,
}

impl EndlessRunsAllowed {
    /// Whether a run may be endless on a word on which the other machine's run has this `ending`.
    pub fn allows_one_beside(self, ending: Ending) -> bool {
        // A run that was given up may be endless too.
        let may_be_endless = matches!(ending, Ending::NeverHalts(_) | Ending::Unfinished);
        may_be_endless || self == EndlessRunsAllowed::Anywhere
    }
}

/// A DFA for the language of a machine, by the subset construction on its [`RunNfa`]. A state or a
/// transition is computed only when it is first asked for.
pub(super) struct MachineDfa {
    nfa: Arc<RunNfa>,
    endless_runs: EndlessRunsAllowed,
    /// The DFA's states, each as a sorted set of nodes. The index of each is its [`DfaState`].
    states: IndexSet<Box<[u32]>, FxBuildHasher>,
    /// The target of each of the DFA's transitions that has been computed.
    targets: FxHashMap<(DfaState, Letter), DfaState>,
    /// The estimated bytes of `states` and `targets`.
    bytes: usize,
}

impl MachineDfa {
    /// The DFA for `nfa`, with only its initial state.
    pub fn new(nfa: Arc<RunNfa>, endless_runs: EndlessRunsAllowed) -> Self {
        let initial = sorted_set(nfa.initial.iter().copied());
        MachineDfa {
            nfa,
            endless_runs,
            states: IndexSet::from_iter([initial]),
            targets: FxHashMap::default(),
            bytes: 0,
        }
    }

    /// How the machine's run ends on the words that lead to `state`.
    fn ending(&self, state: DfaState) -> Ending {
        let mut nodes = self.states[state].iter().map(|&node| &self.nfa.nodes[node as usize]);
        nodes.find_map(|node| node.ending).expect("each word has a path that ends")
    }
}

impl LazyDfa for MachineDfa {
    fn accepts(&self, state: DfaState) -> bool {
        self.ending(state) == Ending::Accepted
    }

    fn allows_an_endless_run(&self, state: DfaState) -> bool {
        self.endless_runs.allows_one_beside(self.ending(state))
    }

    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState {
        if let Some(&target) = self.targets.get(&(state, letter)) {
            return target;
        }
        let nodes = self.states[state].iter().map(|&node| &self.nfa.nodes[node as usize]);
        let set = sorted_set(nodes.flat_map(|node| node.targets_on(letter)));
        let set_bytes = size_of_val(&*set);

        let (target, is_new) = self.states.insert_full(set);
        if is_new {
            self.bytes += BYTES_PER_STATE + set_bytes;
        }
        self.targets.insert((state, letter), target);
        self.bytes += BYTES_PER_TRANSITION;
        target
    }

    fn memory(&self) -> usize {
        self.bytes
    }
}

fn sorted_set(nodes: impl Iterator<Item = u32>) -> Box<[u32]> {
    nodes.sorted_unstable().dedup().collect()
}
