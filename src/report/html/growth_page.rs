//! The plots of `hennie bounds`, as a web page and as one SVG picture.
//!
//! That command measures how each subject's machines grow with the number of the automaton's
//! states, and gives a [`Growth`] for each subject. The subject gets a [`Plot`] each for its visits
//! to a cell, its states and its symbols.

use askama::Template;

use super::plot::Plot;
use crate::format::text::escape_invisible; // The templates call this.
use crate::growth::Growth;
use crate::report::summary::bounds::{headline, outcome_sentences};

/// The picture is at least as wide as this many plots, even if it has fewer.
const MIN_COLUMNS: usize = 2;

/// The most plots in a row of the picture. A subject's three plots then fill one row.
const MAX_COLUMNS: usize = 3;

/// The whole page. It displays as an HTML document.
#[derive(Template)]
#[template(path = "growth.html")]
struct GrowthPage<'a> {
    plots: Vec<Plot<'a>>,
    headline: String,
    /// The sentences that stand between the headline and the plots. They tell of broken bounds, of
    /// what is undecided, and of how the user's claims fared.
    notes: Vec<String>,
}

/// The plots in rows, below a key to their colours. It displays as an SVG document.
#[derive(Template)]
#[template(path = "growth.svg")]
struct GrowthPicture<'a> {
    plots: Vec<Plot<'a>>,
    /// The number of plots in a full row.
    columns: usize,
}

/// Renders a web page with the verdict on `growths`, and the plots of each subject.
pub(crate) fn growth_page(growths: &[Growth]) -> String {
    let mut notes: Vec<_> = growths.iter().flat_map(outcome_sentences).collect();
    // Visits that grow with the length of the word have no plot, so a note tells of them.
    for growth in growths {
        if let Some(growing_visits) = &growth.grows_with_the_word {
            notes.push(format!("{}: {growing_visits}.", growth.name));
        }
    }

    let plots = growths.iter().flat_map(Plot::of_growth).collect();
    GrowthPage { plots, headline: headline(growths), notes }.to_string()
}

/// Renders the plots of [`growth_page`] as one SVG picture.
pub(crate) fn growth_picture(growths: &[Growth]) -> String {
    let plots: Vec<_> = growths.iter().flat_map(Plot::of_growth).collect();
    let columns = plots.len().clamp(MIN_COLUMNS, MAX_COLUMNS);
    GrowthPicture { plots, columns }.to_string()
}
