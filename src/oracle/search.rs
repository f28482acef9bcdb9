//! Breadth-first search over configurations.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::model::State;

/// A node of the configuration graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    /// The automaton's state.
    pub state: State,
    /// The head's position: ⊢ is 0, the letters are 1 to m, and ⊣ is m + 1.
    pub position: usize,
}

/// The configurations at position `beyond` that `start` reaches, nearest first. They are not
/// expanded. `discovered` sees each edge of the search tree.
pub(super) fn search<I: IntoIterator<Item = Configuration>>(
    states: usize,
    beyond: usize,
    start: Configuration,
    successors: impl Fn(Configuration) -> I,
    mut discovered: impl FnMut(Configuration, Configuration),
) -> impl Iterator<Item = Configuration> {
    let mut seen = SeenConfigurations::new(states, beyond + 1);
    seen.insert(start);
    let mut queue = VecDeque::from([start]);
    std::iter::from_fn(move || {
        loop {
            let at = queue.pop_front()?;
            if at.position == beyond {
                return Some(at);
            }
            for next in successors(at).into_iter().filter(|&next| seen.insert(next)) {
                discovered(at, next);
                queue.push_back(next);
            }
        }
    })
}

/// A bit for each configuration, unless that is too many: then only the reached ones take room.
enum SeenConfigurations {
    Bits { states: usize, bits: Vec<u64> },
    Reached(FxHashSet<Configuration>),
}

impl SeenConfigurations {
    fn new(states: usize, positions: usize) -> Self {
        match states.checked_mul(positions) {
            Some(count) if count <= 1 << 31 => {
                SeenConfigurations::Bits { states, bits: vec![0; count.div_ceil(64)] }
            }
            _ => SeenConfigurations::Reached(FxHashSet::default()),
        }
    }

    fn insert(&mut self, at: Configuration) -> bool {
        match self {
            SeenConfigurations::Reached(reached) => reached.insert(at),
            SeenConfigurations::Bits { states, bits } => {
                let index = at.position * *states + at.state;
                let (block, bit) = (&mut bits[index / 64], 1 << (index % 64));
                let new = *block & bit == 0;
                *block |= bit;
                new
            }
        }
    }
}
