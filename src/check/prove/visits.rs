//! The exact maximum of visits to one cell, over all the words of some lengths.
//!
//! A *visit* is one step taken with the head on a cell. The machine's [`ExploredNfa`] has the
//! machine's runs cut into pieces, with an edge for each letter's piece. In it each word has a
//! path, and each edge says how often it visits which cells. An edge names a cell by its *offset*
//! from the cell that the edge reads. The next edge reads one cell further right, so there the same
//! cell has an offset that is lower by one. For example, a cell gets 2 + 4 + 1 visits from three
//! successive edges that make 2 visits at offset 0, 4 at offset -1, and 1 at offset -2.
//!
//! So the visits to a cell are a sum along a few successive edges, and the maximum is the weight of
//! a heaviest path. The NFA has cycles, but the offset falls with each edge and soon leaves the
//! offsets that any edge visits. So dynamic programming over the offsets finds that path.
//!
//! Only an edge that lies on the path of some word may count. [`WordPaths`] has those edges, which
//! it calls *live*. Its vertices are *places*: a start, an end, and the NFA's nodes, each with the
//! length of the word so far.

use std::ops::Range;

use super::explored_nfa::{ExploredNfa, NfaMethod, NfaRunEnd};
use super::word_paths::{START, WordPathEdge, WordPaths};
use crate::check::proof::Proof;
use crate::model::{EndlessRun, Word};

/// A word whose run makes the most visits to one cell.
#[derive(Default)]
pub(super) struct BusiestWord {
    pub word: Word,
    /// The visits to that cell, or [`Proof::UNBOUNDED_VISITS`].
    pub visits: u64,
}

/// The busiest of all the words with these `lengths`, or `None` if no word has such a length. An
/// end of `usize::MAX` means no upper bound. All the edges and ends of `nfa` that a word can reach
/// must have been explored.
pub(super) fn busiest_word<M: NfaMethod>(
    nfa: &ExploredNfa<M>,
    lengths: Range<usize>,
) -> Option<BusiestWord> {
    let paths = WordPaths::new(nfa, lengths);
    let cycle = NfaRunEnd::Endless(EndlessRun::Cycle);
    if let Some(word) = paths.shortest_word(|end| end.run_end == cycle) {
        return Some(BusiestWord { word, visits: Proof::UNBOUNDED_VISITS });
    }

    // A cell that only one edge of a path visits needs no sum, and has no offset. An edge keeps
    // just the most visits to any such cell, as `unshared`. Of equal edges `max_by_key` takes the
    // last, so `rev` makes it take the edge that is nearest to the start.
    let best_single_edge = paths.live_edges().rev().max_by_key(|edge| edge.visits.unshared)?;
    let unshared_visits = best_single_edge.visits.unshared;

    let (shared_visits, path) = heaviest_path(&paths);
    if shared_visits > unshared_visits {
        Some(BusiestWord { word: paths.word_through(&path), visits: shared_visits })
    } else {
        Some(BusiestWord { word: paths.word_through(&[best_single_edge]), visits: unshared_visits })
    }
}

/// The most visits that successive live edges make to one cell, and those edges. There are no edges
/// if the visits are 0.
fn heaviest_path<'a>(paths: &WordPaths<'a>) -> (u64, Vec<WordPathEdge<'a>>) {
    let mut table = VisitsToCome::zeros(paths);
    let start = table.fill_and_find_greatest(paths);

    // Walk on from the greatest entry, along edges that give each entry its value. With each edge
    // the cell falls one offset further behind, which is one level lower in the table.
    let mut path = Vec::new();
    let mut place = start.place;
    for level in (1..=start.level).rev() {
        let remaining = table.by_level[level][place as usize];
        if remaining == 0 {
            break;
        }
        // The entry is the maximum over these edges, so one of them has its value.
        let best = paths.live_edges_from(place).find(|edge| table.via(edge, level) == remaining);
        let Some(edge) = best else { break };
        path.push(edge);
        place = edge.to;
    }
    (start.visits, path)
}

/// The table of the dynamic programming. For a place and an offset, it has the most visits that any
/// path from that place still makes to the cell that is now at that offset.
///
/// Offsets are numbered as *levels*. Level 1 is the lowest offset that any live edge has a count
/// for. Level 0 is for a cell that is further behind, and so gets no more visits.
struct VisitsToCome {
    /// The offset of level 1.
    lowest_offset: i32,
    /// The entries, by level and then by place.
    by_level: Vec<Vec<u64>>,
}

/// The greatest entry of [`VisitsToCome`], which is where the heaviest path starts.
struct PathStart {
    visits: u64,
    level: usize,
    place: u32,
}

impl VisitsToCome {
    /// A table with a level for each offset that the live edges of `paths` have counts for.
    fn zeros(paths: &WordPaths) -> Self {
        let offsets = paths
            .live_edges()
            .map(|edge| edge.visits.offsets())
            .reduce(|one, other| one.start.min(other.start)..one.end.max(other.end))
            .unwrap_or_default();
        VisitsToCome {
            lowest_offset: offsets.start,
            by_level: vec![vec![0; paths.place_count()]; offsets.len() + 1],
        }
    }

    /// Computes each level from the level below, and gives the greatest entry. Of equal entries it
    /// gives the one with the lowest place, which is the nearest to the start of the word.
    fn fill_and_find_greatest(&mut self, paths: &WordPaths) -> PathStart {
        let mut best = PathStart { visits: 0, level: 0, place: START };
        for level in 1..self.by_level.len() {
            for edge in paths.live_edges() {
                let visits = self.via(&edge, level);
                let entry = &mut self.by_level[level][edge.from as usize];
                *entry = visits.max(*entry);
                if visits > best.visits || (visits == best.visits && edge.from < best.place) {
                    best = PathStart { visits, level, place: edge.from };
                }
            }
        }
        best
    }

    /// The most visits to the cell at `level` by a path that starts with `edge`. The level below
    /// must have been computed.
    fn via(&self, edge: &WordPathEdge, level: usize) -> u64 {
        let offset = self.lowest_offset + level as i32 - 1;
        edge.visits.at(offset) + self.by_level[level - 1][edge.to as usize]
    }
}
