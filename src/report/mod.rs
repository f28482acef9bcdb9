//! What people and other tools read: a [`Report`](crate::Report) as text, JSON, HTML or JUnit XML,
//! and one run as a trace, a diagram or a page to step through.
//!
//! Nothing is decided here. Each form shows the verdicts and the evidence that `search` hands it.
//! HTML, XML and SVG need the feature `markup`, which is on by default.

mod file_results;
mod grid;
mod growth;
mod json;
mod observations;
mod summary;
mod tables;
mod terminal;
mod text;
mod trace;
mod warnings;

#[cfg(feature = "markup")]
mod diagram;
#[cfg(feature = "markup")]
mod html;
#[cfg(feature = "markup")]
mod junit;

#[cfg(feature = "markup")]
pub(crate) use diagram::diagram;
pub(crate) use file_results::{FileResults, FileResultsEntry, FileVerdict};
pub(crate) use grid::Grid;
pub(crate) use growth::bounds_lines;
#[cfg(feature = "markup")]
pub(crate) use html::{growth_page, growth_picture, report_page, run_page};
pub(crate) use observations::observation_line;
pub(crate) use text::{evidence_lines, styled};
pub(crate) use trace::trace;
