//! The sentences and phrases that reports are made of.
//!
//! A report's [`Contents`](super::Contents) and its JUnit form both take their wording from here,
//! so that they say the same thing. Everything here is plain text, without colours or markup.
//!
//! | file | puts into words |
//! |---|---|
//! | `overall` | a whole report: its headline, and the outcome of each claim that the user made |
//! | `subject` | one subject: where it comes from, its verdict, and why it is undecided |
//! | `property` | the evidence for one property of one subject |
//! | `evidence` | the evidence for all the properties of all subjects, as a table |
//! | `gap`, `gaps_of_a_search` | what a search did not establish, with each cause once |
//! | `weak_sample` | the signs that the cases were too one-sided |
//! | `features` | whether a long search still meets new kinds of cases |
//! | `bounds` | the result of `hennie bounds` |

pub(super) mod bounds;
pub(super) mod evidence;
pub(super) mod features;
pub(super) mod gap;
pub(super) mod gaps_of_a_search;
pub(super) mod overall;
pub(super) mod property;
pub(super) mod subject;
mod weak_sample;
