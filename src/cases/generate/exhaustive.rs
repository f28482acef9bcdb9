//! Every automaton of a size, numbered. State 0 is initial, and no other symmetry is used.

use crate::model::{Automaton, Direction, Draft, Kind, Scanned, Transition, Word};

/// The automata with some numbers of states and letters.
pub(crate) struct AutomatonSpace {
    /// One block for each set of final states.
    blocks: Vec<AutomatonBlock>,
}

/// An automaton without transitions, and groups of those that it may have. It has at most one of each group.
struct AutomatonBlock {
    draft: Draft,
    groups: Vec<Vec<Transition>>,
    count: u64,
}

impl AutomatonBlock {
    /// `None` if it has too many automata.
    fn new(draft: Draft, groups: Vec<Vec<Transition>>) -> Option<Self> {
        let count =
            groups.iter().try_fold(1_u64, |count, group| count.checked_mul(group.len() as u64 + 1));
        Some(AutomatonBlock { draft, count: count.filter(|&count| count <= 1 << 56)?, groups })
    }
}

impl AutomatonSpace {
    /// `None` if there are too many to number.
    pub fn of_automata(kind: Kind, n: usize, letters: usize) -> Option<Self> {
        AutomatonSpace::with_moves(kind, n, letters, |_| true)
    }

    /// All that decides how a 2NFA ends: its final states and its moves on ⊣. These have no letter.
    pub fn of_right_marker_moves(n: usize) -> Option<Self> {
        AutomatonSpace::with_moves(Kind::TwoWay, n, 0, |t| t.read == Scanned::RightMarker)
    }

    fn with_moves(
        kind: Kind,
        n: usize,
        letters: usize,
        is_wanted: fn(&Transition) -> bool,
    ) -> Option<Self> {
        let exclude_each_other = |a: &Transition, b: &Transition| {
            kind.is_deterministic() && (a.from, a.read) == (b.from, b.read)
        };
        let block = |finals: u64| {
            let mut draft = Draft::new(kind.is_two_way(), n, letters);
            draft.finals = (0..n).map(|state| finals >> state & 1 == 1).collect();
            let moves: Vec<_> = draft.admissible().into_iter().filter(is_wanted).collect();
            let groups = moves.chunk_by(exclude_each_other).map(<[_]>::to_vec).collect();
            AutomatonBlock::new(draft, groups)
        };
        let finals = (n <= 7 && letters <= 56).then(|| 0..1 << n)?;
        Some(AutomatonSpace { blocks: finals.map(block).collect::<Option<_>>()? })
    }

    /// For Lemma 3: the left and right moves on one letter.
    pub fn of_moves(n: usize) -> Option<Self> {
        let draft = (n <= 4).then(|| Draft::new(true, n, 1))?;
        let groups = itertools::iproduct!(0..n, [Direction::Left, Direction::Right], 0..n).map(
            |(from, direction, to)| {
                vec![Transition { from, read: Scanned::Letter(0), direction, to }]
            },
        );
        Some(AutomatonSpace { blocks: vec![AutomatonBlock::new(draft, groups.collect())?] })
    }

    pub fn len(&self) -> u64 {
        self.blocks.iter().map(|block| block.count).sum()
    }

    /// The automaton with this number, which is below [`Self::len`]. Each group takes one digit of it.
    pub fn nth(&self, mut index: u64) -> Automaton {
        for AutomatonBlock { draft, groups, count } in &self.blocks {
            if index >= *count {
                index -= count;
                continue;
            }
            let chosen = groups.iter().filter_map(|group| {
                let base = group.len() as u64 + 1;
                let digit = index % base;
                index /= base;
                Some(group[digit.checked_sub(1)? as usize])
            });
            return Draft { transitions: chosen.collect(), ..draft.clone() }.finish();
        }
        unreachable!("the index is below the number of automata")
    }
}

/// All tables (γ, τ) of n states.
pub(crate) fn all_tables(n: usize) -> Vec<Word> {
    let bits = n + n * n;
    (0..1_usize << bits).map(|table| (0..bits).map(|bit| table >> bit & 1).collect()).collect()
}
