//! hennie's own JSON forms, which the section "JSON" of `docs/formats.md` shows.
//!
//! Reading has three stages. [`limits`] first checks the size of the text. serde then parses it
//! into a type whose name ends in `Json`, which mirrors the text and still has names for states and
//! symbols. Last, that type's methods check the names and build the model's value. Writing goes
//! straight from the model's value to serde.
//!
//! | files | their job |
//! |---|---|
//! | [`mod@parse`], [`limits`], [`error`] | Parsing any type within the limits, with clear errors. |
//! | [`layout`], [`lazy_list`] | Writing any type. |
//! | [`name`], [`keywords`], [`claims`], [`version`] | The small values inside the forms. |
//! | [`read_automaton`], [`write_automaton`], [`expression`] | An automaton or an expression. |
//! | [`read_machine`], [`write_machine`] | A Turing machine. |
//! | [`operands`], [`start`] | The inputs of an operation, and of a step of a proof. |
//! | [`document`] | An input of any type, as a campaign stores it. |
//! | [`mod@file`] | Telling which form a user's file has. |
//! | [`sent`], [`reply`] | What an outside command is sent, and what it answers. |

mod claims;
mod document;
mod error;
mod expression;
mod file;
mod keywords;
mod layout;
mod lazy_list;
mod limits;
mod name;
mod operands;
mod parse;
mod read_automaton;
mod read_machine;
mod reply;
mod sent;
mod start;
mod version;
mod write_automaton;
mod write_machine;

pub(crate) use document::CustomJson;
pub(super) use file::read_document;
pub(crate) use layout::{compact, pretty, write_pretty};
pub(crate) use lazy_list::LazyList;
pub(crate) use operands::OperandJson;
pub(crate) use parse::{from_value, parse, parse_without_limits};
pub(crate) use reply::{Reply, read_reply};
pub(crate) use sent::{SentDocument, document_as_sent};
pub(crate) use start::{StartJson, read_start, write_start};
pub(crate) use version::Version;
