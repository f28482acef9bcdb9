//! Random words of a given length and a given verdict, however rare they are.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::Choices;
use crate::automaton::{Automaton, Letter, Word};
use crate::oracle::{Dfa, DfaState};

/// Part of the automaton's DFA, and which verdicts each state can still reach in each number of letters.
pub(super) struct Sampler {
    /// For each explored state, its successors with the letters that lead to them.
    successors: Vec<Vec<(DfaState, Vec<Letter>)>>,
    /// `layers[k][q][v]`: some k letters lead from q to verdict v.
    layers: IndexSet<Vec<[bool; 2]>, FxBuildHasher>,
    /// The layer that follows the last, if they are known to repeat.
    repeats_from: Option<usize>,
    /// Whether some word leads from this state to acceptance.
    live: Vec<bool>,
}

impl Sampler {
    /// Exploring stops at this many units of the DFA's work for each transition of the automaton.
    const WORK_PER_TRANSITION: u64 = 150;

    pub fn new(automaton: &Automaton) -> Self {
        let budget = (Sampler::WORK_PER_TRANSITION * automaton.transitions().len() as u64)
            .clamp(2_000, 500_000);
        let mut dfa = Dfa::new(automaton);
        let mut successors: Vec<Vec<(DfaState, Vec<Letter>)>> = Vec::new();
        while successors.len() < dfa.len() && dfa.work < budget {
            let state = successors.len();
            let edges =
                (0..automaton.letters()).map(|letter| (dfa.next(state, letter), letter)).sorted();
            let grouped = edges.chunk_by(|&(next, _)| next);
            successors.push(
                grouped
                    .into_iter()
                    .map(|(next, edges)| (next, edges.map(|(_, letter)| letter).collect()))
                    .collect(),
            );
        }
        successors.resize(dfa.len(), Vec::new());

        let mut layers = IndexSet::default();
        let mut layer: Vec<_> =
            (0..dfa.len()).map(|state| [!dfa.accepts(state), dfa.accepts(state)]).collect();
        let mut repeats_from = None;
        while repeats_from.is_none() && layers.len() * dfa.len() < 1 << 22 {
            let reaches = |edges: &[(DfaState, _)], verdict: usize| {
                edges.iter().any(|&(next, _)| layer[next][verdict])
            };
            let earlier =
                successors.iter().map(|edges| [reaches(edges, 0), reaches(edges, 1)]).collect();
            let (index, new) = layers.insert_full(std::mem::replace(&mut layer, earlier));
            repeats_from = (!new).then_some(index);
        }
        let live = (0..dfa.len()).map(|state| layers.iter().any(|layer| layer[state][1])).collect();
        Sampler { successors, layers, repeats_from, live }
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

    /// The first few lengths below `limit` at which a word has this verdict.
    pub fn lengths(&self, accepted: bool, limit: usize, count: usize) -> Vec<usize> {
        let limit = limit.min(self.layers.len().saturating_mul(count + 1));
        (1..limit).filter(|&length| self.reaches(0, length, accepted)).take(count).collect()
    }
}
