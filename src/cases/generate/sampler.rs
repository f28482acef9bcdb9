//! Random words of a given length and a given verdict, however rare such words are.
//!
//! A [`Sampler`] has a graph whose paths from node 0 spell words, and in which the last node of a
//! path gives the word's verdict. Usually that graph is *the DFA*: the [`ShepherdsonDfa`] with the
//! automaton's language, whose states are built on demand and may be exponentially many. The
//! sampler is built in two stages, and each stage has a limit on its work.
//!
//! 1. It explores the graph breadth first.
//! 2. It computes *layers*. Layer k says which verdicts each node can reach by exactly k more
//!    letters. Each layer follows from the one before, so once a layer comes a second time, they
//!    all repeat.
//!
//! To draw a word is then a random walk that takes only edges after which the wanted verdict is
//! still in reach. If either stage was cut short, the sampler misses some words, but those that it
//! gives are still right.

use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::model::{Automaton, Choices, Direction, Letter, Scanned, State, Word, must_stop};
use crate::oracle::{LazyDfa, ShepherdsonDfa};

/// The exploration may do this many units of [work](ShepherdsonDfa::work) for each transition of
/// the automaton. In one unit, the DFA follows about one automaton state's moves on one letter.
const WORK_PER_TRANSITION: u64 = 150;

/// The units of work that the exploration is allowed even for a tiny automaton.
const LEAST_WORK: u64 = 2_000;

/// The most units of work that the exploration is allowed.
const MOST_WORK: u64 = 500_000;

/// About the most transitions that the exploration may follow. This limit overrides the three
/// above.
const MOST_TRANSITIONS_FOLLOWED: usize = 2_500_000;

/// The exploration looks at the deadline once in this many letters of one node.
const LETTERS_BETWEEN_DEADLINE_CHECKS: usize = 64;

/// The most entries in all layers together, which limits their memory.
const MOST_LAYER_ENTRIES: usize = 1 << 22;

/// The most edges that are followed to compute all the layers, which limits their time.
const MOST_EDGES_FOLLOWED: usize = 80_000_000;

/// What an automaton says of a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WordVerdict {
    Rejected,
    Accepted,
}

/// The index of a node in a sampler's graph.
type NodeIndex = usize;

/// The node at which every word starts.
const START: NodeIndex = 0;

/// All the letters that lead from some node to `target`.
#[derive(Clone)]
struct EdgeBundle {
    target: NodeIndex,
    letters: Vec<Letter>,
}

/// One node's entry in a layer: which verdicts the node can reach.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ReachableVerdicts {
    rejected: bool,
    accepted: bool,
}

/// Draws words by their length and their verdict. The module's documentation explains how.
pub(super) struct Sampler {
    /// The edges that leave each node. A node that was met but not explored has none.
    edges: Vec<Vec<EdgeBundle>>,
    /// `layers[k][q]` has the verdicts to which some k letters lead from node q. The layers are
    /// kept in a set so that a repeated one is noticed.
    layers: IndexSet<Vec<ReachableVerdicts>, FxBuildHasher>,
    /// The index of the layer that would come after the last one. It is `None` if the work ran out
    /// before a layer repeated, and then nothing is known of longer words.
    repeats_from: Option<usize>,
    /// For each node, whether some word is known to lead from it to acceptance.
    is_live: Vec<bool>,
    /// Whether the sampler knows all words, so that a word which it cannot give does not exist.
    pub knows_all_words: bool,
}

impl Sampler {
    /// A sampler over as much of the automaton's DFA as the limits on work allow.
    pub fn new(automaton: &Automaton) -> Self {
        let budget = exploration_budget(automaton);
        let mut dfa = ShepherdsonDfa::new(automaton);
        let mut edges = Vec::new();
        // The DFA numbers its states as it meets them, so the next one to explore is `edges.len()`.
        while edges.len() < dfa.len() && dfa.work < budget {
            edges.push(explore(&mut dfa, edges.len(), automaton.letters()));
        }
        let is_fully_explored = edges.len() == dfa.len();
        edges.resize(dfa.len(), Vec::new());

        let mut verdicts = Vec::new();
        for state in 0..dfa.len() {
            let accepted = dfa.accepts(state);
            verdicts.push(ReachableVerdicts { rejected: !accepted, accepted });
        }
        let mut sampler = Sampler::of_graph(edges, verdicts);
        sampler.knows_all_words = is_fully_explored && sampler.repeats_from.is_some();
        sampler
    }

