//! The plots of `hennie bounds` as one SVG picture, which `--svg` writes.
//!
//! That command measures how each subject's machines grow with the number of the automaton's
//! states, and gives a [`Growth`] for each subject. The subject gets a [`Plot`] each for its visits
//! to a cell, its states and its symbols.

use askama::Template;

use super::plot::Plot;
use crate::format::text::escape_invisible; // The template calls this.
use crate::growth::Growth;

/// The picture is at least as wide as this many plots, even if it has fewer.
const MIN_COLUMNS: usize = 2;

/// The most plots in a row of the picture. A subject's three plots then fill one row.
const MAX_COLUMNS: usize = 3;

/// The plots in rows, below a key to their colours. It displays as an SVG document.
#[derive(Template)]
#[template(path = "growth.svg")]
struct GrowthPicture<'a> {
    plots: Vec<Plot<'a>>,
    /// The number of plots in a full row.
    columns: usize,
}

/// Renders the plots of each of `growths` as one SVG picture.
pub(crate) fn growth_picture(growths: &[Growth]) -> String {
    let plots: Vec<_> = growths.iter().flat_map(Plot::of_growth).collect();
    let columns = plots.len().clamp(MIN_COLUMNS, MAX_COLUMNS);
    GrowthPicture { plots, columns }.to_string()
}
