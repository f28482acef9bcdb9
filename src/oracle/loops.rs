//! Runs that never end: on one word, and on any word.
//!
//! A word has finitely many configurations, so a run is endless just if it can reach a cycle of them.
//! The words that have such a run are a regular language, so a DFA for it settles all words at once.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::configuration::{Configuration, initial_configurations, successors_in_draft};
use super::language::Language;
use super::lazy_dfa::{DfaState, LazyDfa};

use crate::model::{
    Automaton, Direction, Draft, Letter, Operand, Operands, Operation, Scanned, State,
};

/// For each node of a graph, whether some path from it is endless. Dead ends are taken away until
/// there are none.
fn endless(successors: &[Vec<usize>]) -> Vec<bool> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, targets) in successors.iter().enumerate() {
        targets.iter().for_each(|&target| predecessors[target].push(node));
    }
    let mut ways_on = successors.iter().map(Vec::len).collect_vec();
    let mut dead_ends = ways_on.iter().positions(|&ways| ways == 0).collect_vec();
    while let Some(node) = dead_ends.pop() {
        for &before in &predecessors[node] {
            ways_on[before] -= 1;
            dead_ends.extend((ways_on[before] == 0).then_some(before));
        }
    }
    ways_on.into_iter().map(|ways| ways > 0).collect()
}

/// A cycle that some run on `word` reaches. Its first configuration comes again at its end.
pub(crate) fn loop_on(operand: &Operand, word: &[Letter]) -> Option<Vec<Configuration>> {
    let draft = operand.as_draft()?;
    let mut reached: IndexSet<_, FxBuildHasher> = initial_configurations(draft).collect();
    let mut successors: Vec<Vec<usize>> = Vec::new();
    while let Some(&at) = reached.get_index(successors.len()) {
        successors
            .push(successors_in_draft(draft, word, at).map(|next| reached.insert_full(next).0).collect());
    }
    let (endless, mut path) = (endless(&successors), IndexSet::<_, FxBuildHasher>::default());
    let mut node = endless.iter().position(|&is_endless| is_endless)?;
    while path.insert(node) {
        node = *successors[node].iter().find(|&&next| endless[next])?;
    }
    let cycle = path.into_iter().skip_while(|&earlier| earlier != node).chain([node]);
    Some(cycle.map(|node| reached[node]).collect())
}

/// A DFA that accepts a shortest word with an endless run, if there is one, and no word without.
/// It is `None` where no word can have one.
pub(crate) fn looping_words(operand: &Operand) -> Option<Box<dyn LazyDfa>> {
    match operand {
        Operand::OneWay(draft) => {
            // Only ε-moves can go on for ever, so accept the words that lead to a cycle of them.
            let by_epsilon = (0..draft.n()).map(|state| draft.epsilon_targets(state).collect());
            let finals = endless(&by_epsilon.collect_vec());
            if !finals.contains(&true) {
                return None;
            }
            let arrivals = Draft { finals, ..draft.clone() };
            let operands = Operands::of(Operation::Identity, vec![arrivals.into()]).ok()?;
            Some(Language::ResultOf(operands).dfa())
        }
        Operand::TwoWay(automaton) => Some(Box::new(LoopingWordsDfa::new(automaton))),
        Operand::Expression(..) => None,
    }
}

/// For each state in which the head can enter a prefix from the right: the states in which it can leave
/// again, sorted. The extra state n means the start of the run as an entry, and never leaving as an exit.
type ExitTable = Vec<Vec<State>>;

/// Shepherdson's DFA, with "never" as one more way to leave a prefix.
struct LoopingWordsDfa {
    automaton: Automaton,
    is_an_entry: Vec<bool>,
    states: IndexSet<ExitTable, FxBuildHasher>,
    bytes: usize,
}

impl LoopingWordsDfa {
    fn new(automaton: &Automaton) -> Self {
        let (n, automaton) = (automaton.n(), automaton.clone());
        let mut is_an_entry = vec![false; n];
        for t in automaton.transitions() {
            is_an_entry[t.to] |= t.direction == Direction::Left;
        }
        let before_the_tape = [vec![vec![]; n], vec![vec![automaton.initial()]]].concat();
        let mut loops =
            LoopingWordsDfa { automaton, is_an_entry, states: IndexSet::default(), bytes: 0 };
        loops.states.insert(loops.extend(&before_the_tape, Scanned::LeftMarker));
        loops
    }

    /// The exits of `prefix` followed by `last`.
    fn extend(&self, prefix: &ExitTable, last: Scanned) -> ExitTable {
        let (automaton, n) = (&self.automaton, self.automaton.n());
        let targets = |state, direction| automaton.targets(state, last, direction);
        // The states in which the head can next be on the last cell. Who never leaves stays so.
        let back =
            |state| targets(state, Direction::Left).flat_map(|q| prefix[q].clone()).collect();
        let returns: Vec<Vec<State>> = (0..n).map(back).chain([vec![n]]).collect();
        let endless = endless(&returns);
        let exits = |starts: &[State]| {
            let (mut reached, mut index) = (IndexSet::<_, FxBuildHasher>::from_iter(starts), 0);
            while let Some(&&state) = reached.get_index(index) {
                reached.extend(&returns[state]);
                index += 1;
            }
            let leaving = reached.into_iter().filter(|&&state| state < n);
            let never = starts.iter().any(|&state| endless[state]).then_some(n);
            leaving
                .flat_map(|&q| targets(q, Direction::Right))
                .chain(never)
                .sorted()
                .dedup()
                .collect()
        };
        let (first, entries): (Vec<_>, _) =
            (exits(&prefix[n]), self.is_an_entry.iter().enumerate());
        // Once no run gets this far, the other rows make no difference.
        let row =
            |(state, &is_one)| if is_one && !first.is_empty() { exits(&[state]) } else { vec![] };
        entries.map(row).chain([first.clone()]).collect()
    }
}

impl LazyDfa for LoopingWordsDfa {
    fn accepts(&self, state: DfaState) -> bool {
        let never = self.automaton.n();
        self.extend(&self.states[state], Scanned::RightMarker)[never].contains(&never)
    }

    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState {
        let exits = self.extend(&self.states[state], Scanned::Letter(letter));
        // Each step is worked out anew, and is charged as if it were kept, which bounds the time too.
        self.bytes += exits.iter().map(|row| 24 + 8 * row.len()).sum::<usize>();
        self.states.insert_full(exits).0
    }

    fn memory(&self) -> usize {
        self.bytes
    }
}
