//! Words as people type and read them.
//!
//! Inside hennie a word is a list of letters, and a letter is an index into an alphabet of names.
//! [`reader`] turns the text that a user typed into such a list, and [`display`] turns a list back
//! into names. The section "Words" of `docs/formats.md` has the rules for users.

mod display;
mod reader;

pub(crate) use display::{letter_names, show};
pub(crate) use reader::WordReader;
