//! The fewest moves that lead from one configuration of an automaton to another, on one word.
//!
//! The machines of Theorem 4 and Section 5 decide by recursion whether one configuration leads to
//! another within some number of moves. The answers of those recursive calls are compared with the
//! distances from this file.
//!
//! One breadth-first search of the [configuration graph](super::configuration) gives the distances
//! from one source to all configurations. One search against the direction of the edges gives the
//! distances from all configurations to a set of targets.
//!
//! A configuration is a state and a position. ⊢ is at position 0, and ⊣ is at m + 1. The head can
//! also be just past ⊣, where the automaton has no move.

use std::collections::VecDeque;

use itertools::Itertools;

use super::configuration::{Configuration, successors};
use crate::model::{Automaton, Direction, Letter, Scanned};

/// A distance for each configuration on one word. It is the distance from one source, or to the
/// nearest of some targets, depending on the constructor.
pub(crate) struct Distances {
    /// The number of the automaton's states.
    n: usize,
    /// The distance of each configuration in moves, at the index `position * n + state`. It is
    /// `None` if there is no path.
    distances: Vec<Option<u32>>,
}

impl Distances {
    /// The distances from `source` to every configuration of `automaton` on `word`.
    pub fn from_source(automaton: &Automaton, word: &[Letter], source: Configuration) -> Self {
        let right_marker = word.len() + 1;
        Distances::by_breadth_first_search(automaton, word, [source], |at, visit| {
            if at.position <= right_marker {
                for next in successors(automaton, word, at) {
                    visit(next);
                }
            }
        })
    }

    /// The distances from every configuration of `automaton` on `word` to the nearest of `targets`.
    pub fn to_targets(automaton: &Automaton, word: &[Letter], targets: Vec<Configuration>) -> Self {
        let right_marker = word.len() + 1;
        let by_target = automaton.transitions().iter().sorted_by_key(|t| t.to).collect_vec();
        Distances::by_breadth_first_search(automaton, word, targets, |at, visit| {
            let first = by_target.partition_point(|t| t.to < at.state);
            let entering = by_target[first..].iter().take_while(|t| t.to == at.state);
            for transition in entering {
                // The position from which this transition would have led to `at`. To the left of
                // ⊢ it wraps round to a huge number, which the test below rejects.
                let position = match transition.direction {
                    Direction::Left => at.position + 1,
                    Direction::Right => at.position.wrapping_sub(1),
                };
                if position <= right_marker && Scanned::at(word, position) == transition.read {
                    visit(Configuration { state: transition.from, position });
                }
            }
        })
    }

    /// The distance of the configuration `at` in moves, or `None` if there is no path.
    pub fn distance_at(&self, at: Configuration) -> Option<usize> {
        let distance = self.distances.get(at.position * self.n + at.state).copied().flatten()?;
        Some(distance as usize)
    }

    /// The distance of each configuration from the nearest of `origins`, in the graph whose edges
    /// `visit_neighbours` gives. That function must call its second argument on each neighbour of
    /// its first.
    fn by_breadth_first_search(
        automaton: &Automaton,
        word: &[Letter],
        origins: impl IntoIterator<Item = Configuration>,
        visit_neighbours: impl Fn(Configuration, &mut dyn FnMut(Configuration)),
    ) -> Self {
        let n = automaton.n();
        // Besides the letters, the head can be on ⊢, on ⊣ and just past ⊣.
        let position_count = word.len() + 3;
        let mut distances = vec![None; n * position_count];

        // The configurations whose neighbours are yet to be visited, each with its distance.
        let mut queue = VecDeque::new();
        for origin in origins {
            distances[origin.position * n + origin.state] = Some(0);
            queue.push_back((origin, 0));
        }
        while let Some((at, distance)) = queue.pop_front() {
            visit_neighbours(at, &mut |neighbour| {
                let known = &mut distances[neighbour.position * n + neighbour.state];
                if known.is_none() {
                    *known = Some(distance + 1);
                    queue.push_back((neighbour, distance + 1));
                }
            });
        }
        Distances { n, distances }
    }
}
