//! A lazy DFA for the language of a 1NFA or a 2NFA, by Shepherdson's construction.
//!
//! The rest of the tape can learn about a prefix only through the states in which the head *exits*
//! that prefix, by moving right off its last cell. Those states depend on the *entry*, which is how
//! the head came to be in the prefix. An entry is one of these:
//!
//! - A state in which the head arrives on the prefix's last cell by a left move.
//! - The *start entry*, which stands for the initial configuration. Its number is n, the number of
//!   the automaton's states, so that it differs from every state.
//!
//! The DFA's state after a prefix is the set of all the pairs (entry, exit). Those are the paper's
//! tables: the exits of the start entry are γ, and the other pairs are τ. The pairs of a longer
//! prefix follow from those of the shorter one and the new symbol, so they do make a DFA.
//!
//! Pairs that cannot matter are left out, which makes the DFA smaller. Only the targets of left
//! moves count as entries, so for a 1NFA this is the subset construction. And all the prefixes that
//! no run exits share one dead state, which has no pairs.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::lazy_dfa::{DfaState, LazyDfa};
use crate::model::{
    Automaton, Direction, Letter, Scanned, State, Transition, must_stop, was_cut_short,
};

/// The pairs (entry, exit) of one prefix, sorted and distinct.
type EntryExitPairs = Vec<(State, State)>;

/// The estimated bytes for one pair (entry, exit).
const BYTES_PER_PAIR: usize = 16;
/// The estimated bytes for one of the DFA's transitions.
const BYTES_PER_TRANSITION: usize = 32;
/// The estimated bytes for one of the DFA's states, apart from its pairs and its transitions.
const BYTES_PER_STATE: usize = 100;

/// The exits of one entry are found by one depth-first *search*. This many searches are made
/// between two looks at the deadline.
const SEARCHES_BETWEEN_DEADLINE_CHECKS: u64 = 16;

/// The part of Shepherdson's DFA for one automaton that has been built so far.
pub(crate) struct ShepherdsonDfa {
    /// The automaton, as a 2NFA.
    automaton: Automaton,
    /// Every entry but the start entry: the targets of the left moves, sorted and distinct.
    entries: Vec<State>,
    /// The DFA's states. The index of a set of pairs is its [`DfaState`].
    states: IndexSet<EntryExitPairs, FxBuildHasher>,
    /// The target of each of the DFA's transitions, at the index `state * letters + letter`. It is
    /// `None` until it has been computed.
    targets: Vec<Option<DfaState>>,
    /// For each of the DFA's states, whether it is accepting.
    accepting: Vec<bool>,
    /// The configurations that the search in progress has visited.
    visited: VisitedNearLastCell,
    /// A measure of the time spent so far, by which a caller can limit its exploring without a
    /// clock. It counts the configurations that all the searches have taken from their stack, and
    /// the slots that have been made in `targets`.
    pub work: u64,
    /// The estimate that [`LazyDfa::memory`] gives.
    bytes: usize,
}

impl ShepherdsonDfa {
    /// The DFA with only its initial state, which is that of the prefix ⊢.
    pub fn new(automaton: &Automaton) -> Self {
        let automaton = automaton.to_two_way();
        let left_moves = automaton.transitions().iter().filter(|t| t.direction == Direction::Left);
        let mut entries: Vec<_> = left_moves.map(|t| t.to).collect();
        entries.sort_unstable();
        entries.dedup();

        // A run begins as if it had just exited an empty prefix in the initial state.
        let start_entry = automaton.n();
        let empty_prefix = [(start_entry, automaton.initial())];
        let mut dfa = ShepherdsonDfa {
            visited: VisitedNearLastCell::new(automaton.n()),
            automaton,
            entries,
            states: IndexSet::default(),
            targets: Vec::new(),
            accepting: Vec::new(),
            work: 0,
            bytes: 0,
        };
        let initial = dfa.pairs_after(&empty_prefix, Scanned::LeftMarker);
        dfa.intern(initial);
        dfa
    }

    /// How many of the DFA's states have been met so far.
    pub fn len(&self) -> usize {
        self.states.len()
    }

    /// The number of the DFA's state that has these `pairs`. The state is added if it is new.
    fn intern(&mut self, pairs: EntryExitPairs) -> DfaState {
        if let Some(known) = self.states.get_index_of(&pairs) {
            return known;
        }
        // A 2NFA can move right off ⊣ only into a final state, so any exit from there accepts.
        let is_accepting = !self.pairs_after(&pairs, Scanned::RightMarker).is_empty();
        self.accepting.push(is_accepting);

        let letters = self.automaton.letters();
        self.targets.resize(self.targets.len() + letters, None);
        self.work += letters as u64;
        self.bytes +=
            BYTES_PER_PAIR * pairs.capacity() + BYTES_PER_TRANSITION * letters + BYTES_PER_STATE;
        self.states.insert_full(pairs).0
    }

