//! Numbers every automaton of a given size, so that a search can check them all.
//!
//! State 0 is always initial. No other symmetry is used, so two automata that differ only in the
//! numbers of their states both come.
//!
//! The automata are split into *blocks*, one for each set of final states, since a 2NFA may move
//! right off ⊣ only into a final state. Within a block, the possible transitions are split into
//! *groups*, and an automaton has at most one transition of each group. For a deterministic kind a
//! group is all the moves from one state on one symbol, and otherwise each transition is a group of
//! its own. An automaton's number within its block is in mixed radix, with one digit for each
//! group.

use itertools::iproduct;

use super::empty_drafts::two_way_draft;
use crate::model::{Automaton, Direction, Draft, Kind, Scanned, Transition, Word};

/// The most states of the automata that can be numbered. There are then at most 2⁷ blocks.
const MOST_STATES: usize = 7;

/// A block has at most 2 to this power of automata. With [`MOST_STATES`], that keeps the number of
/// all automata within a `u64`.
const MOST_BITS_PER_BLOCK: usize = 56;

/// The most states for [`AutomatonSpace::of_moves`], at which that space has 2³² members.
const MOST_STATES_FOR_MOVES: usize = 4;

/// All the automata of one size, numbered from 0.
pub(crate) struct AutomatonSpace {
    /// The automata are numbered block after block.
    blocks: Vec<AutomatonBlock>,
}

/// All the automata of a space that have one set of final states.
struct AutomatonBlock {
    /// What those automata share, which is everything but their transitions.
    draft: Draft,
    /// The possible transitions. An automaton has at most one of each group.
    groups: Vec<Vec<Transition>>,
    /// The number of automata in the block.
    count: u64,
}

impl AutomatonSpace {
    /// All automata of this `kind` with `n` states and this many letters, or `None` if there are
    /// too many to number.
    pub fn of_automata(kind: Kind, n: usize, letters: usize) -> Option<Self> {
        AutomatonSpace::with_transitions(kind, n, letters, |_| true)
    }

    /// All the ways in which a 2NFA with `n` states can end a run: its final states and its moves
    /// on ⊣. These automata have an empty alphabet. Gives `None` if there are too many to number.
    pub fn of_right_marker_moves(n: usize) -> Option<Self> {
        let letters = 0;
        let reads_right_marker = |transition: &Transition| transition.read == Scanned::RightMarker;
        AutomatonSpace::with_transitions(Kind::TwoWay, n, letters, reads_right_marker)
    }

    /// All inputs of Lemma 3 with `n` states: every set of left and right moves on one letter.
    /// These automata have no final state. Gives `None` for more than [`MOST_STATES_FOR_MOVES`]
    /// states.
    pub fn of_moves(n: usize) -> Option<Self> {
        if n > MOST_STATES_FOR_MOVES {
            return None;
        }
        let mut groups = Vec::new();
        for (from, direction, to) in iproduct!(0..n, [Direction::Left, Direction::Right], 0..n) {
            groups.push(vec![Transition { from, read: Scanned::Letter(0), direction, to }]);
        }
        let letters = 1;
        let block = AutomatonBlock::new(two_way_draft(n, letters), groups)?;
        Some(AutomatonSpace { blocks: vec![block] })
    }

    /// As [`AutomatonSpace::of_automata`], with only the transitions that pass `is_wanted`.
    fn with_transitions(
        kind: Kind,
        n: usize,
        letters: usize,
        is_wanted: fn(&Transition) -> bool,
    ) -> Option<Self> {
        // Each letter at least doubles a block, so a huge alphabet is refused before its
        // transitions are listed.
        if n > MOST_STATES || letters > MOST_BITS_PER_BLOCK {
            return None;
        }
        let mut blocks = Vec::new();
        for final_bits in 0..1_u64 << n {
            let mut draft = Draft::new(kind.is_two_way(), n, letters);
            draft.finals = (0..n).map(|state| final_bits >> state & 1 == 1).collect();
            let transitions: Vec<_> =
                draft.admissible_transitions().into_iter().filter(is_wanted).collect();
            // The list is sorted, so the moves from one state on one symbol are next to each other.
            let groups = transitions
                .chunk_by(|a, b| kind.is_deterministic() && a.from == b.from && a.read == b.read)
                .map(|group| group.to_vec())
                .collect();
            blocks.push(AutomatonBlock::new(draft, groups)?);
        }
        Some(AutomatonSpace { blocks })
    }

    /// The number of automata.
    pub fn len(&self) -> u64 {
        self.blocks.iter().map(|block| block.count).sum()
    }

    /// The automaton with this number.
    ///
    /// # Panics
    /// If `index` is not below the number of automata, which is [`AutomatonSpace::len`].
    pub fn nth(&self, mut index: u64) -> Automaton {
        for block in &self.blocks {
            if index < block.count {
                return block.nth(index);
            }
            index -= block.count;
        }
        unreachable!("the index is below the number of automata")
    }
}

impl AutomatonBlock {
    /// Gives `None` if the block would have too many automata.
    fn new(draft: Draft, groups: Vec<Vec<Transition>>) -> Option<Self> {
        let mut count = 1_u64;
        for group in &groups {
            count = count.checked_mul(group.len() as u64 + 1)?;
        }
        if count > 1 << MOST_BITS_PER_BLOCK {
            return None;
        }
        Some(AutomatonBlock { draft, groups, count })
    }

    /// The automaton with this number within the block. The first group has the lowest digit. A
    /// digit of 0 takes no transition of its group, and a digit d takes the d-th.
    fn nth(&self, mut index: u64) -> Automaton {
        let mut draft = self.draft.clone();
        for group in &self.groups {
            let radix = group.len() as u64 + 1;
            let digit = (index % radix) as usize;
            index /= radix;
            if digit > 0 {
                draft.transitions.push(group[digit - 1]);
            }
        }
        draft.finish()
    }
}

/// Every pair of tables (γ, τ) for `n` states, each as a word of n + n² bits. These are the words
/// on which an automaton of [`AutomatonSpace::of_moves`] is tried.
pub(crate) fn all_tables(n: usize) -> Vec<Word> {
    let bits = n + n * n;
    let mut tables = Vec::new();
    for number in 0..1_usize << bits {
        tables.push((0..bits).map(|bit| number >> bit & 1).collect());
    }
    tables
}
