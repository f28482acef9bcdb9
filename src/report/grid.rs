//! Lays a table of plain text out in aligned columns, for a terminal.
//!
//! The terminal is taken to be [`WIDTH`] characters wide. A table that is wider is first squeezed,
//! by putting its columns closer together. If that is not enough, it is cut into *blocks*: groups
//! of whole columns that are printed one below another, each with the first column repeated. No
//! cell is ever wrapped or cut short. [`crate::format::columns`] does the padding and the cutting,
//! and this file adds the header, the alignment and the choice of spacing.

use itertools::Itertools;

use super::terminal_style::{bold, join_paragraphs};
use crate::check::Verdict;
use crate::format::columns::{WIDTH, aligned, aligned_within, fits, split_into_blocks};

/// What a cell shows if it has no value.
pub(super) const NO_VALUE: &str = "–";

/// The spaces between two columns, as a rule.
const USUAL_GAP: usize = 2;

/// The spaces between two columns of a table that fits the terminal only if it is squeezed.
const NARROW_GAP: usize = 1;

/// A table of plain text, with a header.
#[derive(Clone)]
pub(crate) struct Grid {
    /// The name of each column. A line break in a name gives the header a second line.
    pub(super) header: Vec<String>,
    /// The cells of each row. A row may have fewer cells than the header has names.
    pub(super) rows: Vec<Vec<String>>,
    pub(super) alignment: GridAlignment,
    /// What the cell in the column "verdict" means, for each row. It is empty if no cell is to be
    /// coloured. A terminal colours none.
    pub(super) outcomes: Vec<RowOutcome>,
}

/// The verdict on the construction or the file that one row of a [`Grid`] is about. A page uses it
/// to colour the row's verdict, and to link that to a counterexample.
#[derive(Clone, Copy)]
pub(super) struct RowOutcome {
    pub verdict: Verdict,
    /// Which of the page's counterexamples shows the failure, counted from 1, if any does.
    pub counterexample_number: Option<usize>,
}

/// Which columns of a [`Grid`] are aligned to the right. The others are aligned to the left.
#[derive(Clone, Copy)]
pub(super) enum GridAlignment {
    /// The columns that hold [only numbers](Grid::is_numeric) are aligned to the right.
    NumbersRight,
    /// Every column but the first is aligned to the right.
    AllButFirstRight,
    /// No column is aligned to the right.
    AllLeft,
}

