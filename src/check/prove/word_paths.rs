//! The paths through a machine's NFA that belong to the words of some range of lengths.
//!
//! The NFA is an [`ExploredNfa`], whose states are called *nodes*. It guesses what the rest of the
//! word will make the machine do, and on each word the one path with no wrong guess stands for the
//! machine's run. [`visits`](super::visits) looks for the path with the most visits to a cell, but
//! only among some lengths of word, and the NFA knows nothing of lengths. So this file makes a
//! second graph.
//!
//! A vertex of that graph is called a *place*. There are the two places [`START`] and [`END`], and
//! every other place is a node of the NFA together with the length of the word so far. An edge
//! leads to `END` only from a node at which a word can end, and only if the length is in the range.
//! So the paths from `START` to `END` are exactly the runs on the words of those lengths.
//!
//! An edge is *live* if it lies on such a path. Any other edge belongs only to words of other
//! lengths, or rests on a wrong guess that the NFA made about what the rest of the word will make
//! the machine do.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::explored_nfa::{EdgeVisits, EndOfWord, ExploredNfa, NfaMethod};
use crate::model::{Letter, Word};

/// The place before the first node of every path.
pub(super) const START: u32 = 0;
/// The place after the last node of every word's path.
const END: u32 = 1;
/// The other places are numbered from here on, in breadth-first order.
const FIRST_INNER_PLACE: u32 = 2;

/// An edge between two places.
#[derive(Clone, Copy)]
pub(super) struct WordPathEdge<'a> {
    pub from: u32,
    pub to: u32,
    /// The letter that the edge reads. It is `None` for an edge from [`START`] or to [`END`].
    pub letter: Option<u32>,
    /// The visits that the machine makes to each cell in the piece of its run that the edge stands
    /// for.
    pub visits: &'a EdgeVisits,
    /// How the run ends, if this is an edge to [`END`].
    pub end: Option<&'a EndOfWord>,
}

/// The graph of places, with a shortest way to each place and a shortest way on from it.
pub(super) struct WordPaths<'a> {
    /// In breadth-first order, and so sorted by the place that they leave.
    edges: Vec<WordPathEdge<'a>>,
    /// For each place, the index of the last edge of a shortest path to it from [`START`]. It is
    /// `None` for `START` itself.
    towards_start: Vec<Option<u32>>,
    /// For each place, the index of the first edge of a shortest path from it to [`END`]. It is
    /// `None` for `END` itself, and if there is no such path.
    towards_end: Vec<Option<u32>>,
}

impl<'a> WordPaths<'a> {
    /// The paths of the words with these `lengths`, where an end of `usize::MAX` means no upper
    /// bound. The `nfa` is built on demand, and this only reads the part that is known. So a search
    /// must have found all its edges and ends already.
    pub fn new<M: NfaMethod>(nfa: &'a ExploredNfa<M>, lengths: Range<usize>) -> Self {
        // From this length on, all words are in the range or all are out of it. So lengths are
        // counted no further, which keeps the places finitely many.
        let length_cap = if lengths.end == usize::MAX { lengths.start } else { lengths.end };
        let mut inner_places = InnerPlaces::default();
        let mut edges = Vec::new();

        for edge in nfa.initial_edges() {
            let to = inner_places.number_of(edge.target, 0);
            edges.push(WordPathEdge {
                from: START,
                to,
                letter: None,
                visits: &edge.visits,
                end: None,
            });
        }

        let mut from = FIRST_INNER_PLACE;
        while let Some((node, length)) = inner_places.node_and_length(from) {
            if let Some(end) = nfa.known_end(node)
                && lengths.contains(&length)
            {
                edges.push(WordPathEdge {
                    from,
                    to: END,
                    letter: None,
                    visits: &end.visits,
                    end: Some(end),
                });
            }
            for letter in 0..nfa.letters {
                for edge in nfa.known_edges(node, letter) {
                    let to = inner_places.number_of(edge.target, length_cap.min(length + 1));
                    let letter = Some(letter as u32);
                    edges.push(WordPathEdge { from, to, letter, visits: &edge.visits, end: None });
                }
            }
            from += 1;
        }

        let place_count = from;
        WordPaths::with_shortest_paths(edges, place_count)
    }

