//! Small tools for text that comes from users or is shown to them.
//!
//! - [`encoding`] turns the bytes of a file into text, before any format is read.
//! - [`escape`] makes a user's names safe to print, and shortens long ones.
//! - `short_names` cuts a list of names short, so that they can still be told apart.
//! - [`numbers`] words numbers and counts for reports.
//! - [`hash`] makes short hashes, such as those in the names of an archive's files.

mod encoding;
mod escape;
mod hash;
mod numbers;
#[cfg(feature = "markup")]
mod short_names;

pub(crate) use encoding::Encoding;
pub(super) use encoding::decode;
pub(super) use escape::is_invisible;
pub(crate) use escape::{LONGEST_NAME, escape_invisible, excerpt, shortened};
pub(crate) use hash::digest;
pub(crate) use numbers::{
    format_automata, format_automata_out_of, format_count, format_number, format_rough_time,
    time_for_the_rest,
};
#[cfg(feature = "markup")]
pub(crate) use short_names::{SHORT_NAME_LENGTH, distinct_short_names};
