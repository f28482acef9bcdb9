//! Which inputs of a search are large, and how large.
//!
//! Most inputs are small, and one in four is *large*: it has many states, many letters or long
//! words. The limits on those sizes grow with the input's number, which is its place in the search,
//! so that a search which runs all night reaches sizes that a search of a minute cannot.
//!
//! - [`large_sizes`] describes what is large about one input.
//! - [`limits`] says how far a subject's sizes may go, and in what order its large inputs go
//!   through the numbers of states.
//! - [`schedule`] decides the sizes of each input from its number.

mod large_sizes;
mod limits;
mod schedule;

pub(crate) use large_sizes::{Boundary, LargeSizes};
pub(crate) use limits::{SizeLimit, StateProgression};
pub(crate) use schedule::SizeSchedule;
