//! Turns results into what people and other tools read: text, JSON, web pages and JUnit XML.
//!
//! The checks are over by the time that this module runs. It shows the verdicts and the evidence
//! that it is handed, and never changes one. It does decide two things of its own: `summary` has
//! the thresholds at which a report warns that its cases were too one-sided to be a good test, and
//! `file_results` works out the exit status for a list of files.
//!
//! # One model, and two views
//!
//! Each result is first put into a [`Contents`]. `terminal` lays that out as text, and `html` as a
//! web page, so the two say the same.
//!
//! | result | its contents are made in | other forms |
//! |---|---|---|
//! | a search's [`Report`] | `search_report`, `tables` | `json`, `junit` |
//! | a verdict for each of several files | `file_results` | `junit` |
//! | the measurements of `hennie bounds` | `growth` | |
//! | the runs of one machine | `runs` | `trace`, `diagram` |
//! | one checked case | | `observations` (a line of JSON) |
//!
//! `Report` is defined in `search`, and the files here add the methods that show it. `summary` has
//! the sentences that several forms share. `grid` is a table of plain text, and `terminal_style`
//! has the colours.
//!
//! HTML, XML and SVG need the feature `markup`, which is on by default. They are rendered by
//! askama, from the files in the crate's folder `templates`.
//!
//! # Terms
//!
//! - A *subject* is whatever is under test, such as a construction or a lemma. A report has one
//!   [`Findings`](crate::Findings) for each subject. Users read "construction" for any subject, and
//!   "automaton" for any input of a subject.
//! - A *case* is one input with one word.
//! - A *proof step* is a subject that is one part of a theorem's proof. Its cases are not whole
//!   runs, but begin at a *start*: a configuration that the proof allows at that point.
//! - A *branch* is one of the methods among which a machine picks by the length of its word.
//! - A *long search* is a campaign, or a search with `--until-quiet`, which goes on until no new
//!   feature has come for some time.
//! - An *open item* ([`OpenWork`](crate::search::OpenWork)) is work that the user asked for, and
//!   that has neither held nor failed. It keeps the exit status from being 0.
//! - A *caveat* ([`Caveat`](crate::search::Caveat)) is something that a verdict does not cover,
//!   such as a branch that never ran. It does not change the exit status.
//!
//! [`Report`]: crate::Report

mod contents;
mod file_results;
mod grid;
mod growth;
mod json;
mod observations;
mod runs;
mod search_report;
mod summary;
mod tables;
mod terminal;
mod terminal_style;
mod trace;

#[cfg(feature = "markup")]
mod diagram;
#[cfg(feature = "markup")]
mod html;
#[cfg(feature = "markup")]
mod junit;

pub(crate) use contents::{Block, Contents, Message, Section, ShownCounterexample};
#[cfg(feature = "markup")]
pub(crate) use diagram::diagram;
pub(crate) use file_results::{FileResults, FileResultsEntry, FileVerdict};
pub(crate) use grid::Grid;
pub(crate) use growth::bounds_contents;
#[cfg(feature = "markup")]
pub(crate) use html::{PageOrigin, growth_picture};
pub(crate) use observations::observation_line;
pub(crate) use runs::{MachineRuns, WordRun};
pub(crate) use summary::property::evidence_facts;
pub(crate) use summary::subject::WEIGHT_BY_LEMMA_1;
pub(crate) use trace::trace;
