//! The web page that `--html` writes, which is one file that needs no network.
//!
//! There is one sort of page, which shows any [`Contents`](super::Contents).
//!
//! | file | renders |
//! |---|---|
//! | `page` | the whole page, with its style sheet and its script |
//! | `blocks` | each sort of block, within the bytes that the page can spare |
//! | `evidence_view` | the evidence for each property of each subject |
//! | `counterexample_view` | one counterexample |
//! | `figure` | an automaton, an expression or a machine |
//! | `plot`, `feature_curve` | the charts of growth, and of the features seen over time |
//! | `growth_picture` | the charts of growth again, as a file of their own |
//! | `player`, `recording` | a run that the reader can step through |
//!
//! The page's script does not simulate a machine: the run is made here and stored in the page as a
//! [`recording`], which the script only plays back. A [`player`] is a recording with its controls
//! and a drawing of the automaton, cut down to the bytes that the page can spare.
//!
//! # Templates
//!
//! A struct that derives `Template` displays as the markup of its file in the crate's folder
//! `templates`. That template reads the struct's fields, and can use any name that is in scope in
//! the struct's module. So some functions and imports here are used by no Rust code in sight.

mod blocks;
mod counterexample_view;
mod evidence_view;
mod feature_curve;
mod figure;
mod growth_picture;
mod page;
mod player;
mod plot;
mod recording;

pub(crate) use growth_picture::growth_picture;
pub(crate) use page::PageOrigin;
