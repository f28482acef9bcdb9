//! Laying out sentences and tables for a terminal that is 80 characters wide.
//!
//! The crate textwrap breaks the sentences into lines. A table is a list of rows, and a row is a
//! list of cells. Rows may differ in length. A table that is too wide is split into *blocks* of
//! whole columns, since a cell that is wrapped or shortened would garble a tape or a number.
//!
//! All widths are counted in the terminal's character positions, of which a character such as 状
//! takes two.

use itertools::Itertools;
use textwrap::{Options, WordSplitter};
use unicode_width::UnicodeWidthStr;

use super::text::escape_invisible;

/// The width that a report may fill.
pub const WIDTH: usize = 80;

/// The greatest width that a column may have. A wider cell is printed whole and pushes the rest of
/// its own row aside, which is better than padding every other row to match it.
const WIDEST_COLUMN: usize = 2 * WIDTH;

/// A table, as the text of each cell of each row.
type CellRows = Vec<Vec<String>>;

/// Breaks `text` into lines that are at most [`WIDTH`] wide. The first line starts with
/// `first_indent`, and each other line with `later_indent`.
pub(crate) fn wrapped(text: &str, first_indent: &str, later_indent: &str) -> Vec<String> {
    wrapped_to(WIDTH, text, first_indent, later_indent)
}

/// As [`wrapped`], for lines that are at most `width` wide.
pub(crate) fn wrapped_to(
    width: usize,
    text: &str,
    first_indent: &str,
    later_indent: &str,
) -> Vec<String> {
    // A break at a hyphen would split names such as `--max-steps`.
    let options = Options::new(width)
        .word_splitter(WordSplitter::NoHyphenation)
        .initial_indent(first_indent)
        .subsequent_indent(later_indent);
    textwrap::wrap(text, options).into_iter().map(String::from).collect()
}

/// Whether no line is wider than `width`. The escape codes for colours take no room.
pub(crate) fn fits(lines: &[String], width: usize) -> bool {
    lines.iter().all(|line| textwrap::core::display_width(line) <= width)
}

/// Lays a table out with one line for each row, and its columns `gap` spaces apart. Every cell is
/// [escaped](escape_invisible), which spells out its invisible characters.
pub(crate) fn aligned(rows: &[Vec<String>], gap: usize) -> Vec<String> {
    aligned_within(WIDEST_COLUMN, rows, gap)
}

/// As [`aligned`], with columns that are at most `widest_column` wide. A wider cell pushes the rest
/// of its own row aside.
pub(crate) fn aligned_within(
    widest_column: usize,
    rows: &[Vec<String>],
    gap: usize,
) -> Vec<String> {
    let widths =
        column_widths(rows).into_iter().map(|width| width.min(widest_column)).collect_vec();
    rows.iter().map(|row| aligned_row(row, &widths, gap)).collect()
}

/// Pads each cell of `row` to the width of its column, and leaves no space at the end of the line.
fn aligned_row(row: &[String], widths: &[usize], gap: usize) -> String {
    let mut line = String::new();
    for (cell, width) in row.iter().zip(widths) {
        let cell = escape_invisible(cell);
        let padding = width.saturating_sub(cell.width()) + gap;
        line.push_str(&cell);
        line.push_str(&" ".repeat(padding));
    }
    line.trim_end().to_owned()
}

/// Splits a table into blocks, each of which is a table that fits in `width` when its columns are
/// `gap` spaces apart.
///
/// Column 0 holds the headings of the rows, so every block starts with a copy of it. A block takes
/// at least one further column if there is any, even one that does not fit.
pub(crate) fn split_into_blocks(rows: &[Vec<String>], gap: usize, width: usize) -> Vec<CellRows> {
    let widths = column_widths(rows);
    let heading_width = widths.first().copied().unwrap_or(0);

    // The column at which each block starts, and then the end of the last block. The first block
    // starts right after the headings.
    let mut boundaries = vec![1];
    // The width of the current block, without the headings.
    let mut used = 0;
    for (column, column_width) in widths.iter().enumerate().skip(1) {
        if used > 0 && heading_width + used + gap + column_width > width {
            boundaries.push(column);
            used = 0;
        }
        used += gap + column_width;
    }
    // Even a table with no columns has one block, which is empty.
    boundaries.push(widths.len().max(1));

    boundaries.into_iter().tuple_windows().map(|(start, end)| block(rows, start, end)).collect()
}

/// The table that has column 0 of `rows`, and then the columns `start..end`.
fn block(rows: &[Vec<String>], start: usize, end: usize) -> CellRows {
    let mut block = Vec::new();
    for row in rows {
        let heading = row.iter().take(1);
        let cells = row.iter().take(end).skip(start);
        block.push(heading.chain(cells).cloned().collect());
    }
    block
}

/// Lays out the [blocks](split_into_blocks) of a table one below the other, with an empty line
/// between each two.
pub(crate) fn aligned_in_blocks(rows: &[Vec<String>], gap: usize, width: usize) -> Vec<String> {
    let blocks = split_into_blocks(rows, gap, width);
    let lines_by_block = blocks.iter().map(|block| aligned(block, gap)).collect_vec();
    lines_by_block.join(&String::new())
}

/// For each column, the width of its widest cell once that is escaped, up to [`WIDEST_COLUMN`].
fn column_widths(rows: &[Vec<String>]) -> Vec<usize> {
    let column_count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut widths = vec![0; column_count];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            let cell_width = escape_invisible(cell).width().min(WIDEST_COLUMN);
            *width = cell_width.max(*width);
        }
    }
    widths
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(heading: &str) -> Vec<String> {
        [heading, "1111", "2222", "3333"].map(str::to_owned).to_vec()
    }

    #[test]
    fn a_wide_table_keeps_every_cell() {
        let lines = aligned_in_blocks(&[row("a"), row("状")], 1, 12);
        assert_eq!(lines, ["a  1111 2222", "状 1111 2222", "", "a  3333", "状 3333"]);
    }
}
