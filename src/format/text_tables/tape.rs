//! A machine's tape at one moment of a run, as a table of text.
//!
//! A symbol of the paper's machines is a tuple, such as a letter with a bit and a counter. Each
//! component is called a *track* of the tape, and the machine gives it a name. The table has a
//! column for each cell and a row for each track. A gap means that the cell's symbol lacks that
//! track, and `^` marks the head's cell:
//!
//! ```text
//! cell   0 1 2 3
//! input  ⊢   b ⊣
//! work     x
//! head       ^
//! ```

use std::ops::Range;

use indexmap::IndexMap;

use super::INDENTED_WIDTH;
use crate::format::columns::aligned_in_blocks;
use crate::model::{Execution, Machine, tracks_of};

/// The spaces between two cells of the tape.
const GAP_BETWEEN_CELLS: usize = 1;

/// The key by which to sort the names of tracks: first the input, then the cell's other tracks, and
/// then the tracks that stand for other cells.
///
/// It relies on the names that the paper's machines give. Lemma 2 stores the cells beside the word
/// on tracks of the word's own cells, and starts the names of those tracks with `fold`. Theorem 2
/// first stores the farthest cells on tracks of nearer ones, and puts `far` in those names.
pub(crate) fn track_order(name: &str) -> impl Ord + use<> {
    let is_folded = name.starts_with("fold");
    let is_far = name.contains("far");
    let is_not_the_input = name != "input";
    // `false` sorts before `true`.
    (is_folded, is_far, is_not_the_input)
}

/// The lines of the table for the tape of `execution`. It shows at most `cells_each_side` cells to
/// the left of the head, and as many to the right, and only cells that held input or have been
/// under the head. A table that is too wide for a report is cut into blocks of columns, one below
/// another.
pub(crate) fn tape_lines<M: Machine>(
    machine: &M,
    execution: &Execution<M>,
    alphabet: &[String],
    cells_each_side: i64,
) -> Vec<String> {
    let head = execution.position();
    let extent = execution.extent();
    let start = extent.start.max(head - cells_each_side);
    let end = extent.end.min(head + cells_each_side + 1);

    let mut rows = vec![row("cell", (start..end).map(|position| position.to_string()))];
    for (name, cells) in contents_by_track(machine, execution, alphabet, start..end) {
        rows.push(row(&name, cells));
    }
    let head_marks = (start..end).map(|position| if position == head { "^" } else { "" });
    rows.push(row("head", head_marks.map(str::to_owned)));
    aligned_in_blocks(&rows, GAP_BETWEEN_CELLS, INDENTED_WIDTH)
}

/// For the name of each track that some cell in `positions` has, what each of those cells holds on
/// it. The tracks are in [`track_order`].
///
/// A cell that lacks a track has an empty string there, or no entry if no later cell has the track.
fn contents_by_track<M: Machine>(
    machine: &M,
    execution: &Execution<M>,
    alphabet: &[String],
    positions: Range<i64>,
) -> IndexMap<String, Vec<String>> {
    let mut tracks: IndexMap<String, Vec<String>> = IndexMap::new();
    for (column, position) in positions.enumerate() {
        for (name, content) in tracks_of(machine, execution.symbol(position), alphabet) {
            let track = tracks.entry(name).or_default();
            track.resize(column, String::new());
            track.push(content);
        }
    }
    tracks.sort_by_key(|name, _| track_order(name));
    tracks
}

/// A row of the table. The space after its `heading` sets that apart from the cells.
fn row(heading: &str, cells: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut row = vec![format!("{heading} ")];
    row.extend(cells);
    row
}
