//! Laying text out in a terminal's 80 columns: sentences and tables.
//!
//! textwrap breaks the sentences. A table that is too wide is cut into blocks of whole columns, since
//! a cell that is wrapped or cut short would garble a tape or a number.

use itertools::Itertools;
use textwrap::{Options, WordSplitter};
use unicode_width::UnicodeWidthStr;

use super::text::escape_invisible;

/// The columns that a report may fill.
pub const WIDTH: usize = 80;

/// `text` in lines of at most [`WIDTH`] columns. The first starts with `first`, and the others with `rest`.
pub(crate) fn wrapped(text: &str, first: &str, rest: &str) -> Vec<String> {
    wrapped_to(WIDTH, text, first, rest)
}

pub(crate) fn wrapped_to(width: usize, text: &str, first: &str, rest: &str) -> Vec<String> {
    // A break at a hyphen would split names such as `--max-steps`.
    let options = Options::new(width).word_splitter(WordSplitter::NoHyphenation);
    let lines = textwrap::wrap(text, options.initial_indent(first).subsequent_indent(rest));
    lines.into_iter().map(String::from).collect()
}

/// Whether no line is wider than `width`. Colours take no room.
pub(crate) fn fits(lines: &[String], width: usize) -> bool {
    lines.iter().all(|line| textwrap::core::display_width(line) <= width)
}

/// Rows of cells, in columns `gap` spaces apart. Every cell is made [`visible`].
pub(crate) fn aligned(rows: &[Vec<String>], gap: usize) -> Vec<String> {
    let widths = widths(rows);
    let padded = |(cell, width): (&String, &usize)| {
        let cell = escape_invisible(cell);
        format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + gap))
    };
    let line = |row: &Vec<String>| row.iter().zip(&widths).map(padded).join("");
    rows.iter().map(|row| line(row).trim_end().to_owned()).collect()
}

/// A table cut into blocks of columns that each fit in `width`. Each block repeats the first column.
pub(crate) fn split_into_blocks(
    rows: &[Vec<String>],
    gap: usize,
    width: usize,
) -> Vec<Vec<Vec<String>>> {
    let widths = widths(rows);
    let (mut starts, mut used) = (vec![1], 0);
    for (column, column_width) in widths.iter().enumerate().skip(1) {
        if used > 0 && widths[0] + used + gap + column_width > width {
            starts.push(column);
            used = 0;
        }
        used += gap + column_width;
    }
    starts.push(widths.len().max(1));
    let block = |(&start, &end): (&usize, &usize)| {
        let part = |row: &Vec<String>| {
            row.iter().take(1).chain(row.iter().take(end).skip(start)).cloned().collect()
        };
        rows.iter().map(part).collect()
    };
    starts.iter().tuple_windows().map(block).collect()
}

/// The [`blocks`] of a table, one below the other.
pub(crate) fn aligned_in_blocks(rows: &[Vec<String>], gap: usize, width: usize) -> Vec<String> {
    let blocks = split_into_blocks(rows, gap, width);
    blocks.iter().map(|block| aligned(block, gap)).collect_vec().join(&String::new())
}

/// A cell wider than two lines does not widen its column, since that would pad every other row to match.
fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| escape_invisible(cell).width()).max().unwrap_or(0).min(2 * WIDTH)
    };
    (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_table_keeps_every_cell() {
        let row = |name: &str| [name, "1111", "2222", "3333"].map(str::to_owned).to_vec();
        let lines = aligned_in_blocks(&[row("a"), row("状")], 1, 12);
        assert_eq!(lines, ["a  1111 2222", "状 1111 2222", "", "a  3333", "状 3333"]);
    }
}
