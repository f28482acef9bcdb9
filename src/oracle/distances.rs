//! The fewest moves between configurations, for checking the recursions.

use std::collections::VecDeque;

use itertools::Itertools;

use super::configuration::Configuration;
use crate::model::{Automaton, Direction, Letter, Scanned};

/// The distance of each configuration on one word from some others, or to them.
pub(crate) struct Distances {
    n: usize,
    moves: Vec<Option<u32>>,
}

impl Distances {
    pub fn from(automaton: &Automaton, word: &[Letter], source: Configuration) -> Self {
        Distances::spread(automaton, word, [source], |at, found| {
            let moves = automaton.moves(at.state, Scanned::at(word, at.position));
            for t in moves.iter().filter(|_| at.position <= word.len() + 1) {
                found(Configuration { state: t.to, position: t.direction.moved(at.position) });
            }
        })
    }

    pub fn to(automaton: &Automaton, word: &[Letter], targets: Vec<Configuration>) -> Self {
        let entering = automaton.transitions().iter().sorted_by_key(|t| t.to).collect_vec();
        Distances::spread(automaton, word, targets, |at, found| {
            let first = entering.partition_point(|t| t.to < at.state);
            for t in entering[first..].iter().take_while(|t| t.to == at.state) {
                let position = match t.direction {
                    Direction::Left => at.position + 1,
                    Direction::Right => at.position.wrapping_sub(1),
                };
                if position <= word.len() + 1 && Scanned::at(word, position) == t.read {
                    found(Configuration { state: t.from, position });
                }
            }
        })
    }

    /// `None` if there is no path.
    pub fn of(&self, at: Configuration) -> Option<usize> {
        Some((*self.moves.get(at.position * self.n + at.state)?)? as usize)
    }

    fn spread(
        automaton: &Automaton,
        word: &[Letter],
        origins: impl IntoIterator<Item = Configuration>,
        neighbours: impl Fn(Configuration, &mut dyn FnMut(Configuration)),
    ) -> Self {
        let n = automaton.n();
        let mut moves = vec![None; n * (word.len() + 3)];
        let mut queue: VecDeque<_> = origins.into_iter().map(|at| (at, 0)).collect();
        queue.iter().for_each(|(at, _)| moves[at.position * n + at.state] = Some(0));
        while let Some((at, distance)) = queue.pop_front() {
            neighbours(at, &mut |next| {
                let known = &mut moves[next.position * n + next.state];
                if known.is_none() {
                    *known = Some(distance + 1);
                    queue.push_back((next, distance + 1));
                }
            });
        }
        Distances { n, moves }
    }
}
