//! What people and other tools read: a [`Report`](crate::Report) as text, JSON, HTML or JUnit XML,
//! and one run as a trace, a diagram or a page to step through.
//!
//! Nothing is decided here. Each form shows the verdicts and the evidence that `search` hands it.
//! HTML, XML and SVG need the feature `markup`, which is on by default.
//!
//! ```
//! let report = hennie::Search::over([hennie::subject("tape-fold")?]).automata(20).report()?;
//! assert!(report.headline().starts_with("No counterexample in"));
//! assert_eq!(serde_json::to_value(&report)?["constructions"][0]["verdict"], "holds");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod docket;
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
pub use diagram::diagram;
pub use docket::{Docket, DocketEntry};
#[doc(hidden)]
pub use grid::Grid;
#[doc(hidden)]
pub use growth::{bounds_lines, growth_lines};
#[cfg(feature = "markup")]
pub use html::{growth_page, growth_picture, report_page, run_page};
pub use observations::observation_line;
#[doc(hidden)]
pub use text::{evidence_lines, styled};
pub use trace::trace;
