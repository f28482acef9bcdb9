//! Tables of plain text.

use anstyle::Style;

use crate::format::trace::aligned;

/// A header and rows of plain text, for a terminal. Columns of numbers are aligned right.
pub struct Grid(pub(super) Vec<Vec<String>>);

impl Grid {
    /// A row may have fewer cells than the header.
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Grid([header.iter().map(ToString::to_string).collect()].into_iter().chain(rows).collect())
    }

    pub(super) fn is_numeric(&self, column: usize) -> bool {
        let is_number =
            |cell: &String| cell.chars().all(|c| c.is_ascii_digit() || ",.%–≥ ".contains(c));
        self.0.iter().skip(1).all(|row| row.get(column).is_none_or(is_number))
            && self.0[0][column] != "word"
    }

    /// One line for each row. The header is bold, and control characters in cells are spelt out.
    pub fn lines(mut self) -> Vec<String> {
        for column in 0..self.0[0].len() {
            if self.is_numeric(column) {
                self.align_right(column);
            }
        }
        let (mut lines, bold) = (aligned(&self.0, 2), Style::new().bold());
        lines[0] = format!("{bold}{}{bold:#}", lines[0]);
        lines
    }

    fn align_right(&mut self, column: usize) {
        let cells = self.0.iter().filter_map(|row| row.get(column));
        let width = cells.map(|cell| cell.chars().count()).max().unwrap_or(0);
        for cell in self.0.iter_mut().filter_map(|row| row.get_mut(column)) {
            *cell = format!("{cell:>width$}");
        }
    }
}
