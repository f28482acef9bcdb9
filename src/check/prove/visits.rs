//! The exact maximum of visits to a cell, over all the words of some lengths.
//!
//! A cell is one place further behind on each edge than on the one before. So its visits are a sum
//! along a few successive edges, and the maximum is a longest path. Only the edges count that lie on
//! the path of some word: the others rest on a wrong guess.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::explored_nfa::{EdgeVisits, ExploredNfa, NfaMethod};
use crate::model::{Letter, Word};

/// Paths lead from the first of these places to the second. Each other is a node with a length.
const START: usize = 0;
const END: usize = 1;

/// An edge between places. Those from `START` and those to `END` read no letter.
#[derive(Clone, Copy)]
struct WordPathEdge<'a> {
    from: u32,
    to: u32,
    letter: Option<u32>,
    visits: &'a EdgeVisits,
}

/// The paths of the words whose lengths are in some range.
struct WordPaths<'a> {
    /// In breadth-first order, and so sorted by the place that they leave.
    links: Vec<WordPathEdge<'a>>,
    /// For each place: the last link of a shortest path to it, and the first of one on to the end.
    inwards: Vec<Option<u32>>,
    onwards: Vec<Option<u32>>,
}

/// The maximum and a word that reaches it, unless no word has such a length. `graph` is complete.
pub(super) fn most<M: NfaMethod>(
    graph: &ExploredNfa<M>,
    lengths: Range<usize>,
) -> Option<(u64, Word)> {
    let paths = WordPaths::new(graph, lengths);
    let alone = paths.live().rev().max_by_key(|link| link.visits.unshared)?;
    let (shared, path) = paths.longest();
    Some(match shared > alone.visits.unshared {
        true => (shared, paths.word_through(&path)),
        false => (alone.visits.unshared, paths.word_through(&[alone])),
    })
}

impl<'a> WordPaths<'a> {
    fn new<M: NfaMethod>(graph: &'a ExploredNfa<M>, lengths: Range<usize>) -> Self {
        let longest = if lengths.end == usize::MAX { lengths.start } else { lengths.end };
        let mut places = IndexSet::<(usize, usize), FxBuildHasher>::default();
        let mut links = Vec::new();
        let mut link = |from: usize, to: usize, letter: Option<Letter>, visits: &'a EdgeVisits| {
            let letter = letter.map(|letter| letter as u32);
            links.push(WordPathEdge { from: from as u32, to: to as u32, letter, visits });
        };
        for edge in graph.initial_edges() {
            link(START, 2 + places.insert_full((edge.target, 0)).0, None, &edge.visits);
        }
        let mut from = 2;
        while let Some(&(node, length)) = places.get_index(from - 2) {
            if let Some((_, visits)) = graph.known_end(node).filter(|_| lengths.contains(&length)) {
                link(from, END, None, visits);
            }
            for letter in 0..graph.letters {
                for edge in graph.known_edges(node, letter) {
                    let to = places.insert_full((edge.target, longest.min(length + 1))).0;
                    link(from, 2 + to, Some(letter), &edge.visits);
                }
            }
            from += 1;
        }
        WordPaths::of_links(links, from)
    }

    fn of_links(links: Vec<WordPathEdge<'a>>, places: usize) -> Self {
        let mut arriving: Vec<u32> = (0..links.len() as u32).collect();
        arriving.sort_by_key(|&link| links[link as usize].to);
        let into = |place: usize| {
            let first = arriving.partition_point(|&link| links[link as usize].to < place as u32);
            let links = &links;
            arriving[first..]
                .iter()
                .take_while(move |&&link| links[link as usize].to == place as u32)
        };
        let inwards = (0..places).map(|place| into(place).next().copied()).collect();
        let (mut onwards, mut reached) = (vec![None; places], vec![END]);
        for index in 0.. {
            let Some(&place) = reached.get(index) else { break };
            for &link in into(place) {
                let from = links[link as usize].from as usize;
                if onwards[from].is_none() {
                    onwards[from] = Some(link);
                    reached.push(from);
                }
            }
        }
        WordPaths { links, inwards, onwards }
    }

    fn is_live(&self, link: &WordPathEdge) -> bool {
        link.to as usize == END || self.onwards[link.to as usize].is_some()
    }

    fn live(&self) -> impl DoubleEndedIterator<Item = WordPathEdge<'a>> {
        self.links.iter().copied().filter(|link| self.is_live(link))
    }

    /// The most visits that successive links make to one cell, and those links.
    fn longest(&self) -> (u64, Vec<WordPathEdge<'a>>) {
        let offsets = self.live().map(|link| link.visits.offsets());
        let offsets = offsets.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        let offsets = offsets.unwrap_or_default();
        // `to_come[row][place]`: the most visits from there on, for the cell at offset `at(row)`.
        let at = |row: usize| offsets.start + row as i32 - 1;
        let mut to_come = vec![vec![0; self.onwards.len()]; offsets.len() + 1];
        let through = |link: &WordPathEdge, row: usize, to_come: &[Vec<u64>]| {
            link.visits.at(at(row)) + to_come[row - 1][link.to as usize]
        };
        let (mut most, mut top, mut place) = (0, 0, START as u32);
        for row in 1..to_come.len() {
            for link in self.live() {
                let visits = through(&link, row, &to_come);
                let best = &mut to_come[row][link.from as usize];
                *best = visits.max(*best);
                if (visits, place) > (most, link.from) {
                    (most, top, place) = (visits, row, link.from);
                }
            }
        }

        let mut path = Vec::new();
        for row in (1..=top).rev() {
            let first = self.links.partition_point(|link| link.from < place);
            let mut leaving = self.links[first..].iter().take_while(|link| link.from == place);
            let rest = to_come[row][place as usize];
            let is_best =
                |link: &&WordPathEdge| self.is_live(link) && through(link, row, &to_come) == rest;
            let Some(&link) = leaving.find(is_best).filter(|_| rest > 0) else { break };
            path.push(link);
            place = link.to;
        }
        (most, path)
    }

    /// A shortest word whose path takes these successive links, of which there is at least one.
    fn word_through(&self, middle: &[WordPathEdge]) -> Word {
        let link = |number: Option<u32>| number.map(|number| self.links[number as usize]);
        let before = |later: &WordPathEdge| link(self.inwards[later.from as usize]);
        let after = |earlier: &WordPathEdge| link(self.onwards[earlier.to as usize]);
        let mut path: Vec<_> = std::iter::successors(before(&middle[0]), before).collect();
        path.reverse();
        path.extend(middle);
        path.extend(std::iter::successors(after(&middle[middle.len() - 1]), after));
        path.iter().filter_map(|link| Some(link.letter? as Letter)).collect()
    }
}