impl Grid {
    /// Makes a table whose columns have the names in `header`, and whose numbers are aligned to the
    /// right. A row may have fewer cells than the header has names.
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let header = header.iter().map(ToString::to_string).collect();
        let rows = rows.into_iter().collect();
        Grid { header, rows, alignment: GridAlignment::NumbersRight, outcomes: Vec::new() }
    }

    /// Lays the table out with one line for each row, however wide that makes it. A cell that
    /// is wider than half the terminal, such as one long file name, lengthens only its own row.
    ///
    /// The header is bold, columns of numbers are aligned to the right, and control characters in
    /// cells are spelt out.
    pub fn lines(&self) -> Vec<String> {
        self.with_bold_header(aligned_within(WIDTH / 2, &self.cells(), USUAL_GAP))
    }

    /// Lays the table out as [`Grid::lines`] does, but squeezed or cut into blocks if it is wider
    /// than the terminal.
    pub fn fitted_lines(&self) -> Vec<String> {
        let cells = self.cells();
        let fits_only_if_squeezed =
            !fits_with_gap(&cells, USUAL_GAP) && fits_with_gap(&cells, NARROW_GAP);
        let gap = if fits_only_if_squeezed { NARROW_GAP } else { USUAL_GAP };

        let mut blocks = Vec::new();
        for block in split_into_blocks(&cells, gap, WIDTH) {
            blocks.push(self.with_bold_header(aligned(&block, gap)));
        }
        join_paragraphs(&blocks)
    }

    /// Whether the table fits the terminal without being cut into blocks, if need be by squeezing.
    pub(super) fn fits_in_one_block(&self) -> bool {
        fits_with_gap(&self.cells(), NARROW_GAP)
    }

    /// Removes the column at index `column`, which every row must have.
    pub(super) fn remove_column(&mut self, column: usize) {
        self.header.remove(column);
        for row in &mut self.rows {
            row.remove(column);
        }
    }

    /// Whether the column at index `column` is aligned to the right.
    pub(super) fn is_aligned_right(&self, column: usize) -> bool {
        match self.alignment {
            GridAlignment::NumbersRight => self.is_numeric(column),
            GridAlignment::AllButFirstRight => column > 0,
            GridAlignment::AllLeft => false,
        }
    }

    /// The outcome that the cell in `row` and `column` stands for, if it is a verdict.
    pub(super) fn outcome_at(&self, row: usize, column: usize) -> Option<RowOutcome> {
        if self.header[column] == "verdict" { self.outcomes.get(row).copied() } else { None }
    }

    /// Whether the column at index `column` holds only numbers.
    ///
    /// A column named "word" never does. It holds input words, which merely look like numbers if
    /// their letters are digits.
    fn is_numeric(&self, column: usize) -> bool {
        let mut cells = self.rows.iter().filter_map(|row| row.get(column));
        cells.all(|cell| looks_like_a_number(cell)) && self.header[column] != "word"
    }

    /// How many lines the header takes. That is at least 1, even if all its names are empty.
    fn header_height(&self) -> usize {
        let tallest_name = self.header.iter().map(|name| name.lines().count()).max();
        tallest_name.unwrap_or(0).max(1)
    }

    /// The cells of each line of the header, and then those of each row. In a column that is
    /// aligned to the right, the cells are already padded on the left.
    fn cells(&self) -> Vec<Vec<String>> {
        let mut cells = self.header_cells();
        cells.extend(self.rows.iter().cloned());

        for column in 0..self.header.len() {
            if self.is_aligned_right(column) {
                align_right(&mut cells, column);
            }
        }
        cells
    }

    /// The cells of each line of the header, from the top down. A name with fewer lines than the
    /// header stands at the bottom, next to its column.
    fn header_cells(&self) -> Vec<Vec<String>> {
        let mut lines = Vec::new();
        for lines_below in (0..self.header_height()).rev() {
            let parts = self.header.iter().map(|name| name.lines().nth_back(lines_below));
            lines.push(parts.map(|part| part.unwrap_or("").to_owned()).collect_vec());
        }
        lines
    }

    /// Makes the header bold in `lines`, which are the laid-out lines of the table or of one block.
    fn with_bold_header(&self, lines: Vec<String>) -> Vec<String> {
        let (header, rows) = lines.split_at(self.header_height());
        // In a block whose names all take one line, the header's upper line is empty.
        let header = header.iter().filter(|line| !line.is_empty());
        header.map(|line| bold(line)).chain(rows.iter().cloned()).collect()
    }
}

/// Whether the rows of `cells` fit the terminal with `gap` spaces between their columns.
fn fits_with_gap(cells: &[Vec<String>], gap: usize) -> bool {
    fits(&aligned(cells, gap), WIDTH)
}

/// Pads each cell of `column` on the left, to the width of the column's widest cell.
fn align_right(rows: &mut [Vec<String>], column: usize) {
    let cells = rows.iter().filter_map(|row| row.get(column));
    let width = cells.map(|cell| cell.chars().count()).max().unwrap_or(0);
    for cell in rows.iter_mut().filter_map(|row| row.get_mut(column)) {
        *cell = format!("{cell:>width$}");
    }
}

/// Whether `cell` is a number in one of the forms that reports use, such as "1,200", "45%", "2–6",
/// "≥ 7", "* 7" or "3 of 4". A dash or an empty cell counts too. The star marks a number of visits
/// that `hennie bounds` estimated, by running the machine on one letter at a time in place of the
/// whole word.
fn looks_like_a_number(cell: &str) -> bool {
    let mut characters = cell.split(" of ").flat_map(str::chars);
    characters.all(|character| character.is_ascii_digit() || ",.%–≥* ".contains(character))
}
