//! The web pages that `--html` writes. Each page is one file that needs no network.
//!
//! There are four pages, and `page` has what they all share:
//!
//! | file | shows |
//! |---|---|
//! | `report_page` | the report of a search |
//! | `file_results_page` | a verdict for each of several files |
//! | `growth_page` | the measurements of `hennie bounds` |
//! | `run_page` | one run of a machine |
//!
//! The other files are parts of those pages. `plot` and `feature_curve` are charts, of which the
//! second shows how many features a search has seen over time. `counterexample_view` explains one
//! counterexample.
//!
//! A page can let the user step through a run. Its script does not simulate the machine: the run is
//! made here and stored in the page as a [`recording`], which the script only plays back. A
//! [`player`] is a recording with its controls and a drawing of the automaton, cut down to the
//! bytes that the page can spare.
//!
//! # Templates
//!
//! A struct that derives `Template` displays as the markup of its file in the crate's folder
//! `templates`. That template reads the struct's fields, and can use any name that is in scope in
//! the struct's module. So some functions and imports here are used by no Rust code in sight.

mod counterexample_view;
mod feature_curve;
mod file_results_page;
mod growth_page;
mod page;
mod player;
mod plot;
mod recording;
mod report_page;
mod run_page;

pub(crate) use growth_page::{growth_page, growth_picture};
pub(crate) use report_page::report_page;
pub(crate) use run_page::run_page;