    /// Finds the shortest paths for these `edges`, which are in breadth-first order.
    fn with_shortest_paths(edges: Vec<WordPathEdge<'a>>, place_count: u32) -> Self {
        // The sort is stable. So the first edge into a place is the one by which the breadth-first
        // search reached that place, which ends a shortest path.
        let mut by_target: Vec<u32> = (0..edges.len() as u32).collect();
        by_target.sort_by_key(|&edge| edges[edge as usize].to);
        let towards_start =
            (0..place_count).map(|place| edges_into(place, &edges, &by_target).next()).collect();

        // A second breadth-first search goes backwards from the end.
        let mut towards_end = vec![None; place_count as usize];
        let mut queue = vec![END];
        let mut next_in_queue = 0;
        while let Some(&place) = queue.get(next_in_queue) {
            next_in_queue += 1;
            for edge in edges_into(place, &edges, &by_target) {
                let from = edges[edge as usize].from;
                if towards_end[from as usize].is_none() {
                    towards_end[from as usize] = Some(edge);
                    queue.push(from);
                }
            }
        }
        WordPaths { edges, towards_start, towards_end }
    }

    /// How many places there are, with [`START`] and [`END`].
    pub fn place_count(&self) -> usize {
        self.towards_end.len()
    }

    /// The live edges, in breadth-first order.
    pub fn live_edges(&self) -> impl DoubleEndedIterator<Item = WordPathEdge<'a>> {
        self.edges.iter().copied().filter(|edge| self.is_live(edge))
    }

    /// The live edges that leave `place`.
    pub fn live_edges_from(&self, place: u32) -> impl Iterator<Item = WordPathEdge<'a>> {
        let first = self.edges.partition_point(|edge| edge.from < place);
        let leaving = self.edges[first..].iter().take_while(move |edge| edge.from == place);
        leaving.copied().filter(|edge| self.is_live(edge))
    }

    /// Every place can be reached from [`START`], so an edge is live if it can lead on to [`END`].
    fn is_live(&self, edge: &WordPathEdge) -> bool {
        edge.to == END || self.towards_end[edge.to as usize].is_some()
    }

    /// A shortest word whose run has an end that `is_wanted`, if there is any.
    pub fn shortest_word(&self, is_wanted: impl Fn(&EndOfWord) -> bool) -> Option<Word> {
        let last_edge = self.live_edges().find(|edge| edge.end.is_some_and(&is_wanted))?;
        Some(self.word_through(&[last_edge]))
    }

    /// A shortest word whose path takes the edges of `middle`, one after the other. Those edges
    /// must be live, and there must be at least one.
    pub fn word_through(&self, middle: &[WordPathEdge<'a>]) -> Word {
        let mut path = Vec::new();
        let mut place = middle[0].from;
        while let Some(index) = self.towards_start[place as usize] {
            let edge = self.edges[index as usize];
            path.push(edge);
            place = edge.from;
        }
        path.reverse();

        path.extend_from_slice(middle);

        let mut place = middle[middle.len() - 1].to;
        while let Some(index) = self.towards_end[place as usize] {
            let edge = self.edges[index as usize];
            path.push(edge);
            place = edge.to;
        }
        path.iter().filter_map(|edge| edge.letter).map(|letter| letter as Letter).collect()
    }
}

/// The indices of the `edges` that lead to `place`. `by_target` has the indices of all the edges,
/// sorted by the place that they lead to.
fn edges_into(place: u32, edges: &[WordPathEdge], by_target: &[u32]) -> impl Iterator<Item = u32> {
    let first = by_target.partition_point(|&edge| edges[edge as usize].to < place);
    by_target[first..].iter().copied().take_while(move |&edge| edges[edge as usize].to == place)
}

/// The places other than [`START`] and [`END`], each as a node's number and a length.
#[derive(Default)]
struct InnerPlaces(IndexSet<(usize, usize), FxBuildHasher>);

impl InnerPlaces {
    /// The number of the place with this `node` and `length`. A new place gets the next number.
    fn number_of(&mut self, node: usize, length: usize) -> u32 {
        let (index, _) = self.0.insert_full((node, length));
        FIRST_INNER_PLACE + index as u32
    }

    /// What `place` stands for, or `None` if no place has that number yet.
    fn node_and_length(&self, place: u32) -> Option<(usize, usize)> {
        self.0.get_index((place - FIRST_INNER_PLACE) as usize).copied()
    }
}
