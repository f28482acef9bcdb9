//! Tables of plain text.

use anstyle::Style;
use itertools::Itertools;

use crate::format::columns::{WIDTH, aligned, fits, split_into_blocks};

/// A header and rows of plain text, for a terminal. Columns of numbers are aligned right.
pub(crate) struct Grid {
    /// A line break in a name gives the header a second line.
    pub(super) header: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

impl Grid {
    /// A row may have fewer cells than the header.
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let header = header.iter().map(ToString::to_string).collect();
        Grid { header, rows: rows.into_iter().collect() }
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        let is_numeral = |c: char| c.is_ascii_digit() || ",.%–≥* ".contains(c);
        let is_number = |cell: &String| cell.split(" of ").all(|part| part.chars().all(is_numeral));
        self.rows.iter().all(|row| row.get(column).is_none_or(is_number))
            && self.header[column] != "word"
    }

    /// One line for each row. The header is bold, and control characters in cells are spelt out.
    pub fn lines(&self) -> Vec<String> {
        self.with_bold_header(aligned(&self.cells(|column| self.is_numeric(column)), 2))
    }

    /// The lines in 80 columns: closer together if that is enough, and otherwise cut into blocks.
    pub fn fitted_lines(&self) -> Vec<String> {
        self.fitted(|column| self.is_numeric(column))
    }

    pub(super) fn fitted(&self, is_aligned_right: impl Fn(usize) -> bool) -> Vec<String> {
        let cells = self.cells(is_aligned_right);
        let gap = if !fits(&aligned(&cells, 2), WIDTH) && fits(&aligned(&cells, 1), WIDTH) {
            1
        } else {
            2
        };
        let blocks = split_into_blocks(&cells, gap, WIDTH);
        let lines = blocks.iter().map(|block| self.with_bold_header(aligned(block, gap)));
        lines.collect_vec().join(&String::new())
    }

    pub(super) fn fits_in_one_block(&self) -> bool {
        fits(&aligned(&self.cells(|_| false), 1), WIDTH)
    }

    fn header_lines(&self) -> usize {
        self.header.iter().map(|name| name.lines().count()).max().unwrap_or(0).max(1)
    }

    /// The header's lines and then the rows.
    fn cells(&self, is_aligned_right: impl Fn(usize) -> bool) -> Vec<Vec<String>> {
        let header_line = |from_below: usize| {
            let part = |name: &String| name.lines().nth_back(from_below).unwrap_or("").to_owned();
            self.header.iter().map(part).collect_vec()
        };
        let header = (0..self.header_lines()).rev().map(header_line);
        let mut cells = header.chain(self.rows.iter().cloned()).collect_vec();
        for column in (0..self.header.len()).filter(|&column| is_aligned_right(column)) {
            let in_column = cells.iter().filter_map(|row| row.get(column));
            let width = in_column.map(|cell| cell.chars().count()).max().unwrap_or(0);
            for cell in cells.iter_mut().filter_map(|row| row.get_mut(column)) {
                *cell = format!("{cell:>width$}");
            }
        }
        cells
    }

    fn with_bold_header(&self, mut lines: Vec<String>) -> Vec<String> {
        let bold = Style::new().bold();
        let rows = lines.split_off(self.header_lines());
        // In a block whose names are all short, the header's upper line is empty.
        let header = lines.into_iter().filter(|line| !line.is_empty());
        header.map(|line| format!("{bold}{line}{bold:#}")).chain(rows).collect()
    }
}