    /// The pairs of a prefix that is one cell longer. `prefix` has the pairs of the old prefix, and
    /// `last` is the symbol on the new last cell.
    ///
    /// For each entry, a depth-first search finds the states in which the head can be on the last
    /// cell. A right move from there is an exit. A left move enters the old prefix, and `prefix`
    /// says in which states the head comes back.
    ///
    /// The result is empty if no run exits the new prefix. If `last` is ⊣, it has only the start
    /// entry's pairs. If `last` is a letter, it may be incomplete once the work [`must_stop`].
    fn pairs_after(&mut self, prefix: &[(State, State)], last: Scanned) -> EntryExitPairs {
        let start_entry = self.automaton.n();
        let mut pairs = EntryExitPairs::new();
        // The states in which the head is on the last cell, and whose moves are yet to be followed.
        // The search for the start entry comes first, and begins wherever it exits the old prefix.
        let mut stack: Vec<State> = exits_of(prefix, start_entry).collect();
        for &entry in [start_entry].iter().chain(&self.entries) {
            if entry != start_entry {
                stack.push(entry);
            }
            self.visited.start_a_search();
            while let Some(state) = stack.pop() {
                self.work += 1;
                if !self.visited.insert(state, PlaceNearLastCell::On) {
                    continue;
                }
                for &Transition { direction, to, .. } in self.automaton.transitions_on(state, last)
                {
                    match direction {
                        Direction::Right => {
                            if self.visited.insert(to, PlaceNearLastCell::Right) {
                                pairs.push((entry, to));
                            }
                        }
                        Direction::Left => {
                            if self.visited.insert(to, PlaceNearLastCell::Left) {
                                stack.extend(exits_of(prefix, to));
                            }
                        }
                    }
                }
            }

            // The searches for one letter together can take time that is cubic in n, so they obey
            // the deadline. Those for a marker are far cheaper, and are always finished.
            if matches!(last, Scanned::Letter(_))
                && self.visited.search_count.is_multiple_of(SEARCHES_BETWEEN_DEADLINE_CHECKS)
                && must_stop()
            {
                break;
            }
            // The other entries cannot matter if the start entry has no exit, since no run then
            // gets past the last cell. Nor can they after ⊣, since no head comes back from there.
            if pairs.is_empty() || last == Scanned::RightMarker {
                break;
            }
        }
        pairs.sort_unstable();
        pairs
    }
}

impl LazyDfa for ShepherdsonDfa {
    fn accepts(&self, state: DfaState) -> bool {
        self.accepting[state]
    }

    fn next(&mut self, state: DfaState, letter: Letter) -> DfaState {
        let slot = state * self.automaton.letters() + letter;
        if let Some(target) = self.targets[slot] {
            return target;
        }
        let pairs = self.pairs_after(&self.states[state].clone(), Scanned::Letter(letter));
        if was_cut_short() {
            // The pairs may be incomplete, so they must not become a state. The result is only a
            // placeholder, which the caller must not trust.
            return state;
        }
        let target = self.intern(pairs);
        self.targets[slot] = Some(target);
        target
    }

    fn memory(&self) -> usize {
        self.bytes
    }
}

/// The exits that the sorted `pairs` have for `entry`.
#[inline]
fn exits_of(pairs: &[(State, State)], entry: State) -> impl Iterator<Item = State> {
    let first = pairs.partition_point(|&(other, _)| other < entry);
    pairs[first..].iter().take_while(move |&&(other, _)| other == entry).map(|&(_, exit)| exit)
}

/// Where the head is, relative to the last cell of a prefix.
#[derive(Clone, Copy)]
enum PlaceNearLastCell {
    /// The head is on the cell before the last.
    Left,
    /// The head is on the last cell.
    On,
    /// The head has exited the prefix.
    Right,
}

/// The set of the pairs of a state and a [`PlaceNearLastCell`] that one search has visited.
///
/// Each of the DFA's transitions takes a search for each entry, so the set must be emptied in
/// constant time. For that, each pair is stamped with the number of the last search that visited
/// it.
struct VisitedNearLastCell {
    /// `stamps[state][place]` is the number of the last search that visited that pair, or 0.
    stamps: Vec<[u64; 3]>,
    /// How many searches have been started. That is also the number of the one in progress.
    search_count: u64,
}

impl VisitedNearLastCell {
    /// A set for an automaton with `n` states. A search must be started before the set is used.
    fn new(n: usize) -> Self {
        VisitedNearLastCell { stamps: vec![[0; 3]; n], search_count: 0 }
    }

    /// Empties the set.
    #[inline]
    fn start_a_search(&mut self) {
        self.search_count += 1;
    }

    /// Adds the pair to the set, and returns whether it is new.
    #[inline]
    fn insert(&mut self, state: State, place: PlaceNearLastCell) -> bool {
        let stamp = &mut self.stamps[state][place as usize];
        let is_new = *stamp != self.search_count;
        *stamp = self.search_count;
        is_new
    }
}
