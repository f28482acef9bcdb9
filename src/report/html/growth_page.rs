//! The plots of `hennie bounds`, as a page and as a picture.

use askama::Template;

use super::plot::Plot;
use crate::format::text::escape_invisible;
use crate::growth::Growth;
use crate::report::growth;

#[derive(Template)]
#[template(path = "growth.html")]
struct GrowthPage<'a> {
    plots: Vec<Plot<'a>>,
    headline: String,
    notes: Vec<String>,
}

#[derive(Template)]
#[template(path = "growth.svg")]
struct GrowthPicture<'a> {
    plots: Vec<Plot<'a>>,
    columns: usize,
}

/// A web page that plots the measured, declared and stated visits and sizes of each subject.
pub(crate) fn growth_page(growths: &[Growth]) -> String {
    let growing = |growth: &Growth| {
        Some(format!("{}: {}.", growth.name, growth.grows_with_the_word.as_ref()?))
    };
    let notes = growths.iter().flat_map(growth::findings).chain(growths.iter().filter_map(growing));
    let plots = growths.iter().flat_map(Plot::of_growth).collect();
    GrowthPage { plots, headline: growth::headline(growths).1, notes: notes.collect() }.to_string()
}

/// The plots of [`growth_page`] as one SVG picture.
pub(crate) fn growth_picture(growths: &[Growth]) -> String {
    let plots: Vec<_> = growths.iter().flat_map(Plot::of_growth).collect();
    GrowthPicture { columns: plots.len().clamp(2, 3), plots }.to_string()
}
