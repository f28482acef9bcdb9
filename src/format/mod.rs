//! Reading and writing files, and laying out text.
//!
//! `docs/formats.md` describes the formats for users. Bad input is a [`FormatError`] that names the
//! file, the place and the cause.
//!
//! # Reading
//!
//! ```text
//! bytes → text → the reader of its format → DraftBuilder → ParsedFile
//! ```
//!
//! 1. A [`Reader`] holds the options for reading, which include the [`Limits`] on size.
//! 2. Its methods in [`open`] read the bytes, decode them, and tell the format by the content.
//! 3. Each format has a folder: [`json`], [`jflap`], [`mata`] and [`att`], which is AT&T's. The
//!    first two may also hold a regular [`expression`] or a Turing machine.
//! 4. The reader of a format collects an automaton in a [`draft_builder`]. Other tools allow more
//!    than the paper does, such as ε-moves, so the builder then converts it to a 1NFA or a 2NFA as
//!    the paper defines them.
//! 5. The result is a [`ParsedFile`], with notes that tell the user what was converted.
//!
//! A [`Reader`] obeys the thread's deadline. The library's public functions in [`api`] do not.
//! [`words`] parses the words that go with an automaton. A reader can be told to skip the
//! conversion of step 4, and [`operand`] can then do it later.
//!
//! # Writing
//!
//! [`json`] and [`jflap`] also write their formats, and [`atomic`] puts a file on the disk. A
//! [`state_diagram`] is drawn by [`dot`], [`tikz`] or `svg`. For the terminal, [`text_tables`]
//! shows tapes and transitions, [`columns`] aligns and wraps, and [`text`] escapes users' names.

mod api;
mod atomic;
mod att;
pub(crate) mod columns;
mod dot;
mod draft_builder;
mod error;
mod expression;
pub(crate) mod jflap;
pub(crate) mod json;
mod limits;
mod mata;
mod open;
mod operand;
mod parsed_file;
mod reader;
pub(crate) mod state_diagram;
#[cfg(feature = "markup")]
pub(crate) mod svg;
pub(crate) mod text;
pub(crate) mod text_tables;
pub(crate) mod tikz;
pub(crate) mod words;

pub(crate) use atomic::write_atomically;
pub use error::FormatError;
pub(crate) use error::path_for_messages;
pub(crate) use limits::{Limit, Limits};
pub(crate) use parsed_file::ParsedFile;
pub(crate) use reader::{LabelSyntax, Reader};