    /// A sampler of the words that some run with no left move accepts. It gives no rejected word.
    ///
    /// Its graph is the automaton's own right moves, so it is small however large the DFA is. Node
    /// q + 1 is state q, and node 0 stands for all the states in which the first letter can be
    /// read.
    pub fn of_one_way_runs(automaton: &Automaton) -> Self {
        // A 1NFA gets moves on the end-markers, so that both kinds start and accept alike.
        let automaton = &automaton.to_two_way();
        let first_states = automaton
            .targets(automaton.initial(), Scanned::LeftMarker, Direction::Right)
            .collect_vec();
        let mut nodes = vec![one_way_node(automaton, &first_states)];
        for state in 0..automaton.n() {
            nodes.push(one_way_node(automaton, &[state]));
        }
        let (edges, verdicts) = nodes.into_iter().unzip();
        Sampler::of_graph(edges, verdicts)
    }

    /// Computes the layers of a graph. `verdicts` is layer 0: the verdict of a word that ends at
    /// each node.
    fn of_graph(edges: Vec<Vec<EdgeBundle>>, verdicts: Vec<ReachableVerdicts>) -> Self {
        let node_count = edges.len();
        let edge_count: usize = edges.iter().map(Vec::len).sum();

        let mut layers = IndexSet::<_, FxBuildHasher>::default();
        let mut repeats_from = None;
        let mut layer = verdicts;
        while layers.len() * node_count < MOST_LAYER_ENTRIES
            && layers.len() * edge_count < MOST_EDGES_FOLLOWED
        {
            let next_layer = layer_after(&layer, &edges);
            let (index, is_new) = layers.insert_full(layer);
            if !is_new {
                repeats_from = Some(index);
                break;
            }
            layer = next_layer;
        }

        let is_live =
            (0..node_count).map(|node| layers.iter().any(|layer| layer[node].accepted)).collect();
        Sampler { edges, layers, repeats_from, is_live, knows_all_words: false }
    }

    /// Whether some word of this `length` is known to lead from `node` to `verdict`.
    fn reaches(&self, node: NodeIndex, length: usize, verdict: WordVerdict) -> bool {
        let index = match self.repeats_from {
            Some(first) if length >= first => {
                let period = self.layers.len() - first;
                first + (length - first) % period
            }
            _ => length,
        };
        let Some(layer) = self.layers.get_index(index) else { return false };
        match verdict {
            WordVerdict::Rejected => layer[node].rejected,
            WordVerdict::Accepted => layer[node].accepted,
        }
    }

    /// Draws a word with this length and verdict, or gives `None` if the sampler knows no such
    /// word.
    ///
    /// A rejected word stays among the nodes that could still accept for as long as it can. Once it
    /// has left those, the rest of the word tests little.
    pub fn word(
        &self,
        choices: &mut dyn Choices,
        length: usize,
        verdict: WordVerdict,
    ) -> Option<Word> {
        if !self.reaches(START, length, verdict) {
            return None;
        }
        let mut word = Word::with_capacity(length);
        let mut node = START;
        let mut options: Vec<&EdgeBundle> = Vec::new();
        for letters_after in (0..length).rev() {
            let edges = self.edges[node].iter();
            options.clear();
            options.extend(edges.filter(|edge| self.reaches(edge.target, letters_after, verdict)));
            if options.iter().any(|edge| self.is_live[edge.target]) {
                options.retain(|edge| self.is_live[edge.target]);
            }
            let edge = choices.pick(&options);
            word.push(choices.pick(&edge.letters));
            node = edge.target;
        }
        Some(word)
    }

