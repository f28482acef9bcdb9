//! Every automaton of a size, numbered. State 0 is initial, and no other symmetry is used.

use crate::automaton::{Automaton, Direction, Draft, Kind, Scanned, Transition, Word};

/// The automata with some numbers of states and letters.
pub(crate) struct Space {
    /// For each set of final states: the automaton without transitions, and those that it may have.
    blocks: Vec<(Draft, Vec<Transition>)>,
}

impl Space {
    /// `None` if there are too many to number.
    pub fn of_automata(kind: Kind, n: usize, letters: usize) -> Option<Self> {
        let block = |finals: u64| {
            let mut draft = Draft::new(kind != Kind::OneWay, n, letters);
            draft.finals = (0..n).map(|state| finals >> state & 1 == 1).collect();
            let possible = draft.admissible();
            (draft, possible)
        };
        (n <= 7 && letters <= 56)
            .then(|| Space { blocks: (0..1 << n).map(block).collect() })
            .filter(Space::fits)
    }

    /// For Lemma 3: the left and right moves on one letter.
    pub fn of_moves(n: usize) -> Option<Self> {
        let draft = (n <= 4).then(|| Draft::new(true, n, 1))?;
        let possible = itertools::iproduct!(0..n, [Direction::Left, Direction::Right], 0..n).map(
            |(from, direction, to)| Transition { from, read: Scanned::Letter(0), direction, to },
        );
        Some(Space { blocks: vec![(draft, possible.collect())] })
    }

    fn fits(&self) -> bool {
        self.blocks.iter().all(|(_, possible)| possible.len() <= 56)
    }

    pub fn len(&self) -> u64 {
        self.blocks.iter().map(|(_, possible)| 1 << possible.len()).sum()
    }

    /// The automaton with this number, which is below [`Self::len`].
    pub fn nth(&self, mut index: u64) -> Automaton {
        for (draft, possible) in &self.blocks {
            if index >> possible.len() == 0 {
                let chosen = possible.iter().enumerate().filter(|(bit, _)| index >> bit & 1 == 1);
                return Draft {
                    transitions: chosen.map(|(_, &transition)| transition).collect(),
                    ..draft.clone()
                }
                .finish();
            }
            index -= 1 << possible.len();
        }
        unreachable!("the index is below the number of automata")
    }
}

/// All tables (γ, τ) of n states.
pub(crate) fn all_tables(n: usize) -> Vec<Word> {
    let bits = n + n * n;
    (0..1_usize << bits).map(|table| (0..bits).map(|bit| table >> bit & 1).collect()).collect()
}
