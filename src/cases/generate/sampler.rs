//! Random words of a given length and a given verdict, however rare they are.

use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::Choices;
use crate::model::{Automaton, Direction, Letter, Scanned, Word, must_stop};
use crate::oracle::{DfaState, LazyDfa, ShepherdsonDfa};

/// The successors of a state, each with the letters that lead to it.
type Edges = Vec<(DfaState, Vec<Letter>)>;

/// Part of the automaton's DFA, and which verdicts each state can still reach in each number of letters.
pub(super) struct Sampler {
    successors: Vec<Edges>,
    /// `layers[k][q][v]`: some k letters lead from q to verdict v.
    layers: IndexSet<Vec<[bool; 2]>, FxBuildHasher>,
    /// The layer that follows the last, if they are known to repeat.
    repeats_from: Option<usize>,
    /// Whether some word leads from this state to acceptance.
    live: Vec<bool>,
    /// Whether the sampler knows all the words, so that a word which it cannot give does not exist.
    pub is_whole: bool,
}

impl Sampler {
    /// Exploring stops at this many units of the DFA's work for each transition of the automaton.
    const WORK_PER_TRANSITION: u64 = 150;

    /// The most transitions or edges that either stage may go over, whatever the automaton's size.
    const MOST_WORK: usize = 20_000_000;

    pub fn new(automaton: &Automaton) -> Self {
        let transitions = automaton.transitions().len();
        let moves_in_a_unit = 1 + transitions / (automaton.n() * automaton.letters()).max(1);
        let budget = (Sampler::WORK_PER_TRANSITION * transitions as u64)
            .clamp(2_000, 500_000)
            .min((Sampler::MOST_WORK / 8 / moves_in_a_unit) as u64);
        let (mut dfa, mut successors) = (ShepherdsonDfa::new(automaton), Vec::new());
        while successors.len() < dfa.len() && dfa.work < budget {
            let (state, letters) = (successors.len(), 0..automaton.letters());
            let letters = letters.take_while(|letter| letter % 64 != 63 || !must_stop());
            successors.push(gathered(letters.map(|letter| (dfa.next(state, letter), letter))));
        }
        let is_explored = successors.len() == dfa.len();
        successors.resize(dfa.len(), Vec::new());
        let verdicts = (0..dfa.len()).map(|state| [!dfa.accepts(state), dfa.accepts(state)]);
        let sampler = Sampler::of_graph(successors, verdicts.collect());
        Sampler { is_whole: is_explored && sampler.repeats_from.is_some(), ..sampler }
    }

    /// The words that are accepted by a run with no left move, however large the DFA is. Node q + 1
    /// is state q, and node 0 stands for all those in which the first letter can be read.
    pub fn of_paths(automaton: &Automaton) -> Self {
        let automaton = &automaton.to_two_way();
        let node = |states: &[usize]| {
            let leaving = states.iter().flat_map(|&state| automaton.transitions_from(state));
            let rightwards = leaving.filter(|t| t.direction == Direction::Right);
            let on_letters = rightwards.clone().filter_map(|t| match t.read {
                Scanned::Letter(letter) => Some((t.to + 1, letter)),
                _ => None,
            });
            (gathered(on_letters), [false, { rightwards }.any(|t| t.read == Scanned::RightMarker)])
        };
        let first = automaton.targets(automaton.initial(), Scanned::LeftMarker, Direction::Right);
        let others = (0..automaton.n()).map(|state| node(&[state]));
        let (successors, verdicts) = [node(&first.collect_vec())].into_iter().chain(others).unzip();
        Sampler::of_graph(successors, verdicts)
    }

    fn of_graph(successors: Vec<Edges>, mut layer: Vec<[bool; 2]>) -> Self {
        let (states, edges) = (successors.len(), successors.iter().map(Vec::len).sum::<usize>());
        let (mut layers, mut repeats_from) = (IndexSet::default(), None);
        while repeats_from.is_none()
            && layers.len() * states < 1 << 22
            && layers.len() * edges < 4 * Sampler::MOST_WORK
        {
            let reaches =
                |edges: &Edges, verdict: usize| edges.iter().any(|&(next, _)| layer[next][verdict]);
            let earlier =
                successors.iter().map(|edges| [reaches(edges, 0), reaches(edges, 1)]).collect();
            let (index, new) = layers.insert_full(std::mem::replace(&mut layer, earlier));
            repeats_from = (!new).then_some(index);
        }
        let live = (0..states).map(|state| layers.iter().any(|layer| layer[state][1])).collect();
        Sampler { successors, layers, repeats_from, live, is_whole: false }
    }

    fn reaches(&self, state: DfaState, letters: usize, accepted: bool) -> bool {
        let layer = match self.repeats_from {
            Some(first) if letters >= first => {
                first + (letters - first) % (self.layers.len() - first)
            }
            _ => letters,
        };
        self.layers.get_index(layer).is_some_and(|layer| layer[state][usize::from(accepted)])
    }

    /// A word with this length and verdict, if the explored part has one. It stays out of dead
    /// states for as long as it can, since after one the rest of a word tests little.
    pub fn word(&self, choices: &mut dyn Choices, length: usize, accepted: bool) -> Option<Word> {
        if !self.reaches(0, length, accepted) {
            return None;
        }
        let (mut word, mut state, mut options) = (Word::with_capacity(length), 0, Vec::new());
        for rest in (0..length).rev() {
            options.clear();
            options.extend(
                self.successors[state]
                    .iter()
                    .filter(|(next, _)| self.reaches(*next, rest, accepted)),
            );
            if options.iter().any(|(next, _)| self.live[*next]) {
                options.retain(|(next, _)| self.live[*next]);
            }
            let (next, letters) = choices.pick(&options);
            word.push(choices.pick(letters));
            state = *next;
        }
        Some(word)
    }

    /// The least length in `range` at which a word has this verdict.
    pub fn first_length(&self, range: Range<usize>, accepted: bool) -> Option<usize> {
        // Past as many lengths as there are layers, they only repeat.
        range.take(self.layers.len()).find(|&length| self.reaches(0, length, accepted))
    }

    /// The first few lengths below `limit` at which a word has this verdict.
    pub fn lengths(&self, accepted: bool, limit: usize, count: usize) -> Vec<usize> {
        let limit = limit.min(self.layers.len().saturating_mul(count + 1));
        (1..limit).filter(|&length| self.reaches(0, length, accepted)).take(count).collect()
    }
}

fn gathered(edges: impl Iterator<Item = (DfaState, Letter)>) -> Edges {
    let edges = edges.sorted_unstable().dedup().collect_vec();
    let by_target = edges.chunk_by(|a, b| a.0 == b.0);
    by_target.map(|edges| (edges[0].0, edges.iter().map(|&(_, letter)| letter).collect())).collect()
}
