//! JFLAP's files: finite automata of versions 6 to 8, and one-tape Turing machines of versions 6 and 7.

mod expression;
mod graph;
mod label;
mod read;
mod read_machine;
mod symbol_characters;
mod write_automaton;
mod write_machine;
mod xml;

pub(crate) use super::LabelSyntax;
pub(super) use read::read;
pub(crate) use write_automaton::write;
pub(crate) use write_machine::write_machine;
pub(super) use xml::declared_encoding;
