//! Writes an automaton or a machine in one of several file formats.
//!
//! An [`Export`] writes a [`Document`](crate::Document) in a [`Format`]. A construction's machine
//! is no document yet, since its steps are computed on demand. A [`Tabulation`] first lists them as
//! a [`Table`](crate::Table).
//!
//! ```
//! use hennie::export::{Export, Format, Tabulation};
//!
//! let automaton = hennie::Automaton::open("examples/automata/ends-in-ab.jff")?;
//! // Theorem 5 turns a 1NFA into a machine that is right on long words.
//! let built = hennie::construction("1nfa-wrdhm-long").unwrap().build(&automaton)?;
//! let mut tabulation = Tabulation::default();
//! tabulation.counters = false; // Without Lemma 1's counters, the table is far smaller.
//! let table = tabulation.table(&built, automaton.alphabet())?.into();
//!
//! let mut dot = Vec::new();
//! Export::new(&table, Format::Dot)?.write(&mut dot)?;
//! assert!(dot.starts_with(b"digraph"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod document;
mod minimal_dfa;
mod tabulation;

pub use document::{Export, Format};
pub(crate) use minimal_dfa::{NoMinimalDfa, minimal_dfa};
pub use tabulation::Tabulation;