    /// The least length in `range` at which the sampler knows a word with this verdict.
    pub fn first_length(&self, range: Range<usize>, verdict: WordVerdict) -> Option<usize> {
        // After as many lengths as there are layers, the answers only repeat.
        range.take(self.layers.len()).find(|&length| self.reaches(START, length, verdict))
    }

    /// Up to `count` of the least lengths, from 1 and below `limit`, at which the sampler knows a
    /// word with this verdict.
    pub fn first_lengths(&self, verdict: WordVerdict, limit: usize, count: usize) -> Vec<usize> {
        // If there are endlessly many such lengths, each round through the layers has at least one.
        let limit = limit.min(self.layers.len().saturating_mul(count + 1));
        (1..limit).filter(|&length| self.reaches(START, length, verdict)).take(count).collect()
    }
}

/// How many units of work the exploration of this automaton's DFA may do.
fn exploration_budget(automaton: &Automaton) -> u64 {
    let transitions = automaton.transitions().len();
    let moves_per_state_and_letter = transitions / (automaton.n() * automaton.letters()).max(1);
    let transitions_per_unit = 1 + moves_per_state_and_letter;
    let wanted = (WORK_PER_TRANSITION * transitions as u64).clamp(LEAST_WORK, MOST_WORK);
    wanted.min((MOST_TRANSITIONS_FOLLOWED / transitions_per_unit) as u64)
}

/// The edges that leave one `state` of the DFA. Those of the later letters are missing if the
/// deadline is reached.
fn explore(dfa: &mut ShepherdsonDfa, state: NodeIndex, letters: usize) -> Vec<EdgeBundle> {
    let mut edges = Vec::with_capacity(letters);
    for letter in 0..letters {
        if (letter + 1).is_multiple_of(LETTERS_BETWEEN_DEADLINE_CHECKS) && must_stop() {
            break;
        }
        edges.push((dfa.next(state, letter), letter));
    }
    bundled_by_target(edges)
}

/// For [`Sampler::of_one_way_runs`]: the edges of the node that stands for these `states` of a
/// 2NFA, and the verdict of a word that ends there.
fn one_way_node(automaton: &Automaton, states: &[State]) -> (Vec<EdgeBundle>, ReachableVerdicts) {
    let leaving = states.iter().flat_map(|&state| automaton.transitions_from(state));
    let mut edges = Vec::new();
    let mut accepted = false;
    for transition in leaving.filter(|t| t.direction == Direction::Right) {
        match transition.read {
            Scanned::LeftMarker => {}
            Scanned::Letter(letter) => edges.push((transition.to + 1, letter)),
            // The model allows a move off ⊣ only into a final state.
            Scanned::RightMarker => accepted = true,
        }
    }
    // One run cannot show that a word is rejected.
    (bundled_by_target(edges), ReachableVerdicts { rejected: false, accepted })
}

/// Groups one node's edges, each given as its target and its letter. The targets come in increasing
/// order, and so do the letters of each.
fn bundled_by_target(mut edges: Vec<(NodeIndex, Letter)>) -> Vec<EdgeBundle> {
    edges.sort_unstable();
    edges.dedup();
    let mut bundles: Vec<EdgeBundle> = Vec::new();
    for (target, letter) in edges {
        match bundles.last_mut() {
            Some(bundle) if bundle.target == target => bundle.letters.push(letter),
            _ => bundles.push(EdgeBundle { target, letters: vec![letter] }),
        }
    }
    bundles
}

/// The layer for one letter more than `layer`: each node reaches what any of its successors does.
fn layer_after(layer: &[ReachableVerdicts], edges: &[Vec<EdgeBundle>]) -> Vec<ReachableVerdicts> {
    edges
        .iter()
        .map(|leaving| ReachableVerdicts {
            rejected: leaving.iter().any(|edge| layer[edge.target].rejected),
            accepted: leaving.iter().any(|edge| layer[edge.target].accepted),
        })
        .collect()
}
