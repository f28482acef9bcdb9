//! The plots of `hennie bounds`, as a page and as a picture.

use askama::Template;

use super::plot::Plot;
use crate::format::text::visible;
use crate::search::growth::Growth;

#[derive(Template)]
#[template(path = "growth.html")]
struct Page<'a> {
    plots: Vec<Plot<'a>>,
    notes: Vec<String>,
}

#[derive(Template)]
#[template(path = "growth.svg")]
struct Picture<'a> {
    plots: Vec<Plot<'a>>,
    columns: usize,
}

/// A web page that plots the measured, declared and stated visits of each subject.
pub fn growth_page(growths: &[Growth]) -> String {
    let growing = |growth: &Growth| {
        Some(format!("{}: {}", growth.name, growth.grows_with_the_word.as_ref()?))
    };
    let notes =
        growths.iter().filter_map(growing).chain(growths.iter().flat_map(Growth::violations));
    Page { plots: growths.iter().filter_map(Plot::of_growth).collect(), notes: notes.collect() }
        .to_string()
}

/// The plots of [`growth_page`] as one SVG picture.
pub fn growth_picture(growths: &[Growth]) -> String {
    let plots: Vec<_> = growths.iter().filter_map(Plot::of_growth).collect();
    Picture { columns: plots.len().clamp(2, 3), plots }.to_string()
}
