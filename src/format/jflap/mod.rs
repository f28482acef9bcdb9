//! The files of JFLAP, a program in which students draw automata and machines.
//!
//! JFLAP saves them as XML. hennie reads the finite automata of its versions 6 to 8, and the
//! regular expressions and one-tape Turing machines of versions 6 and 7. It writes 1NFAs and
//! machines.
//!
//! Reading goes through these files in turn:
//!
//! 1. [`xml`] parses the text into a tree of elements.
//! 2. [`mod@read`] finds the file's version, and whether it holds an automaton, a machine or an
//!    expression.
//! 3. [`graph`] takes the states and the *arrows*, which are the transitions as drawn, out of the
//!    tree.
//! 4. [`read_automaton`] or [`read_machine`] gives the arrows their meaning. For an automaton,
//!    [`label`] says which words each arrow reads. A regular [`expression`] skips steps 3 and 4.
//!
//! [`write_automaton`] and [`mod@write_machine`] print the XML directly. [`symbol_characters`]
//! picks the characters that stand for a machine's symbols.

mod expression;
mod graph;
mod label;
mod read;
mod read_automaton;
mod read_machine;
mod symbol_characters;
mod write_automaton;
mod write_machine;
mod xml;

pub(crate) use super::LabelSyntax;
pub(super) use read::read;
pub(crate) use write_automaton::automaton_to_xml;
pub(crate) use write_machine::machine_to_xml;
pub(super) use xml::declared_encoding;
