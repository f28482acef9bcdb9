//! A DFA for the automaton's language, built as far as it is asked for.
//!
//! Its state after a prefix says how the head can leave that prefix to the right: from the initial
//! configuration, and after re-entering it in each state that some left move leads to.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::lazy_dfa::{DfaState, LazyDfa};
use crate::model::{
    Automaton, Direction, Letter, Scanned, State, Transition, must_stop, was_cut_short,
};

/// Sorted pairs (entry, exit). Entry n stands for the initial configuration.
type EntryExitPairs = Vec<(State, State)>;

pub(crate) struct ShepherdsonDfa {
    automaton: Automaton,
    /// The targets of left moves.
    entries: Vec<State>,
    states: IndexSet<EntryExitPairs, FxBuildHasher>,
    next: Vec<Option<DfaState>>,
    accepting: Vec<bool>,
    /// `marks[q][place] == stamp` if the search in progress has had the head there in state q. The
    /// places are left of the last cell, on it, and right of it.
    marks: Vec<[u64; 3]>,
    stamp: u64,
    /// How many configurations all searches have expanded, a measure of time.
    pub work: u64,
    bytes: usize,
}

impl ShepherdsonDfa {
    pub fn new(automaton: &Automaton) -> Self {
        let automaton = automaton.to_two_way();
        let left_moves = automaton.transitions().iter().filter(|t| t.direction == Direction::Left);
        let mut entries: Vec<_> = left_moves.map(|t| t.to).collect();
        entries.sort_unstable();
        entries.dedup();
        let before_the_tape = vec![(automaton.n(), automaton.initial())];
        let mut dfa = ShepherdsonDfa {
            marks: vec![[0; 3]; automaton.n()],
            automaton,
            entries,
            states: IndexSet::default(),
            next: Vec::new(),
            accepting: Vec::new(),
            stamp: 0,
            work: 0,
            bytes: 0,
        };
        let initial = dfa.extend(&before_the_tape, Scanned::LeftMarker);
        dfa.number(initial);
        dfa
    }

    /// How many states have been met.
    pub fn len(&self) -> usize {
        self.states.len()
    }

    fn number(&mut self, crossings: EntryExitPairs) -> DfaState {
        if let Some(known) = self.states.get_index_of(&crossings) {
            return known;
        }
        let accepting = !self.extend(&crossings, Scanned::RightMarker).is_empty();
        self.accepting.push(accepting);
        self.next.resize(self.next.len() + self.automaton.letters(), None);
        self.work += self.automaton.letters() as u64;
        self.bytes += 16 * crossings.capacity() + 32 * self.automaton.letters() + 100;
        self.states.insert_full(crossings).0
    }

    /// The crossings of a prefix followed by `last`. There are none once no run gets that far.
    fn extend(&mut self, prefix: &[(State, State)], last: Scanned) -> EntryExitPairs {
        let start = self.automaton.n();
        let exits_of = |entry: State| {
            let first = prefix.partition_point(|&(e, _)| e < entry);
            prefix[first..].iter().take_while(move |&&(e, _)| e == entry).map(|&(_, exit)| exit)
        };
        let mut crossings = EntryExitPairs::new();
        let mut stack: Vec<State> = exits_of(start).collect();
        for &entry in [start].iter().chain(&self.entries) {
            if entry != start {
                stack.push(entry);
            }
            self.stamp += 1;
            while let Some(state) = stack.pop() {
                self.work += 1;
                let mut is_new = |state: State, place: usize| {
                    std::mem::replace(&mut self.marks[state][place], self.stamp) != self.stamp
                };
                if !is_new(state, 1) {
                    continue;
                }
                for &Transition { direction, to, .. } in self.automaton.moves(state, last) {
                    match direction {
                        Direction::Right if is_new(to, 2) => crossings.push((entry, to)),
                        Direction::Left if is_new(to, 0) => stack.extend(exits_of(to)),
                        _ => {}
                    }
                }
            }
            // One step is cubic in n. Those for the markers are far cheaper, and are never cut.
            if matches!(last, Scanned::Letter(_)) && self.stamp.is_multiple_of(16) && must_stop() {
                break;
            }
            if crossings.is_empty() || last == Scanned::RightMarker {
                break;
            }
        }
        crossings.sort_unstable();
        crossings
    }
}

impl LazyDfa for ShepherdsonDfa {
    fn memory(&self) -> usize {
        self.bytes
    }

    fn accepts(&self, state: DfaState) -> bool {
        self.accepting[state]
    }

    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState {
        let slot = state * self.automaton.letters() + letter;
        if let Some(next) = self.next[slot] {
            return next;
        }
        let crossings = self.extend(&self.states[state].clone(), Scanned::Letter(letter));
        if was_cut_short() {
            return state;
        }
        let next = self.number(crossings);
        self.next[slot] = Some(next);
        next
    }
}
